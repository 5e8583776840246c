using System.Buffers.Binary;
using System.IO.Compression;

namespace MfRisFunctional.Conic.Formats;

/// <summary>
/// Decompresses gzip, and fails if it is cut short. The framework's stream just ends there, and the part of an SDPA
/// file before any line break is a valid program, but a different one.
/// </summary>
internal sealed class GzipInput(Stream compressed, uint lastMemberLength) : GZipStream(compressed, CompressionMode.Decompress)
{
    private long total;

    /// <summary>The stream's content, decompressed if it starts as gzip does.</summary>
    public static Stream Open(Stream stream)
    {
        if (!stream.CanSeek)
        {
            stream = Buffer(stream);
        }

        Span<byte> bytes = stackalloc byte[4];
        bool isGzip = stream.ReadAtLeast(bytes, 4, throwOnEndOfStream: false) == 4 && bytes[0] == 0x1F && bytes[1] == 0x8B;
        if (isGzip)
        {
            stream.Seek(-4, SeekOrigin.End);
            stream.ReadExactly(bytes);
        }

        stream.Position = 0;
        return isGzip ? new GzipInput(stream, BinaryPrimitives.ReadUInt32LittleEndian(bytes)) : stream;
    }

    /// <summary>A whole file ends with the length of its last member. A cut one ends with bytes that are most unlikely to fit.</summary>
    public override int Read(byte[] buffer, int offset, int count)
    {
        int read = base.Read(buffer, offset, count);
        total += read;
        return read == 0 && count > 0 && lastMemberLength > total ? throw new InvalidDataException() : read;
    }

    private static MemoryStream Buffer(Stream pipe)
    {
        var copy = new MemoryStream();
        var chunk = new byte[1 << 16];
        for (int read; copy.Length <= SizeLimits.FileBytes && (read = pipe.Read(chunk)) > 0;)
        {
            copy.Write(chunk, 0, read);
        }

        copy.Position = 0;
        return copy;
    }
}

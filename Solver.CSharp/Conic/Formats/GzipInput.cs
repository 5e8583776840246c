using System.IO.Compression;

namespace MfRisFunctional.Conic.Formats;

/// <summary>
/// Decompresses gzip, and fails if it is cut short. The framework's stream just ends there, and the part of an SDPA
/// file before any line break is a valid program, but a different one.
/// </summary>
internal static class GzipInput
{
    private static ReadOnlySpan<byte> Marker => "\0the file before this member was whole\0"u8;

    /// <summary>The stream's content, decompressed if it starts as gzip does.</summary>
    /// <exception cref="InvalidDataException">The gzip data is damaged.</exception>
    public static Stream Open(Stream stream, string name)
    {
        stream = stream.CanSeek ? stream : Copy(stream, name);
        stream.Position = 0;
        bool isGzip = stream.ReadByte() == 0x1F && stream.ReadByte() == 0x8B;
        stream.Position = 0;
        if (!isGzip)
        {
            return stream;
        }

        // One more member is appended. Decompression reaches it only if all before it is complete.
        MemoryStream packed = Copy(stream, name);
        long length = packed.Length;
        using (var appended = new GZipStream(packed, CompressionLevel.Fastest, leaveOpen: true))
        {
            appended.Write(Marker);
        }

        packed.Position = 0;
        byte[] tail = [];
        using (var trial = new GZipStream(packed, CompressionMode.Decompress, leaveOpen: true))
        {
            ForEachChunk(trial, name, chunk =>
                tail = [.. tail.TakeLast(Marker.Length), .. chunk[Math.Max(0, chunk.Count - Marker.Length)..]]
            );
        }

        packed.SetLength(length);
        packed.Position = 0;
        return tail.AsSpan().EndsWith(Marker)
            ? new GZipStream(packed, CompressionMode.Decompress)
            : throw new InvalidDataException();
    }

    private static MemoryStream Copy(Stream source, string name)
    {
        var copy = new MemoryStream();
        ForEachChunk(source, name, chunk => copy.Write(chunk));
        return copy;
    }

    private static void ForEachChunk(Stream source, string name, Action<ArraySegment<byte>> take)
    {
        var buffer = new byte[1 << 18];
        long total = 0;
        for (int read; (read = source.Read(buffer)) > 0;)
        {
            total += read;
            take(
                total <= SizeLimits.FileBytes
                    ? new ArraySegment<byte>(buffer, 0, read)
                    : throw new ConicInputException(
                        $"{name}: the file is too large: its text is above the limit of {SizeLimits.FileBytes} bytes."
                    )
            );
        }
    }
}

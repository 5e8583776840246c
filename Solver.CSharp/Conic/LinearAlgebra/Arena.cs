using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MfRisFunctional.Conic.LinearAlgebra;

/// <summary>
/// The zeroed, aligned, pinned memory of one solve. Its chunks pass to the thread's next solve, so a sequence of
/// small programs causes no page faults and no collections of large objects.
/// </summary>
internal sealed unsafe class Arena : IDisposable
{
    /// <summary>The doubles in a cache line, which is also the widest register.</summary>
    public const int Line = 8;

    /// <summary>4 MB, which holds a small program whole.</summary>
    private const int ChunkLength = 1 << 19;

    /// <summary>32 MB for each thread: enough for a design's programs, or a linear system of order 1,000.</summary>
    private const int LengthKept = 8 * ChunkLength;

    [ThreadStatic]
    private static List<double[]>? spare;

    private readonly List<double[]> chunks = [];
    private double* next;
    private long left;

    [MethodImpl(Compile.Inline)]
    public static int RoundUp(int count, int powerOfTwo) => (count + powerOfTwo - 1) & -powerOfTwo;

    /// <summary>
    /// The layout of a matrix for registers of a width, with no memory yet. Rows are padded for transposition by tiles.
    /// </summary>
    public static Matrix Layout(int rows, int columns, bool complex, int lanes)
    {
        int stride = RoundUp(columns, Math.Max(lanes, 4));

        // Rows a multiple of 512 bytes apart would compete for the same few cache sets.
        stride += stride % 64 == 0 ? Line : 0;
        return new Matrix(
            null,
            complex ? Math.Max(Line, checked(RoundUp(rows, 4) * stride)) : 0,
            rows,
            columns,
            stride
        );
    }

    [MethodImpl(Compile.Inline)]
    public static int LengthOf(in Matrix layout) =>
        checked(layout.IsComplex ? 2 * layout.Plane : RoundUp(layout.Rows, 4) * layout.Stride);

    public Vec Vector(int length, bool cleared = true) => new(Take(length, cleared), length);

    public Matrix Matrix(int rows, int columns, bool complex = false, int lanes = Line) =>
        Like(Layout(rows, columns, complex, lanes));

    public Matrix Like(in Matrix layout) => layout.At(Take(LengthOf(layout)));

    public void Dispose()
    {
        // The chunks just used come first, since the next solve is most likely of this one's size.
        (List<double[]> kept, long room) = ([], LengthKept);
        foreach (double[] chunk in chunks.Concat(spare ?? []).Where(chunk => chunk.Length <= room))
        {
            kept.Add(chunk);
            room -= chunk.Length;
        }

        spare = kept;
        chunks.Clear();
        left = 0;
    }

    private double* Take(int count, bool cleared = true)
    {
        int length = RoundUp(count, Line);
        double* start;
        if (length > ChunkLength - Line)
        {
            start = Adopt(length + Line);
        }
        else
        {
            if (length > left)
            {
                next = Adopt(ChunkLength);
                left = ChunkLength - Line;
            }

            start = next;
            next += length;
            left -= length;
        }

        new Span<double>(start, cleared ? length : 0).Clear();
        return start;
    }

    private double* Adopt(int length)
    {
        double[] pinned =
            spare?.Find(chunk => chunk.Length == length) ?? GC.AllocateUninitializedArray<double>(length, pinned: true);
        spare?.Remove(pinned);
        chunks.Add(pinned);
        return (double*)(((nuint)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(pinned)) + 63) & ~(nuint)63);
    }
}

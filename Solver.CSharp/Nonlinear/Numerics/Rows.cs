using System.Runtime.InteropServices;

namespace MfRisFunctional.Nonlinear;

/// <summary>A complex matrix as the product kernel sees it, however its rows are stored.</summary>
internal interface IRows
{
    int Length { get; }

    int Width { get; }

    /// <summary>The real part of a row's first entry.</summary>
    ref double First(int row);
}

/// <summary>Each row is an array.</summary>
internal readonly struct Separate(Complex[][] rows) : IRows
{
    public int Length => rows.Length;

    public int Width => rows[0].Length;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref double First(int row) =>
        ref Unsafe.As<Complex, double>(
            ref MemoryMarshal.GetArrayDataReference(Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(rows), row))
        );
}

/// <summary>The rows follow each other in one span.</summary>
internal readonly ref struct Packed : IRows
{
    private readonly ref Complex first;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Packed(Span<Complex> entries, int rows, int columns)
    {
        first = ref MemoryMarshal.GetReference(entries[..(rows * columns)]);
        Length = rows;
        Width = columns;
    }

    public int Length { get; }

    public int Width { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref double First(int row) => ref Unsafe.As<Complex, double>(ref Unsafe.Add(ref first, row * Width));
}

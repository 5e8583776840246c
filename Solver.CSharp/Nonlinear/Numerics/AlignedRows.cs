using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace MfRisFunctional.Nonlinear;

/// <summary>
/// Rows of whole registers that start on cache lines, since a register across two lines takes twice as long to load. If
/// the collector moves the store, only that speed is lost, until the rows are laid again.
/// </summary>
internal sealed class AlignedRows(int count, int longest)
{
    private readonly double[] store = GC.AllocateUninitializedArray<double>((count * Whole(longest)) + Wide.Count);
    private int first,
        stride;

    /// <summary>A row, with the zeros that fill up its last register.</summary>
    public Span<double> this[int row] => store.AsSpan(first + (row * stride), stride);

    /// <summary>Adds a multiple of one row to the target, and returns the sum's product with another.</summary>
    [MethodImpl(Registers.Kernel)]
    public static double AddAndDot(
        Span<double> target,
        double factor,
        ReadOnlySpan<double> source,
        ReadOnlySpan<double> other
    )
    {
        ref double to = ref MemoryMarshal.GetReference(target),
            from = ref MemoryMarshal.GetReference(source[..target.Length]),
            with = ref MemoryMarshal.GetReference(other[..target.Length]);
        Vector512<double> even = default,
            odd = default;
        for (nuint at = 0, end = (nuint)target.Length; at + Wide.Count <= end; at += Wide.Count)
        {
            Vector512<double> sum = Vector512.LoadUnsafe(ref to, at) + (Vector512.LoadUnsafe(ref from, at) * factor);
            sum.StoreUnsafe(ref to, at);
            (even, odd) = (odd, even + (sum * Vector512.LoadUnsafe(ref with, at)));
        }

        return Wide.Sum(even + odd);
    }

    /// <summary>Makes the rows this long, and clears the first few. The others hold anything until they are written whole.</summary>
    public void Lay(int length, int cleared)
    {
        nint address = Unsafe.ByteOffset(ref Unsafe.NullRef<double>(), ref store[0]);
        (first, stride) = ((int)(-address / sizeof(double)) & (Wide.Count - 1), Whole(length));
        store.AsSpan(first, cleared * stride).Clear();
    }

    private static int Whole(int length) => (length + Wide.Count - 1) & -Wide.Count;
}

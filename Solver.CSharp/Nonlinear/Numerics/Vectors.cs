using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace MfRisFunctional.Nonlinear;

/// <summary>
/// Sums over spans. Each runs over its first argument's length, and checks once that the others are as long. Most
/// vectors here have a handful of entries, so a call or a check in the loop would cost more than the arithmetic.
/// </summary>
internal static partial class Vectors
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>|value|².</summary>
    [MethodImpl(Inline)]
    public static double Power(this Complex value) => (value.Real * value.Real) + (value.Imaginary * value.Imaginary);

    [MethodImpl(Inline)]
    public static Complex Conjugate(this Complex value) => new(value.Real, -value.Imaginary);

    /// <summary>‖values‖².</summary>
    [MethodImpl(Inline)]
    public static double Power(ReadOnlySpan<Complex> values) => Dot(Parts(values), Parts(values));

    public static double Sum(ReadOnlySpan<double> values)
    {
        double sum = 0;
        foreach (double value in values)
        {
            sum += value;
        }

        return sum;
    }

    [MethodImpl(Inline)]
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        ref double a = ref First(left, left.Length);
        ref double b = ref First(right, left.Length);
        nuint end = (nuint)left.Length,
            at = end & ~(nuint)31;
        Two lanes = at > 0 ? LongDot(ref a, ref b, at) : default;
        for (; at + 4 <= end; at += 4)
        {
            lanes = Two.AddProduct(lanes, Two.Load(ref a, at), Two.Load(ref b, at));
        }

        double sum = lanes.Sum;
        for (; at < end; at++)
        {
            sum += Unsafe.Add(ref a, at) * Unsafe.Add(ref b, at);
        }

        return sum;
    }

    /// <summary>Σ left·right, with nothing conjugated.</summary>
    [MethodImpl(Inline)]
    public static Complex Dot(ReadOnlySpan<Complex> left, ReadOnlySpan<Complex> right)
    {
        (Vector128<double> straight, Vector128<double> crossed) = Products(left, right);
        return new Complex(straight[0] - straight[1], crossed[0] + crossed[1]);
    }

    /// <summary>Σ left·right.</summary>
    [MethodImpl(Inline)]
    public static Complex Dot(ReadOnlySpan<double> left, ReadOnlySpan<Complex> right)
    {
        ref double b = ref First(right, left.Length);
        Vector128<double> sum = default;
        for (int index = 0; index < left.Length; index++)
        {
            sum += Vector128.LoadUnsafe(ref b, 2 * (nuint)index) * left[index];
        }

        return new Complex(sum[0], sum[1]);
    }

    /// <summary>leftᴴ right.</summary>
    [MethodImpl(Inline)]
    public static Complex Inner(ReadOnlySpan<Complex> left, ReadOnlySpan<Complex> right)
    {
        (Vector128<double> straight, Vector128<double> crossed) = Products(left, right);
        return new Complex(straight[0] + straight[1], crossed[0] - crossed[1]);
    }

    /// <summary>The real and imaginary parts, in turn.</summary>
    [MethodImpl(Inline)]
    public static ReadOnlySpan<double> Parts(ReadOnlySpan<Complex> values) =>
        MemoryMarshal.CreateReadOnlySpan(ref First(values, values.Length), 2 * values.Length);

    [MethodImpl(Inline)]
    private static ref double First(ReadOnlySpan<double> values, int needed) =>
        ref MemoryMarshal.GetReference(values[..needed]);

    [MethodImpl(Inline)]
    private static ref double First(ReadOnlySpan<Complex> values, int needed) =>
        ref Unsafe.As<Complex, double>(ref MemoryMarshal.GetReference(values[..needed]));

    // Over a multiple of 32 entries, in 32 sums. Vectors that are wider than the processor's are split for it.
    [MethodImpl(Registers.Kernel)]
    private static Two LongDot(ref double a, ref double b, nuint end)
    {
        Vector512<double> first = default,
            second = default,
            third = default,
            fourth = default;
        for (nuint at = 0; at < end; at += 32)
        {
            first += Vector512.LoadUnsafe(ref a, at) * Vector512.LoadUnsafe(ref b, at);
            second += Vector512.LoadUnsafe(ref a, at + 8) * Vector512.LoadUnsafe(ref b, at + 8);
            third += Vector512.LoadUnsafe(ref a, at + 16) * Vector512.LoadUnsafe(ref b, at + 16);
            fourth += Vector512.LoadUnsafe(ref a, at + 24) * Vector512.LoadUnsafe(ref b, at + 24);
        }

        first += second + (third + fourth);
        return new Two(first.GetLower() + first.GetUpper());
    }

    // (Σ re·re, Σ im·im) and (Σ re·im, Σ im·re).
    [MethodImpl(Inline)]
    private static (Vector128<double> Straight, Vector128<double> Crossed) Products(
        ReadOnlySpan<Complex> left,
        ReadOnlySpan<Complex> right
    )
    {
        ref double a = ref First(left, left.Length);
        ref double b = ref First(right, left.Length);
        Two straight = default,
            crossed = default;
        nuint at = 0,
            end = 2 * (nuint)left.Length;
        for (; at + 4 <= end; at += 4)
        {
            straight += Two.Load(ref a, at) * Two.Load(ref b, at);
            crossed += Two.Load(ref a, at) * Two.Load(ref b, at).Swapped;
        }

        One straightSum = straight.Lower + straight.Upper,
            crossedSum = crossed.Lower + crossed.Upper;
        if (at < end)
        {
            straightSum += One.Load(ref a, at) * One.Load(ref b, at);
            crossedSum += One.Load(ref a, at) * One.Load(ref b, at).Swapped;
        }

        return (straightSum.Value, crossedSum.Value);
    }
}

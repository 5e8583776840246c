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
    public static double Power(ReadOnlySpan<Complex> values) => Inner(values, values).Real;

    public static double Sum(ReadOnlySpan<double> values)
    {
        double sum = 0;
        foreach (double value in values)
        {
            sum += value;
        }

        return sum;
    }

    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        ref double a = ref First(left, left.Length);
        ref double b = ref First(right, left.Length);
        Vector256<double> first = default,
            second = default,
            third = default,
            fourth = default;
        nuint at = 0,
            end = (nuint)left.Length;
        for (; at + 16 <= end; at += 16)
        {
            first += Load(ref a, at) * Load(ref b, at);
            second += Load(ref a, at + 4) * Load(ref b, at + 4);
            third += Load(ref a, at + 8) * Load(ref b, at + 8);
            fourth += Load(ref a, at + 12) * Load(ref b, at + 12);
        }

        for (; at + 4 <= end; at += 4)
        {
            first += Load(ref a, at) * Load(ref b, at);
        }

        double sum = Wide.Sum(first + second + (third + fourth));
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

    /// <summary>Exchanges the real and the imaginary parts of two complex numbers.</summary>
    [MethodImpl(Inline)]
    public static Vector256<double> Swapped(Vector256<double> pairs) =>
        Vector256.Shuffle(pairs, Vector256.Create(1L, 0, 3, 2));

    [MethodImpl(Inline)]
    private static Vector128<double> Swapped(Vector128<double> pair) =>
        Vector128.Shuffle(pair, Vector128.Create(1L, 0));

    [MethodImpl(Inline)]
    private static ref double First(ReadOnlySpan<double> values, int needed) =>
        ref MemoryMarshal.GetReference(values[..needed]);

    [MethodImpl(Inline)]
    private static ref double First(ReadOnlySpan<Complex> values, int needed) =>
        ref Unsafe.As<Complex, double>(ref MemoryMarshal.GetReference(values[..needed]));

    [MethodImpl(Inline)]
    private static Vector256<double> Load(ref double first, nuint at) => Vector256.LoadUnsafe(ref first, at);

    // (Σ re·re, Σ im·im) and (Σ re·im, Σ im·re).
    [MethodImpl(Inline)]
    private static (Vector128<double> Straight, Vector128<double> Crossed) Products(
        ReadOnlySpan<Complex> left,
        ReadOnlySpan<Complex> right
    )
    {
        ref double a = ref First(left, left.Length);
        ref double b = ref First(right, left.Length);
        Vector256<double> straight = default,
            crossed = default;
        nuint at = 0,
            end = 2 * (nuint)left.Length;
        for (; at + 4 <= end; at += 4)
        {
            straight += Load(ref a, at) * Load(ref b, at);
            crossed += Load(ref a, at) * Swapped(Load(ref b, at));
        }

        Vector128<double> straightSum = straight.GetLower() + straight.GetUpper(),
            crossedSum = crossed.GetLower() + crossed.GetUpper();
        if (at < end)
        {
            straightSum += Vector128.LoadUnsafe(ref a, at) * Vector128.LoadUnsafe(ref b, at);
            crossedSum += Vector128.LoadUnsafe(ref a, at) * Swapped(Vector128.LoadUnsafe(ref b, at));
        }

        return (straightSum, crossedSum);
    }
}

using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace MfRisFunctional.Beamforming;

/// <summary>Vector operations on spans. Each runs over its first argument's length.</summary>
internal static class Vectors
{
    /// <summary>|value|².</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Power(this Complex value) => (value.Real * value.Real) + (value.Imaginary * value.Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Complex Conjugate(this Complex value) => new(value.Real, -value.Imaginary);

    /// <summary>‖values‖².</summary>
    public static double Power(ReadOnlySpan<Complex> values) => Dot(Reals(values), Reals(values));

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
        ReadOnlySpan<Vector256<double>> a = Lanes(left),
            b = Lanes(right[..left.Length]);
        Vector256<double> even = Vector256<double>.Zero,
            odd = even;
        int block = 0;
        for (; block + 1 < a.Length; block += 2)
        {
            even += a[block] * b[block];
            odd += a[block + 1] * b[block + 1];
        }

        double sum = Wide.Sum(even + odd);
        for (int index = 4 * block; index < left.Length; index++)
        {
            sum += left[index] * right[index];
        }

        return sum;
    }

    /// <summary>Σ left·right, with nothing conjugated.</summary>
    public static Complex Dot(ReadOnlySpan<Complex> left, ReadOnlySpan<Complex> right)
    {
        (Vector128<double> straight, Vector128<double> crossed) = Products(left, right);
        return new Complex(straight[0] - straight[1], crossed[0] + crossed[1]);
    }

    /// <summary>leftᴴ right.</summary>
    public static Complex Inner(ReadOnlySpan<Complex> left, ReadOnlySpan<Complex> right)
    {
        (Vector128<double> straight, Vector128<double> crossed) = Products(left, right);
        return new Complex(straight[0] + straight[1], crossed[0] - crossed[1]);
    }

    /// <summary>target += factor · source.</summary>
    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        Span<Vector256<double>> to = MemoryMarshal.Cast<double, Vector256<double>>(target);
        ReadOnlySpan<Vector256<double>> from = Lanes(source);
        for (int block = 0; block < to.Length; block++)
        {
            to[block] += from[block] * factor;
        }

        for (int index = 4 * to.Length; index < target.Length; index++)
        {
            target[index] += factor * source[index];
        }
    }

    /// <summary>target += factor · source.</summary>
    public static void AddScaled(Span<Complex> target, Complex factor, ReadOnlySpan<Complex> source) =>
        AddMixed(target, Vector128.Create(factor.Real), Vector128.Create(-factor.Imaginary, factor.Imaginary), source);

    /// <summary>target += factor · conj(source).</summary>
    public static void AddConjugate(Span<Complex> target, Complex factor, ReadOnlySpan<Complex> source) =>
        AddMixed(target, Vector128.Create(factor.Real, -factor.Real), Vector128.Create(factor.Imaginary), source);

    /// <summary>(first, second) becomes (c·first − s·second, conj(s)·first + c·second).</summary>
    public static void Rotate(Span<Complex> first, Span<Complex> second, double cosine, Complex sine)
    {
        Span<Vector128<double>> a = MemoryMarshal.Cast<Complex, Vector128<double>>(first),
            b = MemoryMarshal.Cast<Complex, Vector128<double>>(second);
        Vector128<double> crossed = Vector128.Create(sine.Imaginary, -sine.Imaginary),
            straight = Vector128.Create(sine.Real);
        for (int index = 0; index < a.Length; index++)
        {
            (Vector128<double> x, Vector128<double> y) = (a[index], b[index]);
            a[index] = (x * cosine) - (y * straight) + (Vector128.Shuffle(y, Vector128.Create(1L, 0)) * crossed);
            b[index] = (y * cosine) + (x * straight) + (Vector128.Shuffle(x, Vector128.Create(1L, 0)) * crossed);
        }
    }

    /// <summary>target = Σ factor · vector.</summary>
    public static void Combine(Span<Complex> target, ReadOnlySpan<Complex> factors, Complex[][] vectors)
    {
        target.Clear();
        for (int index = 0; index < factors.Length; index++)
        {
            AddScaled(target, factors[index], vectors[index]);
        }
    }

    public static void Scale(Span<Complex> target, double factor) =>
        Scale(MemoryMarshal.Cast<Complex, double>(target), factor);

    public static void Scale(Span<double> target, double factor)
    {
        foreach (ref double value in target)
        {
            value *= factor;
        }
    }

    private static ReadOnlySpan<double> Reals(ReadOnlySpan<Complex> values) =>
        MemoryMarshal.Cast<Complex, double>(values);

    private static ReadOnlySpan<Vector256<double>> Lanes(ReadOnlySpan<double> values) =>
        MemoryMarshal.Cast<double, Vector256<double>>(values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Swapped(Vector256<double> pairs) =>
        Vector256.Shuffle(pairs, Vector256.Create(1L, 0, 3, 2));

    // (Σ re·re, Σ im·im) and (Σ re·im, Σ im·re).
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector128<double> Straight, Vector128<double> Crossed) Products(
        ReadOnlySpan<Complex> left,
        ReadOnlySpan<Complex> right
    )
    {
        ReadOnlySpan<Vector256<double>> a = Lanes(Reals(left)),
            b = Lanes(Reals(right));
        Vector256<double> straight = Vector256<double>.Zero,
            crossed = straight;
        for (int block = 0; block < a.Length; block++)
        {
            straight += a[block] * b[block];
            crossed += a[block] * Swapped(b[block]);
        }

        Vector128<double> straightSum = straight.GetLower() + straight.GetUpper(),
            crossedSum = crossed.GetLower() + crossed.GetUpper();
        if ((left.Length & 1) == 1)
        {
            Complex x = left[^1],
                y = right[left.Length - 1];
            straightSum += Vector128.Create(x.Real * y.Real, x.Imaginary * y.Imaginary);
            crossedSum += Vector128.Create(x.Real * y.Imaginary, x.Imaginary * y.Real);
        }

        return (straightSum, crossedSum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddMixed(
        Span<Complex> target,
        Vector128<double> straight,
        Vector128<double> crossed,
        ReadOnlySpan<Complex> source
    )
    {
        Span<Vector256<double>> to = MemoryMarshal.Cast<Complex, Vector256<double>>(target);
        ReadOnlySpan<Vector256<double>> from = Lanes(Reals(source));
        Vector256<double> wideStraight = Vector256.Create(straight),
            wideCrossed = Vector256.Create(crossed);
        for (int block = 0; block < to.Length; block++)
        {
            to[block] += (from[block] * wideStraight) + (Swapped(from[block]) * wideCrossed);
        }

        if ((target.Length & 1) == 1)
        {
            Complex last = source[target.Length - 1];
            target[^1] += new Complex(
                (last.Real * straight[0]) + (last.Imaginary * crossed[0]),
                (last.Imaginary * straight[1]) + (last.Real * crossed[1])
            );
        }
    }
}

using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace MfRisFunctional.Nonlinear;

/// <summary>Operations that write to their first argument, entry by entry. A source may be the target itself.</summary>
internal static partial class Vectors
{
    /// <summary>target = start + factor · source.</summary>
    public static void SetSum(
        Span<double> target,
        ReadOnlySpan<double> start,
        double factor,
        ReadOnlySpan<double> source
    )
    {
        ref double to = ref First(target, target.Length);
        ref double a = ref First(start, target.Length);
        ref double b = ref First(source, target.Length);
        Vector256<double> wide = Vector256.Create(factor);
        nuint at = 0,
            end = (nuint)target.Length;
        for (; at + 8 <= end; at += 8)
        {
            (Load(ref a, at) + (Load(ref b, at) * wide)).StoreUnsafe(ref to, at);
            (Load(ref a, at + 4) + (Load(ref b, at + 4) * wide)).StoreUnsafe(ref to, at + 4);
        }

        for (; at < end; at++)
        {
            Unsafe.Add(ref to, at) = Unsafe.Add(ref a, at) + (Unsafe.Add(ref b, at) * factor);
        }
    }

    /// <summary>target += factor · source.</summary>
    [MethodImpl(Inline)]
    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> source) =>
        SetSum(target, target, factor, source);

    /// <summary>target = start + factor · source.</summary>
    [MethodImpl(Inline)]
    public static void SetSum(
        Span<Complex> target,
        ReadOnlySpan<Complex> start,
        double factor,
        ReadOnlySpan<Complex> source
    )
    {
        ref double to = ref First(target, target.Length);
        ref double a = ref First(start, target.Length);
        ref double b = ref First(source, target.Length);
        Vector256<double> wide = Vector256.Create(factor);
        nuint at = 0,
            end = 2 * (nuint)target.Length;
        for (; at + 4 <= end; at += 4)
        {
            (Load(ref a, at) + (Load(ref b, at) * wide)).StoreUnsafe(ref to, at);
        }

        if (at < end)
        {
            (Vector128.LoadUnsafe(ref a, at) + (Vector128.LoadUnsafe(ref b, at) * wide.GetLower())).StoreUnsafe(
                ref to,
                at
            );
        }
    }

    /// <summary>target += factor · source.</summary>
    [MethodImpl(Inline)]
    public static void AddScaled(Span<Complex> target, double factor, ReadOnlySpan<Complex> source) =>
        SetSum(target, target, factor, source);

    /// <summary>target += factor · source.</summary>
    [MethodImpl(Inline)]
    public static void AddScaled(Span<Complex> target, Complex factor, ReadOnlySpan<Complex> source) =>
        AddMixed(target, Vector128.Create(factor.Real), Vector128.Create(-factor.Imaginary, factor.Imaginary), source);

    /// <summary>target += factor · conj(source).</summary>
    [MethodImpl(Inline)]
    public static void AddConjugate(Span<Complex> target, Complex factor, ReadOnlySpan<Complex> source) =>
        AddMixed(target, Vector128.Create(factor.Real, -factor.Real), Vector128.Create(factor.Imaginary), source);

    /// <summary>target = factor · source.</summary>
    [MethodImpl(Inline)]
    public static void SetScaled(Span<Complex> target, double factor, ReadOnlySpan<Complex> source)
    {
        ref double to = ref First(target, target.Length);
        ref double from = ref First(source, target.Length);
        Vector256<double> wide = Vector256.Create(factor);
        nuint at = 0,
            end = 2 * (nuint)target.Length;
        for (; at + 4 <= end; at += 4)
        {
            (Load(ref from, at) * wide).StoreUnsafe(ref to, at);
        }

        if (at < end)
        {
            (Vector128.LoadUnsafe(ref from, at) * wide.GetLower()).StoreUnsafe(ref to, at);
        }
    }

    [MethodImpl(Inline)]
    public static void Scale(Span<Complex> target, double factor) => SetScaled(target, factor, target);

    public static void Scale(Span<double> target, double factor)
    {
        Scale(MemoryMarshal.Cast<double, Complex>(target), factor);
        if (target.Length % 2 == 1)
        {
            target[^1] *= factor;
        }
    }

    public static void Conjugate(Span<Complex> target)
    {
        foreach (ref Complex value in target)
        {
            value = value.Conjugate();
        }
    }

    /// <summary>target = |values|².</summary>
    public static void Powers(Span<double> target, ReadOnlySpan<Complex> values)
    {
        ref double to = ref First(target, target.Length);
        ref double from = ref First(values, target.Length);
        int index = 0;
        for (; index + 2 <= target.Length; index += 2)
        {
            Vector256<double> pairs = Load(ref from, 2 * (nuint)index),
                squares = pairs * pairs;
            Vector256
                .Shuffle(squares + Swapped(squares), Vector256.Create(0L, 2, 0, 2))
                .GetLower()
                .StoreUnsafe(ref to, (nuint)index);
        }

        if (index < target.Length)
        {
            target[index] = values[index].Power();
        }
    }

    /// <summary>target = factors ∘ values.</summary>
    public static void Multiply(Span<Complex> target, ReadOnlySpan<double> factors, ReadOnlySpan<Complex> values)
    {
        ref double to = ref First(target, target.Length);
        ref double factor = ref First(factors, target.Length);
        ref double from = ref First(values, target.Length);
        for (nuint index = 0; index < (nuint)target.Length; index++)
        {
            (Vector128.LoadUnsafe(ref from, 2 * index) * Unsafe.Add(ref factor, index)).StoreUnsafe(ref to, 2 * index);
        }
    }

    /// <summary>target = left ∘ right.</summary>
    public static void Multiply(Span<Complex> target, ReadOnlySpan<Complex> left, ReadOnlySpan<Complex> right) =>
        Products(target, left, right, 1, adds: false);

    /// <summary>target = left ∘ conj(right).</summary>
    public static void MultiplyConjugate(
        Span<Complex> target,
        ReadOnlySpan<Complex> left,
        ReadOnlySpan<Complex> right
    ) => Products(target, left, right, -1, adds: false);

    /// <summary>target += left ∘ conj(right).</summary>
    public static void AddConjugateProducts(
        Span<Complex> target,
        ReadOnlySpan<Complex> left,
        ReadOnlySpan<Complex> right
    ) => Products(target, left, right, -1, adds: true);

    /// <summary>(first, second) becomes (c·first − s·second, conj(s)·first + c·second).</summary>
    [MethodImpl(Inline)]
    public static void Rotate(Span<Complex> first, Span<Complex> second, double cosine, Complex sine)
    {
        ref double a = ref First(first, first.Length);
        ref double b = ref First(second, first.Length);
        Vector256<double> crossed = Vector256.Create(Vector128.Create(sine.Imaginary, -sine.Imaginary)),
            straight = Vector256.Create(sine.Real),
            kept = Vector256.Create(cosine);
        nuint at = 0,
            end = 2 * (nuint)first.Length;
        for (; at + 4 <= end; at += 4)
        {
            (Vector256<double> x, Vector256<double> y) = (Load(ref a, at), Load(ref b, at));
            ((x * kept) - (y * straight) + (Swapped(y) * crossed)).StoreUnsafe(ref a, at);
            ((y * kept) + (x * straight) + (Swapped(x) * crossed)).StoreUnsafe(ref b, at);
        }

        if (at < end)
        {
            (Complex x, Complex y) = (first[^1], second[first.Length - 1]);
            (first[^1], second[first.Length - 1]) = ((cosine * x) - (sine * y), (sine.Conjugate() * x) + (cosine * y));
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

    [MethodImpl(Inline)]
    private static void Products(
        Span<Complex> target,
        ReadOnlySpan<Complex> left,
        ReadOnlySpan<Complex> right,
        double sign,
        bool adds
    )
    {
        ref double to = ref First(target, target.Length);
        ref double a = ref First(left, target.Length);
        ref double b = ref First(right, target.Length);
        Vector256<double> signs = Vector256.Create(Vector128.Create(-sign, sign));
        nuint at = 0,
            end = 2 * (nuint)target.Length;
        for (; at + 4 <= end; at += 4)
        {
            (Vector256<double> x, Vector256<double> y) = (Load(ref a, at), Load(ref b, at));
            Vector256<double> real = Vector256.Shuffle(y, Vector256.Create(0L, 0, 2, 2)),
                imaginary = Vector256.Shuffle(y, Vector256.Create(1L, 1, 3, 3));
            Vector256<double> product = (x * real) + (Swapped(x) * imaginary * signs);
            (adds ? Load(ref to, at) + product : product).StoreUnsafe(ref to, at);
        }

        if (at < end)
        {
            Complex last = right[target.Length - 1];
            target[^1] =
                (adds ? target[^1] : 0) + left[target.Length - 1] * new Complex(last.Real, sign * last.Imaginary);
        }
    }

    [MethodImpl(Inline)]
    private static void AddMixed(
        Span<Complex> target,
        Vector128<double> straight,
        Vector128<double> crossed,
        ReadOnlySpan<Complex> source
    )
    {
        ref double to = ref First(target, target.Length);
        ref double from = ref First(source, target.Length);
        Vector256<double> wideStraight = Vector256.Create(straight),
            wideCrossed = Vector256.Create(crossed);
        nuint at = 0,
            end = 2 * (nuint)target.Length;
        for (; at + 4 <= end; at += 4)
        {
            Vector256<double> pairs = Load(ref from, at);
            (Load(ref to, at) + ((pairs * wideStraight) + (Swapped(pairs) * wideCrossed))).StoreUnsafe(ref to, at);
        }

        if (at < end)
        {
            Vector128<double> pair = Vector128.LoadUnsafe(ref from, at);
            (Vector128.LoadUnsafe(ref to, at) + ((pair * straight) + (Swapped(pair) * crossed))).StoreUnsafe(
                ref to,
                at
            );
        }
    }
}

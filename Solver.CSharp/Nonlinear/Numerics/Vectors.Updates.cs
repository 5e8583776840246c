using System.Runtime.InteropServices;

namespace MfRisFunctional.Nonlinear;

/// <summary>Operations that write to their first argument, entry by entry. A source may be the target itself.</summary>
internal static partial class Vectors
{
    // What an operation does with one register of each of its arrays.
    private interface IUpdate
    {
        void At<T>(ref double target, ref double left, ref double right, nuint at)
            where T : struct, IRegister<T>;
    }

    /// <summary>target = start + factor · source.</summary>
    [MethodImpl(Registers.Kernel)]
    public static void SetSum(
        Span<double> target,
        ReadOnlySpan<double> start,
        double factor,
        ReadOnlySpan<double> source
    )
    {
        int count = target.Length;
        Each(
            new ScaledSum(factor),
            ref First(target, count),
            ref First(start, count),
            ref First(source, count),
            count / 2
        );
        if (count % 2 == 1)
        {
            target[^1] = start[count - 1] + (factor * source[count - 1]);
        }
    }

    /// <summary>target += factor · source.</summary>
    [MethodImpl(Inline)]
    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> source) =>
        SetSum(target, target, factor, source);

    /// <summary>target = start + factor · source.</summary>
    [MethodImpl(Registers.Kernel)]
    public static void SetSum(
        Span<Complex> target,
        ReadOnlySpan<Complex> start,
        double factor,
        ReadOnlySpan<Complex> source
    ) => Each(new ScaledSum(factor), target, start, source);

    /// <summary>target += factor · source.</summary>
    [MethodImpl(Inline)]
    public static void AddScaled(Span<Complex> target, double factor, ReadOnlySpan<Complex> source) =>
        SetSum(target, target, factor, source);

    /// <summary>target += factor · source.</summary>
    [MethodImpl(Registers.Kernel)]
    public static void AddScaled(Span<Complex> target, Complex factor, ReadOnlySpan<Complex> source) =>
        Each(new MixedSum(factor.Real, factor.Real, -factor.Imaginary, factor.Imaginary), target, target, source);

    /// <summary>target += factor · conj(source).</summary>
    [MethodImpl(Registers.Kernel)]
    public static void AddConjugate(Span<Complex> target, Complex factor, ReadOnlySpan<Complex> source) =>
        Each(new MixedSum(factor.Real, -factor.Real, factor.Imaginary, factor.Imaginary), target, target, source);

    /// <summary>target = factor · source.</summary>
    [MethodImpl(Registers.Kernel)]
    public static void SetScaled(Span<Complex> target, double factor, ReadOnlySpan<Complex> source) =>
        Each(new Scaled(factor), target, target, source);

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

    /// <summary>On a short vector this is quicker than the framework's call.</summary>
    [MethodImpl(Registers.Kernel)]
    public static void Clear(Span<Complex> target) => Each(default(Zero), target, target, target);

    public static void Conjugate(Span<Complex> target)
    {
        foreach (ref Complex value in target)
        {
            value = value.Conjugate();
        }
    }

    /// <summary>target = |values|².</summary>
    [MethodImpl(Registers.Kernel)]
    public static void Powers(Span<double> target, ReadOnlySpan<Complex> values)
    {
        ref double from = ref First(values, target.Length);
        Each(default(SquaredModulus), ref First(target, target.Length), ref from, ref from, target.Length);
    }

    /// <summary>target = left ∘ right.</summary>
    [MethodImpl(Registers.Kernel)]
    public static void Multiply(Span<double> target, ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        int count = target.Length;
        Each(
            default(PlainProduct),
            ref First(target, count),
            ref First(left, count),
            ref First(right, count),
            count / 2
        );
        if (count % 2 == 1)
        {
            target[^1] = left[count - 1] * right[count - 1];
        }
    }

    /// <summary>target = factors ∘ values.</summary>
    [MethodImpl(Registers.Kernel)]
    public static void Multiply(Span<Complex> target, ReadOnlySpan<double> factors, ReadOnlySpan<Complex> values)
    {
        int count = target.Length;
        Each(
            default(RealProduct),
            ref First(target, count),
            ref First(factors, count),
            ref First(values, count),
            count
        );
    }

    /// <summary>target = left ∘ right.</summary>
    [MethodImpl(Registers.Kernel)]
    public static void Multiply(Span<Complex> target, ReadOnlySpan<Complex> left, ReadOnlySpan<Complex> right) =>
        Each(new ComplexProduct(1, adds: false), target, left, right);

    /// <summary>target = left ∘ conj(right).</summary>
    [MethodImpl(Registers.Kernel)]
    public static void MultiplyConjugate(
        Span<Complex> target,
        ReadOnlySpan<Complex> left,
        ReadOnlySpan<Complex> right
    ) => Each(new ComplexProduct(-1, adds: false), target, left, right);

    /// <summary>target += left ∘ conj(right).</summary>
    [MethodImpl(Registers.Kernel)]
    public static void AddConjugateProducts(
        Span<Complex> target,
        ReadOnlySpan<Complex> left,
        ReadOnlySpan<Complex> right
    ) => Each(new ComplexProduct(-1, adds: true), target, left, right);

    /// <summary>(first, second) becomes (c·first − s·second, conj(s)·first + c·second).</summary>
    [MethodImpl(Registers.Kernel)]
    public static void Rotate(Span<Complex> first, Span<Complex> second, double cosine, Complex sine) =>
        Each(new Rotation(cosine, sine.Real, sine.Imaginary), first, first, second);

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
    private static void Each<TUpdate>(
        TUpdate update,
        Span<Complex> target,
        ReadOnlySpan<Complex> left,
        ReadOnlySpan<Complex> right
    )
        where TUpdate : struct, IUpdate
    {
        int count = target.Length;
        Each(update, ref First(target, count), ref First(left, count), ref First(right, count), count);
    }

    [MethodImpl(Inline)]
    private static void Each<TUpdate>(TUpdate update, ref double target, ref double left, ref double right, int pairs)
        where TUpdate : struct, IUpdate
    {
        nuint at = 0,
            end = 2 * (nuint)(uint)pairs;
        if (Registers.HasFour)
        {
            for (; at + 8 <= end; at += 8)
            {
                update.At<Four>(ref target, ref left, ref right, at);
            }

            if (at + 4 <= end)
            {
                update.At<Two>(ref target, ref left, ref right, at);
                at += 4;
            }
        }
        else
        {
            for (; at + 4 <= end; at += 4)
            {
                update.At<Two>(ref target, ref left, ref right, at);
            }
        }

        if (at < end)
        {
            update.At<One>(ref target, ref left, ref right, at);
        }
    }

    private readonly struct Zero : IUpdate
    {
        [MethodImpl(Inline)]
        public void At<T>(ref double target, ref double left, ref double right, nuint at)
            where T : struct, IRegister<T> => default(T).Store(ref target, at);
    }

    private readonly struct Scaled(double factor) : IUpdate
    {
        [MethodImpl(Inline)]
        public void At<T>(ref double target, ref double left, ref double right, nuint at)
            where T : struct, IRegister<T> => (T.All(factor) * T.Load(ref right, at)).Store(ref target, at);
    }

    private readonly struct ScaledSum(double factor) : IUpdate
    {
        [MethodImpl(Inline)]
        public void At<T>(ref double target, ref double left, ref double right, nuint at)
            where T : struct, IRegister<T> =>
            T.AddProduct(T.Load(ref left, at), T.All(factor), T.Load(ref right, at)).Store(ref target, at);
    }

    private readonly struct MixedSum(double real, double imaginary, double crossedReal, double crossedImaginary)
        : IUpdate
    {
        [MethodImpl(Inline)]
        public void At<T>(ref double target, ref double left, ref double right, nuint at)
            where T : struct, IRegister<T>
        {
            T source = T.Load(ref right, at),
                straight = T.AddProduct(T.Load(ref left, at), source, T.Pairs(real, imaginary));
            T.AddProduct(straight, source.Swapped, T.Pairs(crossedReal, crossedImaginary)).Store(ref target, at);
        }
    }

    private readonly struct SquaredModulus : IUpdate
    {
        [MethodImpl(Inline)]
        public void At<T>(ref double target, ref double left, ref double right, nuint at)
            where T : struct, IRegister<T>
        {
            T source = T.Load(ref right, at),
                squares = source * source;
            (squares + squares.Swapped).StoreReals(ref target, at);
        }
    }

    private readonly struct PlainProduct : IUpdate
    {
        [MethodImpl(Inline)]
        public void At<T>(ref double target, ref double left, ref double right, nuint at)
            where T : struct, IRegister<T> => (T.Load(ref left, at) * T.Load(ref right, at)).Store(ref target, at);
    }

    private readonly struct RealProduct : IUpdate
    {
        [MethodImpl(Inline)]
        public void At<T>(ref double target, ref double left, ref double right, nuint at)
            where T : struct, IRegister<T> =>
            (T.LoadDoubled(ref left, at) * T.Load(ref right, at)).Store(ref target, at);
    }

    private readonly struct ComplexProduct(double sign, bool adds) : IUpdate
    {
        [MethodImpl(Inline)]
        public void At<T>(ref double target, ref double left, ref double right, nuint at)
            where T : struct, IRegister<T>
        {
            T first = T.Load(ref left, at),
                second = T.Load(ref right, at),
                product = T.AddProduct(first * second.Reals, first.Swapped, second.Imaginaries * T.Pairs(-sign, sign));
            (adds ? T.Load(ref target, at) + product : product).Store(ref target, at);
        }
    }

    private readonly struct Rotation(double cosine, double real, double imaginary) : IUpdate
    {
        [MethodImpl(Inline)]
        public void At<T>(ref double target, ref double left, ref double right, nuint at)
            where T : struct, IRegister<T>
        {
            T first = T.Load(ref left, at),
                second = T.Load(ref right, at),
                crossed = T.Pairs(imaginary, -imaginary);
            T.AddProduct(T.AddProduct(first * T.All(cosine), second, T.All(-real)), second.Swapped, crossed)
                .Store(ref left, at);
            T.AddProduct(T.AddProduct(second * T.All(cosine), first, T.All(real)), first.Swapped, crossed)
                .Store(ref right, at);
        }
    }
}

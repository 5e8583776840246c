using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace MfRisFunctional.Nonlinear;

/// <summary>A register of doubles, which pair up as complex numbers. Each kernel is compiled for each width.</summary>
internal interface IRegister<T>
    where T : struct, IRegister<T>
{
    static abstract T operator +(T left, T right);

    static abstract T operator *(T left, T right);

    /// <summary>Each real part in its imaginary part's place, and the reverse.</summary>
    T Swapped { get; }

    /// <summary>Each real part, twice.</summary>
    T Reals { get; }

    /// <summary>Each imaginary part, twice.</summary>
    T Imaginaries { get; }

    static abstract T Load(ref double first, nuint at);

    /// <summary>Half a register of numbers from half the offset, each twice.</summary>
    static abstract T LoadDoubled(ref double first, nuint at);

    static abstract T All(double value);

    static abstract T Pairs(double real, double imaginary);

    /// <summary>sum + left · right.</summary>
    static abstract T AddProduct(T sum, T left, T right);

    void Store(ref double first, nuint at);

    /// <summary>Stores the real parts, at half the offset.</summary>
    void StoreReals(ref double first, nuint at);
}

/// <summary>What the processor offers.</summary>
internal static class Registers
{
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

#if PRECOMPILED
    /// <summary>A kernel is not inlined. The ahead-of-time compiler would skip it if it had the other hint too.</summary>
    public const MethodImplOptions Kernel = MethodImplOptions.NoInlining;
#else
    /// <summary>
    /// A kernel is not inlined, since all its widths in each caller take the compiler long. It is optimised at its first
    /// call, since without its own inlining it is many times slower.
    /// </summary>
    public const MethodImplOptions Kernel = MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization;
#endif

    public static bool HasFour => Avx512F.IsSupported;

    /// <summary>Without the instruction, a fused product is many times slower than a plain one.</summary>
    public static bool Fuses => Fma.IsSupported || AdvSimd.Arm64.IsSupported;
}

/// <summary>Four complex numbers, for processors with AVX-512.</summary>
internal readonly struct Four(Vector512<double> value) : IRegister<Four>
{
    private readonly Vector512<double> value = value;

    public Four Swapped => new(Avx512F.Permute2x64(value, 0x55));

    public Four Reals => new(Avx512F.Permute2x64(value, 0x00));

    public Four Imaginaries => new(Avx512F.Permute2x64(value, 0xFF));

    [MethodImpl(Registers.Inline)]
    public static Four operator +(Four left, Four right) => new(left.value + right.value);

    [MethodImpl(Registers.Inline)]
    public static Four operator *(Four left, Four right) => new(left.value * right.value);

    [MethodImpl(Registers.Inline)]
    public static Four Load(ref double first, nuint at) => new(Vector512.LoadUnsafe(ref first, at));

    [MethodImpl(Registers.Inline)]
    public static Four LoadDoubled(ref double first, nuint at) =>
        new(
            Avx512F.PermuteVar8x64(
                Vector256.LoadUnsafe(ref first, at / 2).ToVector512Unsafe(),
                Vector512.Create(0L, 0, 1, 1, 2, 2, 3, 3)
            )
        );

    [MethodImpl(Registers.Inline)]
    public static Four All(double value) => new(Vector512.Create(value));

    [MethodImpl(Registers.Inline)]
    public static Four Pairs(double real, double imaginary) =>
        new(Avx512F.UnpackLow(Vector512.Create(real), Vector512.Create(imaginary)));

    [MethodImpl(Registers.Inline)]
    public static Four AddProduct(Four sum, Four left, Four right) =>
        new(Avx512F.FusedMultiplyAdd(left.value, right.value, sum.value));

    [MethodImpl(Registers.Inline)]
    public void Store(ref double first, nuint at) => value.StoreUnsafe(ref first, at);

    [MethodImpl(Registers.Inline)]
    public void StoreReals(ref double first, nuint at) =>
        Avx512F
            .PermuteVar8x64(value, Vector512.Create(0L, 2, 4, 6, 0, 2, 4, 6))
            .GetLower()
            .StoreUnsafe(ref first, at / 2);
}

/// <summary>Two complex numbers.</summary>
internal readonly struct Two(Vector256<double> value) : IRegister<Two>
{
    private readonly Vector256<double> value = value;

    public Two Swapped
    {
        [MethodImpl(Registers.Inline)]
        get => Avx.IsSupported ? new(Avx.Permute(value, 0b0101)) : new(Lower.Swapped, Upper.Swapped);
    }

    public Two Reals
    {
        [MethodImpl(Registers.Inline)]
        get => Avx.IsSupported ? new(Avx.Permute(value, 0b0000)) : new(Lower.Reals, Upper.Reals);
    }

    public Two Imaginaries
    {
        [MethodImpl(Registers.Inline)]
        get => Avx.IsSupported ? new(Avx.Permute(value, 0b1111)) : new(Lower.Imaginaries, Upper.Imaginaries);
    }

    public One Lower => new(value.GetLower());

    public One Upper => new(value.GetUpper());

    public double Sum
    {
        [MethodImpl(Registers.Inline)]
        get
        {
            One halves = Lower + Upper;
            return (halves + halves.Swapped).Value.ToScalar();
        }
    }

    [MethodImpl(Registers.Inline)]
    private Two(One lower, One upper)
        : this(Vector256.Create(lower.Value, upper.Value)) { }

    [MethodImpl(Registers.Inline)]
    public static Two operator +(Two left, Two right) => new(left.value + right.value);

    [MethodImpl(Registers.Inline)]
    public static Two operator *(Two left, Two right) => new(left.value * right.value);

    [MethodImpl(Registers.Inline)]
    public static Two Load(ref double first, nuint at) => new(Vector256.LoadUnsafe(ref first, at));

    [MethodImpl(Registers.Inline)]
    public static Two LoadDoubled(ref double first, nuint at) =>
        new(One.LoadDoubled(ref first, at), One.LoadDoubled(ref first, at + 2));

    [MethodImpl(Registers.Inline)]
    public static Two All(double value) => new(Vector256.Create(value));

    [MethodImpl(Registers.Inline)]
    public static Two Pairs(double real, double imaginary) => new(Vector256.Create(Vector128.Create(real, imaginary)));

    [MethodImpl(Registers.Inline)]
    public static Two AddProduct(Two sum, Two left, Two right) =>
        Registers.Fuses ? new(Vector256.FusedMultiplyAdd(left.value, right.value, sum.value)) : sum + (left * right);

    [MethodImpl(Registers.Inline)]
    public void Store(ref double first, nuint at) => value.StoreUnsafe(ref first, at);

    [MethodImpl(Registers.Inline)]
    public void StoreReals(ref double first, nuint at)
    {
        Lower.StoreReals(ref first, at);
        Upper.StoreReals(ref first, at + 2);
    }
}

/// <summary>One complex number.</summary>
internal readonly struct One(Vector128<double> value) : IRegister<One>
{
    public Vector128<double> Value { get; } = value;

    public One Swapped => new(Vector128.Shuffle(Value, Vector128.Create(1L, 0)));

    public One Reals => new(Vector128.Shuffle(Value, Vector128.Create(0L, 0)));

    public One Imaginaries => new(Vector128.Shuffle(Value, Vector128.Create(1L, 1)));

    [MethodImpl(Registers.Inline)]
    public static One operator +(One left, One right) => new(left.Value + right.Value);

    [MethodImpl(Registers.Inline)]
    public static One operator *(One left, One right) => new(left.Value * right.Value);

    [MethodImpl(Registers.Inline)]
    public static One Load(ref double first, nuint at) => new(Vector128.LoadUnsafe(ref first, at));

    [MethodImpl(Registers.Inline)]
    public static One LoadDoubled(ref double first, nuint at) => All(Unsafe.Add(ref first, at / 2));

    [MethodImpl(Registers.Inline)]
    public static One All(double value) => new(Vector128.Create(value));

    [MethodImpl(Registers.Inline)]
    public static One Pairs(double real, double imaginary) => new(Vector128.Create(real, imaginary));

    [MethodImpl(Registers.Inline)]
    public static One AddProduct(One sum, One left, One right) =>
        Registers.Fuses ? new(Vector128.FusedMultiplyAdd(left.Value, right.Value, sum.Value)) : sum + (left * right);

    [MethodImpl(Registers.Inline)]
    public void Store(ref double first, nuint at) => Value.StoreUnsafe(ref first, at);

    [MethodImpl(Registers.Inline)]
    public void StoreReals(ref double first, nuint at) => Unsafe.Add(ref first, at / 2) = Value.ToScalar();
}

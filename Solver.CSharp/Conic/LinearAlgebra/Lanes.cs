using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace MfRisFunctional.Conic.LinearAlgebra;

/// <summary>A register of doubles. Each kernel is written once against this, and compiled for each width.</summary>
internal unsafe interface ILanes<T>
    where T : unmanaged, ILanes<T>
{
    static abstract int Count { get; }

    /// <summary>Adds the lanes in a fixed order, which the framework's own sums do not promise.</summary>
    double Sum { get; }

    static abstract T operator +(T left, T right);

    static abstract T operator *(T left, T right);

    static abstract T operator &(T left, T right);

    static abstract T Load(double* source);

    static abstract T All(double value);

    /// <summary>sum + left × right.</summary>
    static abstract T AddProduct(T sum, T left, T right);

    /// <summary>sum − left × right.</summary>
    static abstract T SubtractProduct(T sum, T left, T right);

    static abstract T MaxAbs(T largest, T value);

    void Store(double* target);
}

/// <summary>AVX-512.</summary>
internal readonly unsafe struct Avx512Lanes(Vector512<double> value) : ILanes<Avx512Lanes>
{
    private readonly Vector512<double> value = value;

    public static int Count => 8;

    public double Sum
    {
        [MethodImpl(Compile.Inline)]
        get => new Avx2Lanes(value.GetLower() + value.GetUpper()).Sum;
    }

    [MethodImpl(Compile.Inline)]
    public static Avx512Lanes operator +(Avx512Lanes left, Avx512Lanes right) => new(left.value + right.value);

    [MethodImpl(Compile.Inline)]
    public static Avx512Lanes operator *(Avx512Lanes left, Avx512Lanes right) => new(left.value * right.value);

    [MethodImpl(Compile.Inline)]
    public static Avx512Lanes operator &(Avx512Lanes left, Avx512Lanes right) => new(left.value & right.value);

    [MethodImpl(Compile.Inline)]
    public static Avx512Lanes Load(double* source) => new(Vector512.Load(source));

    [MethodImpl(Compile.Inline)]
    public static Avx512Lanes All(double value) => new(Vector512.Create(value));

    [MethodImpl(Compile.Inline)]
    public static Avx512Lanes AddProduct(Avx512Lanes sum, Avx512Lanes left, Avx512Lanes right) =>
        new(Avx512F.FusedMultiplyAdd(left.value, right.value, sum.value));

    [MethodImpl(Compile.Inline)]
    public static Avx512Lanes SubtractProduct(Avx512Lanes sum, Avx512Lanes left, Avx512Lanes right) =>
        new(Avx512F.FusedMultiplyAddNegated(left.value, right.value, sum.value));

    [MethodImpl(Compile.Inline)]
    public static Avx512Lanes MaxAbs(Avx512Lanes largest, Avx512Lanes value) =>
        new(Vector512.MaxNative(largest.value, Vector512.Abs(value.value)));

    [MethodImpl(Compile.Inline)]
    public void Store(double* target) => value.Store(target);
}

/// <summary>AVX2 with fused multiply-add.</summary>
internal readonly unsafe struct Avx2Lanes(Vector256<double> value) : ILanes<Avx2Lanes>
{
    private readonly Vector256<double> value = value;

    public static int Count => 4;

    public double Sum
    {
        [MethodImpl(Compile.Inline)]
        get => new PortableLanes(value.GetLower() + value.GetUpper()).Sum;
    }

    [MethodImpl(Compile.Inline)]
    public static Avx2Lanes operator +(Avx2Lanes left, Avx2Lanes right) => new(left.value + right.value);

    [MethodImpl(Compile.Inline)]
    public static Avx2Lanes operator *(Avx2Lanes left, Avx2Lanes right) => new(left.value * right.value);

    [MethodImpl(Compile.Inline)]
    public static Avx2Lanes operator &(Avx2Lanes left, Avx2Lanes right) => new(left.value & right.value);

    [MethodImpl(Compile.Inline)]
    public static Avx2Lanes Load(double* source) => new(Vector256.Load(source));

    [MethodImpl(Compile.Inline)]
    public static Avx2Lanes All(double value) => new(Vector256.Create(value));

    [MethodImpl(Compile.Inline)]
    public static Avx2Lanes AddProduct(Avx2Lanes sum, Avx2Lanes left, Avx2Lanes right) =>
        new(Fma.MultiplyAdd(left.value, right.value, sum.value));

    [MethodImpl(Compile.Inline)]
    public static Avx2Lanes SubtractProduct(Avx2Lanes sum, Avx2Lanes left, Avx2Lanes right) =>
        new(Fma.MultiplyAddNegated(left.value, right.value, sum.value));

    [MethodImpl(Compile.Inline)]
    public static Avx2Lanes MaxAbs(Avx2Lanes largest, Avx2Lanes value) =>
        new(Vector256.MaxNative(largest.value, Vector256.Abs(value.value)));

    [MethodImpl(Compile.Inline)]
    public void Store(double* target) => value.Store(target);
}

/// <summary>Any processor: NEON, SSE2, or the runtime's scalar code.</summary>
internal readonly unsafe struct PortableLanes(Vector128<double> value) : ILanes<PortableLanes>
{
    private readonly Vector128<double> value = value;

    public static int Count => 2;

    public double Sum
    {
        [MethodImpl(Compile.Inline)]
        get => value[0] + value[1];
    }

    [MethodImpl(Compile.Inline)]
    public static PortableLanes operator +(PortableLanes left, PortableLanes right) => new(left.value + right.value);

    [MethodImpl(Compile.Inline)]
    public static PortableLanes operator *(PortableLanes left, PortableLanes right) => new(left.value * right.value);

    [MethodImpl(Compile.Inline)]
    public static PortableLanes operator &(PortableLanes left, PortableLanes right) => new(left.value & right.value);

    [MethodImpl(Compile.Inline)]
    public static PortableLanes Load(double* source) => new(Vector128.Load(source));

    [MethodImpl(Compile.Inline)]
    public static PortableLanes All(double value) => new(Vector128.Create(value));

    [MethodImpl(Compile.Inline)]
    public static PortableLanes AddProduct(PortableLanes sum, PortableLanes left, PortableLanes right) =>
        new(sum.value + (left.value * right.value));

    [MethodImpl(Compile.Inline)]
    public static PortableLanes SubtractProduct(PortableLanes sum, PortableLanes left, PortableLanes right) =>
        new(sum.value - (left.value * right.value));

    [MethodImpl(Compile.Inline)]
    public static PortableLanes MaxAbs(PortableLanes largest, PortableLanes value) =>
        new(Vector128.MaxNative(largest.value, Vector128.Abs(value.value)));

    [MethodImpl(Compile.Inline)]
    public void Store(double* target) => value.Store(target);
}

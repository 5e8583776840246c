using System.Runtime.CompilerServices;

namespace MfRisFunctional.Conic.LinearAlgebra;

/// <summary>A number known at compile time, so that the compiler drops the branches on it.</summary>
internal interface ICount
{
    static abstract int Value { get; }
}

internal readonly struct One : ICount
{
    public static int Value => 1;
}

internal readonly struct Two : ICount
{
    public static int Value => 2;
}

internal readonly struct Three : ICount
{
    public static int Value => 3;
}

internal readonly struct Four : ICount
{
    public static int Value => 4;
}

/// <summary>One to four registers side by side: a piece of a row that stays out of memory during a kernel's inner loop.</summary>
internal unsafe struct Strip<T, TWidth>
    where T : unmanaged, ILanes<T>
    where TWidth : struct, ICount
{
    private T first;
    private T second;
    private T third;
    private T fourth;

    [MethodImpl(Compile.Inline)]
    public void Load(double* source)
    {
        first = T.Load(source);
        second = TWidth.Value > 1 ? T.Load(source + T.Count) : default;
        third = TWidth.Value > 2 ? T.Load(source + (2 * T.Count)) : default;
        fourth = TWidth.Value > 3 ? T.Load(source + (3 * T.Count)) : default;
    }

    [MethodImpl(Compile.Inline)]
    public void Add(T factor, in Strip<T, TWidth> other)
    {
        first = T.AddProduct(first, factor, other.first);
        second = TWidth.Value > 1 ? T.AddProduct(second, factor, other.second) : default;
        third = TWidth.Value > 2 ? T.AddProduct(third, factor, other.third) : default;
        fourth = TWidth.Value > 3 ? T.AddProduct(fourth, factor, other.fourth) : default;
    }

    [MethodImpl(Compile.Inline)]
    public void Subtract(T factor, in Strip<T, TWidth> other)
    {
        first = T.SubtractProduct(first, factor, other.first);
        second = TWidth.Value > 1 ? T.SubtractProduct(second, factor, other.second) : default;
        third = TWidth.Value > 2 ? T.SubtractProduct(third, factor, other.third) : default;
        fourth = TWidth.Value > 3 ? T.SubtractProduct(fourth, factor, other.fourth) : default;
    }

    /// <summary>Multiplies the complex strip that has this real part by sign × i.</summary>
    [MethodImpl(Compile.Inline)]
    public void Turn(ref Strip<T, TWidth> imaginary, double sign)
    {
        T forward = T.All(sign),
            back = T.All(-sign);
        (first, imaginary.first) = (back * imaginary.first, forward * first);
        if (TWidth.Value > 1)
        {
            (second, imaginary.second) = (back * imaginary.second, forward * second);
        }

        if (TWidth.Value > 2)
        {
            (third, imaginary.third) = (back * imaginary.third, forward * third);
        }

        if (TWidth.Value > 3)
        {
            (fourth, imaginary.fourth) = (back * imaginary.fourth, forward * fourth);
        }
    }

    /// <summary>Writes a multiple of the strip.</summary>
    [MethodImpl(Compile.Inline)]
    public readonly void Store(double* target, T factor)
    {
        (factor * first).Store(target);
        if (TWidth.Value > 1)
        {
            (factor * second).Store(target + T.Count);
        }

        if (TWidth.Value > 2)
        {
            (factor * third).Store(target + (2 * T.Count));
        }

        if (TWidth.Value > 3)
        {
            (factor * fourth).Store(target + (3 * T.Count));
        }
    }

    /// <summary>Writes a multiple of the strip, plus those bits of the target that the mask keeps.</summary>
    [MethodImpl(Compile.Inline)]
    public readonly void Store(double* target, T factor, T keep)
    {
        T.AddProduct(T.Load(target) & keep, factor, first).Store(target);
        if (TWidth.Value > 1)
        {
            T.AddProduct(T.Load(target + T.Count) & keep, factor, second).Store(target + T.Count);
        }

        if (TWidth.Value > 2)
        {
            T.AddProduct(T.Load(target + (2 * T.Count)) & keep, factor, third).Store(target + (2 * T.Count));
        }

        if (TWidth.Value > 3)
        {
            T.AddProduct(T.Load(target + (3 * T.Count)) & keep, factor, fourth).Store(target + (3 * T.Count));
        }
    }
}

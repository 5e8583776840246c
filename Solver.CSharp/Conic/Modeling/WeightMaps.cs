using System.Numerics;

namespace MfRisFunctional.Conic.Modeling;

/// <summary>What an operation does to each weight of an expression. As a struct, it is inlined into the loop.</summary>
internal interface IWeightMap
{
    Complex Of(Complex weight);
}

internal readonly struct Times(Complex factor) : IWeightMap
{
    public Complex Of(Complex weight) => weight * factor;
}

internal readonly struct TimesReal(double factor) : IWeightMap
{
    public Complex Of(Complex weight) => weight * factor;
}

internal readonly struct Over(double divisor) : IWeightMap
{
    public Complex Of(Complex weight) => weight / divisor;
}

internal readonly struct RealPart : IWeightMap
{
    public Complex Of(Complex weight) => weight.Real;
}

internal readonly struct ImaginaryPart : IWeightMap
{
    public Complex Of(Complex weight) => weight.Imaginary;
}

internal readonly struct Conjugation : IWeightMap
{
    public Complex Of(Complex weight) => Complex.Conjugate(weight);
}

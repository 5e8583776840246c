namespace MfRisFunctional.Nonlinear.Expressions;

/// <summary>A function that is applied to each entry.</summary>
public enum EntryFunction
{
    /// <summary>The real part.</summary>
    Real,

    /// <summary>The imaginary part.</summary>
    Imag,

    /// <summary>The complex conjugate.</summary>
    Conj,

    /// <summary>The squared modulus.</summary>
    Abs2,

    /// <summary>The phase, from −π to π.</summary>
    Angle,

    /// <summary>The exponential, of a real or a complex number.</summary>
    Exp,

    /// <summary>The natural logarithm. This and all that follow take real numbers.</summary>
    Log,

    /// <summary>log(1 + x), accurate for tiny x too.</summary>
    Log1p,

    /// <summary>The square root.</summary>
    Sqrt,

    /// <summary>The sine.</summary>
    Sin,

    /// <summary>The cosine.</summary>
    Cos,

    /// <summary>The inverse tangent.</summary>
    Atan,

    /// <summary>The hyperbolic tangent.</summary>
    Tanh,

    /// <summary>1/(1 + exp(−x)).</summary>
    Sigmoid,
}

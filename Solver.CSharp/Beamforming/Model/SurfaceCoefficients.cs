namespace MfRisFunctional.Beamforming;

/// <summary>The coefficients of a surface, without beams.</summary>
public sealed class SurfaceCoefficients
{
    /// <summary>Copies the coefficients, and checks that all are finite.</summary>
    /// <param name="reflect">u_r, M entries.</param>
    /// <param name="refract">u_t, M entries.</param>
    /// <exception cref="ArgumentException">The two sides differ in length, or an entry is not finite.</exception>
    public SurfaceCoefficients(IEnumerable<Complex> reflect, IEnumerable<Complex> refract)
    {
        (Reflect, Refract) = ([.. reflect], [.. refract]);
        Require.That(
            Reflect.Length == Refract.Length,
            $"u_reflect has {Reflect.Length} entries, but u_refract has {Refract.Length}."
        );
        Require.Finite(Reflect.AsSpan(), "u_reflect");
        Require.Finite(Refract.AsSpan(), "u_refract");
    }

    /// <summary>u_r: the coefficients toward the reflection side.</summary>
    public ImmutableArray<Complex> Reflect { get; }

    /// <summary>u_t: the coefficients toward the refraction side.</summary>
    public ImmutableArray<Complex> Refract { get; }
}

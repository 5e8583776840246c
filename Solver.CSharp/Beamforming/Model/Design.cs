namespace MfRisFunctional.Beamforming;

/// <summary>The base station's beams and the surface's coefficients.</summary>
public sealed class Design
{
    /// <summary>Copies the coefficients, and checks that all entries are finite.</summary>
    /// <param name="beams">W, N×K, in √W.</param>
    /// <param name="reflect">u_r, M entries.</param>
    /// <param name="refract">u_t, M entries.</param>
    /// <exception cref="ArgumentException">The two sides differ in length, or an entry is not finite.</exception>
    public Design(ComplexMatrix beams, IEnumerable<Complex> reflect, IEnumerable<Complex> refract)
    {
        ArgumentNullException.ThrowIfNull(beams);
        (Beams, Reflect, Refract) = (beams, [.. reflect], [.. refract]);
        Require.That(
            Reflect.Length == Refract.Length,
            $"u_reflect has {Reflect.Length} entries, but u_refract has {Refract.Length}."
        );
        Require.Finite(beams.Entries, "W");
        Require.Finite(Reflect.AsSpan(), "u_reflect");
        Require.Finite(Refract.AsSpan(), "u_refract");
    }

    /// <summary>W, N×K, in √W: a column for each user.</summary>
    public ComplexMatrix Beams { get; }

    /// <summary>u_r: the coefficients toward the reflection side.</summary>
    public ImmutableArray<Complex> Reflect { get; }

    /// <summary>u_t: the coefficients toward the refraction side.</summary>
    public ImmutableArray<Complex> Refract { get; }
}

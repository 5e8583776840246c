namespace MfRisFunctional.Beamforming;

/// <summary>P_RIS: what the surface sends, amplified noise included.</summary>
internal static class SurfacePower
{
    public static double Of(SystemModel system, Point point, Guarantee guarantee)
    {
        if (!system.Surface.Amplifies)
        {
            return 0;
        }

        double[] gains = [.. Enumerable.Range(0, system.Elements).Select(point.Gain)];
        double signal = guarantee switch
        {
            Guarantee.Perfect => Nominal(system, point, gains),
            Guarantee.Split or Guarantee.WorstCase => Worst(system, point, gains),
            Guarantee.Bernstein or Guarantee.Outage => Nominal(system, point, gains)
                + (system.BaseToSurfaceError.Variance * point.TransmitPower * gains.Sum()),
            _ => throw Require.Unknown(guarantee),
        };
        return signal + (system.SurfaceNoise * gains.Sum());
    }

    /// <summary>‖G_m W‖²: the signal power that reaches an element.</summary>
    public static double Incident(SystemModel system, Complex[][] beams, int element) =>
        beams.Sum(beam => Vectors.Dot(system.ToElement[element], beam).Power());

    private static double Nominal(SystemModel system, Point point, double[] gains) =>
        Reaching(system, point.Beams).Chunk(gains.Length).Sum(powers => Vectors.Dot(gains, powers));

    // |G_m v|² for each vector v in turn, and each element.
    private static double[] Reaching(SystemModel system, Complex[][] vectors)
    {
        Complex[][] reached = Jagged.Zeros(vectors.Length, system.Elements);
        Matrices.Multiply(reached, vectors, system.FromAntenna);
        double[] powers = new double[vectors.Length * system.Elements];
        for (int index = 0; index < reached.Length; index++)
        {
            Vectors.Powers(powers.AsSpan(index * system.Elements, system.Elements), reached[index]);
        }

        return powers;
    }

    // In the eigenvectors of W Wᴴ the power is a diagonal quadratic in G, with the weights β_m λ_n.
    private static double Worst(SystemModel system, Point point, double[] gains)
    {
        BeamSpan span = BeamSpan.Of(point.Beams);
        Spectrum spectrum = Spectrum.OfOuterProducts(span.Coordinates, _ => 1);
        Complex[][] directions = Jagged.Zeros(span.Rank, system.Antennas);
        Matrices.Multiply(directions, spectrum.Directions, span.Basis);
        double[] weights =
        [
            .. spectrum.Values.SelectMany(value => Array.ConvertAll(gains, gain => gain * Math.Max(0, value))),
        ];
        return BallMaximum.Of(weights, Reaching(system, directions), system.BaseToSurfaceError.Radius).Value;
    }
}

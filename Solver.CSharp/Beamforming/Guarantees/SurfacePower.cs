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
        gains.Select((gain, element) => gain * Incident(system, point.Beams, element)).Sum();

    // In the eigenvectors of W Wᴴ the power is a diagonal quadratic in G, with the weights β_m λ_n.
    private static double Worst(SystemModel system, Point point, double[] gains)
    {
        BeamSpan span = BeamSpan.Of(point.Beams);
        Spectrum spectrum = Spectrum.OfOuterProducts(span.Coordinates, _ => 1);
        double[] weights = [.. gains.SelectMany(gain => spectrum.Values.Select(value => gain * Math.Max(0, value)))];
        double[] powers = [.. system.ToElement.SelectMany(row => spectrum.Powers(span.Project(row)))];
        return BallMaximum.Of(weights, powers, system.BaseToSurfaceError.Radius).Value;
    }
}

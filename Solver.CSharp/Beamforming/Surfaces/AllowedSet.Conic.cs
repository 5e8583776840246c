namespace MfRisFunctional.Beamforming;

/// <summary>
/// The set as conic constraints. They express the gain limit alone, since the other limits are not convex.
/// </summary>
internal sealed partial class AllowedSet
{
    /// <summary>
    /// The limit that keeps conic steps from choosing the coefficients, with the reason, or null if none does.
    /// </summary>
    public string? NonConvexLimit =>
        !IsAdjustable ? null
        : Phases > 0 ? "phase bits: its steps move phases continuously"
        : FullAmplitude ? "full amplitude: its steps bound each gain from above only"
        : Protocol switch
        {
            SurfaceProtocol.EnergySplitting => null,
            SurfaceProtocol.ModeSwitching => "mode switching: its steps cannot assign elements to sides",
            SurfaceProtocol.Coupled => "coupled phases: its steps move the two sides' phases freely",
            _ => throw Require.Unknown(Protocol),
        };

    /// <summary>β ≤ β_max, and at most what the step trusts.</summary>
    public void LimitGain(Model model, Affine gain, double trusted) =>
        model.AtMost(gain / Math.Min(trusted, GainLimit), 1);

    /// <summary>√β ≤ √β_max.</summary>
    public void LimitAmplitude(Model model, Affine amplitude) => model.AtMost(amplitude / Math.Sqrt(GainLimit), 1);
}

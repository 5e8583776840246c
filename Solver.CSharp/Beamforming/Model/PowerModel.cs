namespace MfRisFunctional.Beamforming;

/// <summary>The budget, the noise and what the hardware consumes, in watts. The defaults are the paper's.</summary>
public sealed record PowerModel
{
    /// <summary>The budget of the base station and the surface together.</summary>
    public double TotalWatts { get; init; } = 1;

    /// <summary>The base station's part of the budget where the surface amplifies. Otherwise it has all of it.</summary>
    public double BaseStationShare { get; init; } = 0.5;

    /// <summary>σ₂², at each user.</summary>
    public double UserNoiseWatts { get; init; } = 1e-11;

    /// <summary>σ₁², at each amplifying element.</summary>
    public double SurfaceNoiseWatts { get; init; } = 1e-11;

    /// <summary>P_PS, for each phase shifter.</summary>
    public double PhaseShifterWatts { get; init; } = 1e-4;

    /// <summary>P_PA, for each amplifier.</summary>
    public double AmplifierWatts { get; init; } = Math.Pow(10, -3.5);

    /// <summary>P_U, for each user.</summary>
    public double UserWatts { get; init; } = 0.01;

    /// <summary>P_S, the base station's static power.</summary>
    public double BaseStationWatts { get; init; } = 10;

    /// <summary>P_RF, for each antenna.</summary>
    public double RadioChainWatts { get; init; } = 1;

    /// <summary>ξ: watts consumed for each watt that the base station sends.</summary>
    public double BaseStationInefficiency { get; init; } = 1.1;

    /// <summary>ζ: watts consumed for each watt that the surface sends.</summary>
    public double SurfaceInefficiency { get; init; } = 1.1;

    internal void Validate()
    {
        Require.Positive(TotalWatts, "The total power");
        Require.Fraction(BaseStationShare, "The base station's share of the power");
        Require.Positive(UserNoiseWatts, "The users' noise power");
        Require.NonNegative(SurfaceNoiseWatts, "The surface's noise power");
        Require.NonNegative(PhaseShifterWatts, "A phase shifter's power");
        Require.NonNegative(AmplifierWatts, "An amplifier's power");
        Require.NonNegative(UserWatts, "A user's power");
        Require.NonNegative(BaseStationWatts, "The base station's static power");
        Require.NonNegative(RadioChainWatts, "A radio chain's power");
        Require.Positive(BaseStationInefficiency, "The base station's inefficiency");
        Require.NonNegative(SurfaceInefficiency, "The surface's inefficiency");
    }
}

namespace MfRisFunctional.Beamforming;

/// <summary>How a relative error δ becomes a variance for each entry.</summary>
public enum ErrorScaling
{
    /// <summary>δ² is the normalised mean squared error of the whole link.</summary>
    Nmse,

    /// <summary>The paper's formulas: each entry's variance is δ² times the whole link's squared norm.</summary>
    Total,
}

/// <summary>The size of the channel errors. The defaults are the <c>cited-nmse</c> reading of the paper.</summary>
public sealed record ErrorLevels
{
    /// <summary>How each δ becomes a variance.</summary>
    public ErrorScaling Scaling { get; init; } = ErrorScaling.Nmse;

    /// <summary>δ_h, unsquared.</summary>
    public double DeltaDirect { get; init; } = 0.02;

    /// <summary>δ_f, unsquared.</summary>
    public double DeltaSurfaceToUser { get; init; } = 0.01;

    /// <summary>δ_G, unsquared.</summary>
    public double DeltaBaseToSurface { get; init; } = 0.01;

    /// <summary>ρ: the largest probability with which a user may miss the promised rate.</summary>
    public double Outage { get; init; } = 0.05;

    /// <summary>ρ_q: the probability that a Gaussian error leaves the bounded model's ball. Unless set, it follows ρ.</summary>
    public double RadiusTail
    {
        get => radiusTail ?? Outage;
        init => radiusTail = value;
    }

    private readonly double? radiusTail;

    internal void Validate()
    {
        Require.That(Enum.IsDefined(Scaling), $"{Scaling} is not an error scaling.");
        Require.NonNegative(DeltaDirect, "δ_h");
        Require.NonNegative(DeltaSurfaceToUser, "δ_f");
        Require.NonNegative(DeltaBaseToSurface, "δ_G");
        Require.Fraction(Outage, "The outage probability");
        Require.Fraction(RadiusTail, "The radii's tail probability");
    }
}

namespace MfRisFunctional.Beamforming;

/// <summary>How a relative error δ becomes a variance for each entry.</summary>
public enum ErrorScaling
{
    /// <summary>δ² is the normalised mean squared error of the whole link.</summary>
    Nmse,

    /// <summary>The paper's formulas: each entry's variance is δ² times the whole link's squared norm.</summary>
    Total,
}

/// <summary>
/// The size of the channel errors. The defaults are the <c>cited-nmse</c> reading of the paper. A list holds one number
/// for all users or one for each, and is unused while it is empty. A link's variance takes the place of its δ.
/// </summary>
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

    /// <summary>Each user's δ_h, in place of <see cref="DeltaDirect"/>.</summary>
    public ImmutableArray<double> DeltaDirectPerUser { get; init; } = [];

    /// <summary>Each user's δ_f, in place of <see cref="DeltaSurfaceToUser"/>.</summary>
    public ImmutableArray<double> DeltaSurfaceToUserPerUser { get; init; } = [];

    /// <summary>δ_F, the relative error of the cascaded channel, in place of what follows from Δf and ΔG.</summary>
    public ImmutableArray<double> DeltaCascade { get; init; } = [];

    /// <summary>The variance of each entry of Δh.</summary>
    public ImmutableArray<double> VarianceDirect { get; init; } = [];

    /// <summary>The variance of each entry of Δf.</summary>
    public ImmutableArray<double> VarianceSurfaceToUser { get; init; } = [];

    /// <summary>The variance of each entry of ΔG, which all users share.</summary>
    public double? VarianceBaseToSurface { get; init; }

    /// <summary>The variance of each entry of ΔF.</summary>
    public ImmutableArray<double> VarianceCascade { get; init; } = [];

    /// <summary>ρ: the largest probability with which a user may miss the promised rate.</summary>
    public double Outage { get; init; } = 0.05;

    /// <summary>
    /// ρ_q: the probability that a Gaussian error leaves the bounded model's ball. Unless set, it follows ρ.
    /// </summary>
    public double RadiusTail
    {
        get => radiusTail ?? Outage;
        init => radiusTail = value;
    }

    private readonly double? radiusTail;

    /// <summary>Whether ΔF has a size of its own, which it cannot have where it follows from Δf and ΔG.</summary>
    internal bool SizesCascade => !DeltaCascade.IsDefaultOrEmpty || !VarianceCascade.IsDefaultOrEmpty;

    internal void Validate()
    {
        Require.That(Enum.IsDefined(Scaling), $"{Scaling} is not an error scaling.");
        Require.NonNegative(DeltaDirect, "δ_h");
        Require.NonNegative(DeltaSurfaceToUser, "δ_f");
        Require.NonNegative(DeltaBaseToSurface, "δ_G");
        Require.NonNegative(VarianceBaseToSurface ?? 0, "The variance of ΔG");
        Require.Fraction(Outage, "The outage probability");
        Require.Fraction(RadiusTail, "The radii's tail probability");
    }
}

namespace MfRisFunctional.Beamforming;

/// <summary>The size at which the paper's method writes its signal and interference LMIs.</summary>
public enum LmiForm
{
    /// <summary>Small LMIs with the same optimum.</summary>
    Compact,

    /// <summary>The paper's orders.</summary>
    Full,
}

/// <summary>Settings of the paper's method.</summary>
public sealed record PaperOptions
{
    /// <summary>The size of the LMIs for bounded errors.</summary>
    public LmiForm Lmi { get; init; } = LmiForm.Compact;

    /// <summary>The alternation stops once a round gains less than this fraction.</summary>
    public double Tolerance { get; init; } = 1e-4;

    /// <summary>The most rounds of one beam step and one surface step.</summary>
    public int MaxIterations { get; init; } = 30;

    /// <summary>Designs to try as starts, beside the method's own.</summary>
    public ImmutableArray<Design> Starts { get; init; } = [];
}

/// <summary>Settings of the joint method.</summary>
public sealed record JointOptions
{
    /// <summary>Designs to try as starts, beside the method's own.</summary>
    public ImmutableArray<Design> Starts { get; init; } = [];
}

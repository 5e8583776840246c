namespace MfRisFunctional.Beamforming;

/// <summary>The size at which the paper's method writes its signal and interference LMIs.</summary>
public enum LmiForm
{
    /// <summary>Small LMIs with the same optimum.</summary>
    Compact,

    /// <summary>The paper's orders.</summary>
    Full,
}

/// <summary>Where the paper's method begins.</summary>
public enum PaperStart
{
    /// <summary>A design that gradient steps have optimised for exact estimates.</summary>
    Nominal,

    /// <summary>Random phases and regularised zero-forcing. Only conic steps follow it.</summary>
    Random,
}

/// <summary>Settings of the paper's method.</summary>
public sealed record PaperOptions
{
    /// <summary>The size of the LMIs for bounded errors.</summary>
    public LmiForm Lmi { get; init; } = LmiForm.Compact;

    /// <summary>The alternation stops once neither step of a round gains more than this fraction.</summary>
    public double Tolerance { get; init; } = 1e-4;

    /// <summary>The most rounds of one beam step and one surface step.</summary>
    public int MaxIterations { get; init; } = 30;

    /// <summary>Where the method begins.</summary>
    public PaperStart Start { get; init; } = PaperStart.Nominal;

    /// <summary>
    /// Runs beam steps and surface steps strictly in turn, without the aids that are not the paper's, such as momentum,
    /// the choice of users to favour, and designs in closed form. It is slower, and often ends lower.
    /// </summary>
    public bool PlainAlternation { get; init; }

    /// <summary>Designs to try as starts, beside the method's own.</summary>
    public ImmutableArray<Design> Starts { get; init; } = [];
}

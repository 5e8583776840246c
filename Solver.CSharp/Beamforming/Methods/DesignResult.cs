namespace MfRisFunctional.Beamforming;

/// <summary>How a search for a design ended: one of the three classes derived from this one.</summary>
public abstract class DesignResult
{
    private protected DesignResult(Guarantee guarantee) => Guarantee = guarantee;

    /// <summary>The guarantee that the method worked on.</summary>
    public Guarantee Guarantee { get; }

    /// <summary>Where there is no feasible design, the one that the method ended with, if it has any.</summary>
    public RejectedDesign? Rejected { get; internal set; }

    /// <summary>What the paper's method did. It is null for the other methods, and where a proof came first.</summary>
    public PaperDiagnostics? Diagnostics { get; internal set; }

    /// <summary>Whether the search ran out of steps, or stalled, before this design had settled. A better one may lie nearby.</summary>
    public bool StoppedAtLimit { get; internal set; }
}

/// <summary>A design that misses a limit, kept so that it can be measured.</summary>
public sealed class RejectedDesign
{
    internal RejectedDesign(Design design, Score score) => (Design, Score) = (design, score);

    /// <summary>The beams and the coefficients.</summary>
    public Design Design { get; }

    /// <summary>Its score, which names the limits that it misses.</summary>
    public Score Score { get; }
}

/// <summary>A design whose feasibility was verified from the problem's own data.</summary>
public sealed class FeasibleDesign : DesignResult
{
    internal FeasibleDesign(Design design, Score score, IEnumerable<double> history)
        : base(score.Guarantee) => (Design, Score, History) = (design, score, [.. history]);

    /// <summary>The beams and the coefficients.</summary>
    public Design Design { get; }

    /// <summary>The design's score under <see cref="DesignResult.Guarantee"/>.</summary>
    public Score Score { get; }

    /// <summary>The objective at the first feasible point, and after each outer iteration. It never gets worse.</summary>
    public ImmutableArray<double> History { get; }
}

/// <summary>No design exists.</summary>
public sealed class ProvedInfeasible : DesignResult
{
    internal ProvedInfeasible(Guarantee guarantee, string proof)
        : base(guarantee) => Proof = proof;

    /// <summary>The argument, in words and numbers.</summary>
    public string Proof { get; }
}

/// <summary>The method found no design, though one may exist.</summary>
public sealed class DesignNotFound : DesignResult
{
    internal DesignNotFound(Guarantee guarantee, double bestSmallestRate, string advice)
        : base(guarantee) => (BestSmallestRate, Advice) = (bestSmallestRate, advice);

    /// <summary>The rate of the user furthest from their minimum, in bit/s/Hz, at the best point reached within the other limits.</summary>
    public double BestSmallestRate { get; }

    /// <summary>What to relax.</summary>
    public string Advice { get; }
}

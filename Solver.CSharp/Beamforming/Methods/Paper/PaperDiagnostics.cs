namespace MfRisFunctional.Beamforming;

/// <summary>Why the rounds of the paper's method ended.</summary>
public enum PaperStop
{
    /// <summary>A round gained less than the tolerance.</summary>
    Converged,

    /// <summary>The rounds ran out while they still gained.</summary>
    IterationLimit,

    /// <summary>The last round's programs failed, or the score rejected steps that promised a gain.</summary>
    Stalled,
}

/// <summary>What the paper's method did on the way to its result.</summary>
/// <param name="ProgramsSolved">The conic programs that the solver finished.</param>
/// <param name="ProgramsFailed">Those that it did not.</param>
/// <param name="Stop">Why the rounds ended.</param>
/// <param name="RankOneGap">
/// The largest share of a relaxed matrix's trace that SROCR left outside its leading eigenvector in the last round, or
/// null where nothing was relaxed.
/// </param>
public sealed record PaperDiagnostics(int ProgramsSolved, int ProgramsFailed, PaperStop Stop, double? RankOneGap);

namespace MfRisFunctional.Beamforming;

/// <summary>Why the rounds of the paper's method ended.</summary>
public enum PaperStop
{
    /// <summary>Neither step of the last round gained more than the tolerance.</summary>
    Converged,

    /// <summary>The rounds ran out while they still gained.</summary>
    IterationLimit,

    /// <summary>
    /// The last round's programs failed, or the score rejected steps that promised a gain, or a start or a proposal was
    /// lost to a failed program, or the minimum rates stayed out of reach.
    /// </summary>
    Stalled,
}

/// <summary>What the paper's method did on the way to its result.</summary>
/// <param name="ProgramsSolved">
/// The conic programs that the solver finished, with an optimum or a proof that there is none.
/// </param>
/// <param name="ProgramsFailed">Those that it did not.</param>
/// <param name="Stop">Why the rounds ended.</param>
/// <param name="RankOneGap">
/// The largest share of a relaxed matrix's trace that SROCR left outside its leading eigenvector, in the last beam step
/// and the last surface step that moved the design. It is null where no relaxation did.
/// </param>
public sealed record PaperDiagnostics(int ProgramsSolved, int ProgramsFailed, PaperStop Stop, double? RankOneGap);

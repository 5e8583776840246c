using MfRisFunctional.Nonlinear.Expressions;

namespace MfRisFunctional.Nonlinear.Searching;

/// <summary>Where a descent started.</summary>
public enum StartOrigin
{
    /// <summary>At values that the program gave.</summary>
    Given,

    /// <summary>At a random point.</summary>
    Random,

    /// <summary>At one of the best points so far, partly changed.</summary>
    Varied,
}

/// <summary>How a descent ended.</summary>
public enum StartEnding
{
    /// <summary>It was taken to the end, where the gains died away and every limit was verified.</summary>
    Converged,

    /// <summary>Every limit was verified, but it was still gaining when its steps ran out.</summary>
    StepLimit,

    /// <summary>It was left early, since others were as good or better.</summary>
    Outpaced,

    /// <summary>It ended outside the limits.</summary>
    MissedLimits,

    /// <summary>An expression was not finite at its start.</summary>
    Undefined,
}

/// <summary>One descent of a search.</summary>
/// <param name="Origin">Where it started.</param>
/// <param name="Ending">How it ended.</param>
/// <param name="Objective">The objective as written, where it ended.</param>
/// <param name="Evaluations">What it cost.</param>
public sealed record StartRecord(StartOrigin Origin, StartEnding Ending, double Objective, long Evaluations);

/// <summary>How far a search has come.</summary>
/// <param name="Starts">The descents so far.</param>
/// <param name="Share">The share of its evaluations that it has used. It may end before they are used up.</param>
/// <param name="Objective">The objective of the best descent so far, which is not yet verified.</param>
public sealed record SearchProgress(int Starts, double Share, double Objective);

/// <summary>What a search found.</summary>
/// <param name="Best">The best feasible point or, if there is none, the one that misses the limits least.</param>
/// <param name="Converged">Whether the descent to that point had stopped gaining.</param>
/// <param name="Starts">Every descent, in order.</param>
/// <param name="Evaluations">How often the program was evaluated.</param>
public sealed record SearchResult(
    Assessment Best,
    bool Converged,
    ImmutableArray<StartRecord> Starts,
    long Evaluations
);

/// <summary>The multi-start search. It runs on the calling thread, and its result depends on the program, the seed and the effort alone.</summary>
public static class Search
{
    /// <summary>Rises whenever the same program, seed and effort may give another result.</summary>
    public static int Version => 1;

    /// <summary>Searches a program.</summary>
    /// <param name="program">The program.</param>
    /// <param name="seed">Decides the starts.</param>
    /// <param name="effort">A factor on the number of starts, which is normally 1.</param>
    /// <param name="progress">Is called after each descent.</param>
    /// <param name="cancellation">Ends the search with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="ArgumentException">A start does not fit, a derivative of the user's is wrong, or an expression is finite nowhere.</exception>
    public static SearchResult Run(
        NonlinearProgram program,
        long seed = 0,
        double effort = 1,
        Action<SearchProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        Demand.That(effort is > 0 and <= 100, $"The effort must be above 0 and at most 100, but is {effort}.");
        return new MultiStart(program, new SeededRandom((ulong)seed), effort, progress, cancellation).Run();
    }
}

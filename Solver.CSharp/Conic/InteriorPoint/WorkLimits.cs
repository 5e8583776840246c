using System.Diagnostics;

namespace MfRisFunctional.Conic.InteriorPoint;

/// <summary>The iterations and time that one call has used, over all its runs.</summary>
internal sealed class WorkLimits(SolverOptions options)
{
    private readonly long start = Stopwatch.GetTimestamp();

    public int Iterations { get; set; }

    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(start);

    /// <summary>Why no further iteration may start, if that is so.</summary>
    public StopReason? Exhausted =>
        options.Cancellation.IsCancellationRequested ? StopReason.Cancelled
        : Iterations >= options.MaxIterations ? StopReason.IterationLimit
        : Elapsed >= options.TimeLimit ? StopReason.TimeLimit
        : null;
}

using MfRisFunctional.Conic.InteriorPoint;
using MfRisFunctional.Conic.LinearAlgebra;

namespace MfRisFunctional.Conic;

/// <summary>The accuracy to reach and the limits to respect.</summary>
public sealed record SolverOptions
{
    /// <summary>With a looser tolerance, a point would say nothing about the optimum.</summary>
    private const double LargestTolerance = 0.01;

    /// <summary>
    /// A program with no interior typically stalls at about the square root of the default tolerance.
    /// </summary>
    private const double LeastReducedTolerance = 5e-5;

    /// <summary>One good step gains about this factor, so a near-optimal point is one step short.</summary>
    private const double ReducedFactor = 100;

    /// <summary>A tolerance of 1e-8, 200 iterations, no time limit and one thread.</summary>
    public static SolverOptions Default { get; } = new();

    /// <summary>The largest relative residual and gap of a point called optimal: above 0, and at most 0.01.</summary>
    public double Tolerance
    {
        get;
        init =>
            field = value is > 0 and <= LargestTolerance
                ? value
                : throw new ArgumentOutOfRangeException(
                    nameof(Tolerance),
                    value,
                    "The tolerance must be above 0 and at most 0.01."
                );
    } = 1e-8;

    /// <summary>The most iterations to take.</summary>
    public int MaxIterations
    {
        get;
        init =>
            field =
                value >= 0
                    ? value
                    : throw new ArgumentOutOfRangeException(
                        nameof(MaxIterations),
                        value,
                        "The iteration limit cannot be negative."
                    );
    } = 200;

    /// <summary>The time after which no new iteration starts.</summary>
    public TimeSpan TimeLimit
    {
        get;
        init =>
            field =
                value >= TimeSpan.Zero
                    ? value
                    : throw new ArgumentOutOfRangeException(
                        nameof(TimeLimit),
                        value,
                        "The time limit cannot be negative."
                    );
    } = TimeSpan.MaxValue;

    /// <summary>
    /// The most threads to use. Only large programs use several, and the result is the same for any number.
    /// </summary>
    public int Threads
    {
        get;
        init =>
            field =
                value >= 1
                    ? value
                    : throw new ArgumentOutOfRangeException(nameof(Threads), value, "At least one thread is needed.");
    } = 1;

    /// <summary>Stops the solver before its next iteration. It returns its best point, and does not throw.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>
    /// A memory of earlier solves to start from, and to add this one to. By default each solve starts afresh.
    /// </summary>
    public WarmStart WarmStart { get; init; } = WarmStart.None;

    /// <summary>
    /// Called with each iterate before its step, on the solving thread. An exception from it ends the solve.
    /// </summary>
    public Action<IterationReport>? OnIteration { get; init; }

    internal InstructionSet InstructionSet { get; init; } = Kernels.Best;

    /// <summary>Overrides the choice of the cheapest form.</summary>
    internal Func<ConicProgram, FormChoice>? Form { get; init; }

    /// <summary>The largest relative residual and gap of a point called near-optimal.</summary>
    internal double ReducedTolerance =>
        Math.Max(LeastReducedTolerance, Math.Min(ReducedFactor * Tolerance, LargestTolerance));
}

using System.Collections.Immutable;
using MfRisFunctional.Conic.InteriorPoint;

namespace MfRisFunctional.Conic;

/// <summary>
/// What the solver found. Every status but <see cref="Stopped"/> is checked against the program's own data.
/// </summary>
public enum SolveStatus
{
    /// <summary>The residuals and the gap are within the tolerance.</summary>
    Optimal,

    /// <summary>The solver ended early, within 100 times the tolerance or 5e-5, whichever is larger.</summary>
    NearOptimal,

    /// <summary>The multipliers prove that no point meets the constraints.</summary>
    Infeasible,

    /// <summary>The variables hold a ray that keeps the constraints and improves the objective without end.</summary>
    Unbounded,

    /// <summary>Nothing is proved. The result holds the best point seen, and its residuals.</summary>
    Stopped,
}

/// <summary>Why the iterations ended.</summary>
public enum StopReason
{
    /// <summary>An optimum or a certificate reached the tolerance.</summary>
    Converged,

    /// <summary>Rounding errors left no way forward.</summary>
    Stalled,

    /// <summary>The iteration limit was reached.</summary>
    IterationLimit,

    /// <summary>The time limit was reached.</summary>
    TimeLimit,

    /// <summary>The caller cancelled.</summary>
    Cancelled,
}

/// <summary>The outcome of solving a program.</summary>
public sealed record ConicResult
{
    internal ConicResult() { }

    /// <summary>What was found.</summary>
    public SolveStatus Status { get; internal init; }

    /// <summary>The status in words: optimal, near-optimal, infeasible, unbounded or stopped.</summary>
    public string StatusName =>
        Status == SolveStatus.NearOptimal ? "near-optimal" : Status.ToString().ToLowerInvariant();

    /// <summary>Whether the status is optimal or near-optimal.</summary>
    public bool IsSolved => Status is SolveStatus.Optimal or SolveStatus.NearOptimal;

    /// <summary>Why the iterations ended.</summary>
    public StopReason StopReason { get; internal init; }

    /// <summary>The objective at the point. It is infinite for an infeasible or unbounded program.</summary>
    public double Objective { get; internal init; }

    /// <summary>The bound on the objective that the multipliers give. It is infinite where the objective is.</summary>
    public double DualObjective { get; internal init; }

    /// <summary>
    /// The largest relative violation of a constraint by the point or the ray. It is NaN when infeasible.
    /// </summary>
    public double PrimalResidual { get; internal init; }

    /// <summary>
    /// The largest relative violation of a dual constraint by the multipliers. It is NaN when unbounded.
    /// </summary>
    public double DualResidual { get; internal init; }

    /// <summary>The relative duality gap. It is NaN for an infeasible or unbounded program.</summary>
    public double Gap { get; internal init; }

    /// <summary>The number of iterations.</summary>
    public int Iterations { get; internal init; }

    /// <summary>The time from the call to the result, with scaling and checking.</summary>
    public double Seconds { get; internal init; }

    /// <summary>The order of the linear system that each iteration factored.</summary>
    public int SystemOrder { get; internal init; }

    /// <summary>
    /// The variables, or a ray that gains 1 in the objective when unbounded. They are NaN when infeasible.
    /// </summary>
    public ImmutableArray<double> Variables { get; internal init; } = [];

    /// <summary>
    /// A multiplier for each row, or a certificate y with bᵀy = −1 when infeasible. They are NaN when unbounded.
    /// </summary>
    public ImmutableArray<double> Multipliers { get; internal init; } = [];

    /// <summary>The largest of the residuals and the gap.</summary>
    internal double Error => Math.Max(Gap, Math.Max(PrimalResidual, DualResidual));

    internal Evidence Evidence { get; init; }

    /// <summary>Whether the point looked better in the run's units than it is in its own.</summary>
    internal bool IsMisscaled { get; init; }

    /// <summary>
    /// For a point that fails only because its tiny objective is not accurate relative to itself: the errors that it
    /// has if the optimum is taken for 0.
    /// </summary>
    internal Errors? ErrorsIfZero { get; init; }

    /// <summary>This point with the given errors, and the status that they earn.</summary>
    internal ConicResult Graded(Errors errors, SolverOptions options) =>
        this with
        {
            Status =
                errors.Largest <= options.Tolerance ? SolveStatus.Optimal
                : errors.Largest <= options.ReducedTolerance ? SolveStatus.NearOptimal
                : SolveStatus.Stopped,
            PrimalResidual = errors.Primal,
            DualResidual = errors.Dual,
            Gap = errors.Gap,
        };

    /// <inheritdoc/>
    public override string ToString() =>
        FormattableString.Invariant(
            $"{StatusName}, objective {Objective:G10}, {Iterations} iterations, {Seconds:G3} s"
        );
}

using MfRisFunctional.Conic.Drafting;

namespace MfRisFunctional.Beamforming;

/// <summary>Where a conic step led.</summary>
/// <param name="Reached">The new iterate, or the old one if the step was not taken.</param>
/// <param name="Stalled">Whether its program failed, or promised a gain that the score did not confirm.</param>
/// <param name="Prices">What each user's minimum rate cost in its program, where that was solved.</param>
/// <param name="RankOneGap">For a relaxation that was taken, the largest share of a trace that it left out.</param>
internal sealed record StepResult(Iterate Reached, bool Stalled, double[]? Prices = null, double? RankOneGap = null);

/// <summary>The beam step and the surface step for one kind of error, and the count of their programs.</summary>
internal abstract class ConicSteps(PaperOptions options, CancellationToken cancellation)
{
    // A program's objective is a relative gain, so it is solved this much finer than the gain at which rounds end.
    private const double SolverMargin = 10;

    // Coarser solutions miss the minimum rates' margin, and finer ones are beyond what the solver reliably reaches.
    private const double CoarsestTolerance = 1e-5,
        FinestTolerance = 1e-7;

    // A step usually takes 5 to 20.
    private const int MostSolverIterations = 50;

    // The score has the last word, so an unfinished solve's point is worth trying if it is this close to feasible.
    private const double UsableResidual = 1e-2;

    // Where a linearisation promised too much, a shorter step may still gain.
    private static readonly double[] StepLengths = [1, 0.5, 0.25, 0.125];

    private readonly DraftSolver solver = new(
        new SolverOptions
        {
            Tolerance = SolverTolerance(options),
            MaxIterations = MostSolverIterations,
            Cancellation = cancellation,
        }
    );

    public int ProgramsSolved { get; private set; }

    public int ProgramsFailed { get; private set; }

    /// <summary>The steps for a problem's kind of error.</summary>
    public static ConicSteps For(SystemModel system, PaperOptions options, CancellationToken cancellation) =>
        system.Problem.Uncertainty == UncertaintyModel.Bounded
            ? new BoundedSteps(system, options, cancellation)
            : new RelaxedSteps(system, options, cancellation);

    /// <summary>Counts the programs of another search as its own.</summary>
    public void Count(ConicSteps other)
    {
        ProgramsSolved += other.ProgramsSolved;
        ProgramsFailed += other.ProgramsFailed;
    }

    public abstract StepResult MoveBeams(Iterate from, StepAim aim);

    public abstract StepResult MoveSurface(Iterate from, StepAim aim);

    /// <summary>Whether a program's optimum is a gain worth having, and more than the solver's error.</summary>
    protected bool Promises(Solution solution) =>
        solution.Objective > Math.Max(options.Tolerance, SolverMargin * SolverTolerance(options));

    /// <summary>The solution, or null if there is no point to try. A proof of infeasibility counts as solved.</summary>
    /// <param name="model">The step's program.</param>
    /// <param name="units">The units that suit it.</param>
    /// <param name="suffices">Whether a rough solution will do, if not every one does.</param>
    protected Solution? Solve(Model model, DraftUnits units = DraftUnits.Given, Func<Solution, bool>? suffices = null)
    {
        Solution solution = solver.Solve(model, units, suffices ?? (_ => true));
        cancellation.ThrowIfCancellationRequested();
        bool finished = solution.IsSolved || solution.Status == SolveStatus.Infeasible;
        ProgramsSolved += finished ? 1 : 0;
        ProgramsFailed += finished ? 0 : 1;
        return solution.IsSolved || solution.Result is { Status: SolveStatus.Stopped, PrimalResidual: < UsableResidual }
            ? solution
            : null;
    }

    /// <summary>Takes the longest part of a step that the score confirms.</summary>
    protected StepResult Approach(Iterate from, Point target, StepAim aim, StepGoal goal, Solution solution)
    {
        Iterate? reached = StepLengths
            .Take(Promises(solution) ? StepLengths.Length : 1)
            .Select(length => from.Toward(target, length))
            .FirstOrDefault(trial => aim.Prefers(trial, from));
        return new StepResult(
            reached ?? from,
            Stalled: !solution.IsSolved || (reached is null && Promises(solution)),
            solution.IsSolved ? goal.Prices(solution) : null
        );
    }

    private static double SolverTolerance(PaperOptions options) =>
        Math.Clamp(options.Tolerance / SolverMargin, FinestTolerance, CoarsestTolerance);
}

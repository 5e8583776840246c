using MfRisFunctional.Conic.Balancing;
using MfRisFunctional.Conic.LinearAlgebra;
using MfRisFunctional.Conic.Presolve;
using MfRisFunctional.Conic.Scaling;

namespace MfRisFunctional.Conic.InteriorPoint;

/// <summary>
/// The solver from end to end: presolve, choose the form, scale and iterate. It tries other units if that gets nowhere,
/// and makes sure that the program is feasible if the answer leaves that in doubt.
/// </summary>
internal sealed class Solver(FormChoice choice, SolverOptions options, WorkLimits limits)
{
    /// <summary>
    /// A stalled run's point gives the solution's size to some eight digits, and each further run adds as many.
    /// </summary>
    private const int MaxRebalancings = 3;

    /// <summary>
    /// Each run resolves some eight more digits of a tiny objective. After this many, it is taken for 0.
    /// </summary>
    private const int TellingVanishings = 3;

    /// <summary>The search for a feasible point goes this far, so that slow divergence has time to show.</summary>
    private const double FeasibilityTolerance = 1e-10;

    private bool hasRun;
    private bool hasRefusedRay;
    private bool hasTriedOpenBounds;

    public static ConicResult Solve(ConicProgram program, SolverOptions options)
    {
        var limits = new WorkLimits(options);
        Reformulation presolved = Presolver.Apply(program);
        ConicProgram stated = presolved.Program;
        FormChoice choice = (options.Form ?? FormChoice.Cheapest)(stated);
        ConicProgram prepared = SaddleForm.Prepared(stated, choice);
        return presolved.Restore(new Solver(choice, options, limits).Decide(prepared)) with
        {
            Iterations = limits.Iterations,
            Seconds = limits.Elapsed.TotalSeconds,
            SystemOrder = choice.Order,
        };
    }

    private static bool HasObjective(ConicProgram program) => program.Costs.AsSpan().ContainsAnyExcept(0.0);

    private static ConicProgram WithoutObjective(ConicProgram program) =>
        program with
        {
            Costs = new double[program.ColumnCount],
        };

    /// <summary>Whether a result is as good as another run could make it.</summary>
    private static bool IsFinal(ConicResult result) =>
        result.Status is not (SolveStatus.Stopped or SolveStatus.NearOptimal)
        || result.StopReason != StopReason.Stalled;

    /// <summary>The better of two results. A limit that ended the later run is the reason for both.</summary>
    private static ConicResult Better(ConicResult? earlier, ConicResult later) =>
        earlier is null || later.Status is not (SolveStatus.Stopped or SolveStatus.NearOptimal) ? later
        : later.IsSolved && (!earlier.IsSolved || later.Error < earlier.Error) ? later
        : earlier with { StopReason = later.StopReason };

    private static bool ShowsFeasibility(ConicResult search) =>
        search.IsSolved && search.Evidence is Evidence.StrictlyFeasible or Evidence.Settled;

    private static ConicResult Unproved(ConicResult result, StopReason reason) =>
        result with
        {
            Status = SolveStatus.Stopped,
            StopReason = reason == StopReason.Converged ? StopReason.Stalled : reason,
        };

    /// <summary>
    /// The point of a search for feasibility, as the best that is known of a program with an improving ray.
    /// </summary>
    private static ConicResult InPlaceOfRay(ConicProgram program, ConicResult search, ConicResult ray)
    {
        double cost = program
            .Factored.Extend(program.Variables, search.Variables.AsSpan())
            .Zip(program.Costs, (x, c) => x * c)
            .Sum();
        return Unproved(search, search.StopReason) with
        {
            Objective = program.Sign * (cost + program.CostOffset),
            DualObjective = ray.DualObjective,
            Gap = double.PositiveInfinity,
        };
    }

    /// <summary>
    /// Solves, and then settles any doubt by a search with no objective. An improving ray means unbounded only if there
    /// is a feasible point, and a growing solution is an unattained optimum only if a point of fixed size is feasible.
    /// </summary>
    private ConicResult Decide(ConicProgram program)
    {
        if (!HasObjective(program))
        {
            ConicResult found = SearchFeasible(program);
            return !found.IsSolved || ShowsFeasibility(found) ? Regraded(found) : Unproved(found, found.StopReason);
        }

        ConicResult result = Optimise(program);
        if (!IsInDoubt(result))
        {
            return result;
        }

        if (result.Evidence == Evidence.Diverging && IsStrictlyFeasibleInOwnUnits(program, result))
        {
            return result;
        }

        ConicResult search = SearchFeasible(program);
        if (
            result.Evidence == Evidence.OnFace
            && search.Evidence != Evidence.StrictlyFeasible
            && search.Status != SolveStatus.Infeasible
        )
        {
            // The face gives the dual's optimum, which may be another one if no point is strictly feasible.
            result = Better(
                Unproved(result, StopReason.Stalled),
                BestRun(program, reducesFaces: false, MaxRebalancings)
            );
        }

        return !IsInDoubt(result) || ShowsFeasibility(search) ? result
            : search.Status == SolveStatus.Infeasible ? search
            : result.Status == SolveStatus.Unbounded ? InPlaceOfRay(program, search, result)
            : result.Evidence == Evidence.OnFace && IsStrictlyFeasibleInOwnUnits(program, result) ? result
            : Unproved(result, search.StopReason);
    }

    /// <summary>
    /// A square that is huge beside the data can look like a conflict, or stall every run. Units that expect it then
    /// get a turn, and a verified optimum in them overrules the first verdict.
    /// </summary>
    private ConicResult Optimise(ConicProgram program)
    {
        ConicResult result = BestRun(program, reducesFaces: true, MaxRebalancings);
        return
            (result.Status == SolveStatus.Infeasible || !IsFinal(result))
            && ConeBalance.ForLargeSquares(program) is { } balanced
            && BestRun(balanced.Program, reducesFaces: true, rebalancings: 1) is { Status: SolveStatus.Optimal } optimum
            && ShowsFeasibility(SearchFeasible(balanced.Program))
            ? balanced.Restore(optimum) with { Evidence = Evidence.Settled }
            : result;
    }

    private static bool IsInDoubt(ConicResult result) =>
        result.Status == SolveStatus.Unbounded
        || (result.IsSolved && result.Evidence is Evidence.Diverging or Evidence.OnFace);

    /// <summary>
    /// A solution that is finite, but huge or tiny, looks like a limit until the cones are balanced at it.
    /// </summary>
    private bool IsStrictlyFeasibleInOwnUnits(ConicProgram program, ConicResult result)
    {
        bool reducesFaces = false;
        return Rescaling.At(program, new Equilibration(program).Candidates().First(), result) is { } own
            && Searcher().Run(WithoutObjective(own.Reformulation.Program), own.Scales, null, ref reducesFaces).Evidence
                == Evidence.StrictlyFeasible;
    }

    /// <summary>A point that fell short of the search's own tolerance may still meet the caller's.</summary>
    private ConicResult Regraded(ConicResult found) =>
        found.IsSolved && found.Error <= options.Tolerance
            ? found with
            {
                Status = SolveStatus.Optimal,
                StopReason = StopReason.Converged,
            }
            : found;

    private ConicResult SearchFeasible(ConicProgram program) =>
        Searcher().BestRun(WithoutObjective(program), reducesFaces: false, rebalancings: 0);

    private Solver Searcher() =>
        new(
            choice,
            options with
            {
                Tolerance = Math.Min(options.Tolerance, FeasibilityTolerance),
                WarmStart = WarmStart.None,
            },
            limits
        );

    /// <summary>Runs from each start in turn, until one gives an answer.</summary>
    private ConicResult BestRun(ConicProgram program, bool reducesFaces, int rebalancings)
    {
        ConicResult? best = null;
        foreach ((Scales scales, WarmStartPoint? start) in Starts(program))
        {
            ConicResult latest = Run(program, scales, start, ref reducesFaces);
            best = Better(best, latest);
            if (hasRefusedRay && !hasTriedOpenBounds && !IsFinal(best) && !best.IsSolved)
            {
                hasTriedOpenBounds = true;
                best = CertificateWithoutOpenBounds(program) ?? best;
            }

            best = Rebalanced(best, Reformulation.Of(program), scales, latest, ref reducesFaces, rebalancings);

            // A loose answer is worth another run only if the units are in doubt.
            if (IsFinal(best) || (best.IsSolved && !scales.Sizes.IsSuspect))
            {
                break;
            }
        }

        return best!;
    }

    /// <summary>Looks for a certificate among the cones that can have a part in one, on either side.</summary>
    private ConicResult? CertificateWithoutOpenBounds(ConicProgram program)
    {
        if (!OpenBounds.MayApply(program))
        {
            return null;
        }

        // Factored forms name their variable by its index, which freeing a cone shifts.
        return Proof(OpenBounds.Dropped(WithoutObjective(program.Expand())), SolveStatus.Infeasible)
            ?? (
                HasObjective(program)
                    ? Proof(OpenBounds.Dropped(WithoutObjective(program.Dual()))?.Dual(), SolveStatus.Unbounded)
                    : null
            );

        ConicResult? Proof(ConicProgram? part, SolveStatus status)
        {
            if (part is null || FormChoice.Primal(part).Order > SizeLimits.SystemOrder)
            {
                return null;
            }

            bool reducesFaces = false;
            var solver = new Solver(FormChoice.Cheapest(part), options with { WarmStart = WarmStart.None }, limits)
            {
                hasRun = true,
            };
            ConicResult result = solver.Run(part, new Equilibration(part).Candidates().First(), null, ref reducesFaces);
            return result.Status == status ? result : null;
        }
    }

    /// <summary>Runs again in units balanced at the last run's point, while that falls short.</summary>
    private ConicResult Rebalanced(
        ConicResult best,
        Reformulation stated,
        Scales scales,
        ConicResult latest,
        ref bool reducesFaces,
        int rebalancings
    )
    {
        int vanishings = latest.ErrorsIfZero is null ? 0 : 1;
        for (; rebalancings > 0 && !IsFinal(best); rebalancings--)
        {
            if (
                Rescaling.At(stated.Program, scales, latest) is not { } next
                || (latest.IsSolved && !latest.IsMisscaled && !scales.Sizes.IsSuspect && !next.WasLopsided)
            )
            {
                break;
            }

            (stated, scales) = (stated.Then(_ => next.Reformulation), next.Scales);
            latest = Run(stated.Program, scales, null, ref reducesFaces);
            best = Better(best, stated.Restore(latest));
            if (latest.ErrorsIfZero is { } errors && ++vanishings == TellingVanishings && !best.IsSolved)
            {
                return stated.Restore(AsZeroOptimum(latest, errors));
            }
        }

        return best;
    }

    /// <summary>
    /// An objective that vanishes anew in the units of every run, as in the least x with x y ≥ 1, has no digits to
    /// find.
    /// </summary>
    private ConicResult AsZeroOptimum(ConicResult result, Errors errors) =>
        result.Graded(errors, options) with
        {
            StopReason = errors.Largest <= options.Tolerance ? StopReason.Converged : result.StopReason,
        };

    /// <summary>One run, and another on the whole cones if a run on a face falls short.</summary>
    private ConicResult Run(ConicProgram program, Scales scales, WarmStartPoint? start, ref bool reducesFaces)
    {
        SolveStage stage =
            !HasObjective(program) ? SolveStage.Feasibility
            : hasRun ? SolveStage.Restart
            : SolveStage.Main;
        hasRun = true;
        ConicResult result;
        using (
            var workspace = new Workspace(options.InstructionSet, Math.Min(options.Threads, Environment.ProcessorCount))
        )
        {
            var run = new InteriorPointRun(
                new RunPlan(program, choice, scales, stage, reducesFaces),
                options,
                limits,
                workspace
            );
            result = run.Run(start);
            hasRefusedRay |= run.HasRefusedRay;
            if (IsFinal(result) || result.IsSolved || !run.IsOnFace)
            {
                return result;
            }
        }

        reducesFaces = false;
        return Better(result, Run(program, scales, start, ref reducesFaces));
    }

    private IEnumerable<(Scales Scales, WarmStartPoint? Start)> Starts(ConicProgram program)
    {
        var equilibration = new Equilibration(program);
        if (
            options.WarmStart.Take(program, options) is { } earlier
            && equilibration.FromEarlierUnits(earlier.Scales) is { } familiar
        )
        {
            yield return (familiar, earlier);
        }

        List<Scales> tried = [];
        foreach (Scales scales in equilibration.Candidates())
        {
            if (!tried.Exists(scales.SameAs))
            {
                tried.Add(scales);
                yield return (scales, null);
            }
        }
    }
}

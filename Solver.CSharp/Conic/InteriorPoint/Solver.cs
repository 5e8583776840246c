using MfRisFunctional.Conic.LinearAlgebra;
using MfRisFunctional.Conic.Scaling;

namespace MfRisFunctional.Conic.InteriorPoint;

/// <summary>The solver from end to end: choose the form, scale, iterate, and try other units if that gets nowhere.</summary>
internal static class Solver
{
    public static ConicResult Solve(ConicProgram program, SolverOptions options)
    {
        var budget = new Budget(options);
        FormChoice choice = (options.Form ?? FormChoice.Cheapest)(program);
        ConicProgram prepared = program.Expand(variable =>
            choice.KeepsVariable[variable] || !SaddleForm.KeepsFactors(program, variable)
        );
        ConicResult result = BestAttempt(prepared, choice, options, budget);
        if (result.Status == SolveStatus.Unbounded || (result.IsSolved && MayOnlyApproachFeasibility(result)))
        {
            result = ConfirmFeasible(result, prepared, choice, options, budget);
        }

        return result with
        {
            Iterations = budget.Iterations,
            Seconds = budget.Elapsed.TotalSeconds,
            SystemOrder = choice.Order,
        };
    }

    private static ConicResult BestAttempt(
        ConicProgram program,
        FormChoice choice,
        SolverOptions options,
        Budget budget
    )
    {
        ConicResult? first = null;
        foreach ((Scales scales, Precedent? precedent) in Starts(program, options))
        {
            using var workspace = new Workspace(
                options.InstructionSet,
                Math.Min(options.Threads, Environment.ProcessorCount)
            );
            ConicResult result = new Attempt(program, choice, scales, options, workspace).Run(budget, precedent);
            if (result.Status != SolveStatus.Stopped)
            {
                return result;
            }

            first ??= result;
            if (result.StopReason != StopReason.Stalled)
            {
                return first with { StopReason = result.StopReason };
            }
        }

        return first!;
    }

    private static IEnumerable<(Scales Scales, Precedent? Precedent)> Starts(
        ConicProgram program,
        SolverOptions options
    )
    {
        var equilibration = new Equilibration(program);
        if (
            options.WarmStart.Take(program, options) is { } precedent
            && equilibration.FromEarlierUnits(precedent.Scales) is { } familiar
        )
        {
            yield return (familiar, precedent);
        }

        foreach (Scales scales in equilibration.Candidates())
        {
            yield return (scales, null);
        }
    }

    /// <summary>An infeasible program with no certificate is violated ever less by points that grow without end.</summary>
    private static bool MayOnlyApproachFeasibility(ConicResult result) =>
        result is { Drifts: true, PrimalResidual: > 0 };

    /// <summary>
    /// Solves again with no objective. An improving ray means unbounded only if there is a feasible point, and a
    /// growing solution is an unattained optimum only if a point of fixed size is feasible.
    /// </summary>
    private static ConicResult ConfirmFeasible(
        ConicResult result,
        ConicProgram program,
        FormChoice choice,
        SolverOptions options,
        Budget budget
    )
    {
        ConicResult search = BestAttempt(
            program with
            {
                Costs = new double[program.ColumnCount],
            },
            choice,
            options with
            {
                Tolerance = 1e-9,
                WarmStart = WarmStart.None,
            },
            budget
        );
        if (search.Status == SolveStatus.Infeasible)
        {
            return search;
        }

        if (result.IsSolved)
        {
            bool doubtful =
                search.IsSolved
                && MayOnlyApproachFeasibility(search)
                && search.StopReason is StopReason.Converged or StopReason.Stalled;
            return doubtful ? result with { Status = SolveStatus.Stopped, StopReason = StopReason.Stalled } : result;
        }

        if (search.IsSolved && !MayOnlyApproachFeasibility(search))
        {
            return result;
        }

        double cost =
            program.CostOffset
            + program
                .Factored.Extend(program.Variables, search.Variables.AsSpan())
                .Zip(program.Costs, (x, c) => x * c)
                .Sum();
        return search with
        {
            Status = SolveStatus.Stopped,
            StopReason = search.StopReason == StopReason.Converged ? StopReason.Stalled : search.StopReason,
            Objective = program.Maximizes ? -cost : cost,
            DualObjective = result.DualObjective,
            Gap = double.PositiveInfinity,
        };
    }
}

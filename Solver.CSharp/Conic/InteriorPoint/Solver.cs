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
        ConicProgram prepared = program.Expand(variable => choice.KeepsVariable[variable] || !SaddleForm.KeepsFactors(program, variable));
        ConicResult result = BestAttempt(prepared, choice, options, budget);
        if (result.Status == SolveStatus.Unbounded)
        {
            result = ConfirmFeasible(result, prepared, choice, options, budget);
        }

        return result with { Iterations = budget.Iterations, Seconds = budget.Elapsed.TotalSeconds, SystemOrder = choice.Order };
    }

    private static ConicResult BestAttempt(ConicProgram program, FormChoice choice, SolverOptions options, Budget budget)
    {
        ConicResult? first = null;
        foreach ((Scales scales, Precedent? precedent) in Starts(program, options))
        {
            using var workspace = new Workspace(options.InstructionSet, Math.Min(options.Threads, Environment.ProcessorCount));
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

    private static IEnumerable<(Scales Scales, Precedent? Precedent)> Starts(ConicProgram program, SolverOptions options)
    {
        var equilibration = new Equilibration(program);
        if (options.WarmStart.Take(program, options) is { } precedent && equilibration.FromEarlierUnits(precedent.Scales) is { } familiar)
        {
            yield return (familiar, precedent);
        }

        foreach (Scales scales in equilibration.Candidates())
        {
            yield return (scales, null);
        }
    }

    /// <summary>An improving ray shows only that the dual is infeasible. The program is unbounded if it also has a feasible point.</summary>
    private static ConicResult ConfirmFeasible(ConicResult ray, ConicProgram program, FormChoice choice, SolverOptions options, Budget budget)
    {
        ConicResult search = BestAttempt(program with { Costs = new double[program.ColumnCount] }, choice, options, budget);
        if (search.Status != SolveStatus.Stopped)
        {
            return search.IsSolved ? ray : search;
        }

        double cost = program.CostOffset + program.Factored.Extend(program.Variables, search.Variables.AsSpan()).Zip(program.Costs, (x, c) => x * c).Sum();
        return search with { Objective = program.Maximizes ? -cost : cost, DualObjective = ray.DualObjective, Gap = double.PositiveInfinity };
    }
}

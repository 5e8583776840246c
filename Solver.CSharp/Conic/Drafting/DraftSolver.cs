using MfRisFunctional.Conic.InteriorPoint;
using MfRisFunctional.Conic.LinearAlgebra;
using MfRisFunctional.Conic.Scaling;

namespace MfRisFunctional.Conic.Drafting;

/// <summary>The units in which a program is drafted.</summary>
internal enum DraftUnits
{
    /// <summary>The model's own.</summary>
    Given,

    /// <summary>Equilibrated for the first program of a kind, and then kept.</summary>
    Equilibrated,
}

/// <summary>
/// Solves a sequence of well-scaled programs for a caller who judges each point by other means. A draft has no presolve
/// and no check, and ends once its gap is a small share of its objective. So its status rests on the iterations' own
/// estimates, and must never reach a user. A program that gives no draft goes to the whole solver.
/// </summary>
internal sealed class DraftSolver(SolverOptions options)
{
    /// <summary>An algorithm alternates between a few kinds of program.</summary>
    private const int KindsKept = 8;

    private readonly List<Precedent> precedents = [];

    /// <param name="model">A model whose objective is a gain over some point, so that 0 means none.</param>
    /// <param name="units">The units for the iterations.</param>
    /// <param name="suffices">Whether a rough solution will do. If not, the iterations go on to the tolerance.</param>
    public Solution Solve(Model model, DraftUnits units, Func<Solution, bool> suffices)
    {
        ConicProgram program = model.ToProgram();
        Precedent? earlier = precedents.Find(precedent => precedent.Fits(program));
        precedents.RemoveAll(precedent => ReferenceEquals(precedent, earlier));
        return Draft(earlier) ?? model.SolutionOf(program, program.Solve(options));

        Solution? Draft(Precedent? start)
        {
            FormChoice choice = start?.Choice ?? FormChoice.Cheapest(program);
            ConicProgram prepared = SaddleForm.Prepared(program, choice);
            Scales? scales =
                units == DraftUnits.Given
                    ? null
                    : start?.Scales ?? new Equilibration(prepared).FromGivenUnits(discountFarBounds: true);
            using var workspace = new Workspace(options.InstructionSet, threads: 1);
            var run = new DraftRun(prepared, choice, scales, options, workspace);
            Solution? draft = run.Run(start?.End, result => model.SolutionOf(program, result), suffices);
            if (draft is { IsSolved: true })
            {
                precedents.Add(new Precedent(program, choice, scales, run.End(start?.End)));
                precedents.RemoveRange(0, Math.Max(0, precedents.Count - KindsKept));
            }

            return draft;
        }
    }

    /// <summary>What a drafted program passes on to the next one with the same cones.</summary>
    private sealed record Precedent(ConicProgram Program, FormChoice Choice, Scales? Scales, StoredIterate End)
    {
        public bool Fits(ConicProgram program) =>
            program.ColumnCount == Program.ColumnCount
            && program.Variables.AsSpan().SequenceEqual(Program.Variables)
            && program.Constraints.AsSpan().SequenceEqual(Program.Constraints)
            && Choice.Covers(program);
    }
}

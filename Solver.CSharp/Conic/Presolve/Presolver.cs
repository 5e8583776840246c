using MfRisFunctional.Conic.InteriorPoint;

namespace MfRisFunctional.Conic.Presolve;

/// <summary>
/// The rewrites of a whole program, before it is scaled. They look for lopsided constraints. A file may state the same
/// thing as an arrow matrix, or as a cone of variables in standard or dual form, so they look at those views too.
/// </summary>
internal static class Presolver
{
    public static Reformulation Apply(ConicProgram program)
    {
        Reformulation result = Reformulation
            .Of(program)
            .Then(given => InView(ArrowMatrices.AsCones(given), RewriteConstraints) ?? RewriteConstraints(given));
        if (HasVectorConeVariables(program))
        {
            result = result
                .Then(given => InView(Affordable(DefinedVariables.AsConstraints(given)), RewriteConstraints))
                .Then(given => InView(Dualise(given), RewriteConstraints)?.Then(Dualise));
        }

        return HasConesOfBareVariables(program)
            ? result.Then(given =>
                InView(Dualise(given), dual => InView(DefinedVariables.AsConstraints(dual), RewriteConstraints))
                    ?.Then(Dualise)
                    is { } rewritten
                    ? Affordable(rewritten)
                    : null
            )
            : result;
    }

    /// <summary>Rewrites cones of variables, as the constraints of the dual that they stand for.</summary>
    public static Reformulation RewriteDual(ConicProgram program, List<ConeRewrite> rewrites) =>
        Dualise(program).Then(dual => Reformulation.Rewriting(dual, rewrites, [])).Then(Dualise);

    /// <summary>Only a file has such variables, and so such a program has no factored forms.</summary>
    private static bool HasVectorConeVariables(ConicProgram program) =>
        Array.Exists(program.Variables, placed => placed.Cone is { IsSeparable: false, IsMatrix: false });

    /// <summary>
    /// Whether a constraint only puts free variables in a cone, as in the dual of a standard form. Its sizes then show
    /// in their costs.
    /// </summary>
    private static bool HasConesOfBareVariables(ConicProgram program) =>
        Array.TrueForAll(program.Variables, placed => placed.Cone.Kind == ConeKind.Free)
        && Array.Exists(program.Constraints, placed =>
            placed.Cone is { IsSeparable: false, IsMatrix: false }
            && Enumerable
                .Range(placed.Start, placed.Cone.Dimension)
                .All(row => program.Constants[row] == 0 && program.Coefficients.ColumnsOf(row).Length == 1)
        );

    private static Reformulation? RewriteConstraints(ConicProgram program) =>
        Reformulation.Of(program).Then(HiddenSquares.Rotate).Then(ConeBalance.FromData) is var rewritten
        && !ReferenceEquals(rewritten.Program, program)
            ? rewritten
            : null;

    /// <summary>
    /// Free variables are always unknowns of the linear system, so a view with more of them may be past its limit.
    /// </summary>
    private static Reformulation? Affordable(Reformulation? view) =>
        view is not null && FormChoice.Primal(view.Program).Order <= SizeLimits.SystemOrder ? view : null;

    /// <summary>A view and a step in it, but only if the step finds something.</summary>
    private static Reformulation? InView(Reformulation? view, Func<ConicProgram, Reformulation?> step) =>
        view is not null && step(view.Program) is { } found ? view.Then(_ => found) : null;

    /// <summary>
    /// The dual, whose variables are the multipliers. It is never solved, only rewritten and dualised again.
    /// </summary>
    private static Reformulation Dualise(ConicProgram program) =>
        new(program.Dual(), result =>
            result with
            {
                Variables = result.Multipliers,
                Multipliers = result.Variables,
                Status = result.Status switch
                {
                    SolveStatus.Infeasible => SolveStatus.Unbounded,
                    SolveStatus.Unbounded => SolveStatus.Infeasible,
                    _ => result.Status,
                },
            }
        );
}

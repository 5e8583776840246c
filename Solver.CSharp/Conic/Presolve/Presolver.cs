using MfRisFunctional.Conic.InteriorPoint;
using MfRisFunctional.Conic.Scaling;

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
        return HasVectorConeVariables(program)
            ? result
                .Then(given => InView(Affordable(DefinedVariables.AsConstraints(given)), RewriteConstraints))
                .Then(given => InView(Dualise(given), RewriteConstraints)?.Then(Dualise))
            : result;
    }

    /// <summary>
    /// The program with its cones balanced at the point where a run stalled, if some were lopsided there.
    /// </summary>
    public static Reformulation? Rebalance(ConicProgram program, Scales scales, ConicResult stalled) =>
        ConeBalance.AtPoint(program, stalled.Variables.AsSpan(), scales.Rows)
        ?? (
            HasVectorConeVariables(program)
                ? InView(
                    Dualise(program),
                    dual => ConeBalance.AtPoint(dual, stalled.Multipliers.AsSpan(), scales.Columns)
                )
                    ?.Then(Dualise)
                : null
        );

    /// <summary>Only a file has such variables, and so such a program has no factored forms.</summary>
    private static bool HasVectorConeVariables(ConicProgram program) =>
        Array.Exists(program.Variables, placed => placed.Cone is { IsSeparable: false, IsMatrix: false });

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
        new(program.Dual(), result => result with { Variables = result.Multipliers, Multipliers = result.Variables });
}

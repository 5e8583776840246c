using MfRisFunctional.Conic.Scaling;

namespace MfRisFunctional.Conic.InteriorPoint;

/// <summary>A solved program, its units, and its optimum in the embedding's coordinates.</summary>
internal sealed class WarmStartPoint(RunPlan plan, SolverOptions used, StoredIterate optimum)
{
    private readonly ConicProgram solved = plan.Program;

    public Scales Scales { get; } = plan.Scales;

    public StoredIterate Optimum => optimum;

    /// <summary>Whether a program gets the same embedding, down to the entries that its slacks may use.</summary>
    public bool Fits(ConicProgram program, SolverOptions options) =>
        options.InstructionSet == used.InstructionSet && options.Form == used.Form && program.HasPatternOf(solved);
}

using MfRisFunctional.Conic.Scaling;

namespace MfRisFunctional.Conic.InteriorPoint;

/// <summary>A solved program, its units, and its optimum in the embedding's coordinates.</summary>
internal sealed class WarmStartPoint(RunPlan plan, SolverOptions used, Embedding embedding, Iterate optimum)
{
    private readonly ConicProgram solved = plan.Program;
    private readonly (int Length, int TailLength)[] layout = embedding.Layout;
    private readonly double[] v = optimum.V.Span.ToArray();
    private readonly double[] s = optimum.S.Span.ToArray();
    private readonly double[] z = optimum.Z.Span.ToArray();
    private readonly double tau = optimum.Tau;

    public Scales Scales { get; } = plan.Scales;

    /// <summary>Whether a program gets the same embedding, down to the entries that its slacks may use.</summary>
    public bool Fits(ConicProgram program, SolverOptions options) =>
        options.InstructionSet == used.InstructionSet
        && options.Form == used.Form
        && program.Coefficients.Starts.AsSpan().SequenceEqual(solved.Coefficients.Starts)
        && program.Coefficients.Columns.AsSpan().SequenceEqual(solved.Coefficients.Columns)
        && program.Variables.AsSpan().SequenceEqual(solved.Variables)
        && program.Constraints.AsSpan().SequenceEqual(solved.Constraints)
        && program.Factored.Forms.AsSpan().SequenceEqual(solved.Factored.Forms)
        && program.BalancedConstraints.SetEquals(solved.BalancedConstraints)
        && SameZeros(program.Constants, solved.Constants)
        && SameZeros(program.Costs, solved.Costs);

    /// <summary>Whether the presolve, which looks at values too, has laid out the cones as it did before.</summary>
    public bool Fits(Embedding other) => other.Faces is null && other.Layout.AsSpan().SequenceEqual(layout);

    public void CopyTo(Iterate point)
    {
        v.CopyTo(point.V.Span);
        s.CopyTo(point.S.Span);
        z.CopyTo(point.Z.Span);
        (point.Tau, point.Kappa) = (tau, 0);
    }

    private static bool SameZeros(double[] first, double[] second) =>
        first.Zip(second).All(pair => (pair.First == 0) == (pair.Second == 0));
}

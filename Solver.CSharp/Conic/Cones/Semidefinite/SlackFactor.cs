using MfRisFunctional.Conic.LinearAlgebra;

namespace MfRisFunctional.Conic.Cones;

/// <summary>A way to factor a slack S that is given by the values of its pattern's entries.</summary>
internal abstract class SlackFactor
{
    /// <summary>So many columns of a large matrix stay in the second-level cache through several passes.</summary>
    protected const int CachedColumns = 32;

    /// <summary>The most columns that <see cref="Solve"/> takes at once.</summary>
    public abstract int Width { get; }

    /// <summary>Tests a trial slack, and leaves the last inverse in force.</summary>
    public abstract bool IsPositiveDefinite(Vec values);

    /// <summary>
    /// Writes S⁻¹ to the block's matrix for it and prepares <see cref="Solve"/>, unless S is not positive definite.
    /// </summary>
    public abstract bool Invert(Vec values);

    /// <summary>Multiplies some columns by S⁻¹, in place.</summary>
    public abstract void Solve(in Matrix columns);
}

/// <summary>Dense Cholesky. On a face it factors P S P, and the inverse is the one within the face.</summary>
internal sealed unsafe class DenseSlackFactor(
    MatrixPattern pattern,
    Face? face,
    Matrix inverse,
    int width,
    Kernels kernels,
    Workspace workspace
) : SlackFactor
{
    private readonly Matrix scratch = workspace.Square(inverse.Rows, inverse.IsComplex, kernels);
    private readonly Matrix copy = workspace.Scratch(
        "unsolved columns",
        inverse.Rows,
        Arena.RoundUp(width, Arena.Line),
        inverse.IsComplex,
        kernels
    );

    public override int Width => width;

    public override bool IsPositiveDefinite(Vec values) => Factor(values, scratch);

    public override bool Invert(Vec values)
    {
        if (!Factor(values, inverse))
        {
            return false;
        }

        kernels.InvertFromCholesky(inverse, scratch);
        face?.Project(inverse);
        return true;
    }

    public override void Solve(in Matrix columns)
    {
        Matrix source = copy.Block(0, columns.Rows, 0, columns.Columns);

        // With the padding, so that none is left over from a wider call.
        columns.Block(0, columns.Rows, 0, Arena.RoundUp(columns.Columns, kernels.Lanes)).CopyTo(copy);
        kernels.Multiply(columns, inverse, source);
    }

    private bool Factor(Vec values, in Matrix matrix)
    {
        matrix.AsVector.Clear();
        pattern.Scatter(values.Data, matrix.Real);
        face?.Project(matrix);
        face?.Complete(matrix);
        return kernels.Cholesky(matrix);
    }
}

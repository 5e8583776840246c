using System.Runtime.CompilerServices;
using MfRisFunctional.Conic.LinearAlgebra;

namespace MfRisFunctional.Conic.Cones;

/// <summary>A semidefinite cone whose slices are whole matrices, for the slack as for the multiplier.</summary>
internal sealed unsafe class DenseMatrixBlock(MatrixRows rows, ColumnNumbering numbering, Workspace workspace)
    : MatrixBlock(rows, numbering, workspace)
{
    private readonly Matrix coefficient = Temporary("coefficient", rows, workspace);
    private readonly Matrix scaled = Temporary("scaled coefficient", rows, workspace);

    public override int Length => Arena.LengthOf(Inverse);

    public override int Degree => Inverse.Rows;

    public override void SetCentre(Vec s, Vec z)
    {
        for (int i = 0; i < Inverse.Rows; i++)
        {
            MatrixOf(s)[i, i] = MatrixOf(z)[i, i] = 1;
        }
    }

    // Without eigenvectors: each gains μ times the inverse of the other, shifted by √μ.
    public override void Recentre(Vec s, Vec z, double mu)
    {
        if (InvertShifted(s, Math.Sqrt(mu), Inverse) && InvertShifted(z, Math.Sqrt(mu), scaled))
        {
            Kernels.Combine(z, 1, z, mu, Inverse.AsVector);
            Kernels.Combine(s, 1, s, mu, scaled.AsVector);
        }
    }

    public override void AddConstants(Vec result, bool dualOnly)
    {
        if (Source.IsDual || !dualOnly)
        {
            Coefficients.Constants.CopyTo(Values.Span);
            Pattern.Scatter(Values.Data, result.Data);
        }
    }

    public override void AddImage(Vec v, Vec result)
    {
        Coefficients.Multiply(v, Values);
        Pattern.Scatter(Values.Data, result.Data);
    }

    public override void AddAdjointImage(Vec z, Vec result)
    {
        Pattern.Gather(z.Data, Values.Data);
        Coefficients.AddTransposedProduct(Values, result);
    }

    public override void Scale(Vec x, Vec result)
    {
        Sandwich(Multiplier, x, result);
        Kernels.AddAdjoint(MatrixOf(result), MatrixOf(result), 0.5);
    }

    public override void ScaleEntries(Vec entries)
    {
        coefficient.AsVector.Clear();
        Pattern.Scatter(entries.Data, coefficient.Real);
        Scale(coefficient.AsVector, scaled.AsVector);
        Pattern.Gather(scaled.Real, entries.Data);
    }

    public override void Target(double mu, Vec ds, Vec dz, Vec result)
    {
        Sandwich(dz, ds, result);
        Kernels.Combine(result, mu, Inverse.AsVector, -1, result);
        Kernels.AddAdjoint(MatrixOf(result), MatrixOf(result), 0.5);
        Kernels.Combine(result, 1, result, -1, Multiplier);
    }

    [MethodImpl(Compile.Inline)]
    protected override Matrix MatrixOf(Vec multiplier) => Inverse.At(multiplier.Data);

    protected override bool InvertSlack() => InvertShifted(Slack, 0, Inverse);

    protected override bool SlackIsInside(double step, Vec change) => IsInside(Slack, step, change);

    protected override bool MultiplierIsInside(double step, Vec change) => IsInside(Multiplier, step, change);

    private static Matrix Temporary(string purpose, MatrixRows rows, Workspace workspace) =>
        workspace.Scratch(purpose, rows.Order, rows.Order, rows.IsComplex, rows.KernelsIn(workspace));

    private bool InvertShifted(Vec point, double shift, in Matrix result)
    {
        point.CopyTo(result.AsVector);
        result.AddToDiagonal(shift);
        if (!Kernels.Cholesky(result))
        {
            return false;
        }

        Kernels.InvertFromCholesky(result, Scratch);
        return true;
    }

    private bool IsInside(Vec point, double step, Vec change)
    {
        Kernels.CombineUpper(Scratch, point, step, change);
        return Kernels.Cholesky(Scratch);
    }

    /// <summary>result = left × middle × S⁻¹.</summary>
    private void Sandwich(Vec left, Vec middle, Vec result)
    {
        Kernels.Multiply(Scratch, MatrixOf(middle), Inverse);
        Kernels.Multiply(MatrixOf(result), MatrixOf(left), Scratch);
    }
}

using System.Runtime.CompilerServices;
using MfRisFunctional.Conic.LinearAlgebra;

namespace MfRisFunctional.Conic.Cones;

/// <summary>
/// One real or complex semidefinite cone, whose slice is the whole matrix. Its scaling is H X = the Hermitian part of
/// Z X S⁻¹ (the HKM direction), which needs no eigenvectors and keeps the sparsity of X.
/// </summary>
internal sealed unsafe class SemidefiniteBlock : ConeBlock
{
    private readonly ConeRows rows;
    private readonly Kernels kernels;
    private readonly MatrixPattern pattern;
    private readonly MatrixCoefficients coefficients;
    private readonly SparseSlack? sparse;
    private readonly StarSchur stars;
    private readonly DenseSchur? dense;
    private readonly Matrix inverse;
    private readonly Matrix scratch;
    private readonly Vec values;
    private Vec s;
    private Vec z;
    private bool slackIsTighter;

    public SemidefiniteBlock(AffineRows source, ConeRows rows, ColumnNumbering numbering, Workspace workspace)
    {
        this.rows = rows;
        (int order, bool complex) = (rows.Cone.Size, rows.Cone.IsComplex);
        kernels = workspace.KernelsFor(order + rows.Factors.Length);
        inverse = workspace.Arena.Matrix(order, order, complex, kernels.Lanes);
        scratch = workspace.Scratch("block", order, order, complex, kernels);
        coefficients = new MatrixCoefficients(source, rows, numbering, kernels, workspace.Arena);
        pattern = new MatrixPattern(coefficients.Entries, rows, inverse, kernels, workspace);
        values = workspace.Arena.Vector(pattern.Entries.Length);
        sparse = SparseSlack.For(pattern, order);
        var split = new StarDecomposition(coefficients, pattern.ExtendedOrder, inverse);
        stars = new StarSchur(split, pattern, inverse, kernels, workspace);
        dense =
            split.DenseVariables.Length > 0
                ? new DenseSchur(split.DenseVariables, coefficients, pattern, inverse, kernels, workspace)
                : null;
    }

    public override int Length => Arena.LengthOf(inverse);

    public override int Degree => inverse.Rows;

    public override void SetCentre(Vec point)
    {
        for (int i = 0; i < inverse.Rows; i++)
        {
            View(point)[i, i] = 1;
        }
    }

    public override void AddConstants(Vec result, bool dualOnly)
    {
        if (rows.IsDual || !dualOnly)
        {
            coefficients.Constants.CopyTo(values.Span);
            pattern.Scatter(values.Data, result.Data);
        }
    }

    [MethodImpl(Compile.Hot)]
    public override void AddImage(Vec v, Vec result)
    {
        coefficients.Multiply(v, values);
        pattern.Scatter(values.Data, result.Data);
    }

    [MethodImpl(Compile.Hot)]
    public override void AddAdjointImage(Vec z, Vec result)
    {
        pattern.Gather(z.Data, values.Data);
        coefficients.AddTransposedProduct(values, result);
    }

    [MethodImpl(Compile.Hot)]
    public override void ReadMultipliers(Vec z, double[] byRow)
    {
        Matrix matrix = View(z);
        double weight = 2 * rows.OffDiagonal;
        for (int column = 0, at = rows.First; column < matrix.Rows; column++)
        {
            for (int row = 0; row < column; row++)
            {
                byRow[at++] += weight * matrix[row, column];
                if (matrix.IsComplex)
                {
                    byRow[at++] += weight * matrix.Imaginary(row, column);
                }
            }

            byRow[at++] += matrix[column, column];
        }
    }

    [MethodImpl(Compile.Hot)]
    public override bool UpdateScaling(Vec s, Vec z)
    {
        (this.s, this.z) = (s, z);
        s.CopyTo(inverse.AsVector);
        if (!kernels.Cholesky(inverse))
        {
            return false;
        }

        kernels.InvertFromCholesky(inverse, scratch);
        return true;
    }

    [MethodImpl(Compile.Hot)]
    public override void Scale(Vec x, Vec result)
    {
        Sandwich(z, x, result);
        kernels.AddAdjoint(View(result), View(result), 0.5);
    }

    [MethodImpl(Compile.Hot)]
    public override void AddSchurComplement(SchurMatrix schur)
    {
        stars.AddTo(schur.Entries, View(z), inverse);
        dense?.AddTo(schur.Entries, this);
    }

    [MethodImpl(Compile.Hot)]
    public override void Target(double mu, Vec ds, Vec dz, Vec result)
    {
        Sandwich(dz, ds, result);
        kernels.Combine(result, mu, inverse.AsVector, -1, result);
        kernels.AddAdjoint(View(result), View(result), 0.5);
        kernels.Combine(result, 1, result, -1, z);
    }

    [MethodImpl(Compile.Hot)]
    public override double LongestStep(Vec ds, Vec dz, double limit, double precision)
    {
        // Whichever of the two was tighter last time goes first, so that the other usually needs one test.
        double first = slackIsTighter ? Shorten(limit, s, ds, precision) : Shorten(limit, z, dz, precision);
        double second = slackIsTighter ? Shorten(first, z, dz, precision) : Shorten(first, s, ds, precision);
        slackIsTighter ^= second < first;
        return second;
    }

    /// <summary>A few Cholesky factorisations, of which the failures end early, cost less than one eigenvalue.</summary>
    [MethodImpl(Compile.Hot)]
    private double Shorten(double limit, Vec point, Vec change, double precision)
    {
        var search = new StepSearch(limit, precision);
        while (search.IsOpen)
        {
            kernels.CombineUpper(scratch, point, search.Trial, change);
            search.Report(kernels.Cholesky(scratch));
        }

        return search.Longest;
    }

    /// <summary>result = left × middle × S⁻¹, where the middle has the slack's pattern.</summary>
    [MethodImpl(Compile.Hot)]
    private void Sandwich(Vec left, Vec middle, Vec result)
    {
        if (sparse is null)
        {
            kernels.Multiply(scratch, View(middle), inverse);
        }
        else
        {
            kernels.Multiply(scratch, sparse.Read(View(middle)), 0, inverse);
        }

        kernels.Multiply(View(result), View(left), scratch);
    }

    [MethodImpl(Compile.Inline)]
    private Matrix View(Vec vector) => inverse.At(vector.Data);
}

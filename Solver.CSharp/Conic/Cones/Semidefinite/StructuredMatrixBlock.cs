using MfRisFunctional.Conic.LinearAlgebra;

namespace MfRisFunctional.Conic.Cones;

/// <summary>
/// A semidefinite cone whose slack is sparse but for a part of low rank. A slack's slice holds only the values of the
/// pattern's entries. A multiplier's slice holds its inner products with those entries, and its tail the whole matrix.
/// </summary>
internal sealed unsafe class StructuredMatrixBlock : MatrixBlock
{
    /// <summary>
    /// The search for a multiple of a face's exposing matrix spans these powers of two, relative to τ.
    /// </summary>
    private const int LeastExposure = 0,
        GreatestExposure = 40;

    /// <summary>It climbs by so many powers at a time, and then comes back by single ones.</summary>
    private const int ExposureStride = 3;

    /// <summary>After this many wider allowances, the point would not even be near-optimal.</summary>
    private const int LooserAllowances = 4;

    private readonly StructuredSlack slack;
    private readonly SlackFactor factor;
    private readonly Face? face;
    private readonly Vec mirrored;

    public StructuredMatrixBlock(MatrixRows rows, ColumnNumbering numbering, Workspace workspace)
        : base(rows, numbering, workspace)
    {
        (face, mirrored) = (rows.Face, workspace.Arena.Vector(Length));
        slack = new StructuredSlack(rows, Pattern, Kernels, workspace);
        SlackFactor? quick = face is null
            ? SparseSlackFactor.For(slack, Inverse, Kernels, workspace.Arena)
                ?? (SlackFactor?)LowRankSlackFactor.For(slack, Dense, Inverse, Kernels, workspace.Arena)
            : null;
        factor = quick ?? Dense(rows.Order);

        DenseSlackFactor Dense(int width) => new(Pattern, face, Inverse, width, Kernels, workspace);
    }

    public override int Length => Pattern.Entries.Length;

    public override int TailLength => Arena.LengthOf(Inverse);

    public override int Degree => Inverse.Rows - (face?.Codimension ?? 0);

    protected override bool SlackTestIsCheap => factor is not DenseSlackFactor;

    public override void SetCentre(Vec s, Vec z)
    {
        for (int k = 0; k < Length; k++)
        {
            s[k] = Pattern.Entries[k].IsDiagonal && Pattern.Entries[k].Row < Inverse.Rows ? 1 : 0;
        }

        Matrix matrix = MatrixOf(z);
        Pattern.Scatter(s.Data, matrix.Real);
        face?.Project(matrix);
        Pattern.Gather(matrix.Real, z.Data);
    }

    // The slack must keep its pattern, so it gains the multiple of I that suits the multiplier's largest eigenvalue.
    public override void Recentre(Vec s, Vec z, double mu)
    {
        Matrix matrix = MatrixOf(z);
        double root = Math.Sqrt(mu),
            shift = mu / (root + Math.Sqrt(Kernels.Dot(matrix.AsVector, matrix.AsVector)));
        for (int k = 0; k < Length; k++)
        {
            bool isDiagonal = Pattern.Entries[k].IsDiagonal && Pattern.Entries[k].Row < Inverse.Rows;
            (mirrored[k], s[k]) = isDiagonal ? (s[k] + root, s[k] + shift) : (s[k], s[k]);
        }

        if (factor.Invert(mirrored))
        {
            Kernels.Combine(matrix.AsVector, 1, matrix.AsVector, mu, Inverse.AsVector);
            Pattern.Gather(matrix.Real, z.Data);
        }
    }

    public override void AddConstants(Vec result, bool dualOnly)
    {
        if (Source.IsDual || !dualOnly)
        {
            Coefficients.Constants.CopyTo(Values.Span);
            Kernels.Combine(result, 1, result, 1, Values);
        }
    }

    public override void AddImage(Vec v, Vec result)
    {
        Coefficients.Multiply(v, Values);
        Kernels.Combine(result, 1, result, 1, Values);
    }

    public override void AddAdjointImage(Vec z, Vec result) => Coefficients.AddTransposedProduct(z, result);

    public override void Scale(Vec x, Vec result) => Scale(x, MatrixOf(result), result);

    public override void ScaleEntries(Vec entries) => Scale(entries, Scratch, entries);

    public override void Target(double mu, Vec ds, Vec dz, Vec result)
    {
        // μ S⁻¹ − S⁻¹ dS dZ takes one solve, with μ I − dS dZ.
        Matrix matrix = MatrixOf(result);
        Sandwich(mu, -1, ds, MatrixOf(dz), matrix);
        Kernels.AddAdjoint(matrix, matrix, 0.5);
        Kernels.Combine(matrix.AsVector, 1, matrix.AsVector, -1, MatrixOf(Multiplier).AsVector);
        Pattern.Gather(matrix.Real, result.Data);
    }

    /// <summary>
    /// Z + α dZ ≻ 0 needs S − α (S + dS) ≻ 0, and on the central path the two are the same. So where the slack is cheap
    /// to test, it stands in for the multiplier.
    /// </summary>
    public override double PredictorStep(Vec ds, Vec dz, double limit, double precision)
    {
        if (!SlackTestIsCheap)
        {
            return LongestStep(ds, dz, limit, precision);
        }

        Kernels.Combine(mirrored, -1, Slack, -1, ds);
        return Shorten(Shorten(limit, ofSlack: true, ds, precision), ofSlack: true, mirrored, precision);
    }

    /// <summary>
    /// About the least multiple of the face's exposing matrix that brings h τ + G v within an allowance of the whole
    /// cone. A larger one would only add rounding errors.
    /// </summary>
    public override double Exposure(Vec v, double tau, double allowance)
    {
        if (face is null)
        {
            return 0;
        }

        Coefficients.Multiply(v, Values);
        for (int k = 0; k < Length; k++)
        {
            Values[k] += tau * Coefficients.Constants[k];
        }

        // The multiple grows as 1 / allowance, and its rounding errors with it. So too tight an allowance cannot be
        // met.
        for (int retry = 0; retry < LooserAllowances; retry++, allowance *= 1 << ExposureStride)
        {
            for (int power = LeastExposure; power <= GreatestExposure; power += ExposureStride)
            {
                if (Suffices(Math.ScaleB(tau, power), allowance))
                {
                    while (power % ExposureStride != 1 && power > 0 && Suffices(Math.ScaleB(tau, power - 1), allowance))
                    {
                        power--;
                    }

                    return Math.ScaleB(tau, power);
                }
            }
        }

        return tau;
    }

    protected override Matrix MatrixOf(Vec multiplier) => Inverse.At(multiplier.Data + TailOffset);

    protected override bool InvertSlack() => factor.Invert(Slack);

    protected override bool SlackIsInside(double step, Vec change)
    {
        Kernels.Combine(Values, 1, Slack, step, change);
        return factor.IsPositiveDefinite(Values);
    }

    protected override bool MultiplierIsInside(double step, Vec change)
    {
        Kernels.CombineUpper(Scratch, MatrixOf(Multiplier).AsVector, step, MatrixOf(change).AsVector);
        face?.Complete(Scratch);
        return Kernels.Cholesky(Scratch);
    }

    /// <summary>
    /// Whether the matrix in <see cref="MatrixBlock.Values"/> is within an allowance of the cone, with a multiple of
    /// the exposing one.
    /// </summary>
    private bool Suffices(double exposure, double allowance)
    {
        Kernels.Combine(Scratch.AsVector, exposure, face!.Exposing.AsVector, 0, face.Exposing.AsVector);
        Pattern.Scatter(Values.Data, Scratch.Real);
        Scratch.AddToDiagonal(allowance);
        return Kernels.Cholesky(Scratch);
    }

    private void Scale(Vec x, in Matrix matrix, Vec products)
    {
        Sandwich(0, 1, x, MatrixOf(Multiplier), matrix);
        Kernels.AddAdjoint(matrix, matrix, 0.5);
        Pattern.Gather(matrix.Real, products.Data);
    }

    /// <summary>
    /// result = S⁻¹ (shift × I + weight × middle × right), by as many columns at a time as suit the factor.
    /// </summary>
    private void Sandwich(double shift, double weight, Vec middle, in Matrix right, in Matrix result)
    {
        int order = result.Rows;
        Kernels.Combine(Values, weight, middle, 0, middle);
        slack.Load(Values);
        for (int first = 0; first < order; first += factor.Width)
        {
            int width = Math.Min(factor.Width, order - first);
            Matrix columns = result.Block(0, order, first, width);
            Matrix source = right.Block(0, order, first, width);
            if (width < order)
            {
                source.Prefetch();
                columns.Prefetch();
            }

            slack.Multiply(columns, source);
            columns.Block(first, width, 0, width).AddToDiagonal(shift);
            factor.Solve(columns);
        }
    }
}

using MfRisFunctional.Conic.LinearAlgebra;

namespace MfRisFunctional.Conic.Cones;

/// <summary>
/// Factors S = D + Q C Qᴴ, with a diagonal D and a few orthonormal columns Q, by the Woodbury identity. With
/// K = Qᴴ D⁻¹ Q and D ≻ 0, S is positive definite just if K⁻¹ + C is. Then S⁻¹ = D⁻¹ + Eᴴ F, where E = K⁻¹ Qᴴ D⁻¹ and
/// F = (K⁻¹ + C)⁻¹ E − Qᴴ D⁻¹. A slack whose D does not suit that goes to the dense factor.
/// </summary>
internal sealed class LowRankSlackFactor : SlackFactor
{
    /// <summary>Below this order the dense factor is as fast.</summary>
    private const int LeastOrder = 48;

    /// <summary>The identity loses about this factor in accuracy when K is this far from a multiple of I.</summary>
    private const double LargestCondition = 1e3;

    private readonly StructuredSlack slack;
    private readonly DenseSlackFactor fallback;
    private readonly Kernels kernels;
    private readonly Matrix inverse;
    private readonly Matrix basis;
    private readonly Matrix basisAdjoint;

    /// <summary>Uᴴ Q, which takes the slack's core to C.</summary>
    private readonly Matrix change;
    private readonly Matrix halfChanged;
    private readonly Vec trialReciprocals;
    private readonly SparseOperand reciprocals;
    private readonly Matrix weightedAdjoint;
    private readonly Matrix gram;
    private readonly Matrix capacitance;
    private readonly Matrix small;
    private readonly Matrix left;
    private readonly Matrix right;
    private readonly Matrix partial;
    private bool usesFallback;

    private LowRankSlackFactor(
        StructuredSlack slack,
        Func<int, DenseSlackFactor> dense,
        Matrix inverse,
        Kernels kernels,
        Arena arena
    )
    {
        (this.slack, this.inverse, this.kernels, fallback) = (slack, inverse, kernels, dense(Width));
        var span = new OrthonormalBasis(slack.Rank, inverse, kernels, arena);
        span.SpanRows(slack.FactorsAdjoint);
        (int order, int rank) = (inverse.Rows, span.Count);
        (basisAdjoint, basis) = (span.Adjoint, New(order, rank));
        kernels.Adjoint(basis, basisAdjoint);
        (change, halfChanged) = (New(slack.Rank, rank), New(slack.Rank, rank));
        kernels.Multiply(change, slack.FactorsAdjoint, basis);
        (trialReciprocals, reciprocals) = (arena.Vector(order), SparseOperand.Identity(order));
        (weightedAdjoint, left, right) = (New(rank, order), New(rank, order), New(rank, order));
        (gram, capacitance, small, partial) = (New(rank, rank), New(rank, rank), New(rank, rank), New(rank, Width));

        Matrix New(int rows, int columns) => arena.Matrix(rows, columns, inverse.IsComplex, kernels.Lanes);
    }

    public override int Width => CachedColumns;

    /// <summary>The factor, if the slack's sparse part is diagonal.</summary>
    public static LowRankSlackFactor? For(
        StructuredSlack slack,
        Func<int, DenseSlackFactor> dense,
        in Matrix inverse,
        Kernels kernels,
        Arena arena
    ) =>
        slack.Rank > 0 && inverse.Rows >= LeastOrder && slack.Sparse?.Columns.Length == inverse.Rows
            ? new LowRankSlackFactor(slack, dense, inverse, kernels, arena)
            : null;

    public override bool IsPositiveDefinite(Vec values) =>
        FormCapacitance(values) ? kernels.Cholesky(capacitance) : fallback.IsPositiveDefinite(values);

    public override bool Invert(Vec values)
    {
        usesFallback = !FormCapacitance(values);
        if (usesFallback || !kernels.Cholesky(capacitance))
        {
            return usesFallback && fallback.Invert(values);
        }

        kernels.InvertFromCholesky(capacitance, small);
        kernels.Multiply(left, gram, weightedAdjoint);
        kernels.Multiply(right, capacitance, left);
        kernels.Combine(right.AsVector, 1, right.AsVector, -1, weightedAdjoint.AsVector);
        kernels.Multiply(inverse, left.Adjoint, right);
        for (int i = 0; i < inverse.Rows; i++)
        {
            inverse[i, i] += reciprocals.Real[i] = trialReciprocals[i];
        }

        return true;
    }

    public override void Solve(in Matrix columns)
    {
        if (usesFallback)
        {
            fallback.Solve(columns);
            return;
        }

        Matrix thin = partial.Block(0, partial.Rows, 0, columns.Columns);
        kernels.Multiply(thin, right, columns);
        kernels.Multiply(columns, reciprocals, 0, columns);
        kernels.Multiply(columns, left.Adjoint, thin, 1, Product.Accumulate);
    }

    /// <summary>Forms K⁻¹ and K⁻¹ + C, unless D is not positive or K is ill-conditioned.</summary>
    private bool FormCapacitance(Vec values)
    {
        slack.Load(values);
        double[] diagonal = slack.Sparse!.Real;
        for (int i = 0; i < diagonal.Length; i++)
        {
            trialReciprocals[i] = 1 / diagonal[i];
            if (!(diagonal[i] > 0))
            {
                return false;
            }
        }

        for (int row = 0; row < basisAdjoint.Rows; row++)
        {
            for (int plane = 0; plane < (inverse.IsComplex ? 2 : 1); plane++)
            {
                Vec part = basisAdjoint.RowPart(row, plane);
                kernels.MultiplyEntries(weightedAdjoint.RowPart(row, plane), 1, part, trialReciprocals);
            }
        }

        kernels.Multiply(gram, weightedAdjoint, basis);
        double mean = gram.Trace / gram.Rows;
        if (!kernels.Cholesky(gram))
        {
            return false;
        }

        kernels.InvertFromCholesky(gram, small);
        gram.AsVector.CopyTo(capacitance.AsVector);
        kernels.Multiply(halfChanged, slack.Core, change);
        kernels.Multiply(capacitance, change.Adjoint, halfChanged, 1, Product.Accumulate);
        return mean * gram.Trace / gram.Rows <= LargestCondition;
    }
}

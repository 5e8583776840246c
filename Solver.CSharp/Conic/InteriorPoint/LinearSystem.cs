using System.Runtime.CompilerServices;
using MfRisFunctional.Conic.Cones;
using MfRisFunctional.Conic.LinearAlgebra;

namespace MfRisFunctional.Conic.InteriorPoint;

/// <summary>
/// The matrix Gᵀ H G − Q. It is positive semidefinite in a pure form and takes Cholesky, and takes LU in a mixed one. A
/// small shift of the diagonal copes with repeated equalities and unused variables, and refinement removes its effect.
/// </summary>
internal sealed unsafe class LinearSystem
{
    /// <summary>A few units of rounding, as a share of a diagonal entry. It grows tenfold for each failure.</summary>
    private const double LeastShift = 1e-15;

    /// <summary>Refinement could not undo a larger one.</summary>
    private const double GreatestShift = 1e-4;

    /// <summary>
    /// Rounding of an entry's own size never needs a larger shift. Failure beyond it means that some entries are what
    /// cancellation left of far larger terms, so a share of the largest entry is added too.
    /// </summary>
    private const double OwnRounding = 1e-12;

    /// <summary>That share, as a multiple of the shift: it starts at one unit of rounding.</summary>
    private const double FloorPerShift = 1e-5;

    /// <summary>
    /// The pivot of an unknown that no cone uses. It is small, so that a cost on it soon shows as a ray.
    /// </summary>
    private const double UnusedPivot = 1e-10;

    /// <summary>Each pass halves the logarithm of what imbalance is left.</summary>
    private const int EquilibrationPasses = 3;

    private readonly SaddleForm form;
    private readonly Kernels kernels;
    private readonly Matrix factors;
    private readonly Vec scales;
    private readonly Vec norms;
    private readonly int[] exchanges;
    private double shift = LeastShift;

    public LinearSystem(SaddleForm form, Workspace workspace)
    {
        int order = form.Choice.Order;
        (this.form, kernels, Schur) = (form, workspace.Kernels, new SchurMatrix(order, workspace));
        (factors, scales, norms) = (
            workspace.Arena.Matrix(order, order),
            workspace.Arena.Vector(order),
            workspace.Arena.Vector(order)
        );
        exchanges = new int[order];
    }

    public SchurMatrix Schur { get; }

    public bool Factor()
    {
        for (shift = Math.Max(LeastShift, shift / 10); shift <= GreatestShift; shift *= 10)
        {
            if (form.Choice.IsMixed ? FactorMixed() : FactorPure())
            {
                return true;
            }
        }

        return false;
    }

    public void Solve(Vec x)
    {
        if (form.Choice.IsMixed)
        {
            kernels.MultiplyEntries(x, 1, x, scales);
            kernels.SolveLu(factors, exchanges, x);
            kernels.MultiplyEntries(x, 1, x, scales);
        }
        else
        {
            kernels.SolveCholesky(factors, x);
        }
    }

    [MethodImpl(Compile.Hot)]
    private void CopyUpperTriangle()
    {
        for (int row = 0; row < factors.Rows; row++)
        {
            int from = row & -Arena.Line;
            Schur.Entries.RowPart(row, 0).Span[from..].CopyTo(factors.RowPart(row, 0).Span[from..]);
        }
    }

    [MethodImpl(Compile.Hot)]
    private bool FactorPure()
    {
        CopyUpperTriangle();
        double floor = 0;
        for (int i = 0; shift > OwnRounding && i < factors.Rows; i++)
        {
            floor = Math.Max(floor, FloorPerShift * shift * Math.Abs(factors[i, i]));
        }

        for (int i = 0; i < factors.Rows; i++)
        {
            factors[i, i] += factors[i, i] == 0 ? UnusedPivot : floor + (shift * Math.Abs(factors[i, i]));
        }

        return kernels.Cholesky(factors);
    }

    [MethodImpl(Compile.Hot)]
    private bool FactorMixed()
    {
        CopyUpperTriangle();
        kernels.Mirror(factors);
        SparseRows coupling = form.Coupling;
        for (int row = 0, unknown = form.Choice.PrimalCount; row < coupling.RowCount; row++, unknown++)
        {
            for (int at = coupling.Starts[row]; at < coupling.Starts[row + 1]; at++)
            {
                (factors[unknown, coupling.Columns[at]], factors[coupling.Columns[at], unknown]) = (
                    coupling.Values[at],
                    -coupling.Values[at]
                );
            }
        }

        Equilibrate();
        for (int i = 0; i < factors.Rows; i++)
        {
            factors[i, i] += shift;
        }

        return kernels.FactorLu(factors, exchanges, shift / 2);
    }

    /// <summary>
    /// Brings each row's largest entry near 1, so that pivots compare fairly and one shift suits them all.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private void Equilibrate()
    {
        scales.Span.Fill(1);
        for (int pass = 0; pass < EquilibrationPasses; pass++)
        {
            for (int i = 0; i < factors.Rows; i++)
            {
                double largest = kernels.MaxAbs(factors.RowPart(i, 0));
                norms[i] = largest > 0 ? 1 / Math.Sqrt(largest) : 1;
            }

            kernels.MultiplyEntries(scales, 1, scales, norms);
            for (int i = 0; i < factors.Rows; i++)
            {
                kernels.MultiplyEntries(factors.RowPart(i, 0), norms[i], factors.RowPart(i, 0), norms);
            }
        }
    }
}

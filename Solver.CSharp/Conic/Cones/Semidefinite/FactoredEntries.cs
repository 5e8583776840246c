using System.Numerics;
using System.Runtime.CompilerServices;
using MfRisFunctional.Conic.LinearAlgebra;

namespace MfRisFunctional.Conic.Cones;

/// <summary>
/// The low-rank part of a matrix V Â Vᴴ, with V = [I, U]: the entries of Â in the columns of the factors U.
/// </summary>
internal sealed unsafe class FactoredEntries
{
    private readonly MatrixEntry[] entries;
    private readonly Kernels kernels;
    private readonly int order;
    private readonly Matrix factors;
    private readonly Matrix basisAdjoint;
    private readonly Matrix factorsAdjoint;
    private readonly Matrix factorRows;
    private readonly Matrix factorColumns;
    private readonly Matrix corner;
    private readonly Matrix square;

    /// <summary>
    /// The lower triangle of Â in the factors' rows, with half its diagonal. Entry k of the list is entry k here.
    /// </summary>
    private readonly SparseOperand lower;

    /// <summary>Takes entries in ascending order of their columns.</summary>
    public FactoredEntries(
        MatrixEntry[] entries,
        Complex[][] vectors,
        in Matrix layout,
        Kernels kernels,
        Workspace workspace
    )
    {
        (this.entries, this.kernels, order) = (entries, kernels, layout.Rows);
        bool complex = layout.IsComplex;
        int count = vectors.Length;
        basisAdjoint = workspace.Arena.Matrix(order + count, order, complex, kernels.Lanes);
        factors = workspace.Arena.Matrix(order, count, complex, kernels.Lanes);
        factorsAdjoint = basisAdjoint.Block(order, count, 0, order);
        factorRows = workspace.Scratch("factor rows", count, order, complex, kernels);
        factorColumns = workspace.Scratch("factor columns", order, count, complex, kernels);
        corner = workspace.Scratch("factor corner", count, count, complex, kernels);
        square = workspace.Scratch("factored part", order, order, complex, kernels);
        for (int i = 0; i < order; i++)
        {
            basisAdjoint[i, i] = 1;
            for (int k = 0; k < count; k++)
            {
                factors[i, k] = factorsAdjoint[k, i] = vectors[k][i].Real;
                if (complex)
                {
                    factors.Imaginary(i, k) = vectors[k][i].Imaginary;
                    factorsAdjoint.Imaginary(k, i) = -vectors[k][i].Imaginary;
                }
            }
        }

        var starts = new int[count + 1];
        for (int k = 0, at = 0; k < count; starts[++k] = at)
        {
            while (at < entries.Length && entries[at].Column == order + k)
            {
                at++;
            }
        }

        lower = new SparseOperand(
            starts,
            Array.ConvertAll(entries, entry => entry.Row),
            new double[entries.Length],
            new double[entries.Length]
        );
    }

    public int ExtendedOrder => basisAdjoint.Rows;

    /// <summary>Uᴴ.</summary>
    public Matrix Adjoint => factorsAdjoint;

    [MethodImpl(Compile.Hot)]
    public void Scatter(double* values, in Matrix matrix)
    {
        for (int k = 0; k < entries.Length; k++)
        {
            (lower.Real[k], lower.Imaginary[k]) = entries[k].Imaginary
                ? (0, -values[k])
                : (entries[k].IsDiagonal ? values[k] / 2 : values[k], 0.0);
        }

        kernels.Multiply(factorRows, lower, 0, basisAdjoint);
        kernels.Multiply(square, factorsAdjoint.Adjoint, factorRows);
        kernels.AddAdjoint(square, square, 1);
        kernels.Combine(matrix.AsVector, 1, matrix.AsVector, 1, square.AsVector);
    }

    [MethodImpl(Compile.Hot)]
    public void Gather(in Matrix matrix, double* values)
    {
        kernels.Multiply(factorRows, factorsAdjoint, matrix);
        for (int k = 0; k < entries.Length; k++)
        {
            // Entry (a, b) of Vᴴ M V is row a of Vᴴ times the conjugate of row b of Vᴴ M.
            (int row, int column, bool imaginary) = entries[k];
            Vec leftRe = basisAdjoint.RowPart(row, 0),
                rightRe = factorRows.RowPart(column - order, 0);
            Vec leftIm = basisAdjoint.RowPart(row, 1),
                rightIm = factorRows.RowPart(column - order, 1);
            double value = imaginary
                ? kernels.Dot(leftIm, rightRe) - kernels.Dot(leftRe, rightIm)
                : kernels.Dot(leftRe, rightRe) + (matrix.IsComplex ? kernels.Dot(leftIm, rightIm) : 0);
            values[k] = row == column ? value : 2 * value;
        }
    }

    /// <summary>result = Vᴴ M V.</summary>
    [MethodImpl(Compile.Hot)]
    public void Extend(in Matrix matrix, in Matrix result)
    {
        int count = factorRows.Rows;
        matrix.CopyTo(result);
        kernels.Multiply(factorRows, factorsAdjoint, matrix);
        factorRows.CopyTo(result.Block(order, count, 0, order));
        kernels.Multiply(corner, factorRows, factors);
        corner.CopyTo(result.Block(order, count, order, count));
        kernels.Adjoint(factorColumns, factorRows);
        factorColumns.CopyTo(result.Block(0, order, order, count));
    }
}

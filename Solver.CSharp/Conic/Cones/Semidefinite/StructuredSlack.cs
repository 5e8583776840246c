using System.Runtime.CompilerServices;
using MfRisFunctional.Conic.LinearAlgebra;

namespace MfRisFunctional.Conic.Cones;

/// <summary>A slack or a change of one, as a sparse matrix plus U C Uᴴ with a small core C.</summary>
internal sealed unsafe class StructuredSlack
{
    /// <summary>Below this order a dense product takes too few registers for sparsity to pay.</summary>
    private const int LeastOrder = 16;

    /// <summary>A sparse product runs at about a fifth of a dense one's speed.</summary>
    private const int SparseSlowdown = 5;

    /// <summary>
    /// A factor takes part in about this many thin products for each dense one that the factors replace.
    /// </summary>
    private const int ProductsPerFactor = 4;

    private readonly MatrixPattern pattern;
    private readonly Kernels kernels;

    /// <summary>Where each entry outside the core goes in the sparse part, above and below the diagonal.</summary>
    private readonly (int Upper, int Lower)[] slots = [];
    private readonly Matrix projected;
    private readonly Matrix weighted;

    /// <summary>The whole matrix, for a block that has no such structure.</summary>
    private readonly Matrix whole;

    public StructuredSlack(MatrixRows rows, MatrixPattern pattern, Kernels kernels, Workspace workspace)
    {
        (this.pattern, this.kernels, int order) = (pattern, kernels, rows.Order);
        if (!Suits(rows))
        {
            whole = workspace.Scratch("coefficient", order, order, rows.IsComplex, kernels);
            return;
        }

        slots = new (int, int)[pattern.DirectCount];
        Sparse = LayOut(rows.Entries.AsSpan(0, slots.Length), order, slots);
        if (pattern.Factors is { } factors)
        {
            FactorsAdjoint = factors.Adjoint;
            Core = workspace.Arena.Matrix(Rank, Rank, rows.IsComplex, kernels.Lanes);
            projected = workspace.Scratch("factor rows", Rank, order, rows.IsComplex, kernels);
            weighted = workspace.Scratch("weighted factor rows", Rank, order, rows.IsComplex, kernels);
        }
    }

    /// <summary>The sparse part, with both triangles. Null if the block is dense.</summary>
    public SparseOperand? Sparse { get; }

    /// <summary>Uᴴ.</summary>
    public Matrix FactorsAdjoint { get; }

    /// <summary>C.</summary>
    public Matrix Core { get; }

    public int Rank => FactorsAdjoint.Rows;

    /// <summary>Whether products with the two parts beat a dense one.</summary>
    public static bool Suits(MatrixRows rows)
    {
        int order = rows.Order;
        if (order < LeastOrder || ProductsPerFactor * rows.Factors.Length > order)
        {
            return false;
        }

        // A complex entry is listed as two parts, and a real one stands for two places.
        long places = 0;
        foreach (MatrixEntry entry in rows.Entries)
        {
            places += entry.Column >= order ? 0 : entry.IsDiagonal || rows.IsComplex ? 1 : 2;
            if ((entry.Column >= order && entry.Row < order) || SparseSlowdown * places > order * order)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Becomes the matrix whose entries have the given values.</summary>
    [MethodImpl(Compile.Hot)]
    public void Load(Vec values)
    {
        if (Sparse is null)
        {
            whole.AsVector.Clear();
            pattern.Scatter(values.Data, whole.Real);
            return;
        }

        MatrixEntry[] entries = pattern.Entries;
        for (int k = 0; k < slots.Length; k++)
        {
            double[] part = entries[k].Imaginary ? Sparse.Imaginary : Sparse.Real;
            (part[slots[k].Lower], part[slots[k].Upper]) = (entries[k].Imaginary ? -values[k] : values[k], values[k]);
        }

        for (int k = slots.Length; k < entries.Length; k++)
        {
            (int row, int column) = (entries[k].Row - Sparse.RowCount, entries[k].Column - Sparse.RowCount);
            if (entries[k].Imaginary)
            {
                (Core.Imaginary(row, column), Core.Imaginary(column, row)) = (values[k], -values[k]);
            }
            else
            {
                Core[row, column] = Core[column, row] = values[k];
            }
        }
    }

    /// <summary>result = this × right.</summary>
    public void Multiply(in Matrix result, in Matrix right)
    {
        if (Sparse is null)
        {
            kernels.Multiply(result, whole, right);
            return;
        }

        kernels.Multiply(result, Sparse, 0, right);
        if (Rank > 0)
        {
            Matrix first = projected.Block(0, Rank, 0, right.Columns),
                second = weighted.Block(0, Rank, 0, right.Columns);
            kernels.Multiply(first, FactorsAdjoint, right);
            kernels.Multiply(second, Core, first);
            kernels.Multiply(result, FactorsAdjoint.Adjoint, second, 1, Product.Accumulate);
        }
    }

    /// <summary>
    /// Lays out both triangles in compressed rows. The two parts of a complex entry share their slots.
    /// </summary>
    private static SparseOperand LayOut(ReadOnlySpan<MatrixEntry> entries, int order, (int, int)[] slots)
    {
        var starts = new int[order + 1];
        for (int k = 0; k < entries.Length; k++)
        {
            if (!SharesPlace(entries, k))
            {
                starts[entries[k].Row + 1]++;
                starts[entries[k].Column + 1] += entries[k].IsDiagonal ? 0 : 1;
            }
        }

        int[] next = SparseRows.Accumulate(starts);
        var columns = new int[starts[^1]];
        for (int k = 0; k < entries.Length; k++)
        {
            (int row, int column, _) = entries[k];
            if (SharesPlace(entries, k))
            {
                slots[k] = slots[k - 1];
                continue;
            }

            int upper = next[row]++,
                lower = row == column ? upper : next[column]++;
            (slots[k], columns[upper], columns[lower]) = ((upper, lower), column, row);
        }

        return new SparseOperand(starts, columns, new double[columns.Length], new double[columns.Length]);
    }

    private static bool SharesPlace(ReadOnlySpan<MatrixEntry> entries, int k) =>
        k > 0 && entries[k].Row == entries[k - 1].Row && entries[k].Column == entries[k - 1].Column;
}

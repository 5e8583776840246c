using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MfRisFunctional.Conic;

/// <summary>
/// A sparse matrix in compressed rows. A row names each column at most once, and those of real variables in ascending
/// order.
/// </summary>
internal sealed class SparseRows(int[] starts, int[] columns, double[] values)
{
    public int[] Starts { get; } = starts;

    public int[] Columns { get; } = columns;

    public double[] Values { get; } = values;

    public int RowCount => Starts.Length - 1;

    public ReadOnlySpan<int> ColumnsOf(int row) => Columns.AsSpan(Starts[row], Starts[row + 1] - Starts[row]);

    public ReadOnlySpan<double> ValuesOf(int row) => Values.AsSpan(Starts[row], Starts[row + 1] - Starts[row]);

    /// <summary>Gathers entries given in any order, adding up those at one place.</summary>
    public static SparseRows FromTriplets(int rowCount, int columnCount, List<Triplet> triplets)
    {
        ReadOnlySpan<Triplet> entries = CollectionsMarshal.AsSpan(triplets);
        var starts = new int[columnCount + 1];
        foreach (Triplet entry in entries)
        {
            starts[entry.Column + 1]++;
        }

        int[] next = Accumulate(starts);
        var rows = new int[entries.Length];
        var values = new double[entries.Length];
        foreach (Triplet entry in entries)
        {
            int at = next[entry.Column]++;
            (rows[at], values[at]) = (entry.Row, entry.Value);
        }

        return new SparseRows(starts, rows, values).Transpose(rowCount).MergeNeighbours();
    }

    /// <summary>The transpose, with the columns of each row in ascending order.</summary>
    [MethodImpl(Compile.Hot)]
    public SparseRows Transpose(int columnCount)
    {
        var starts = new int[columnCount + 1];
        foreach (int column in Columns)
        {
            starts[column + 1]++;
        }

        int[] next = Accumulate(starts);
        var rows = new int[Columns.Length];
        var values = new double[Columns.Length];
        for (int row = 0; row < RowCount; row++)
        {
            for (int k = Starts[row]; k < Starts[row + 1]; k++)
            {
                int at = next[Columns[k]]++;
                (rows[at], values[at]) = (row, Values[k]);
            }
        }

        return new SparseRows(starts, rows, values);
    }

    /// <summary>Adds factor × A x to the result. The columns are not checked against x.</summary>
    [MethodImpl(Compile.Hot)]
    public unsafe void AddProduct(ReadOnlySpan<double> x, Span<double> result, double factor = 1)
    {
        fixed (int* columns = Columns)
        fixed (
            double* values = Values,
                source = x
        )
        {
            for (int row = 0; row < RowCount; row++)
            {
                result[row] += factor * Gather(values, columns, Starts[row], Starts[row + 1], source);
            }
        }
    }

    /// <summary>Adds factor × Aᵀ y to the result. The columns are not checked against it.</summary>
    [MethodImpl(Compile.Hot)]
    public unsafe void AddTransposedProduct(ReadOnlySpan<double> y, Span<double> result, double factor = 1)
    {
        fixed (int* columns = Columns)
        fixed (
            double* values = Values,
                target = result
        )
        {
            nint k = 0;
            for (int row = 0; row < RowCount; row++)
            {
                double weight = factor * y[row];
                for (nint end = Starts[row + 1]; k < end; k++)
                {
                    target[columns[k]] += weight * values[k];
                }
            }
        }
    }

    /// <summary>Two sums, so that neither waits for the other.</summary>
    [MethodImpl(Compile.Inline)]
    private static unsafe double Gather(double* values, int* columns, nint k, nint end, double* source)
    {
        double even = 0,
            odd = 0;
        for (; k + 1 < end; k += 2)
        {
            even += values[k] * source[columns[k]];
            odd += values[k + 1] * source[columns[k + 1]];
        }

        return k < end ? even + odd + (values[k] * source[columns[k]]) : even + odd;
    }

    /// <summary>Turns counts into starts, and returns a copy to use as cursors.</summary>
    [MethodImpl(Compile.Hot)]
    public static int[] Accumulate(int[] starts)
    {
        for (int i = 1; i < starts.Length; i++)
        {
            starts[i] += starts[i - 1];
        }

        return [.. starts];
    }

    [MethodImpl(Compile.Hot)]
    private SparseRows MergeNeighbours()
    {
        var merged = new SparseRowsBuilder(Columns.Length);
        for (int row = 0; row < RowCount; row++)
        {
            for (int k = Starts[row], end = Starts[row + 1]; k < end;)
            {
                int column = Columns[k];
                double sum = 0;
                for (; k < end && Columns[k] == column; k++)
                {
                    sum += Values[k];
                }

                merged.Add(column, sum);
            }

            merged.EndRow();
        }

        return merged.Build();
    }
}

internal readonly record struct Triplet(int Row, int Column, double Value);

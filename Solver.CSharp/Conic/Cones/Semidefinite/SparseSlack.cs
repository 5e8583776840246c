using System.Runtime.CompilerServices;
using MfRisFunctional.Conic.LinearAlgebra;

namespace MfRisFunctional.Conic.Cones;

/// <summary>A slack and its changes never leave the data's pattern and the diagonal, so products with them can be sparse.</summary>
internal sealed unsafe class SparseSlack
{
    private readonly SparseOperand operand;

    private SparseSlack(SparseRows pattern) =>
        operand = new SparseOperand(
            pattern.Starts,
            pattern.Columns,
            new double[pattern.Columns.Length],
            new double[pattern.Columns.Length]
        );

    /// <summary>The pattern, or null if dense products would be faster.</summary>
    public static SparseSlack? For(MatrixPattern pattern, int order)
    {
        if (order < 16 || pattern.Factors is not null || pattern.Entries.Length > order * order / 4)
        {
            return null;
        }

        var places = new List<Triplet>(Enumerable.Range(0, order).Select(i => new Triplet(i, i, 1)));
        foreach ((int row, int column, _) in pattern.Entries)
        {
            places.Add(new Triplet(row, column, 1));
            places.Add(new Triplet(column, row, 1));
        }

        SparseRows merged = SparseRows.FromTriplets(order, order, places);
        return merged.Columns.Length <= order * order / 5 ? new SparseSlack(merged) : null;
    }

    /// <summary>Reads a matrix that has the pattern. The result is valid until the next call.</summary>
    [MethodImpl(Compile.Hot)]
    public SparseOperand Read(in Matrix matrix)
    {
        (int[] starts, int[] columns, double[] real, double[] imaginary) = (
            operand.Starts,
            operand.Columns,
            operand.Real,
            operand.Imaginary
        );
        for (int row = 0, k = 0; row < matrix.Rows; row++)
        {
            double* line = matrix.Row(row);
            for (int end = starts[row + 1]; k < end; k++)
            {
                (real[k], imaginary[k]) = (line[columns[k]], line[columns[k] + matrix.Plane]);
            }
        }

        return operand;
    }
}

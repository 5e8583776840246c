using System.Numerics;

namespace MfRisFunctional.Conic;

public partial class AffineMatrix
{
    /// <summary>A 1×1 zero, which as a block takes whatever size its place needs.</summary>
    private bool IsPlaceholder => Rows == 1 && Columns == 1 && Entries[0].IsZero;

    /// <summary>A matrix whose entries come from a function of the row and the column.</summary>
    public static AffineMatrix Create(int rows, int columns, Func<int, int, Affine> entry)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(rows);
        ArgumentOutOfRangeException.ThrowIfNegative(columns);
        ArgumentNullException.ThrowIfNull(entry);
        var entries = new Affine[checked(rows * columns)];
        for (int row = 0, at = 0; row < rows; row++)
        {
            for (int column = 0; column < columns; column++)
            {
                entries[at++] = entry(row, column);
            }
        }

        return new AffineMatrix(rows, columns, entries);
    }

    /// <summary>A 1×1 matrix.</summary>
    public static AffineMatrix Scalar(Affine value) => new(1, 1, [value]);

    /// <summary>A column of scalars.</summary>
    public static AffineMatrix Vector(params IEnumerable<Affine> entries)
    {
        Affine[] all = [.. entries];
        return new AffineMatrix(all.Length, 1, all);
    }

    /// <summary>A square matrix with the given diagonal.</summary>
    public static AffineMatrix Diagonal(params IEnumerable<Affine> entries)
    {
        Affine[] all = [.. entries];
        return Create(all.Length, all.Length, (row, column) => row == column ? all[row] : Affine.Zero);
    }

    /// <summary>A constant complex matrix.</summary>
    public static AffineMatrix Constant(Complex[,] values) =>
        Create(values.GetLength(0), values.GetLength(1), (row, column) => values[row, column]);

    /// <summary>A constant real matrix.</summary>
    public static AffineMatrix Constant(double[,] values) =>
        Create(values.GetLength(0), values.GetLength(1), (row, column) => values[row, column]);

    /// <summary>A constant complex column.</summary>
    public static AffineMatrix Constant(Complex[] values) => Vector(values.Select(Affine.Constant));

    /// <summary>A constant real column.</summary>
    public static AffineMatrix Constant(double[] values) => Vector(values.Select(Affine.Constant));

    /// <summary>The identity matrix.</summary>
    public static AffineMatrix Identity(int order) => Diagonal(Enumerable.Repeat(Affine.Constant(1.0), order));

    /// <summary>A matrix of zeros.</summary>
    public static AffineMatrix Zero(int rows, int columns) => Create(rows, columns, (_, _) => Affine.Zero);

    /// <summary>Matrices with the same number of columns, one below another.</summary>
    public static AffineMatrix Stack(params IEnumerable<AffineMatrix> parts) =>
        Assemble([.. parts.Select(part => new[] { part })], stretch: false);

    /// <summary>Matrices with the same number of rows, side by side.</summary>
    public static AffineMatrix Beside(params IEnumerable<AffineMatrix> parts) =>
        Assemble(
            [
                [.. parts],
            ],
            stretch: false
        );

    /// <summary>A block matrix, given row by row. A scalar 0 stands for a zero block of any size.</summary>
    public static AffineMatrix Blocks(IEnumerable<IEnumerable<AffineMatrix>> rows) =>
        Assemble([.. rows.Select(row => row.ToArray())], stretch: true);

    /// <summary>
    /// A Hermitian block matrix from its upper triangle: each row starts at its diagonal block, and the blocks below
    /// are the adjoints. A scalar 0 stands for a zero block of any size.
    /// </summary>
    public static AffineMatrix Hermitian(IEnumerable<IEnumerable<AffineMatrix>> upperRows)
    {
        AffineMatrix[][] upper = [.. upperRows.Select(row => row.ToArray())];
        var full = new AffineMatrix[upper.Length][];
        for (int row = 0; row < upper.Length; row++)
        {
            if (upper[row].Length != upper.Length - row)
            {
                throw new ArgumentException(
                    $"Block row {row} starts at the diagonal, so it needs {upper.Length - row} blocks, and it has {upper[row].Length}."
                );
            }

            full[row] = [.. full.Take(row).Select(above => above[row].Adjoint), .. upper[row]];
        }

        return Assemble(full, stretch: true);
    }

    private static AffineMatrix Assemble(AffineMatrix[][] blocks, bool stretch)
    {
        int count = blocks.Length == 0 ? 0 : blocks[0].Length;
        if (Array.Exists(blocks, row => row.Length != count))
        {
            throw new ArgumentException("Every row of a block matrix needs the same number of blocks.");
        }

        int[] heights = [.. blocks.Select(row => Array.Find(row, IsSized)?.Rows ?? 1)];
        int[] widths =
        [
            .. Enumerable.Range(0, count).Select(j => Array.Find(blocks, row => IsSized(row[j]))?[j].Columns ?? 1),
        ];
        (int rows, int columns) = (heights.Sum(), widths.Sum());
        var entries = new Affine[checked(rows * columns)];
        Array.Fill(entries, Affine.Zero);
        for (int i = 0, top = 0; i < blocks.Length; top += heights[i++])
        {
            for (int j = 0, left = 0; j < count; left += widths[j++])
            {
                AffineMatrix block = blocks[i][j];
                if (IsSized(block) && (block.Rows != heights[i] || block.Columns != widths[j]))
                {
                    throw new ArgumentException(
                        $"Block ({i}, {j}) is {block.Shape}, and its neighbours need {heights[i]}×{widths[j]}."
                    );
                }

                for (int row = 0; IsSized(block) && row < block.Rows; row++)
                {
                    Array.Copy(
                        block.Entries,
                        row * block.Columns,
                        entries,
                        ((top + row) * columns) + left,
                        block.Columns
                    );
                }
            }
        }

        return new AffineMatrix(rows, columns, entries);

        bool IsSized(AffineMatrix block) => !(stretch && block.IsPlaceholder);
    }
}

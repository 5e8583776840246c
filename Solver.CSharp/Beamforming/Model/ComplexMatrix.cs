namespace MfRisFunctional.Beamforming;

/// <summary>An immutable complex matrix.</summary>
public sealed class ComplexMatrix
{
    private readonly Complex[] entries;

    private ComplexMatrix(int rows, int columns, Complex[] entries)
    {
        Rows = rows;
        Columns = columns;
        this.entries = entries;
    }

    /// <summary>The number of rows.</summary>
    public int Rows { get; }

    /// <summary>The number of columns.</summary>
    public int Columns { get; }

    internal ReadOnlySpan<Complex> Entries => entries;

    /// <summary>An entry, counted from 0.</summary>
    public Complex this[int row, int column] => Row(row)[column];

    /// <summary>A matrix whose entries come from a function of the row and the column.</summary>
    public static ComplexMatrix Create(int rows, int columns, Func<int, int, Complex> entry)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(rows);
        ArgumentOutOfRangeException.ThrowIfNegative(columns);
        ArgumentNullException.ThrowIfNull(entry);
        var entries = new Complex[checked(rows * columns)];
        for (int row = 0; row < rows; row++)
        {
            for (int column = 0; column < columns; column++)
            {
                entries[(row * columns) + column] = entry(row, column);
            }
        }

        return new ComplexMatrix(rows, columns, entries);
    }

    /// <summary>A copy of a two-dimensional array.</summary>
    public static ComplexMatrix FromArray(Complex[,] entries)
    {
        ArgumentNullException.ThrowIfNull(entries);
        return Create(entries.GetLength(0), entries.GetLength(1), (row, column) => entries[row, column]);
    }

    /// <summary>A copy as a two-dimensional array.</summary>
    public Complex[,] ToArray()
    {
        var copy = new Complex[Rows, Columns];
        for (int row = 0; row < Rows; row++)
        {
            for (int column = 0; column < Columns; column++)
            {
                copy[row, column] = this[row, column];
            }
        }

        return copy;
    }

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"{Rows}×{Columns} complex matrix");

    internal ReadOnlySpan<Complex> Row(int row) => entries.AsSpan(row * Columns, Columns);
}

using System.Runtime.CompilerServices;

namespace MfRisFunctional.Conic;

/// <summary>Builds a sparse matrix row by row, leaving out zeros.</summary>
internal sealed class SparseRowsBuilder(int capacity = 0, int rowCapacity = 3)
{
    private readonly List<int> starts = new(rowCapacity + 1) { 0 };
    private readonly List<int> columns = new(capacity);
    private readonly List<double> values = new(capacity);

    public int RowCount => starts.Count - 1;

    [MethodImpl(Compile.Inline)]
    public void Add(int column, double value)
    {
        if (value != 0)
        {
            columns.Add(column);
            values.Add(value);
        }
    }

    public void AddEmptyRows(int count) => starts.AddRange(Enumerable.Repeat(columns.Count, count));

    /// <summary>Adds whole rows of another matrix.</summary>
    public void AddRows(SparseRows source, int first, int count)
    {
        (int from, int to) = (source.Starts[first], source.Starts[first + count]);
        for (int row = first; row < first + count; row++)
        {
            starts.Add(columns.Count + source.Starts[row + 1] - from);
        }

        columns.AddRange(source.Columns.AsSpan(from..to));
        values.AddRange(source.Values.AsSpan(from..to));
    }

    /// <summary>Adds a combination of a few consecutive rows, merging their ascending columns.</summary>
    [MethodImpl(Compile.Hot)]
    public void AddCombination(SparseRows source, int firstRow, double[] weights)
    {
        Span<int> next = stackalloc int[weights.Length];
        source.Starts.AsSpan(firstRow, weights.Length).CopyTo(next);
        for (int column = -1; column < int.MaxValue;)
        {
            (double sum, int following) = (0, int.MaxValue);
            for (int j = 0; j < next.Length; j++)
            {
                int end = source.Starts[firstRow + j + 1];
                sum += next[j] < end && source.Columns[next[j]] == column ? weights[j] * source.Values[next[j]++] : 0;
                following = next[j] < end ? Math.Min(following, source.Columns[next[j]]) : following;
            }

            Add(column, sum);
            column = following;
        }
    }

    [MethodImpl(Compile.Inline)]
    public void EndRow() => starts.Add(columns.Count);

    public SparseRows Build() => new([.. starts], [.. columns], [.. values]);
}

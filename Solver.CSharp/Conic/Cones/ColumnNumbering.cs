using System.Runtime.CompilerServices;

namespace MfRisFunctional.Conic.Cones;

/// <summary>Numbers the few columns that some entries use, at a cost that does not grow with the number of all columns.</summary>
internal sealed class ColumnNumbering(int columnCount)
{
    private readonly int[] numbers = new int[columnCount];
    private readonly List<int> used = [];

    /// <summary>Returns the distinct columns in ascending order, and writes each entry's position among them.</summary>
    [MethodImpl(Compile.Hot)]
    public int[] Renumber(ReadOnlySpan<int> columns, Span<int> positions)
    {
        used.Clear();
        foreach (int column in columns)
        {
            if (numbers[column] == 0)
            {
                numbers[column] = 1;
                used.Add(column);
            }
        }

        used.Sort();
        for (int k = 0; k < used.Count; k++)
        {
            numbers[used[k]] = k;
        }

        for (int k = 0; k < columns.Length; k++)
        {
            positions[k] = numbers[columns[k]];
        }

        foreach (int column in used)
        {
            numbers[column] = 0;
        }

        return [.. used];
    }
}

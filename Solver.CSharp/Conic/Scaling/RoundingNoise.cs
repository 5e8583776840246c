namespace MfRisFunctional.Conic.Scaling;

/// <summary>
/// Data that was computed often has 1e-17 in place of 0. Held to its own size, a row of such entries would be a real
/// constraint.
/// </summary>
internal static class RoundingNoise
{
    /// <summary>Rounding leaves no more than this share of the numbers that cancelled.</summary>
    private const double Share = 1e-14;

    /// <summary>
    /// The program without the entries that are noise beside their row's coefficients, or a cost beside its column's,
    /// both in the given units and in the solver's. There a coefficient must be noise in its column too, or else its
    /// variable may just be huge. It is null if there are none.
    /// </summary>
    public static ConicProgram? Removed(ConicProgram program, Scales scales)
    {
        ConicProgram scaled = scales.Apply(program);
        (bool[] given, bool[] own) = (Find(program, inColumnsToo: false), Find(scaled, inColumnsToo: true));
        double[] kept = [.. Entries(program).Select((entry, at) => given[at] && own[at] ? 0 : entry)];
        if (kept.SequenceEqual(Entries(program)))
        {
            return null;
        }

        (SparseRows matrix, var rows) = (program.Coefficients, new SparseRowsBuilder());
        for (int row = 0; row < matrix.RowCount; row++)
        {
            for (int at = matrix.Starts[row]; at < matrix.Starts[row + 1]; at++)
            {
                rows.Add(matrix.Columns[at], kept[at]);
            }

            rows.EndRow();
        }

        return program with
        {
            Coefficients = rows.Build(),
            Constants = kept[matrix.Values.Length..^program.ColumnCount],
            Costs = kept[^program.ColumnCount..],
        };
    }

    private static double[] Entries(ConicProgram program) =>
        [.. program.Coefficients.Values, .. program.Constants, .. program.Costs];

    /// <summary>
    /// A slack variable's coefficient is arbitrary, and so is its like in the dual. Neither sets a size.
    /// </summary>
    private static bool[] Find(ConicProgram program, bool inColumnsToo)
    {
        SparseRows matrix = program.Coefficients;
        int[] uses = SlackVariables.Uses(program);
        (double[] entries, var columnSizes) = (Entries(program), new double[program.ColumnCount]);
        var isNoise = new bool[entries.Length];
        for (int row = 0; row < matrix.RowCount; row++)
        {
            (double size, bool isBare) = (0, matrix.ColumnsOf(row).Length == 1 && program.Constants[row] == 0);
            for (int at = matrix.Starts[row]; at < matrix.Starts[row + 1]; at++)
            {
                (int column, double entry) = (matrix.Columns[at], Math.Abs(entries[at]));
                size = Math.Max(size, uses[column] > 1 ? entry : 0);
                columnSizes[column] = Math.Max(columnSizes[column], isBare ? 0 : entry);
            }

            for (int at = matrix.Starts[row]; at < matrix.Starts[row + 1]; at++)
            {
                isNoise[at] = Math.Abs(entries[at]) < Share * size;
            }

            isNoise[matrix.Values.Length + row] = Math.Abs(program.Constants[row]) < Share * size;
        }

        for (int at = 0; inColumnsToo && at < matrix.Values.Length; at++)
        {
            isNoise[at] &= Math.Abs(entries[at]) < Share * columnSizes[matrix.Columns[at]];
        }

        for (int column = 0; column < columnSizes.Length; column++)
        {
            isNoise[^(columnSizes.Length - column)] = Math.Abs(program.Costs[column]) < Share * columnSizes[column];
        }

        return isNoise;
    }
}

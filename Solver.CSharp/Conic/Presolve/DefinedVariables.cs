namespace MfRisFunctional.Conic.Presolve;

/// <summary>
/// Undoes the standard form, in which a cone holds variables of its own and an equality defines each of them. The cone
/// becomes a constraint on the defining expressions. Its other variables become free ones that stand for themselves.
/// </summary>
internal static class DefinedVariables
{
    public static Reformulation? AsConstraints(ConicProgram program)
    {
        Dictionary<int, (int Row, double Weight)> definitions = Definitions(program);
        PlacedCone[] moved = Array.FindAll(program.Variables, placed => definitions.ContainsKey(placed.Start));
        if (moved.Length == 0)
        {
            return null;
        }

        // Nothing is renumbered: a defined variable is fixed at 0, its equality is freed, and the cones' rows come
        // last.
        int[] columns = [.. moved.SelectMany(ColumnsOf)];
        HashSet<int> freed = [.. definitions.Values.Select(definition => definition.Row)];
        var rows = new SparseRowsBuilder();
        for (int row = 0; row < program.RowCount; row++)
        {
            if (freed.Contains(row))
            {
                rows.EndRow();
                continue;
            }

            rows.AddRows(program.Coefficients, row, 1);
        }

        double[] constants =
        [
            .. program.Constants.Select((constant, row) => freed.Contains(row) ? 0 : constant),
            .. columns.Select(column => AddDefinition(program, column, definitions, rows)),
        ];
        ConicProgram stated = program with
        {
            Variables = PlacedCone.Place(
                program.Variables.SelectMany(placed =>
                    definitions.ContainsKey(placed.Start)
                        ? ColumnsOf(placed)
                            .Select(column => new Cone(
                                definitions.ContainsKey(column) ? ConeKind.Zero : ConeKind.Free,
                                1
                            ))
                        : [placed.Cone]
                )
            ),
            Constraints = PlacedCone.Place(
                program
                    .Constraints.Select(placed =>
                        freed.Contains(placed.Start) ? new Cone(ConeKind.Free, 1) : placed.Cone
                    )
                    .Concat(moved.Select(placed => placed.Cone))
            ),
            Coefficients = rows.Build(),
            Constants = constants,
        };
        return new Reformulation(
            stated,
            result =>
            {
                (double[] x, double[] y) = ([.. result.Variables], [.. result.Multipliers[..program.RowCount]]);
                double[] values =
                    result.Status == SolveStatus.Unbounded ? new double[constants.Length] : [.. constants];
                stated.Coefficients.AddProduct(x, values);
                for (int k = 0, added = program.RowCount; k < columns.Length; k++, added++)
                {
                    if (definitions.TryGetValue(columns[k], out (int Row, double Weight) definition))
                    {
                        (x[columns[k]], y[definition.Row]) = (
                            values[added],
                            -result.Multipliers[added] / definition.Weight
                        );
                    }
                }

                return result with
                {
                    Variables = [.. x],
                    Multipliers = [.. y],
                };
            }
        );
    }

    private static IEnumerable<int> ColumnsOf(PlacedCone placed) =>
        Enumerable.Range(placed.Start, placed.Cone.Dimension);

    /// <summary>
    /// For the variables that cost nothing and appear in one equality alone: that row, and their weight in it. A row
    /// defines one variable at most, and a cone counts only if its first variable is defined.
    /// </summary>
    private static Dictionary<int, (int Row, double Weight)> Definitions(ConicProgram program)
    {
        SparseRows byColumn = program.Coefficients.Transpose(program.ColumnCount);
        HashSet<int> unused =
        [
            .. program.Constraints.Where(placed => placed.Cone.Kind == ConeKind.Zero).Select(placed => placed.Start),
        ];
        Dictionary<int, (int, double)> definitions = [];
        foreach (
            PlacedCone placed in program.Variables.Where(placed =>
                placed.Cone is { IsSeparable: false, IsMatrix: false }
            )
        )
        {
            for (
                int column = placed.Start;
                column < placed.End && (column == placed.Start || definitions.ContainsKey(placed.Start));
                column++
            )
            {
                if (program.Costs[column] == 0 && byColumn.ColumnsOf(column) is [int row] && unused.Remove(row))
                {
                    definitions[column] = (row, byColumn.ValuesOf(column)[0]);
                }
            }
        }

        return definitions;
    }

    /// <summary>Adds the row that a variable equals, and returns its constant.</summary>
    private static double AddDefinition(
        ConicProgram program,
        int column,
        Dictionary<int, (int Row, double Weight)> definitions,
        SparseRowsBuilder rows
    )
    {
        if (!definitions.TryGetValue(column, out (int Row, double Weight) definition))
        {
            rows.Add(column, 1);
            rows.EndRow();
            return 0;
        }

        SparseRows given = program.Coefficients;
        for (int at = given.Starts[definition.Row]; at < given.Starts[definition.Row + 1]; at++)
        {
            rows.Add(given.Columns[at], given.Columns[at] == column ? 0 : -given.Values[at] / definition.Weight);
        }

        rows.EndRow();
        return -program.Constants[definition.Row] / definition.Weight;
    }
}

namespace MfRisFunctional.Conic.Presolve;

/// <summary>
/// A new form of one constraint: its leading rows are combined, after one later row has changed places with the second.
/// </summary>
/// <param name="Constraint">The constraint's index.</param>
/// <param name="Kind">The cone that the new rows lie in.</param>
/// <param name="Leading">The square matrix that gives the new leading rows.</param>
/// <param name="Second">The row of the cone that is taken as its second.</param>
internal sealed record ConeRewrite(int Constraint, ConeKind Kind, double[][] Leading, int Second = 1);

/// <summary>A program that is equivalent to a given one, and the way back from its results.</summary>
internal sealed record Reformulation(ConicProgram Program, Func<ConicResult, ConicResult> Restore)
{
    /// <summary>What is left of coefficients that cancel is rounding, up to this share of them.</summary>
    private const double Rounding = 1e-15;

    /// <summary>The like for constants. It is less, since 1 + t and 1 − t may differ in few bits and mean it.</summary>
    private const double LastBit = 2.3e-16;

    public static Reformulation Of(ConicProgram program) => new(program, result => result);

    /// <summary>The program with some constraints rewritten, and some scalar variables in new units.</summary>
    /// <param name="program">The program.</param>
    /// <param name="rewrites">The constraints' new forms.</param>
    /// <param name="units">The new unit of each variable that gets one, by column.</param>
    public static Reformulation Rewriting(
        ConicProgram program,
        List<ConeRewrite> rewrites,
        Dictionary<int, double> units
    )
    {
        PlacedCone[] constraints = [.. program.Constraints];
        Dictionary<int, (int Row, double Weight)[]> sources = [];
        foreach ((int index, ConeKind kind, double[][] leading, int second) in rewrites)
        {
            (Cone cone, int start) = constraints[index];
            constraints[index] = new PlacedCone(cone with { Kind = kind }, start);
            sources[start + second] = [(start + 1, 1)];
            for (int i = 0; i < leading.Length; i++)
            {
                sources[start + i] = [.. leading[i].Select((weight, j) => (start + (j == 1 ? second : j), weight))];
            }
        }

        (double[] constants, double[] costs) = ([.. program.Constants], [.. program.Costs]);
        SparseRows rows = Combine(program.Coefficients, sources);
        foreach ((int row, var terms) in sources)
        {
            double sum = terms.Sum(term => term.Weight * program.Constants[term.Row]),
                size = terms.Sum(term => Math.Abs(term.Weight * program.Constants[term.Row]));
            constants[row] = Math.Abs(sum) > LastBit * size ? sum : 0;
        }

        for (int at = 0; units.Count > 0 && at < rows.Values.Length; at++)
        {
            rows.Values[at] *= units.GetValueOrDefault(rows.Columns[at], 1);
        }

        foreach ((int column, double unit) in units)
        {
            costs[column] *= unit;
        }

        return new Reformulation(
            program with
            {
                Constraints = constraints,
                Coefficients = rows,
                Constants = constants,
                Costs = costs,
            },
            result =>
                result with
                {
                    Variables =
                    [
                        .. result.Variables.Select((value, column) => value * units.GetValueOrDefault(column, 1)),
                    ],
                    Multipliers = [.. Spread(result.Multipliers.AsSpan(), sources)],
                }
        );
    }

    /// <summary>This reformulation followed by another, if the step finds one.</summary>
    public Reformulation Then(Func<ConicProgram, Reformulation?> step) =>
        step(Program) is { } next ? new Reformulation(next.Program, result => Restore(next.Restore(result))) : this;

    private static SparseRows Combine(SparseRows given, Dictionary<int, (int Row, double Weight)[]> sources)
    {
        var rows = new SparseRowsBuilder(given.Values.Length);
        foreach (int row in sources.Keys.Order())
        {
            rows.AddRows(given, rows.RowCount, row - rows.RowCount);
            SortedDictionary<int, (double Sum, double Size)> sums = [];
            foreach ((int source, double weight) in sources[row])
            {
                for (int at = given.Starts[source]; at < given.Starts[source + 1]; at++)
                {
                    (double sum, double size) = sums.GetValueOrDefault(given.Columns[at]);
                    double term = weight * given.Values[at];
                    sums[given.Columns[at]] = (sum + term, size + Math.Abs(term));
                }
            }

            foreach ((int column, (double sum, double size)) in sums)
            {
                rows.Add(column, Math.Abs(sum) > Rounding * size ? sum : 0);
            }

            rows.EndRow();
        }

        rows.AddRows(given, rows.RowCount, given.RowCount - rows.RowCount);
        return rows.Build();
    }

    /// <summary>The multipliers of the given rows: the transpose of the combination.</summary>
    private static double[] Spread(
        ReadOnlySpan<double> multipliers,
        Dictionary<int, (int Row, double Weight)[]> sources
    )
    {
        double[] given = [.. multipliers];
        foreach (int row in sources.Keys)
        {
            given[row] = 0;
        }

        foreach ((int row, var terms) in sources)
        {
            foreach ((int source, double weight) in terms)
            {
                given[source] += weight * multipliers[row];
            }
        }

        return given;
    }
}

namespace MfRisFunctional.Conic.Formats;

/// <summary>Collects a file's coefficients, constants and costs, and refuses any that is given twice.</summary>
internal sealed class ProgramEntries(Scanner scanner)
{
    /// <summary>The row of the objective, and the column of the constants.</summary>
    public const int Outer = -1;

    private readonly List<Triplet> entries = [];
    private readonly Dictionary<(int Row, int Column), int> lines = [];
    private long matrixEntries;

    /// <summary>Checks the order of one more matrix against the limits.</summary>
    public Cone Matrix(long order)
    {
        int size = scanner.CheckCount(order, "the order of a matrix", 1, SizeLimits.MatrixOrder);
        matrixEntries = scanner.CheckCount(
            matrixEntries + (order * order),
            "the number of entries in all matrices",
            0,
            SizeLimits.MatrixEntries
        );
        return new Cone(ConeKind.Symmetric, size);
    }

    public void Add(int row, int column, double value)
    {
        scanner.CheckCount(entries.Count + 1, "the number of coefficients", 0, SizeLimits.Coefficients);
        if (!lines.TryAdd((row, column), scanner.Line))
        {
            throw scanner.Error(
                $"this entry, or its mirror image, was already given on line {lines[(row, column)]}. Give each entry once."
            );
        }

        entries.Add(
            new Triplet(row, column, double.IsFinite(value) ? value : throw scanner.Error($"the value is too large."))
        );
    }

    public ConicProgram Build(IEnumerable<Cone> variables, IEnumerable<Cone> constraints, bool maximizes)
    {
        (PlacedCone[] columns, PlacedCone[] rows) = (PlacedCone.Place(variables), PlacedCone.Place(constraints));
        (double[] costs, double[] constants) = (
            new double[columns.Length == 0 ? 0 : columns[^1].End],
            new double[rows.Length == 0 ? 0 : rows[^1].End]
        );
        double sign = maximizes ? -1 : 1,
            offset = 0;
        foreach ((int row, int column, double value) in entries)
        {
            if (row == Outer)
            {
                (column == Outer ? ref offset : ref costs[column]) = sign * value;
            }
            else if (column == Outer)
            {
                constants[row] = value;
            }
        }

        entries.RemoveAll(entry => entry.Row == Outer || entry.Column == Outer);
        return new ConicProgram
        {
            Variables = columns,
            Constraints = rows,
            Coefficients = SparseRows.FromTriplets(constants.Length, costs.Length, entries),
            Constants = constants,
            Costs = costs,
            CostOffset = offset,
            Maximizes = maximizes,
        };
    }
}

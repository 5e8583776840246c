namespace MfRisFunctional.Conic.Formats;

/// <summary>
/// An entry on or above the diagonal of a real symmetric matrix, as a multiple of a cone's coordinate.
/// </summary>
internal readonly record struct RealEntry(int Row, int Column, double Weight);

/// <summary>
/// Writes cones as real semidefinite ones, since neither format knows complex matrices and SDPA knows nothing else.
/// </summary>
internal static class RealEntries
{
    public static int Order(Cone cone) =>
        cone.Kind switch
        {
            ConeKind.Hermitian => 2 * cone.Size,
            ConeKind.Zero => 2,
            ConeKind.Rotated => Math.Max(2, cone.Size - 1),
            ConeKind.NonNegative or ConeKind.NonPositive or ConeKind.SecondOrder or ConeKind.Symmetric => cone.Size,
            _ => throw NoMatrixForm(cone),
        };

    /// <summary>
    /// Where a coordinate goes: A + iB becomes [[A, −B], [B, A]], a norm cone an arrow, and an equality two
    /// inequalities.
    /// </summary>
    public static IEnumerable<RealEntry> Of(Cone cone, int coordinate) =>
        cone.Kind switch
        {
            ConeKind.Zero => [new(0, 0, 1), new(1, 1, -1)],
            ConeKind.NonNegative => [new(0, 0, 1)],
            ConeKind.NonPositive => [new(0, 0, -1)],
            ConeKind.SecondOrder => coordinate == 0 ? Diagonal(0, cone.Size, 1) : [new(0, coordinate, 1)],
            ConeKind.Rotated => coordinate == 0 ? [new(0, 0, 1)]
            : coordinate == 1 ? Diagonal(1, Order(cone), 2)
            : [new(0, coordinate - 1, 1)],
            ConeKind.Symmetric or ConeKind.Hermitian => OfMatrix(cone, cone.Entry(coordinate)),
            _ => throw NoMatrixForm(cone),
        };

    /// <summary>The terms of a row, with its constant in the column <see cref="ProgramEntries.Outer"/>.</summary>
    public static IEnumerable<(int Column, double Value)> Terms(ConicProgram program, int row)
    {
        if (program.Constants[row] != 0)
        {
            yield return (ProgramEntries.Outer, program.Constants[row]);
        }

        for (int at = program.Coefficients.Starts[row]; at < program.Coefficients.Starts[row + 1]; at++)
        {
            yield return (program.Coefficients.Columns[at], program.Coefficients.Values[at]);
        }
    }

    /// <summary>The same program with some of its variable cones stated as constraints on free variables.</summary>
    public static ConicProgram Freed(ConicProgram program, Func<Cone, bool> chosen)
    {
        PlacedCone[] moved = [.. program.Variables.Where(placed => chosen(placed.Cone))];
        int[] columns = [.. moved.SelectMany(placed => Enumerable.Range(placed.Start, placed.Cone.Dimension))];
        SparseRows rows = program.Coefficients;
        return program with
        {
            Variables = PlacedCone.Place(
                program.Variables.Select(placed =>
                    chosen(placed.Cone) ? new Cone(ConeKind.Free, placed.Cone.Dimension) : placed.Cone
                )
            ),
            Constraints = PlacedCone.Place(program.Constraints.Concat(moved).Select(placed => placed.Cone)),
            Coefficients = new SparseRows(
                [.. rows.Starts, .. Enumerable.Range(rows.Columns.Length + 1, columns.Length)],
                [.. rows.Columns, .. columns],
                [.. rows.Values, .. Enumerable.Repeat(1.0, columns.Length)]
            ),
            Constants = [.. program.Constants, .. new double[columns.Length]],
        };
    }

    private static ArgumentException NoMatrixForm(Cone cone) => new($"A cone of kind {cone.Kind} has no matrix form.");

    private static IEnumerable<RealEntry> Diagonal(int first, int end, double weight) =>
        Enumerable.Range(first, end - first).Select(i => new RealEntry(i, i, weight));

    private static RealEntry[] OfMatrix(Cone cone, MatrixEntry entry)
    {
        (int row, int column, int order) = (entry.Row, entry.Column, cone.Size);
        return !cone.IsComplex ? [new(row, column, 1)]
            : entry.Imaginary ? [new(row, order + column, -1), new(column, order + row, 1)]
            : [new(row, column, 1), new(order + row, order + column, 1)];
    }
}

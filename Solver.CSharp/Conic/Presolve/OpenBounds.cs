namespace MfRisFunctional.Conic.Presolve;

/// <summary>
/// A cone whose bound can grow without limit, as in exp(y) ≤ t with no ceiling on t, has no part in a certificate of
/// infeasibility. But the iterations take an exponential cone out of theirs only as 1 / ln(1 / gap), which is too slow.
/// </summary>
internal static class OpenBounds
{
    /// <summary>Each sweep follows a chain of bounds on bounds by one more link.</summary>
    private const int MaxSweeps = 8;

    public static bool MayApply(ConicProgram program) => ExponentialCones(program) > 0;

    /// <summary>
    /// The program without such cones, or null if none of them is exponential. Rows and variables keep their places,
    /// so a certificate of its infeasibility is one for the given program too.
    /// </summary>
    public static ConicProgram? Dropped(ConicProgram program)
    {
        SparseRows columns = program.Coefficients.Transpose(program.ColumnCount);
        ConicProgram relaxed = program;
        for (int sweep = 0; sweep < MaxSweeps && Sweep(relaxed, columns) is { } next; sweep++)
        {
            relaxed = next;
        }

        return ExponentialCones(relaxed) == ExponentialCones(program)
            ? null
            : relaxed with
            {
                BalancedConstraints = new HashSet<int>(),
                BalancedVariables = new HashSet<int>(),
            };
    }

    private static int ExponentialCones(ConicProgram program) =>
        program
            .Constraints.Concat(program.Variables)
            .Count(placed => placed.Cone.Kind is ConeKind.Exponential or ConeKind.DualExponential);

    private static ConicProgram? Sweep(ConicProgram program, SparseRows columns)
    {
        (PlacedCone[] ofRows, PlacedCone[] ofColumns) = (Owners(program.Constraints), Owners(program.Variables));
        (int Column, int Sign)[] moves =
        [
            .. from column in Enumerable.Range(0, program.VariableCount)
            from sign in new[] { 1, -1 }
            where Loosens(ofColumns[column], column, sign)
            select (column, sign),
        ];
        (int Row, int Sign)[] Changes((int Column, int Sign) move) =>
            [
                .. from at in Enumerable.Range(columns.Starts[move.Column], columns.ColumnsOf(move.Column).Length)
                where ofRows[columns.Columns[at]].Cone.Kind != ConeKind.Free
                select (columns.Columns[at], move.Sign * Math.Sign(columns.Values[at])),
            ];

        // A slack variable takes up a change of its equality in the opposite direction.
        HashSet<(int, int)> absorbed =
        [
            .. moves
                .Select(Changes)
                .Where(changes => changes is [var only] && ofRows[only.Row].Cone.Kind == ConeKind.Zero)
                .Select(changes => (changes[0].Row, -changes[0].Sign)),
        ];
        (int Column, int Sign)[] open = Array.FindAll(
            moves,
            move =>
                Changes(move)
                    .All(change => absorbed.Contains(change) || Loosens(ofRows[change.Row], change.Row, change.Sign))
        );
        HashSet<PlacedCone> rows = [.. open.SelectMany(Changes).Select(change => ofRows[change.Row])],
            variables = [.. open.Select(move => ofColumns[move.Column])];
        variables.RemoveWhere(placed => placed.Cone.Kind == ConeKind.Free);
        return rows.Count + variables.Count == 0
            ? null
            : program with
            {
                Constraints = Freed(program.Constraints, rows),
                Variables = Freed(program.Variables, variables),
            };
    }

    /// <summary>One open diagonal entry leaves the rest of a matrix in force.</summary>
    private static bool Loosens(PlacedCone placed, int at, int sign) =>
        !placed.Cone.IsMatrix && placed.Cone.Family.Loosens(placed.Cone, at - placed.Start, sign);

    private static PlacedCone[] Owners(PlacedCone[] cones) =>
        [.. cones.SelectMany(placed => Enumerable.Repeat(placed, placed.Cone.Dimension))];

    private static PlacedCone[] Freed(PlacedCone[] cones, HashSet<PlacedCone> chosen) =>
        PlacedCone.Place(
            from placed in cones
            select chosen.Contains(placed) ? new Cone(ConeKind.Free, placed.Cone.Dimension) : placed.Cone
        );
}

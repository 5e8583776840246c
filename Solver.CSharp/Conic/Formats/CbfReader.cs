namespace MfRisFunctional.Conic.Formats;

/// <summary>
/// Reads the Conic Benchmark Format, from a scanner that stands on its first keyword. The program lists the scalar
/// variables and rows first, and then the upper triangles of the matrix ones.
/// </summary>
internal sealed class CbfReader(Scanner scanner)
{
    private const int Outer = ProgramEntries.Outer;

    private readonly ProgramEntries entries = new(scanner);
    private readonly HashSet<string> seen = [];
    private readonly Side variables = new();
    private readonly Side constraints = new();
    private bool? maximizes;
    private bool inData;

    public static IReadOnlyDictionary<string, ConeKind> ConeNames { get; } =
        new Dictionary<string, ConeKind>
        {
            ["F"] = ConeKind.Free,
            ["L="] = ConeKind.Zero,
            ["L+"] = ConeKind.NonNegative,
            ["L-"] = ConeKind.NonPositive,
            ["Q"] = ConeKind.SecondOrder,
            ["QR"] = ConeKind.Rotated,
            ["EXP"] = ConeKind.Exponential,
            ["EXP*"] = ConeKind.DualExponential,
        };

    public ConicProgram Read()
    {
        do
        {
            string keyword = Scanner.Quote(scanner.Word("a keyword"));
            if (seen.Count == 0 && keyword != "VER")
            {
                throw scanner.Error($"a CBF file starts with VER, and this one starts with '{keyword}'.");
            }

            ReadSection(seen.Add(keyword) ? keyword : throw scanner.Error($"{keyword} appears for the second time."));
            scanner.RequireLineEnd();
        } while (scanner.NextLine());

        return entries.Build(
            variables.Cones,
            constraints.Cones,
            maximizes ?? throw scanner.Error($"the file has no OBJSENSE.")
        );
    }

    private void ReadSection(string keyword)
    {
        Action read = keyword switch
        {
            "VER" => ReadVersion,
            "OBJSENSE" => ReadSense,
            "VAR" => () => ReadCones(variables, "scalar variables", SizeLimits.Variables),
            "CON" => () => ReadCones(constraints, "scalar rows", SizeLimits.Rows),
            "PSDVAR" => () => ReadMatrices(variables),
            "PSDCON" => () => ReadMatrices(constraints),
            "INT" => () => RefuseAny("integer variables are not supported, and relaxing them would change the answer."),
            "POWCONES" or "POW*CONES" => () => RefuseAny("power cones are not supported."),
            "OBJBCOORD" => () => entries.Add(Outer, Outer, scanner.Number("the objective's constant")),
            "OBJACOORD" => () => ReadList(keyword, () => (Outer, Variable(), 1)),
            "ACOORD" => () => ReadList(keyword, () => (Row(), Variable(), 1)),
            "BCOORD" => () => ReadList(keyword, () => (Row(), Outer, 1)),
            "OBJFCOORD" => () => ReadList(keyword, () => VariableEntry(Outer)),
            "FCOORD" => () => ReadList(keyword, () => VariableEntry(Row())),
            "HCOORD" => () =>
                ReadList(keyword, () => ConstraintEntry(Matrix(constraints, "the matrix constraint"), Variable())),
            "DCOORD" => () =>
                ReadList(keyword, () => ConstraintEntry(Matrix(constraints, "the matrix constraint"), Outer)),
            "CHANGE" => throw scanner.Error(
                $"a sequence of programs (CHANGE) is not supported. Put each in a file of its own."
            ),
            _ when double.TryParse(keyword, System.Globalization.CultureInfo.InvariantCulture, out _) =>
                throw scanner.Error(
                    $"a keyword should follow here, so the section before has more lines than it announces."
                ),
            _ => throw scanner.Error($"'{keyword}' is not a CBF keyword."),
        };
        bool isData = keyword.EndsWith("COORD", StringComparison.Ordinal);
        if (inData && keyword is "VAR" or "CON" or "PSDVAR" or "PSDCON")
        {
            throw scanner.Error($"{keyword} must come before the coordinates.");
        }

        inData |= isData;
        scanner.RequireLineEnd();
        scanner.RequireLine($"the content of {keyword}");
        read();
    }

    private void ReadVersion()
    {
        if (scanner.Integer("the version") is (< 1 or > 4) and long version)
        {
            throw scanner.Error($"CBF version {version} is not supported: versions 1 to 4 are.");
        }
    }

    private void ReadSense() =>
        maximizes = Scanner.Quote(scanner.Word("the sense")).ToUpperInvariant() switch
        {
            "MIN" => false,
            "MAX" => true,
            string other => throw scanner.Error($"the sense must be MIN or MAX, and it is '{other}'."),
        };

    private void RefuseAny(string cause)
    {
        if (scanner.Count("the count", 0, int.MaxValue) > 0)
        {
            throw scanner.Error($"{cause}");
        }

        while (!scanner.AtLineEnd)
        {
            scanner.Integer("a count");
        }
    }

    private void ReadCones(Side side, string what, int limit)
    {
        side.Scalars = scanner.Count($"the number of {what}", 0, limit);
        int total = 0;
        Repeat(scanner.Count("the number of cones", 0, SizeLimits.Rows), "a cone", () =>
        {
            string name = Scanner.Quote(scanner.Word("the cone"));
            if (!ConeNames.TryGetValue(name, out ConeKind kind))
            {
                throw scanner.Error(
                    $"the cone '{name}' is not supported. Those supported are {string.Join(", ", ConeNames.Keys)}."
                );
            }

            int size = scanner.Count("the cone's size", 0, limit);
            if (
                kind is ConeKind.Exponential or ConeKind.DualExponential
                    ? size != 3
                    : kind == ConeKind.Rotated && size == 1
            )
            {
                throw scanner.Error($"a cone {name} cannot have the size {size}.");
            }

            side.ScalarCones.Add(new Cone(kind, size));
            total = Math.Min(total + size, int.MaxValue / 2);
        });
        if (total != side.Scalars)
        {
            throw scanner.Error($"the cones' sizes add up to {total}, and {side.Scalars} {what} were announced.");
        }
    }

    private void ReadMatrices(Side side) =>
        Repeat(scanner.Count("the number of matrices", 0, SizeLimits.Rows), "a matrix's order", () =>
            side.Matrices.Add(
                new PlacedCone(
                    entries.Matrix(scanner.Integer("a matrix's order")),
                    side.Matrices.Count == 0 ? 0 : side.Matrices[^1].End
                )
            )
        );

    private void ReadList(string keyword, Func<(int Row, int Column, double Weight)> place) =>
        Repeat(
            scanner.Count($"the number of entries of {keyword}", 0, SizeLimits.Coefficients),
            $"an entry of {keyword}",
            () =>
            {
                (int row, int column, double weight) = place();
                entries.Add(row, column, weight * scanner.Number("the value"));
            }
        );

    private void Repeat(int count, string what, Action readLine)
    {
        for (int k = 0; k < count; k++)
        {
            scanner.RequireLineEnd();
            scanner.RequireLine(what);
            readLine();
        }
    }

    private int Row() => scanner.Index("the row", 0, constraints.Scalars);

    private int Variable() => scanner.Index("the variable", 0, variables.Scalars);

    private PlacedCone Matrix(Side side, string what)
    {
        PlacedCone matrix = side.Matrices[scanner.Index(what, 0, side.Matrices.Count)];
        return matrix with { Start = side.Scalars + matrix.Start };
    }

    private (int Coordinate, bool IsDiagonal) Entry(PlacedCone matrix)
    {
        (int row, int column) = (
            scanner.Index("the entry's row", 0, matrix.Cone.Size),
            scanner.Index("the entry's column", 0, matrix.Cone.Size)
        );
        return (matrix.Start + matrix.Cone.Coordinate(Math.Min(row, column), Math.Max(row, column)), row == column);
    }

    /// <summary>An inner product of symmetric matrices counts each off-diagonal entry twice.</summary>
    private (int, int, double) VariableEntry(int row)
    {
        (int column, bool isDiagonal) = Entry(Matrix(variables, "the matrix variable"));
        return (row, column, isDiagonal ? 1 : 2);
    }

    private (int, int, double) ConstraintEntry(PlacedCone matrix, int column) => (Entry(matrix).Coordinate, column, 1);

    /// <summary>The variables, or the constraints.</summary>
    private sealed class Side
    {
        public int Scalars { get; set; }

        public List<Cone> ScalarCones { get; } = [];

        /// <summary>The matrices, placed from the end of the scalars.</summary>
        public List<PlacedCone> Matrices { get; } = [];

        public IEnumerable<Cone> Cones => ScalarCones.Concat(Matrices.Select(matrix => matrix.Cone));
    }
}

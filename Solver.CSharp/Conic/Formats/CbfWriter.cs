namespace MfRisFunctional.Conic.Formats;

/// <summary>Writes the Conic Benchmark Format. Matrix variables stay matrix variables wherever the format allows.</summary>
internal sealed class CbfWriter
{
    private const int Outer = ProgramEntries.Outer;

    private static readonly string[] DataKeywords =
    [
        "OBJFCOORD",
        "OBJACOORD",
        "FCOORD",
        "ACOORD",
        "BCOORD",
        "HCOORD",
        "DCOORD",
    ];

    private readonly ConicProgram program;
    private readonly int[] owners;

    /// <summary>For each variable cone, its number among the matrices, or the number of its first scalar.</summary>
    private readonly int[] numbers;
    private readonly Dictionary<string, List<FormattableString>> data = DataKeywords.ToDictionary(
        keyword => keyword,
        _ => new List<FormattableString>()
    );

    private CbfWriter(ConicProgram source)
    {
        // A matrix inequality in CBF can hold only scalar variables.
        int[] sourceOwners = source.ColumnOwners();
        bool nested = source
            .Constraints.Where(placed => placed.Cone.IsMatrix)
            .Any(placed =>
                source
                    .Coefficients.Columns[
                        source.Coefficients.Starts[placed.Start]..source.Coefficients.Starts[placed.End]
                    ]
                    .Any(column => source.Variables[sourceOwners[column]].Cone.IsMatrix)
            );
        program = RealEntries.Freed(source, cone => nested && cone.IsMatrix);
        (owners, numbers) = (program.ColumnOwners(), Number(program.Variables));
        for (int column = 0; column < program.ColumnCount; column++)
        {
            AddScalarTerm("OBJ", "", column, Sign * program.Costs[column]);
        }

        foreach ((PlacedCone placed, int number) in program.Constraints.Zip(Number(program.Constraints)))
        {
            for (int coordinate = 0; coordinate < placed.Cone.Dimension; coordinate++)
            {
                AddRow(placed, number, coordinate);
            }
        }
    }

    private double Sign => program.Maximizes ? -1 : 1;

    public static IEnumerable<FormattableString> Lines(ConicProgram program) => new CbfWriter(program).AllLines();

    private static int[] Number(PlacedCone[] cones)
    {
        var numbers = new int[cones.Length];
        for (int k = 0, matrices = 0, scalars = 0; k < cones.Length; k++)
        {
            numbers[k] = cones[k].Cone.IsMatrix ? matrices++ : scalars;
            scalars += cones[k].Cone.IsMatrix ? 0 : cones[k].Cone.Size;
        }

        return numbers;
    }

    private static FormattableString[] Section(string keyword, FormattableString head, List<FormattableString> lines) =>
        lines.Count == 0 ? [] : [$"", $"{keyword}", head, .. lines];

    private static IEnumerable<FormattableString> Structure(string keyword, PlacedCone[] placed)
    {
        List<FormattableString> orders =
        [
            .. placed
                .Where(item => item.Cone.IsMatrix)
                .Select(FormattableString (item) => $"{RealEntries.Order(item.Cone)}"),
        ];
        var merged = new List<Cone>();
        foreach (Cone cone in placed.Select(item => item.Cone).Where(cone => !cone.IsMatrix))
        {
            if (cone.IsSeparable && merged.Count > 0 && merged[^1].Kind == cone.Kind)
            {
                merged[^1] = cone with { Size = merged[^1].Size + cone.Size };
            }
            else
            {
                merged.Add(cone);
            }
        }

        List<FormattableString> cones =
        [
            .. merged.Select(
                FormattableString (cone) =>
                    $"{CbfReader.ConeNames.First(pair => pair.Value == cone.Kind).Key} {cone.Size}"
            ),
        ];
        return
        [
            .. Section("PSD" + keyword, $"{orders.Count}", orders),
            .. Section(keyword, $"{merged.Sum(cone => cone.Size)} {merged.Count}", cones),
        ];
    }

    private IEnumerable<FormattableString> AllLines() =>
        [
            $"VER",
            $"2",
            $"",
            $"OBJSENSE",
            $"{(program.Maximizes ? "MAX" : "MIN")}",
            .. Structure("VAR", program.Variables),
            .. Structure("CON", program.Constraints),
            .. DataKeywords[..2].SelectMany(DataSection),
            .. program.CostOffset == 0 ? [] : (FormattableString[])[$"", $"OBJBCOORD", $"{Sign * program.CostOffset}"],
            .. DataKeywords[2..].SelectMany(DataSection),
        ];

    private FormattableString[] DataSection(string keyword) =>
        Section(keyword, $"{data[keyword].Count}", data[keyword]);

    private void AddRow(PlacedCone placed, int number, int coordinate)
    {
        foreach ((int column, double value) in RealEntries.Terms(program, placed.Start + coordinate))
        {
            if (placed.Cone.IsMatrix)
            {
                string variable = column == Outer ? "" : FormattableString.Invariant($"{ScalarNumber(column)} ");
                data[column == Outer ? "DCOORD" : "HCOORD"]
                    .AddRange(
                        RealEntries
                            .Of(placed.Cone, coordinate)
                            .Select(
                                FormattableString (entry) =>
                                    $"{number} {variable}{entry.Column} {entry.Row} {entry.Weight * value}"
                            )
                    );
            }
            else if (column == Outer)
            {
                data["BCOORD"].Add($"{number + coordinate} {value}");
            }
            else
            {
                AddScalarTerm("", FormattableString.Invariant($"{number + coordinate} "), column, value);
            }
        }
    }

    /// <summary>
    /// A Hermitian variable becomes a real one whose two copies of each entry are averaged. That average is
    /// semidefinite whenever the real matrix is, so no equalities need tie the copies together.
    /// </summary>
    private void AddScalarTerm(string prefix, string row, int column, double value)
    {
        (Cone cone, int start) = program.Variables[owners[column]];
        if (value != 0 && cone.IsMatrix)
        {
            double share = value / (cone.IsComplex ? 2 : 1);
            data[prefix + "FCOORD"]
                .AddRange(
                    RealEntries
                        .Of(cone, column - start)
                        .Select(
                            FormattableString (entry) =>
                                $"{row}{numbers[owners[column]]} {entry.Column} {entry.Row} {share * entry.Weight / (entry.Row == entry.Column ? 1 : 2)}"
                        )
                );
        }
        else if (value != 0)
        {
            data[prefix + "ACOORD"].Add($"{row}{ScalarNumber(column)} {value}");
        }
    }

    private int ScalarNumber(int column) => numbers[owners[column]] + column - program.Variables[owners[column]].Start;
}

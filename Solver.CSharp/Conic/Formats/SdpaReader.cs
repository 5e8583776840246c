namespace MfRisFunctional.Conic.Formats;

/// <summary>Reads the sparse SDPA format, from a scanner that stands on the first line after the comments.</summary>
internal sealed class SdpaReader(Scanner scanner)
{
    private readonly ProgramEntries entries = new(scanner);

    public ConicProgram Read()
    {
        scanner.IgnorePunctuation();
        int variables = scanner.Count("the number of variables", 0, SizeLimits.SystemOrder);
        scanner.RequireLine("the number of blocks");
        PlacedCone[] blocks = ReadBlocks(scanner.Count("the number of blocks", 0, SizeLimits.Rows));
        for (int column = 0; column < variables; column++)
        {
            Advance("a cost");
            entries.Add(ProgramEntries.Outer, column, scanner.Number("a cost"));
        }

        if (NumberFollows())
        {
            throw scanner.Error($"there are more costs than the {variables} variables.");
        }

        while (scanner.NextLine())
        {
            ReadEntry(variables, blocks);
        }

        return entries.Build(
            [new Cone(ConeKind.Free, variables)],
            blocks.Select(block => block.Cone),
            maximizes: false
        );
    }

    private bool NumberFollows() => scanner.Rest is [(>= '0' and <= '9') or '+' or '-' or '.', ..];

    /// <summary>Moves to the header's next number. Its lists may run over several lines, and any text after a number is a label.</summary>
    private void Advance(string what)
    {
        if (
            !NumberFollows()
            && !scanner.Rest.StartsWith("nan", StringComparison.OrdinalIgnoreCase)
            && !scanner.Rest.StartsWith("inf", StringComparison.OrdinalIgnoreCase)
        )
        {
            scanner.RequireLine(what);
        }
    }

    private PlacedCone[] ReadBlocks(int count)
    {
        scanner.SkipRest();
        var blocks = new PlacedCone[count];
        for (int k = 0, diagonal = 0; k < count; k++)
        {
            Advance("a block's size");
            long size = scanner.Integer("a block's size");
            diagonal = scanner.CheckCount(
                diagonal - Math.Min(size, 0),
                "the number of rows in diagonal blocks",
                0,
                SizeLimits.Rows
            );
            blocks[k] = new PlacedCone(
                size <= 0 ? new Cone(ConeKind.NonNegative, (int)-size) : entries.Matrix(size),
                k == 0 ? 0 : blocks[k - 1].End
            );
        }

        return NumberFollows() ? throw scanner.Error($"there are more sizes than the {count} blocks.") : blocks;
    }

    private void ReadEntry(int variables, PlacedCone[] blocks)
    {
        int matrix = scanner.Index("the matrix number", 0, variables + 1);
        (Cone cone, int start) = blocks[scanner.Index("the block number", 1, blocks.Length)];
        (int row, int column) = (scanner.Index("the row", 1, cone.Size), scanner.Index("the column", 1, cone.Size));
        double value = scanner.Number("the value");
        scanner.RequireLineEnd();
        if (!cone.IsMatrix && row != column)
        {
            throw scanner.Error($"the block is diagonal, so it has no entry ({row + 1}, {column + 1}).");
        }

        int coordinate = cone.IsMatrix ? cone.Coordinate(Math.Min(row, column), Math.Max(row, column)) : row;
        entries.Add(start + coordinate, matrix == 0 ? ProgramEntries.Outer : matrix - 1, matrix == 0 ? -value : value);
    }
}

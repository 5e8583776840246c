namespace MfRisFunctional.Conic.Formats;

/// <summary>Writes the sparse SDPA format. All linear rows share the last block, which is diagonal.</summary>
internal static class SdpaWriter
{
    public static IEnumerable<FormattableString> Lines(ConicProgram source)
    {
        ConicProgram program = RealEntries.Freed(source, cone => cone.Kind != ConeKind.Free);
        if (program.Constraints.Any(placed => placed.Cone.Kind is ConeKind.Exponential or ConeKind.DualExponential))
        {
            throw new ConicInputException($"SDPA cannot express an exponential cone. Write the program as CBF.");
        }

        PlacedCone[] blocks = [.. program.Constraints.Where(placed => !placed.Cone.IsSeparable)];
        PlacedCone[] linear =
        [
            .. program.Constraints.Where(placed => placed.Cone.IsSeparable && placed.Cone.Kind != ConeKind.Free),
        ];

        // The format has no constant in its objective, so a last variable that is bounded below by it stands in.
        int extra = program.CostOffset != 0 || program.VariableCount == 0 || blocks.Length + linear.Length == 0 ? 1 : 0;
        int diagonal = linear.Sum(placed => RealEntries.Order(placed.Cone)) + extra;
        int[] sizes =
        [
            .. blocks.Select(placed => RealEntries.Order(placed.Cone)),
            .. diagonal > 0 ? [-diagonal] : Array.Empty<int>(),
        ];
        if (program.Maximizes)
        {
            yield return $"\"The objective was maximised, and is negated here.";
        }

        yield return $"{program.VariableCount + extra}";
        yield return $"{sizes.Length}";
        yield return $"{string.Join(' ', sizes.Select(size => FormattableString.Invariant($"{size}")))}";
        yield return $"{string.Join(' ', program.Costs.Concat(Enumerable.Repeat(1.0, extra)).Select(cost => FormattableString.Invariant($"{cost + 0.0}")))}";
        int offset = 0;
        foreach ((int index, PlacedCone placed) in blocks.Concat(linear).Index())
        {
            foreach (FormattableString line in Entries(program, placed, Math.Min(index, blocks.Length) + 1, offset + 1))
            {
                yield return line;
            }

            offset += placed.Cone.IsSeparable ? RealEntries.Order(placed.Cone) : 0;
        }

        if (extra > 0)
        {
            yield return $"0 {sizes.Length} {diagonal} {diagonal} {program.CostOffset}";
            yield return $"{program.VariableCount + 1} {sizes.Length} {diagonal} {diagonal} 1";
        }
    }

    private static IEnumerable<FormattableString> Entries(
        ConicProgram program,
        PlacedCone placed,
        int block,
        int corner
    ) =>
        from coordinate in Enumerable.Range(0, placed.Cone.Dimension)
        from term in RealEntries.Terms(program, placed.Start + coordinate)
        from entry in RealEntries.Of(placed.Cone, coordinate)
        let value = (term.Column == ProgramEntries.Outer ? -1 : 1) * entry.Weight * term.Value
        select (FormattableString)$"{term.Column + 1} {block} {corner + entry.Row} {corner + entry.Column} {value}";
}

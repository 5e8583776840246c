using System.Runtime.CompilerServices;

namespace MfRisFunctional.Conic.Scaling;

/// <summary>
/// The standard form writes x ≤ 1e30 as x + s = 1e30 with s ≥ 0. That constant says no more about the solution's size
/// than it did in the inequality.
/// </summary>
internal static class SlackVariables
{
    /// <summary>
    /// Marks the constants of equalities that a variable takes up, if it costs nothing and has no other use.
    /// </summary>
    public static void MarkConstants(ConicProgram program, bool[] isSlack)
    {
        if (!Array.Exists(program.Constraints, placed => placed.Cone.Kind == ConeKind.Zero))
        {
            return;
        }

        (int[] owners, int[] uses) = (program.ColumnOwners(), Uses(program));
        foreach ((_, int row) in program.Constraints.Where(placed => placed.Cone.Kind == ConeKind.Zero))
        {
            for (int at = program.Coefficients.Starts[row]; at < program.Coefficients.Starts[row + 1]; at++)
            {
                int column = program.Coefficients.Columns[at];
                double value = -program.Constants[row] / program.Coefficients.Values[at];
                isSlack[row] |= uses[column] == 1 && Admits(program.Variables[owners[column]].Cone, value);
            }
        }
    }

    /// <summary>The like in the dual: the costs of free variables that a row of their own keeps to one sign.</summary>
    public static void MarkCosts(ConicProgram program, bool[] isSlack)
    {
        int[]? owners = null;
        foreach ((Cone cone, int row) in program.Constraints)
        {
            if (cone.IsSeparable && program.Constants[row] == 0 && program.Coefficients.ColumnsOf(row) is [int column])
            {
                isSlack[column] |=
                    program.Variables[(owners ??= program.ColumnOwners())[column]].Cone.Kind == ConeKind.Free
                    && Admits(cone.Dual, program.Costs[column] / program.Coefficients.ValuesOf(row)[0]);
            }
        }
    }

    /// <summary>How many rows each column appears in, counting the objective.</summary>
    [MethodImpl(Compile.Hot)]
    public static int[] Uses(ConicProgram program)
    {
        int[] uses = Array.ConvertAll(program.Costs, cost => cost == 0 ? 0 : 1);
        foreach (int column in program.Coefficients.Columns)
        {
            uses[column]++;
        }

        return uses;
    }

    private static bool Admits(Cone cone, double value) =>
        cone.IsSeparable && cone.Family.KeepsNonNegative(cone, 0, value);
}

namespace MfRisFunctional.Conic.Presolve;

/// <summary>
/// Upper limits that linear rows put on variables that cannot be negative, as a budget does on powers.
/// </summary>
internal static class VariableRanges
{
    /// <summary>Limits pass from a budget to its powers, and from those to what they define.</summary>
    private const int Passes = 2;

    /// <summary>The limit of each column, or infinity.</summary>
    public static double[] UpperLimits(ConicProgram program)
    {
        bool[] isNonNegative = NonNegativeColumns(program);
        var limits = new double[program.ColumnCount];
        Array.Fill(limits, double.PositiveInfinity);
        for (int pass = 0; pass < Passes; pass++)
        {
            foreach ((Cone cone, int row) in program.Constraints)
            {
                // An equality holds as an inequality in both directions.
                for (int sign = -1; sign <= 1 && cone.IsSeparable; sign += 2)
                {
                    if (cone.Kind == ConeKind.Zero || cone.Family.KeepsNonNegative(cone, 0, sign))
                    {
                        Tighten(program, row, sign, isNonNegative, limits);
                    }
                }
            }
        }

        return limits;
    }

    /// <summary>
    /// In a row that is at least 0 once multiplied by a sign, no negative term can exceed all the positive ones.
    /// </summary>
    private static void Tighten(ConicProgram program, int row, int sign, bool[] isNonNegative, double[] limits)
    {
        ReadOnlySpan<int> columns = program.Coefficients.ColumnsOf(row);
        ReadOnlySpan<double> values = program.Coefficients.ValuesOf(row);
        double room = sign * program.Constants[row];
        for (int k = 0; k < columns.Length && room < double.PositiveInfinity; k++)
        {
            room +=
                !isNonNegative[columns[k]] ? double.PositiveInfinity
                : sign * values[k] > 0 ? sign * values[k] * limits[columns[k]]
                : 0;
        }

        for (int k = 0; k < columns.Length && room is > 0 and < double.PositiveInfinity; k++)
        {
            if (sign * values[k] < 0)
            {
                limits[columns[k]] = Math.Min(limits[columns[k]], room / Math.Abs(values[k]));
            }
        }
    }

    /// <summary>
    /// The scalar variables that are declared so, or that stand alone in a leading coordinate that is.
    /// </summary>
    private static bool[] NonNegativeColumns(ConicProgram program)
    {
        (var isNonNegative, var isScalar) = (new bool[program.ColumnCount], new bool[program.ColumnCount]);
        foreach ((Cone cone, int column) in program.Variables)
        {
            isScalar[column] = cone.IsSeparable;
            isNonNegative[column] = cone.IsSeparable && cone.Family.KeepsNonNegative(cone, 0, 1);
        }

        foreach ((Cone cone, int start) in program.Constraints)
        {
            for (int i = 0; i < Math.Min(2, cone.Dimension); i++)
            {
                if (program.Constants[start + i] == 0 && program.Coefficients.ColumnsOf(start + i) is [int column])
                {
                    isNonNegative[column] |=
                        isScalar[column]
                        && cone.Family.KeepsNonNegative(cone, i, program.Coefficients.ValuesOf(start + i)[0]);
                }
            }
        }

        return isNonNegative;
    }
}

using System.Runtime.CompilerServices;

namespace MfRisFunctional.Conic.Scaling;

/// <summary>The units in which a program is solved and checked.</summary>
/// <param name="Rows">What each row is multiplied by.</param>
/// <param name="Columns">The unit of each variable.</param>
/// <param name="Objective">What the objective is multiplied by.</param>
/// <param name="RayRows">
/// Row scales that make the coefficients alone of size 1, for judging a ray, which has no constants.
/// </param>
/// <param name="RayColumns">
/// The like for the columns, for judging a certificate of infeasibility, which has no costs.
/// </param>
internal sealed record Scales(double[] Rows, double[] Columns, double Objective, double[] RayRows, double[] RayColumns)
{
    /// <summary>The sizes that the entries have in these units.</summary>
    public EntrySizes Sizes { get; init; } = EntrySizes.None;

    public bool SameAs(Scales other) =>
        Objective == other.Objective
        && Rows.AsSpan().SequenceEqual(other.Rows)
        && Columns.AsSpan().SequenceEqual(other.Columns);

    [MethodImpl(Compile.Hot)]
    public ConicProgram Apply(ConicProgram program)
    {
        SparseRows matrix = program.Coefficients;
        var values = new double[matrix.Values.Length];
        (double[] constants, double[] costs) = (new double[program.RowCount], new double[program.ColumnCount]);
        for (int row = 0; row < constants.Length; row++)
        {
            constants[row] = Rows[row] * program.Constants[row];
            for (int at = matrix.Starts[row]; at < matrix.Starts[row + 1]; at++)
            {
                values[at] = Rows[row] * matrix.Values[at] * Columns[matrix.Columns[at]];
            }
        }

        for (int column = 0; column < costs.Length; column++)
        {
            costs[column] = Objective * program.Costs[column] * Columns[column];
        }

        return program with
        {
            Coefficients = new SparseRows(matrix.Starts, matrix.Columns, values),
            Constants = constants,
            Costs = costs,
        };
    }

    /// <summary>
    /// Takes variables and multipliers of the scaled program, each divided by a number, back to the given units.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public void Undo(double[] variables, double[] multipliers, double divisor)
    {
        for (int column = 0; column < variables.Length; column++)
        {
            variables[column] *= Columns[column] / divisor;
        }

        for (int row = 0; row < multipliers.Length; row++)
        {
            multipliers[row] *= Rows[row] / Objective / divisor;
        }
    }
}

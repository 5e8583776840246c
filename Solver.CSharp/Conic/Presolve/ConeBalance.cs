using MfRisFunctional.Conic.Cones;

namespace MfRisFunctional.Conic.Presolve;

/// <summary>
/// Two coordinates of a rotated or an exponential cone may be in different units: watts and 1, say. A
/// residual is measured against the larger, and the smaller is lost. This maps such cones onto themselves so that the
/// two are alike.
/// </summary>
internal static class ConeBalance
{
    /// <summary>A smaller ratio costs a few digits at most, and is left to the equilibration.</summary>
    private const double LopsidedData = 1e4;

    /// <summary>
    /// Balances the cones in which the data alone shows one coordinate to be far smaller than the other.
    /// </summary>
    public static Reformulation? FromData(ConicProgram program)
    {
        (double[]? limits, int[]? owners) = (null, null);
        (List<ConeRewrite> rewrites, Dictionary<int, double> units) = ([], []);
        for (int k = 0; k < program.Constraints.Length; k++)
        {
            (Cone cone, int start) = program.Constraints[k];
            bool isOpen = cone.Family.HasTwoUnits && !program.BalancedConstraints.Contains(k);
            for (int small = 0, second = cone.Family.SecondUnit; small <= second && isOpen; small += second)
            {
                double other = Math.Abs(program.Constants[start + second - small]);
                if (LopsidedData * Math.Abs(program.Constants[start + small]) >= other)
                {
                    continue;
                }

                Dictionary<int, double> own = [];
                limits ??= VariableRanges.UpperLimits(program);
                double needed = Needed(program, program.Constraints[k], small),
                    size = Estimate(program, start + small, needed, limits, own);
                if (size > 0 && LopsidedData * size < other)
                {
                    rewrites.Add(
                        new ConeRewrite(k, cone.Kind, cone.Family.Rebalancing(small == 0 ? other / size : size / other))
                    );
                    owners ??= program.ColumnOwners();
                    foreach (int column in own.Keys.Where(column => IsScalar(program, owners, column)))
                    {
                        units[column] = own[column];
                    }
                }
            }
        }

        return Balanced(program, rewrites, units);
    }

    /// <summary>
    /// Balances the cones in which a variable bounds the square of large constants. This is only a guess, since other
    /// variables may cancel those constants.
    /// </summary>
    public static Reformulation? ForLargeSquares(ConicProgram program)
    {
        (int[] owners, List<ConeRewrite> rewrites, Dictionary<int, double> units) = (program.ColumnOwners(), [], []);
        foreach ((int k, PlacedCone placed) in program.Constraints.Index())
        {
            ConeFamily family = placed.Cone.Family;
            for (int large = 0; large < 2 && placed.Cone.Kind == ConeKind.Rotated; large++)
            {
                double other = program.Constants[placed.Start + 1 - large],
                    size = family.NeededSize(program.Constants.AsSpan(placed.Start..placed.End), large);
                if (
                    other > 0
                    && size > LopsidedData * other
                    && program.Coefficients.ColumnsOf(placed.Start + large) is [int column]
                    && IsScalar(program, owners, column)
                )
                {
                    double ratio = large == 0 ? other / size : size / other;
                    rewrites.Add(new ConeRewrite(k, placed.Cone.Kind, family.Rebalancing(ratio)));
                    units[column] = size / Math.Abs(program.Coefficients.ValuesOf(placed.Start + large)[0]);
                    break;
                }
            }
        }

        return Balanced(program, rewrites, units);
    }

    /// <summary>
    /// The size of one of a cone's two coordinates, and the units that this gives its variables. A limit is a
    /// variable's size only if nothing holds it below: one that costs something goes no higher than it must.
    /// </summary>
    private static double Estimate(
        ConicProgram program,
        int row,
        double needed,
        double[] limits,
        Dictionary<int, double> units
    )
    {
        ReadOnlySpan<int> columns = program.Coefficients.ColumnsOf(row);
        ReadOnlySpan<double> values = program.Coefficients.ValuesOf(row);
        double constant = Math.Abs(program.Constants[row]),
            size = constant;
        for (int k = 0; k < columns.Length; k++)
        {
            // Beside a constant or a demand, the given unit is a fair guess. With neither, nothing tells the size.
            (double limit, double coefficient) = (limits[columns[k]], Math.Abs(values[k]));
            double guess = needed > constant ? needed / coefficient : 1;
            bool isGuessed =
                (constant > 0 || needed > 0) && (double.IsInfinity(limit) || program.Costs[columns[k]] > 0);
            units[columns[k]] = isGuessed ? Math.Min(limit, guess) : limit;
            size += coefficient * units[columns[k]];
        }

        return size;
    }

    /// <summary>What a coordinate must reach, if the cone's other coordinates are constants. Otherwise 0.</summary>
    private static double Needed(ConicProgram program, PlacedCone placed, int coordinate)
    {
        (SparseRows rows, (Cone cone, int start)) = (program.Coefficients, placed);
        bool isAlone = rows.Starts[placed.End] - rows.Starts[start] == rows.ColumnsOf(start + coordinate).Length;
        double size = isAlone ? cone.Family.NeededSize(program.Constants.AsSpan(start..placed.End), coordinate) : 0;
        return double.IsNormal(size) ? Math.Max(size, 0) : 0;
    }

    /// <summary>Any other variable would leave its cone in a unit of its own.</summary>
    private static bool IsScalar(ConicProgram program, int[] owners, int column) =>
        program.Variables[owners[column]].Cone.IsSeparable;

    private static Reformulation? Balanced(
        ConicProgram program,
        List<ConeRewrite> rewrites,
        Dictionary<int, double> units
    ) =>
        rewrites.Count == 0
            ? null
            : Reformulation.Rewriting(
                program with
                {
                    BalancedConstraints = program
                        .BalancedConstraints.Concat(rewrites.Select(rewrite => rewrite.Constraint))
                        .ToHashSet(),
                },
                rewrites,
                units
            );
}

using MfRisFunctional.Conic.Cones;

namespace MfRisFunctional.Conic.Presolve;

/// <summary>
/// The first two coordinates of a rotated or an exponential cone may be in different units: watts and 1, say. A
/// residual is measured against the larger, and the smaller is lost. This maps such cones onto themselves so that the
/// two are alike.
/// </summary>
internal static class ConeBalance
{
    /// <summary>A smaller ratio costs a few digits at most, and is left to the equilibration.</summary>
    private const double LopsidedData = 1e4;

    /// <summary>Once a run has stalled, a ratio this large is a likely cause.</summary>
    private const double LopsidedPoint = 1e2;

    /// <summary>
    /// Balances the cones in which the data alone shows one coordinate to be far smaller than the other.
    /// </summary>
    public static Reformulation? FromData(ConicProgram program)
    {
        double[]? limits = null;
        (List<ConeRewrite> rewrites, Dictionary<int, double> units) = ([], []);
        for (int k = 0; k < program.Constraints.Length; k++)
        {
            (Cone cone, int start) = program.Constraints[k];
            bool isOpen = cone.Family.HasTwoUnits && !program.BalancedConstraints.Contains(k);
            for (int small = 0; small < 2 && isOpen; small++)
            {
                double other = Math.Abs(program.Constants[start + 1 - small]);
                if (LopsidedData * Math.Abs(program.Constants[start + small]) >= other)
                {
                    continue;
                }

                double size = LargestSize(program, start + small, limits ??= VariableRanges.UpperLimits(program));
                if (size > 0 && LopsidedData * size < other)
                {
                    rewrites.Add(
                        new ConeRewrite(k, cone.Kind, cone.Family.Rebalancing(small == 0 ? other / size : size / other))
                    );
                    foreach (int column in program.Coefficients.ColumnsOf(start + small))
                    {
                        units[column] = double.IsFinite(limits[column]) ? limits[column] : 1;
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
            for (int large = 0; large < 2 && family.HasTwoUnits; large++)
            {
                double other = program.Constants[placed.Start + 1 - large],
                    size = family.NeededSize(other, program.Constants.AsSpan((placed.Start + 2)..placed.End));
                if (
                    other > 0
                    && size > LopsidedData * other
                    && program.Coefficients.ColumnsOf(placed.Start + large) is [int column]
                    && program.Variables[owners[column]].Cone.IsSeparable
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

    /// <summary>Balances the cones that are lopsided at a point, in the given units or after some row scales.</summary>
    public static Reformulation? AtPoint(ConicProgram program, ReadOnlySpan<double> point, double[]? rowScales = null)
    {
        double[] x = program.Factored.Extend(program.Variables, point);
        (int[] owners, List<ConeRewrite> rewrites, Dictionary<int, double> units) = (program.ColumnOwners(), [], []);
        bool anyLopsided = false;
        for (int k = 0; k < program.Constraints.Length; k++)
        {
            (Cone cone, int start) = program.Constraints[k];
            double ratio = cone.Family.HasTwoUnits ? SizeAt(program, start + 1, x) / SizeAt(program, start, x) : 0;
            if (!double.IsNormal(ratio))
            {
                continue;
            }

            double scaled = rowScales is null ? ratio : ratio * rowScales[start + 1] / rowScales[start];
            anyLopsided |= Math.Max(scaled, 1 / scaled) > LopsidedPoint;
            rewrites.Add(new ConeRewrite(k, cone.Kind, cone.Family.Rebalancing(ratio)));
            for (int row = start; row < start + 2; row++)
            {
                if (
                    program.Coefficients.ColumnsOf(row) is [int column]
                    && program.Variables[owners[column]].Cone.IsSeparable
                )
                {
                    units[column] = SizeAt(program, row, x) / Math.Abs(program.Coefficients.ValuesOf(row)[0]);
                }
            }
        }

        return anyLopsided ? Balanced(program, rewrites, units) : null;
    }

    /// <summary>
    /// The most that a row's terms can add up to. Beside a constant, a variable with no limit is taken in its given
    /// unit. With no constant, nothing tells its size.
    /// </summary>
    private static double LargestSize(ConicProgram program, int row, double[] limits)
    {
        double size = Math.Abs(program.Constants[row]);
        for (int at = program.Coefficients.Starts[row]; at < program.Coefficients.Starts[row + 1]; at++)
        {
            double limit = limits[program.Coefficients.Columns[at]];
            size +=
                Math.Abs(program.Coefficients.Values[at])
                * (double.IsFinite(limit) || program.Constants[row] == 0 ? limit : 1);
        }

        return size;
    }

    private static double SizeAt(ConicProgram program, int row, double[] x)
    {
        double size = Math.Abs(program.Constants[row]);
        for (int at = program.Coefficients.Starts[row]; at < program.Coefficients.Starts[row + 1]; at++)
        {
            size += Math.Abs(program.Coefficients.Values[at] * x[program.Coefficients.Columns[at]]);
        }

        return size;
    }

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

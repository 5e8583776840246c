using System.Numerics;
using static MfRisFunctional.Conic.Tests.Support;

namespace MfRisFunctional.Conic.Tests;

/// <summary>
/// Rechecks a result of a well-scaled program from the definitions, with none of the solver's own checking.
/// </summary>
internal static class Audit
{
    private const double Slack = 1e-6;

    public static void Optimum(ConicProgram program, ConicResult result)
    {
        AssertPrimal(program, result, 1);
        AssertDual(program, result, 1);
        AssertClose(program.Sign * result.Objective, Dot(program.Costs, result.Variables));
        AssertClose(program.Sign * result.Objective, -Dot(program.Constants, result.Multipliers));
    }

    public static void Infeasibility(ConicProgram program, ConicResult result)
    {
        Assert.Equal(SolveStatus.Infeasible, result.Status);
        AssertDual(program, result, 0);
        AssertClose(-1, Dot(program.Constants, result.Multipliers));
    }

    public static void Ray(ConicProgram program, ConicResult result)
    {
        Assert.Equal(SolveStatus.Unbounded, result.Status);
        AssertPrimal(program, result, 0);
        AssertClose(-1, Dot(program.Costs, result.Variables));
    }

    private static double Dot(IEnumerable<double> a, IEnumerable<double> b) => a.Zip(b, (x, y) => x * y).Sum();

    private static double[] Affine(
        SparseRows matrix,
        double sign,
        IReadOnlyList<double> point,
        double weight,
        double[] constants
    ) =>
        [
            .. constants.Select(
                (constant, row) =>
                    (weight * constant)
                    + (
                        sign
                        * Dot(matrix.ValuesOf(row).ToArray(), matrix.ColumnsOf(row).ToArray().Select(k => point[k]))
                    )
            ),
        ];

    private static void AssertPrimal(ConicProgram program, ConicResult result, double weight)
    {
        AssertInside(program.Variables, [.. result.Variables], dual: false);
        AssertInside(
            program.Constraints,
            Affine(program.Coefficients, 1, result.Variables, weight, program.Constants),
            dual: false
        );
    }

    private static void AssertDual(ConicProgram program, ConicResult result, double weight)
    {
        AssertInside(program.Constraints, [.. result.Multipliers], dual: true);
        AssertInside(
            program.Variables,
            Affine(program.Coefficients.Transpose(program.ColumnCount), -1, result.Multipliers, weight, program.Costs),
            dual: true
        );
    }

    private static void AssertInside(PlacedCone[] cones, double[] point, bool dual) => Assert.All(cones, placed =>
        {
            double[] x = point[placed.Start..placed.End];
            Cone cone = dual ? placed.Cone.Dual : placed.Cone;
            Assert.True(
                cone.Kind switch
                {
                    ConeKind.Free => double.IsFinite(x[0]),
                    ConeKind.Zero => Math.Abs(x[0]) <= Slack,
                    ConeKind.NonNegative => x[0] >= -Slack,
                    ConeKind.NonPositive => x[0] <= Slack,
                    ConeKind.SecondOrder => Math.Sqrt(Dot(x[1..], x[1..])) <= x[0] + Slack,
                    ConeKind.Rotated => x[0] >= -Slack
                        && x[1] >= -Slack
                        && Dot(x[2..], x[2..]) <= 2 * (x[0] + Slack) * (x[1] + Slack),
                    ConeKind.Exponential => x[1] > -Slack
                        && (x[1] + Slack) * Math.Exp((x[2] - Slack) / (x[1] + Slack)) <= x[0] + (2 * Slack),
                    ConeKind.DualExponential => x[2] < Slack
                        && (Slack - x[2]) * Math.Exp(((x[1] + Slack) / (x[2] - Slack)) - 1) <= x[0] + (2 * Slack),
                    _ => Spectrum(Unpack(cone, x, dual ? 0.5 : 1))[0] >= -Slack,
                }
            );
        });

    private static Complex[,] Unpack(Cone cone, double[] x, double offDiagonal) =>
        Solution.Tabulate(cone.Size, cone.Size, (i, j) =>
        {
            int at = cone.Coordinate(Math.Min(i, j), Math.Max(i, j));
            return i == j ? x[at] : offDiagonal * new Complex(x[at], cone.IsComplex ? Math.Sign(j - i) * x[at + 1] : 0);
        });
}

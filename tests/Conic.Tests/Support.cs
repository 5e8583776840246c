using System.Numerics;
using MfRisFunctional.Conic.LinearAlgebra;

namespace MfRisFunctional.Conic.Tests;

internal static class Support
{
    /// <summary>Every set of kernels that this processor can run.</summary>
    public static InstructionSet[] InstructionSets { get; } =
    [.. Enum.GetValues<InstructionSet>().Where(set => set <= Kernels.Best)];

    public static double Symmetric(this Random random) => (2 * random.NextDouble()) - 1;

    public static Complex[] Vector(this Random random, int length) =>
        [.. Enumerable.Range(0, length).Select(_ => new Complex(random.Symmetric(), random.Symmetric()))];

    public static Complex[,] Matrix(this Random random, int rows, int columns, bool complex = true) =>
        Solution.Tabulate(rows, columns, (_, _) => new Complex(random.Symmetric(), complex ? random.Symmetric() : 0));

    public static Complex[,] Hermitian(this Random random, int order, bool complex = true)
    {
        Complex[,] half = random.Matrix(order, order, complex);
        return Solution.Tabulate(order, order, (i, j) => half[i, j] + Complex.Conjugate(half[j, i]));
    }

    public static Complex[,] PositiveDefinite(this Random random, int order, bool complex = true)
    {
        Complex[,] factor = random.Matrix(order + 2, order, complex);
        return Times(Adjoint(factor), factor);
    }

    public static Complex[,] Adjoint(Complex[,] a) =>
        Solution.Tabulate(a.GetLength(1), a.GetLength(0), (i, j) => Complex.Conjugate(a[j, i]));

    public static Complex[,] Times(Complex[,] a, Complex[,] b) =>
        Solution.Tabulate(
            a.GetLength(0),
            b.GetLength(1),
            (i, j) =>
            {
                Complex sum = Complex.Zero;
                for (int k = 0; k < a.GetLength(1); k++)
                {
                    sum += a[i, k] * b[k, j];
                }

                return sum;
            }
        );

    /// <summary>Eigenvalues in ascending order, by Math.NET.</summary>
    public static double[] Spectrum(Complex[,] hermitian) =>
        [
            .. MathNet
                .Numerics.LinearAlgebra.Matrix<Complex>.Build.DenseOfArray(hermitian)
                .Evd(MathNet.Numerics.LinearAlgebra.Symmetricity.Hermitian)
                .EigenValues.Select(value => value.Real)
                .Order(),
        ];

    public static void AssertClose(double expected, double actual, double tolerance = 1e-6, string context = "") =>
        Assert.True(
            double.IsFinite(expected) && Math.Abs(expected - actual) <= tolerance * Math.Max(1, Math.Abs(expected)),
            $"Expected {expected}, got {actual}. {context}"
        );

    public static void AssertClose(Complex[,] expected, Complex[,] actual, double tolerance)
    {
        Assert.Equal((expected.GetLength(0), expected.GetLength(1)), (actual.GetLength(0), actual.GetLength(1)));
        double error = expected
            .Cast<Complex>()
            .Zip(actual.Cast<Complex>(), (a, b) => (a - b).Magnitude)
            .Aggregate(0.0, Math.Max);
        Assert.True(
            error <= tolerance,
            $"Two {expected.GetLength(0)}×{expected.GetLength(1)} matrices differ by {error}."
        );
    }

    /// <summary>
    /// The strict rule: the status is optimal, and the error is relative to the optimum however small that is.
    /// </summary>
    public static void AssertOptimal(
        double expected,
        ConicResult result,
        double tolerance = 1e-6,
        string context = ""
    ) =>
        Assert.True(
            result.Status == SolveStatus.Optimal
                && Math.Abs(result.Objective - expected) <= tolerance * Math.Abs(expected),
            $"Expected {expected}, got {result}. {context}"
        );

    public static void AssertSolved(double expected, ConicResult result, double tolerance = 1e-6, string context = "")
    {
        Assert.True(result.Status == SolveStatus.Optimal, $"{result}. {context}");
        AssertClose(expected, result.Objective, tolerance, context);
    }

    /// <summary>For programs with no interior, on which near-optimal is a fair answer too.</summary>
    public static void AssertNearlySolved(
        double expected,
        ConicResult result,
        double tolerance = 1e-6,
        string context = ""
    )
    {
        Assert.True(result.IsSolved, $"{result}. {context}");
        AssertClose(expected, result.Objective, tolerance, context);
    }
}

using System.Numerics;
using MfRisFunctional.Conic.LinearAlgebra;
using static MfRisFunctional.Conic.Tests.Support;

namespace MfRisFunctional.Conic.Tests;

/// <summary>
/// Each kernel against plain loops or Math.NET, for every instruction set and every kind of ragged edge.
/// </summary>
public class KernelTests
{
    private static readonly int[] Orders = [1, 2, 3, 4, 5, 7, 8, 9, 13, 16, 17, 26, 34, 49, 64, 101];

    public static IEnumerable<object[]> Variants =>
        InstructionSets.SelectMany(set => new object[][] { [(int)set, false], [(int)set, true] });

    [Theory]
    [MemberData(nameof(Variants))]
    public void ProductsMatchPlainLoops(int lanes, bool complex)
    {
        using var bench = new Bench(lanes, complex);
        for (int trial = 0; trial < 40; trial++)
        {
            (int rows, int depth, int columns) = (
                bench.Random.Next(1, 20),
                trial % 10 == 0 ? 700 : bench.Random.Next(1, 20),
                bench.Random.Next(1, 70)
            );
            (Complex[,] a, Complex[,] b) = (
                bench.Random.Matrix(rows, depth, complex),
                bench.Random.Matrix(depth, columns, complex)
            );
            Matrix result = bench.Load(bench.Random.Matrix(rows, columns, complex));
            bench.Kernels.Multiply(result, bench.Load(a), bench.Load(b), 3);
            bench.Kernels.Multiply(result, bench.Load(Adjoint(a)).Adjoint, bench.Load(b), -2, Product.Accumulate);
            AssertClose(Times(a, b), Bench.Read(result), 1e-11);
        }
    }

    [Theory]
    [MemberData(nameof(Variants))]
    public void CholeskyFactorsAndInverts(int lanes, bool complex)
    {
        using var bench = new Bench(lanes, complex);
        foreach (int order in Orders)
        {
            Complex[,] a = bench.Random.PositiveDefinite(order, complex);
            Matrix factor = bench.Load(a);
            Assert.True(bench.Kernels.Cholesky(factor));
            Complex[,] all = Bench.Read(factor),
                upper = Solution.Tabulate(order, order, (i, j) => i <= j ? all[i, j] : 0);
            AssertClose(a, Times(Adjoint(upper), upper), 1e-11);
            bench.Kernels.InvertFromCholesky(factor, bench.Load(a));
            AssertClose(Solution.Tabulate(order, order, (i, j) => i == j ? 1 : 0), Times(a, Bench.Read(factor)), 1e-9);
        }
    }

    /// <summary>A band with a border leaves whole tiles of the factor empty, and those are skipped.</summary>
    [Theory]
    [MemberData(nameof(Variants))]
    public void CholeskyOfABorderedBandReproducesTheMatrix(int lanes, bool complex)
    {
        const int Order = 301;
        using var bench = new Bench(lanes, complex);
        Complex[,] full = bench.Random.Hermitian(Order, complex);
        Complex[,] a = Solution.Tabulate(Order, Order, (i, j) =>
            i == j ? Order
            : Math.Abs(i - j) < 20 || Math.Max(i, j) > 290 ? full[i, j]
            : 0
        );
        Matrix factor = bench.Load(a);
        Assert.True(bench.Kernels.Cholesky(factor));
        (Complex[,] entries, Complex[,] probe) = (Bench.Read(factor), bench.Random.Matrix(Order, 2));
        Complex[,] upper = Solution.Tabulate(Order, Order, (i, j) => i <= j ? entries[i, j] : 0);
        AssertClose(Times(a, probe), Times(Adjoint(upper), Times(upper, probe)), 1e-10);
    }

    [Theory]
    [MemberData(nameof(Variants))]
    public void CholeskySucceedsJustAboveMathNetsLeastEigenvalue(int lanes, bool complex)
    {
        using var bench = new Bench(lanes, complex);
        foreach (int order in Orders[..^2])
        {
            Complex[,] a = bench.Random.Hermitian(order, complex);
            double[] expected = Spectrum(a);
            foreach (double margin in new[] { -1e-9, 1e-9 })
            {
                Matrix shifted = bench.Load(
                    Solution.Tabulate(order, order, (i, j) => a[i, j] + (i == j ? margin - expected[0] : 0))
                );
                Assert.Equal(margin > 0, bench.Kernels.Cholesky(shifted));
            }
        }
    }

    [Theory]
    [MemberData(nameof(Variants))]
    public void SolvesLeaveNoResidual(int lanes, bool byLu)
    {
        using var bench = new Bench(lanes, complex: false);
        foreach (int order in Orders.Append(150))
        {
            Complex[,] a = byLu
                ? bench.Random.Matrix(order, order, false)
                : bench.Random.PositiveDefinite(order, false);
            Complex[,] b = bench.Random.Matrix(1, order, false);
            (Matrix factors, Matrix x, int[] exchanges) = (bench.Load(a), bench.Load(b), new int[order]);
            Assert.True(byLu ? bench.Kernels.FactorLu(factors, exchanges, 0) : bench.Kernels.Cholesky(factors));
            if (byLu)
            {
                bench.Kernels.SolveLu(factors, exchanges, x.RowPart(0, 0));
            }
            else
            {
                bench.Kernels.SolveCholesky(factors, x.RowPart(0, 0));
            }

            AssertClose(b, Times(Bench.Read(x), Adjoint(a)), 1e-9);
        }
    }

    [Theory]
    [MemberData(nameof(Variants))]
    public void AdjointsMatchPlainLoops(int lanes, bool complex)
    {
        using var bench = new Bench(lanes, complex);
        foreach (int order in Orders)
        {
            Complex[,] a = bench.Random.Matrix(order, order, complex),
                wide = bench.Random.Matrix(5, order, complex);
            (Matrix sum, Matrix tall) = (bench.Load(a), bench.Load(new Complex[order, 5]));
            bench.Kernels.AddAdjoint(sum, sum, 0.5);
            bench.Kernels.Adjoint(tall, bench.Load(wide));
            AssertClose(
                Solution.Tabulate(order, order, (i, j) => (a[i, j] + Complex.Conjugate(a[j, i])) / 2),
                Bench.Read(sum),
                0
            );
            AssertClose(Adjoint(wide), Bench.Read(tall), 0);
        }
    }

    private sealed class Bench(int lanes, bool complex) : IDisposable
    {
        private readonly Workspace workspace = new((InstructionSet)lanes, 1);

        public Random Random { get; } = new(lanes);

        public Kernels Kernels => workspace.Kernels;

        public Arena Arena => workspace.Arena;

        public static Complex[,] Read(Matrix matrix) =>
            Solution.Tabulate(matrix.Rows, matrix.Columns, (i, j) =>
                new Complex(matrix[i, j], matrix.IsComplex ? matrix.Imaginary(i, j) : 0)
            );

        public Matrix Load(Complex[,] values)
        {
            Matrix matrix = Arena.Matrix(values.GetLength(0), values.GetLength(1), complex, lanes);
            for (int at = 0; at < values.Length; at++)
            {
                // In a real matrix the two parts are one place, so the real part goes last.
                (int i, int j) = Math.DivRem(at, matrix.Columns);
                matrix.Imaginary(i, j) = values[i, j].Imaginary;
                matrix[i, j] = values[i, j].Real;
            }

            return matrix;
        }

        public void Dispose() => workspace.Dispose();
    }
}

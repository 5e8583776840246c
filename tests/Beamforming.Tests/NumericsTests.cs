using MathNet.Numerics.LinearAlgebra;

namespace MfRisFunctional.Beamforming.Tests;

public class NumericsTests
{
    private static Matrix<Complex> Dense(Complex[][] rows) => Matrix<Complex>.Build.DenseOfRowArrays(rows);

    [Fact]
    public void ProductsMatchMathNetAtEveryWidth()
    {
        var random = new SeededRandom(1);
        for (int width = 1; width <= 15; width++)
        {
            Complex[][] Any(int rows, int columns) => Jagged.Create(rows, columns, (_, _) => random.Gaussian());
            (Complex[][] left, Complex[][] right, Complex[][] target) = (Any(3, 5), Any(5, width), Any(3, width));
            Matrices.Multiply(target, left, right);
            Matrices.AddProduct(target, left, right, Conjugated.Left, 2);
            Matrices.AddProduct(target, left, right, Conjugated.Right, -3);
            Matrix<Complex> expected =
                (Dense(left) * Dense(right))
                + (2 * Dense(left).Conjugate() * Dense(right))
                - (3 * Dense(left) * Dense(right).Conjugate());
            Assert.InRange((expected - Dense(target)).FrobeniusNorm(), 0, 1e-13);
        }
    }

    // Full and deficient ranks, repeated eigenvalues, zero columns, and scales near the ends of the range.
    [Fact]
    public void SpectraRebuildTheirMatrices()
    {
        var random = new SeededRandom(2);
        for (int trial = 0; trial < 300; trial++)
        {
            (int order, int count, double scale) = (
                1 + (trial % 11),
                1 + (trial % 13),
                Math.Pow(10, 70 * ((trial % 5) - 2))
            );
            Complex[][] columns = Jagged.Create(count, order, (column, row) => trial % 7 == 0 ? (column == row ? 1 : 0)
                : trial % 7 == 1 && row % 2 == 0 ? 0
                : random.Gaussian() * Math.Pow(1e-3, trial % 3 == 0 ? column : 0));
            static double Weight(int column) => column % 3 == 0 ? 1 : -1;
            Spectrum spectrum = Spectrum.OfOuterProducts(columns, column => scale * Weight(column));
            static Matrix<Complex> Sum(Complex[][] vectors, Func<int, double> weight) =>
                Dense(vectors).Transpose()
                * Matrix<Complex>.Build.DenseDiagonal(vectors.Length, vectors.Length, index => weight(index))
                * Dense(vectors).Conjugate();
            Matrix<Complex> matrix = Sum(columns, Weight);
            Assert.Equal(spectrum.Values.Order(), spectrum.Values);
            Assert.InRange(
                (Sum(spectrum.Directions, _ => 1) - Matrix<Complex>.Build.DenseIdentity(order)).FrobeniusNorm(),
                0,
                1e-13
            );
            Assert.InRange(
                (Sum(spectrum.Directions, index => spectrum.Values[index] / scale) - matrix).FrobeniusNorm(),
                0,
                1e-13 * matrix.FrobeniusNorm()
            );
        }
    }

    [Fact]
    public void AFailedLineSearchIsNotConvergence()
    {
        DescentEnd Minimise(double gradientSign, double bar = double.PositiveInfinity) =>
            new QuasiNewton(1).Minimise(
                (at, gradient) =>
                {
                    gradient[0] = gradientSign * 4 * Math.Pow(at[0] - 1, 3);
                    return Math.Pow(at[0] - 1, 4);
                },
                1,
                new Effort(50, 1e-9, bar),
                default
            );
        Assert.Equal(DescentEnd.Converged, Minimise(1));
        Assert.Equal(DescentEnd.LineSearchFailed, Minimise(-1));
        Assert.Equal(DescentEnd.Outpaced, Minimise(1, bar: -1));
    }
}

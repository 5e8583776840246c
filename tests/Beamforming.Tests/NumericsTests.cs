using MathNet.Numerics.LinearAlgebra;

namespace MfRisFunctional.Beamforming.Tests;

public class NumericsTests
{
    private static Matrix<Complex> Dense(Complex[][] rows) => Matrix<Complex>.Build.DenseOfRowArrays(rows);

    [Fact]
    public void ProductsMatchMathNetAtEveryShape()
    {
        var random = new SeededRandom(1);
        foreach ((int height, int width) in Enumerable.Range(0, 14 * 19).Select(at => (1 + (at % 14), 1 + (at / 14))))
        {
            Complex[][] Any(int rows, int columns) => Jagged.Create(rows, columns, (_, _) => random.Gaussian());
            Complex[][] left = Any(height, 5),
                right = Any(5, width),
                target = Any(height, width);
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
    public void UpdatesMatchPlainArithmeticAtEveryLength()
    {
        var random = new SeededRandom(3);
        for (int length = 0; length <= 40; length++)
        {
            Complex[][] any = Jagged.Create(3, length, (_, _) => random.Gaussian());
            (Complex[] left, Complex[] right, Complex[] target) = (any[0], any[1], [.. any[2]]);
            (Complex factor, double[] powers) = (random.Gaussian(), new double[length]);
            Vectors.Powers(powers, left);
            Vectors.Multiply(powers, powers, powers);
            Vectors.AddScaled(powers, 2, powers);
            Vectors.Multiply(target, powers, target);
            Vectors.AddScaled(target, factor, left);
            Vectors.AddConjugate(target, factor, right);
            Vectors.AddConjugateProducts(target, left, right);
            Vectors.Multiply(target, target, right);
            Complex[] expected =
            [
                .. left.Zip(right, any[2])
                    .Select(entry =>
                    {
                        (Complex a, Complex b, Complex start) = entry;
                        return b
                            * ((3 * a.Power() * a.Power() * start) + (factor * a) + ((factor + a) * b.Conjugate()));
                    }),
            ];
            Assert.Equal(expected, target, (wanted, got) => (wanted - got).Magnitude < 1e-11);
            Assert.Equal(left.Sum(entry => entry.Power()), Vectors.Power(left), 1e-12);
        }
    }

    // Equal and graded powers, more beams than antennas, and a wanted beam that is faint or along one axis.
    [Fact]
    public void SpectraFromTheBeamsAxesRebuildTheirMatrices()
    {
        var random = new SeededRandom(4);
        for (int trial = 0; trial < 400; trial++)
        {
            (int order, int count) = (1 + (trial % 11), 1 + (trial % 13));
            double scale = Math.Pow(10, 30 * ((trial % 5) - 2)),
                inverse = Math.Pow(10, (6 * random.Uniform()) - 3);
            Complex Entry(int beam, int row) =>
                trial % 7 == 0 ? (beam % order == row ? 1 : 0)
                : trial % 7 == 1 && beam > 0 && row % 2 == 0 ? 0
                : random.Gaussian() * Math.Pow(1e-2, trial % 3 == 0 ? count - 1 - beam : 0);
            Complex[][] beams = Jagged.Create(count, order, (beam, row) => scale * Entry(beam, row));
            BeamSpan span = BeamSpan.Of(beams);
            var axes = new BeamAxes(span);
            axes.Update(1e-10);
            var spectrum = new FormSpectrum(span.Rank, count, 0, 1);
            spectrum.Begin(new Frame([], span, [], []) { Axes = axes }, inverse, 1e-10);
            spectrum.Reweigh(inverse, 1e-10);
            Assert.Same(axes.Directions, spectrum.Basis);

            Matrix<Complex> directions = Dense(spectrum.Directions) * Dense(spectrum.Basis);
            static Matrix<Complex> Sum(Matrix<Complex> vectors, double[] weights) =>
                vectors.Transpose()
                * Matrix<Complex>.Build.DenseOfDiagonalArray([.. weights.Select(weight => (Complex)weight)])
                * vectors.Conjugate();
            Matrix<Complex> matrix = Sum(Dense(beams), spectrum.BeamWeights),
                gram = Dense(spectrum.Directions) * Dense(spectrum.Directions).ConjugateTranspose();
            Assert.InRange((gram - Matrix<Complex>.Build.DenseIdentity(span.Rank)).FrobeniusNorm(), 0, 1e-9);
            Assert.InRange(
                (Sum(directions, spectrum.Values) - matrix).FrobeniusNorm(),
                0,
                1e-11 * (1 + inverse) * Jagged.Power(beams)
            );
        }
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(3, 7)]
    [InlineData(6, 6)]
    [InlineData(9, 4)]
    public void ARootTimesItsAdjointIsTheInverse(int length, int count)
    {
        var random = new SeededRandom(5);
        Complex[][] Any() => Jagged.Create(count, length, (_, _) => 3 * random.Gaussian());
        (Complex[][] vectors, Complex[][] rows) = (Any(), Any());
        Matrix<Complex> matrix =
                Matrix<Complex>.Build.DenseIdentity(length) + (Dense(vectors).Transpose() * Dense(vectors).Conjugate()),
            expected = matrix.Solve(Dense(rows).Transpose()).Transpose();
        var root = new InverseRoot(length, count);
        root.Update(vectors);
        root.ApplyAdjoint(rows);
        root.Apply(rows);
        Assert.InRange((expected - Dense(rows)).FrobeniusNorm(), 0, 1e-12);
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

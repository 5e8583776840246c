using System.Numerics;
using static MfRisFunctional.Conic.Tests.Support;

namespace MfRisFunctional.Conic.Tests;

/// <summary>Small models whose optima and dual values are known in closed form.</summary>
public class ModelTests
{
    [Fact]
    public void LinearProgramHasItsVertexAndShadowPrices()
    {
        var model = new Model();
        (Affine x, Affine y) = (model.NonNegative(), model.NonNegative());
        Constraint<double> first = model.AtMost(x + (2 * y), 14),
            second = model.AtLeast(18, (3 * x) + (2 * y)),
            idle = model.AtMost(x, 100);
        model.Maximize((3 * x) + (4 * y) + 1);
        Solution solution = model.Solve();
        AssertSolved(31, solution.Result);
        AssertClose(2, solution.Value(x));
        AssertClose(6, solution.Value(y));
        AssertClose(1.5, solution.Dual(first));
        AssertClose(0.5, solution.Dual(second));
        AssertClose(0, solution.Dual(idle));
    }

    [Theory]
    [InlineData(1, true)]
    [InlineData(2, false)]
    [InlineData(2, true)]
    [InlineData(5, false)]
    [InlineData(9, true)]
    public void DualOfALowerBoundOnAMatrixIsItsCost(int order, bool complex)
    {
        var random = new Random(order);
        (Complex[,] cost, Complex[,] bound) = (
            random.PositiveDefinite(order, complex),
            random.Hermitian(order, complex)
        );
        var model = new Model();
        AffineMatrix x = complex ? model.HermitianMatrix(order) : model.SymmetricMatrix(order);
        Constraint<Complex[,]> lower = model.Psd(x, bound);
        model.Minimize(AffineMatrix.TraceOfProduct(cost, x).Real);
        Solution solution = model.Solve();
        AssertClose(bound, solution.MatrixValue(x), 1e-5);
        AssertClose(cost, solution.Dual(lower), 1e-6);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(33)]
    public void MatrixVariableOfUnitTraceFindsTheSmallestEigenvalueWithOneUnknown(int order)
    {
        Complex[,] cost = new Random(order).Hermitian(order);
        var model = new Model();
        SemidefiniteVariable x = model.HermitianPsd(order);
        Constraint<Complex> trace = model.Equal(x.Trace, 1);
        model.Minimize(AffineMatrix.TraceOfProduct(cost, x));
        Solution solution = model.Solve();
        AssertSolved(Spectrum(cost)[0], solution.Result);
        AssertClose(Spectrum(cost)[0], solution.Dual(trace).Real);
        Assert.Equal(1, solution.Result.SystemOrder);
    }

    [Fact]
    public void BlockInequalityBoundsTheLargestSingularValue()
    {
        Complex[,] a = new Random(1).Matrix(4, 3);
        var model = new Model();
        Affine t = model.Real();
        model.Psd(
            AffineMatrix.Hermitian([
                [t * AffineMatrix.Identity(4), a, 0],
                [t * AffineMatrix.Identity(3), 0],
                [t],
            ])
        );
        model.Minimize(t);
        AssertSolved(Math.Sqrt(Spectrum(Times(Adjoint(a), a))[^1]), model.Solve().Result);
    }

    [Fact]
    public void MatchedFilterNeedsTheLeastPower()
    {
        Complex[] channel = new Random(2).Vector(6);
        double gain = channel.Sum(entry => entry.Magnitude * entry.Magnitude);
        var model = new Model();
        (AffineMatrix beam, Affine power) = (model.ComplexVector(6), model.Real());
        Constraint<Complex> received = model.Equal(
            (AffineMatrix.Constant(channel).Adjoint * beam)[0],
            new Complex(3, 4)
        );
        Constraint<Complex[]> cone = model.SquaredNormAtMost(beam, power);
        model.Minimize(power);
        Solution solution = model.Solve();
        AssertSolved(25 / gain, solution.Result);
        AssertClose(0, (solution.VectorValue(beam)[2] - (channel[2] * new Complex(3, 4) / gain)).Magnitude, 1e-4);
        AssertClose(0, (solution.Dual(received) - (2 * new Complex(3, 4) / gain)).Magnitude, 1e-4);
        AssertClose(1, solution.Dual(cone)[0].Real);
        AssertClose(25 / gain, solution.Dual(cone)[1].Real, 1e-4);
    }

    [Fact]
    public void NearestMatrixIsTheGivenOne()
    {
        (Complex[,] target, Complex[,] fixedPoint) = (new Random(3).Hermitian(3), new Random(4).Hermitian(3));
        var model = new Model();
        (AffineMatrix x, Affine distance) = (model.HermitianMatrix(3), model.Real());
        Constraint<Complex[,]> pinned = model.Equal(x, fixedPoint);
        model.NormAtMost(x - target, distance);
        model.Minimize(distance);
        Solution solution = model.Solve();
        double expected = Math.Sqrt(
            target.Cast<Complex>().Zip(fixedPoint.Cast<Complex>(), (a, b) => Math.Pow((a - b).Magnitude, 2)).Sum()
        );
        AssertSolved(expected, solution.Result);
        AssertClose(
            Solution.Tabulate(3, 3, (i, j) => (fixedPoint[i, j] - target[i, j]) / expected),
            solution.Dual(pinned),
            1e-4
        );
    }

    [Fact]
    public void WaterFillingMaximisesTheSumOfLogarithms()
    {
        double[] noise = [0.5, 1, 4];
        var model = new Model();
        (AffineMatrix power, AffineMatrix rate) = (model.NonNegativeVector(3), model.RealVector(3));
        Constraint<double[]>[] logs = [.. noise.Select((level, k) => model.ExpAtMost(rate[k], 1 + (power[k] / level)))];
        Constraint<double> budget = model.AtMost(power.Sum, 2.5);
        model.Maximize(rate.Sum);
        Solution solution = model.Solve();

        // The water stands at 2, above the first two floors only.
        AssertSolved(Math.Log(4) + Math.Log(2), solution.Result);
        AssertClose(0.5, solution.Dual(budget), 1e-4);
        AssertClose(-1, solution.Dual(logs[0])[0]);
        AssertClose(0.25, solution.Dual(logs[0])[2], 1e-4);
    }

    [Theory]
    [InlineData(2, true, 3)]
    [InlineData(3, true, 9)]
    [InlineData(7, false, 3)]
    [InlineData(12, true, 2)]
    [InlineData(20, true, 6)]
    public void FactoredFormsGiveTheOptimumOfTheirDenseForms(int order, bool complex, int rank)
    {
        Solution dense = FactoredModel(order, complex, rank, factored: false).Solve();
        foreach (var set in InstructionSets)
        {
            AssertSolved(
                dense.Objective,
                FactoredModel(order, complex, rank, factored: true)
                    .Solve(new SolverOptions { InstructionSet = set })
                    .Result
            );
        }

        Assert.Equal(SolveStatus.Optimal, dense.Status);
    }

    [Fact]
    public void FactoredFormsHaveTheValuesOfTheirProducts()
    {
        var random = new Random(5);
        var model = new Model();
        SemidefiniteVariable x = model.HermitianPsd(5);
        (Complex[,] factor, Complex[,] value) = (random.Matrix(5, 3), random.PositiveDefinite(5));
        AffineMatrix congruence = x.Congruence(factor);
        Complex[] vector = random.Vector(5);
        Affine entry = x.Bilinear(vector, [0, 0, Complex.ImaginaryOne, 0, 0]);
        model.Equal(x, value);
        Solution solution = model.Solve();
        AssertClose(Times(Adjoint(factor), Times(value, factor)), solution.MatrixValue(congruence), 1e-6);
        Complex expected =
            Enumerable
                .Range(0, 5)
                .Aggregate(Complex.Zero, (sum, i) => sum + (Complex.Conjugate(vector[i]) * value[i, 2]))
            * Complex.ImaginaryOne;
        AssertClose(0, (solution.ComplexValue(entry) - expected).Magnitude);
    }

    [Fact]
    public void RoundingInAnImaginaryPartIsNoConstraint()
    {
        var model = new Model();
        SemidefiniteVariable x = model.HermitianPsd(2);
        model.Equal(
            AffineMatrix.TraceOfProduct(
                new Complex[,]
                {
                    { 1, 1e-17 },
                    { 0, 1 },
                },
                x
            ),
            1
        );
        model.Maximize(x[0, 1].Imaginary);
        AssertSolved(0.5, model.Solve().Result);
    }

    [Fact]
    public void TinyCoefficientsBesideAHermitianConstantAreAllKept()
    {
        var model = new Model();
        AffineMatrix x = model.ComplexMatrix(2, 2);
        model.Equal(
            1e-16 * x,
            new Complex[,]
            {
                { 1, 2 },
                { 2, 1 },
            }
        );
        AssertClose(2e16, model.Solve().Value(x[1, 0]));
    }

    [Fact]
    public void CertificateNamesTheConstraintsInConflict()
    {
        var model = new Model();
        (AffineMatrix x, Affine other) = (model.ComplexVector(3), model.Real());
        Constraint<Complex[]> ball = model.NormAtMost(x, 1);
        Constraint<double> far = model.AtLeast(x[0].Imaginary, 2),
            unrelated = model.AtLeast(other, 1);
        Solution solution = model.Solve();
        Assert.Equal(SolveStatus.Infeasible, solution.Status);
        AssertClose(1, (2 * solution.Dual(far)) - solution.Dual(ball)[0].Real);
        AssertClose(0, solution.Dual(unrelated));
        Assert.True(double.IsNaN(solution.Value(other)));
    }

    [Fact]
    public void UnboundedModelGivesItsRay()
    {
        var model = new Model();
        (Affine x, Affine y) = (model.Real(), model.Real());
        model.Equal(y, (2 * x) + 5);
        model.Maximize(x);
        Solution solution = model.Solve();
        Assert.Equal((SolveStatus.Unbounded, double.PositiveInfinity), (solution.Status, solution.Objective));
        AssertClose(2, solution.Value(y + 7));
    }

    [Fact]
    public void MistakesAreRefusedWhereTheyAreMade()
    {
        var model = new Model();
        (AffineMatrix x, Affine t) = (model.ComplexMatrix(2, 2), model.Real());
        (Action Mistake, string Cause)[] cases =
        [
            (() => model.Psd(x), "Hermitian"),
            (() => model.Psd(x.Row(0)), "square"),
            (() => model.AtLeast(x[0, 1], 0), "must be real"),
            (() => model.Minimize(x.Trace), "must be real"),
            (() => model.AtLeast(t * double.NaN, 0), "not finite"),
            (() => model.NormAtMost(x, double.PositiveInfinity), "not finite"),
            (() => model.AtLeast(new Model().Real(), 0), "different models"),
            (() => _ = t * t, "not affine"),
            (() => _ = x * x, "not affine"),
            (() => _ = x + x.Row(0), "1×2"),
            (() => _ = x.Column(0) * x, "cannot multiply"),
            (
                () =>
                    AffineMatrix.Hermitian([
                        [t, x],
                        [t],
                    ]),
                "Block (0, 1) is 2×2"
            ),
            (() => model.HermitianPsd(3).Quadratic([1, 2]), "needs 3 rows"),
        ];
        Assert.All(cases, item =>
            Assert.Contains(
                item.Cause,
                Assert.Throws<ArgumentException>(item.Mistake).Message,
                StringComparison.Ordinal
            )
        );

        model.NormAtMost(x, t - 1);
        model.Minimize(t);
        AssertSolved(1, model.Solve().Result);
    }

    internal static Model FactoredModel(int order, bool complex, int rank, bool factored)
    {
        var random = new Random(order);
        var model = new Model();
        SemidefiniteVariable x = complex ? model.HermitianPsd(order) : model.SymmetricPsd(order);
        Affine t = model.Real();
        for (int i = 0; i < order; i++)
        {
            model.AtMost(x[i, i], 1);
        }

        for (int k = 0; k < 3; k++)
        {
            (Complex[,] signal, Complex[,] leak) = (
                random.Matrix(order, rank, complex),
                random.Matrix(order, 2, complex)
            );
            Affine gain = factored ? x.TraceOfCongruence(signal) : (Adjoint(signal) * x * signal).Trace;
            model.NormAtMost(factored ? x.Congruence(leak) : Adjoint(leak) * x * leak, gain - t + (0.1 * x.Trace));
        }

        Complex[] vector = random.Vector(order);
        vector = complex ? vector : [.. vector.Select(entry => (Complex)entry.Real)];
        model.Maximize(t + (factored ? x.Quadratic(vector) : (AffineMatrix.Constant(vector).Adjoint * x * vector)[0]));
        return model;
    }
}

using static MfRisFunctional.Conic.Tests.Support;

namespace MfRisFunctional.Conic.Tests;

/// <summary>Kinds of program on which solvers are known to give wrong answers.</summary>
public class AwkwardTests
{
    public static TheoryData<double> Bounds => [1e6, 1e10, 1e15, 1e20, 1e30, 1e100, 1e300];

    public static TheoryData<double> Units => [1e-20, 1e-11, 1, 1e11];

    [Theory]
    [MemberData(nameof(Bounds))]
    public void AHugeBoundThatIsSlackChangesNothing(double huge)
    {
        var model = new Model();
        (Affine x, Affine y) = (model.Real(), model.Real());
        model.AtLeast(x + y, 2);
        model.AtLeast(x, y);
        foreach (Affine variable in new[] { x, y, -x, -y })
        {
            model.AtMost(variable, huge);
        }

        model.NormAtMost(AffineMatrix.Vector(x, y - 1), huge);
        model.Psd(
            AffineMatrix.Hermitian([
                [huge - x, y, 0],
                [1, 0],
                [x],
            ])
        );
        model.Minimize((2 * x) + y);
        AssertSolved(3, model.Solve().Result);
    }

    [Theory]
    [MemberData(nameof(Bounds))]
    public void HugeBoundsMayBeTheOnlyConstants(double huge)
    {
        var model = new Model();
        (Affine x, Affine y) = (model.Real(), model.NonNegative());
        model.AtLeast(x, y);
        model.AtMost(x, huge);
        model.AtMost(y, huge);
        model.Minimize(x + y + 1);
        AssertSolved(1, model.Solve().Result);
    }

    [Theory]
    [MemberData(nameof(Bounds))]
    public void AHugeBoundHidesNoConflict(double huge)
    {
        var model = new Model();
        Affine x = model.Real();
        model.AtLeast(x, 2);
        model.AtMost(x, 1.999);
        model.AtMost(x, huge);
        Assert.Equal(SolveStatus.Infeasible, model.Solve().Status);
    }

    [Theory]
    [InlineData(1e6, true)]
    [InlineData(1e12, true)]
    [InlineData(1e30, true)]
    [InlineData(1e12, false)]
    [InlineData(1e30, false)]
    public void AHugeBoundThatBindsIsNeitherUnboundedNorInfeasible(double huge, bool upper)
    {
        var model = new Model();
        Affine x = model.Real();
        model.AtLeast(x, 1);
        model.AtLeast(x, 2);
        model.AtLeast(upper ? huge - x : x - huge, 0);
        model.Minimize(upper ? -x : x);
        AssertSolved(upper ? -huge : huge, model.Solve().Result);
    }

    [Theory]
    [MemberData(nameof(Bounds))]
    public void AHugePenaltyThatIsNotPaidChangesNothing(double huge)
    {
        var model = new Model();
        (Affine x, Affine shortfall) = (model.NonNegative(), model.NonNegative());
        model.AtLeast(x + shortfall, 3);
        model.Minimize(x + (huge * shortfall));
        AssertSolved(3, model.Solve().Result);
    }

    [Theory]
    [MemberData(nameof(Units))]
    public void AMatrixInequalityMayMixUnitsFromRowToRow(double unit)
    {
        // D [[t, x, 1], [x, 1, 0], [1, 0, 1]] D says t ≥ x² + 1 for any positive diagonal D.
        var model = new Model();
        (Affine t, Affine x) = (model.Real(), model.Real());
        AffineMatrix scale = AffineMatrix.Diagonal(Math.Sqrt(unit), 1, 1 / Math.Sqrt(unit));
        model.Psd(
            scale
                * AffineMatrix.Hermitian([
                    [t, x, 1],
                    [1, 0],
                    [1],
                ])
                * scale
        );
        model.AtLeast(unit * x, 2 * unit);
        model.Minimize(t);
        AssertSolved(5, model.Solve().Result);
    }

    [Theory]
    [MemberData(nameof(Units))]
    public void ATinyOrHugeObjectiveIsAccurateRelativeToItself(double unit)
    {
        var model = new Model();
        (Affine power, AffineMatrix beam) = (model.Real(), model.RealVector(2));
        model.SquaredNormAtMost(beam, power);
        model.AtLeast((3 * beam[0]) + (4 * beam[1]), 10 * Math.Sqrt(unit));
        model.Minimize(power);
        Solution solution = model.Solve();
        AssertOptimal(4 * unit, solution.Result);
    }

    [Theory]
    [MemberData(nameof(Units))]
    public void DependentEqualitiesAreSolvedOrShownToConflict(double unit)
    {
        foreach (double mismatch in new[] { 0, 1e-3 })
        {
            var model = new Model();
            (Affine x, Affine y, Affine z, _) = (model.Real(), model.NonNegative(), model.Real(), model.Real());
            model.Equal(x + (0.1 * y), 1);
            model.Equal(z - (0.7 * y), 2);
            model.Equal(unit * ((3 * x) + z - (0.4 * y)), unit * (5 + mismatch));
            model.Minimize(x + z);
            ConicResult result = model.Solve().Result;
            Assert.Equal(mismatch == 0 ? SolveStatus.Optimal : SolveStatus.Infeasible, result.Status);
            Assert.True(mismatch > 0 || Math.Abs(result.Objective - 3) < 1e-6);
        }
    }

    [Fact]
    public void EmptyModelsAndConesAreSolved()
    {
        AssertSolved(0, new Model().Solve().Result);
        var model = new Model();
        Affine t = model.Real();
        model.NormAtMost(model.RealVector(0), t - 1);
        model.SquaredNormAtMost(AffineMatrix.Zero(3, 1), t);
        model.Psd(AffineMatrix.Zero(0, 0));
        model.Psd(AffineMatrix.Zero(3, 3));
        model.Equal(Affine.Zero, Affine.Zero);
        model.AtLeast(0, 0);
        model.Minimize(t + 4);
        AssertSolved(5, model.Solve().Result);
        model.AtLeast(0, 1e-11);
        Assert.Equal(SolveStatus.Infeasible, model.Solve().Status);
    }

    [Fact]
    public void AnImprovingRayOfAnInfeasibleProgramIsNotUnboundedness()
    {
        var model = new Model();
        (Affine x, Affine y) = (model.Real(), model.Real());
        model.AtLeast(y, 1);
        model.AtMost(y, 0.99);
        model.Minimize(x);
        Assert.Equal(SolveStatus.Infeasible, model.Solve().Status);
    }

    [Fact]
    public void AConflictThatFadesSlowlyIsNotAnOptimum()
    {
        (var matrix, var exponential) = (new Model(), new Model());
        (Affine x, Affine y) = (matrix.Real(), matrix.Real());
        matrix.Psd(
            AffineMatrix.Hermitian([
                [x, 1, y],
                [y, 0],
                [0],
            ])
        );
        exponential.ExpAtMost(exponential.Real(), 0);
        Assert.All([matrix, exponential], model => Assert.False(model.Solve().IsSolved));
    }

    [Fact]
    public void ADualityGapIsNotClosedAtAWrongValue()
    {
        // The zero in the corner forces x = 0, while the dual's optimum is −1.
        var model = new Model();
        (Affine x, Affine y) = (model.Real(), model.Real());
        model.Psd(
            AffineMatrix.Hermitian([
                [0, x, 0],
                [y, 0],
                [x + 1],
            ])
        );
        model.Minimize(x);
        Solution solution = model.Solve();
        Assert.True(solution.Status == SolveStatus.Stopped || Math.Abs(solution.Objective) < 1e-4, solution.ToString());
    }

    [Theory]
    [InlineData(25)]
    [InlineData(40)]
    [InlineData(-40)]
    public void AHugeOrTinySolutionOfSmallDataIsFound(double exponent)
    {
        var model = new Model();
        Affine bound = model.Real();
        model.ExpAtMost(exponent, bound);
        model.Minimize(bound);
        AssertOptimal(Math.Exp(exponent), model.Solve().Result);
    }

    /// <summary>
    /// Both programs ask for x y ≥ 1, so x can approach 0 but never be 0, and no certificate says so.
    /// </summary>
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void ALimitThatIsNeverReachedIsApproachedButCannotBeDemanded(bool asMatrix)
    {
        foreach (double tolerance in new[] { 1e-4, 1e-8 })
        {
            var model = new Model();
            (Affine x, Affine y) = (model.Real(), model.Real());
            _ = asMatrix
                ? model.Psd(
                    AffineMatrix.Hermitian([
                        [x, 1, 0],
                        [y, 0],
                        [1],
                    ])
                )
                : (object)model.SquaredNormAtMost(1, x, y);
            model.Minimize(x);
            var options = new SolverOptions { Tolerance = tolerance };
            ConicResult unattained = model.Solve(options).Result;
            AssertNearlySolved(0, unattained, tolerance);

            model.Equal(x, 0);
            Assert.False(model.Solve(options).IsSolved, $"{model.Solve(options)}");
            model.Minimize(0);
            Assert.False(model.Solve(options).IsSolved, $"{model.Solve(options)}");
        }
    }
}

using System.Numerics;
using MfRisFunctional.Conic.Drafting;
using static MfRisFunctional.Conic.Tests.Support;

namespace MfRisFunctional.Conic.Tests;

public class DraftTests
{
    private const int Order = 6;
    private static readonly SolverOptions Options = new() { Tolerance = 1e-6 };

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void DraftsOfADriftingProgramAreNearItsOptimaAndGetQuicker(bool equilibrated)
    {
        DraftUnits units = equilibrated ? DraftUnits.Equilibrated : DraftUnits.Given;
        (var solver, var random, List<int> iterations) = (new DraftSolver(Options), new Random(1), []);
        (Complex[,] start, Complex[,] drift) = (random.Hermitian(Order), random.Hermitian(Order));
        for (int step = 0; step < 6; step++)
        {
            Complex[,] matrix = Solution.Tabulate(Order, Order, (i, j) => start[i, j] + (0.01 * step * drift[i, j]));
            Solution draft = solver.Solve(LargestEigenvalue(matrix), units, _ => true);
            Assert.Equal(Spectrum(matrix)[^1], draft.Objective, 1e-3);
            iterations.Add(draft.Result.Iterations);
        }

        Assert.All(iterations[1..], count => Assert.True(count < iterations[0], string.Join(' ', iterations)));
    }

    [Fact]
    public void ADraftThatDoesNotSufficeGoesOnToTheTolerance()
    {
        Complex[,] matrix = new Random(2).Hermitian(Order);
        Solution draft = new DraftSolver(Options).Solve(LargestEigenvalue(matrix), DraftUnits.Given, _ => false);
        AssertClose(Spectrum(matrix)[^1], draft.Objective, 2e-6);
    }

    [Fact]
    public void ProgramsWithoutAnOptimumAreToldApart()
    {
        (var conflicting, var open) = (new Model(), new Model());
        Affine x = conflicting.Real();
        conflicting.NormAtMost(AffineMatrix.Vector(x - 2, 1.0), 0.5);
        conflicting.Maximize(x);
        open.Maximize(open.NonNegative());
        var solver = new DraftSolver(Options);
        Assert.Equal(SolveStatus.Infeasible, solver.Solve(conflicting, DraftUnits.Given, _ => true).Status);
        Assert.Equal(SolveStatus.Unbounded, solver.Solve(open, DraftUnits.Given, _ => true).Status);
    }

    /// <summary>With a cone of each self-dual kind.</summary>
    private static Model LargestEigenvalue(Complex[,] matrix)
    {
        var model = new Model();
        SemidefiniteVariable x = model.HermitianPsd(Order);
        Affine room = model.NonNegative();
        model.AtLeast(x.Trace.Real, 1);
        model.NormAtMost(AffineMatrix.Vector(x.Trace.Real, room), 2);
        model.Maximize(AffineMatrix.TraceOfProduct(matrix, x).Real / 2);
        return model;
    }
}

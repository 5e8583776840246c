using static MfRisFunctional.Conic.Tests.Support;

namespace MfRisFunctional.Conic.Tests;

/// <summary>The hard families, against their closed forms and by the strict rule.</summary>
public class HardFamilyTests
{
    [Fact]
    public void ALimitOnASquareHoldsAtAnyScale() => AssertAllOptimal(HardFamilies.InterferenceLimits());

    [Fact]
    public void ASumOfSquaresIsMinimisedAtAnyScale() => AssertAllOptimal(HardFamilies.LeastSquares());

    [Fact]
    public void ADistanceToASimplexIsFoundAtAnyScale() => AssertAllOptimal(HardFamilies.Projections());

    [Fact]
    public void WaterFillingIsSolvedInAnyUnitOfPower() => AssertAllOptimal(HardFamilies.WaterFilling());

    [Fact]
    public void APartitionIsSolvedThoughItsMatrixHasNoInterior() => AssertAllOptimal(HardFamilies.Partitions());

    /// <summary>The dual optimum is not attained, and multipliers within 1e-8 of it can be too large for double precision.</summary>
    [Fact]
    public void ZeroForcingIsSolvedThoughItsMatrixHasNoInterior()
    {
        (SolvedCase Case, ConicResult Result)[] runs = [.. HardFamilies.ZeroForcing().Select(item => (item, item.Model.Solve().Result))];
        Assert.All(runs, run => AssertSolved(1, run.Result with { Objective = run.Result.Objective / run.Case.Optimum }, 1e-7, run.Case.Name));
        Assert.InRange(runs.Count(run => run.Result.Status == SolveStatus.Optimal), runs.Length - 4, runs.Length);
    }

    [Fact]
    public void AnErrorThatCanCancelTheChannelIsProvedInfeasible() =>
        Assert.All(HardFamilies.RobustInfeasible(), item => Assert.Equal((item.Name, SolveStatus.Infeasible), (item.Name, item.Model.Solve().Status)));

    [Theory]
    [InlineData(1e-8)]
    [InlineData(1e-4)]
    public void AWeaklyInfeasibleProgramIsNeverCalledSolved(double tolerance) =>
        Assert.All(HardFamilies.Borderline(feasible: false), item =>
            Assert.False(item.Model.Solve(new SolverOptions { Tolerance = tolerance }).IsSolved, item.Name)
        );

    [Fact]
    public void AProgramThatIsOnlyJustFeasibleIsSolved() =>
        Assert.All(HardFamilies.Borderline(feasible: true), item => Assert.True(item.Model.Solve().IsSolved, item.Name));

    /// <summary>The presolve rewrites these programs, so their multipliers must be mapped back.</summary>
    [Fact]
    public void RewrittenProgramsPassTheAuditOfTheirOwnData() =>
        Assert.All(
            [
                .. HardFamilies.LeastSquares().Where(item => item.Optimum is > 0.01 and < 100),
                .. HardFamilies.WaterFilling().Where(item => item.Name is "noise 1e-7, form 0" or "noise 1e-7, form 3"),
                .. HardFamilies.Partitions().Where(item => item.Optimum is > 0.01 and < 100),
            ],
            item => Audit.Optimum(item.Model.ToProgram(), item.Model.Solve().Result)
        );

    private static void AssertAllOptimal(IEnumerable<SolvedCase> cases) =>
        Assert.All(cases, item => AssertOptimal(item.Optimum, item.Model.Solve().Result, context: item.Name));
}

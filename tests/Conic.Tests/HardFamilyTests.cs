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

    /// <summary>A file may put the cones on its variables, by slack variables or by stating the dual.</summary>
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void SquaresAndLogarithmsAreSolvedAsConesOfVariablesToo(bool dual) =>
        Assert.All(
            [
                .. HardFamilies.InterferenceLimits(),
                .. HardFamilies.LeastSquares().Where(item => item.Optimum < 1e20),
                .. HardFamilies.WaterFilling().Where((_, k) => k % 3 == 0),
            ],
            item => AssertOptimal(item.Optimum, Restated(item.Model, dual).Solve(), context: item.Name)
        );

    [Fact]
    public void SquaresAreSolvedAsArrowMatricesToo() =>
        Assert.All([.. HardFamilies.InterferenceLimits(), .. HardFamilies.LeastSquares()], item =>
        {
            ConicProgram exported = ConicFile.Parse(
                ConicFile.ToText(item.Model.ToProgram(), ConicFormat.Sdpa),
                ConicFormat.Sdpa
            );
            ConicResult result = exported.Solve();
            AssertOptimal(item.Model.ToProgram().Sign * item.Optimum, result, context: item.Name);
            if (item.Name.StartsWith("size 1e0", StringComparison.Ordinal))
            {
                Audit.Optimum(exported, result);
            }
        });

    [Fact]
    public void APartitionIsSolvedThoughItsMatrixHasNoInterior() => AssertAllOptimal(HardFamilies.Partitions());

    /// <summary>
    /// The dual optimum is not attained, and multipliers within 1e-8 of it can be too large for double precision.
    /// </summary>
    [Fact]
    public void ZeroForcingIsSolvedThoughItsMatrixHasNoInterior()
    {
        (SolvedCase Case, ConicResult Result)[] runs =
        [
            .. HardFamilies.ZeroForcing().Select(item => (item, item.Model.Solve().Result)),
        ];
        Assert.All(
            runs,
            run =>
                AssertNearlySolved(
                    1,
                    run.Result with
                    {
                        Objective = run.Result.Objective / run.Case.Optimum,
                    },
                    1e-7,
                    run.Case.Name
                )
        );
        Assert.InRange(runs.Count(run => run.Result.Status == SolveStatus.Optimal), runs.Length - 4, runs.Length);
    }

    [Fact]
    public void AnErrorThatCanCancelTheChannelIsProvedInfeasible() =>
        Assert.All(
            HardFamilies.RobustInfeasible(),
            item => Assert.Equal((item.Name, SolveStatus.Infeasible), (item.Name, item.Model.Solve().Status))
        );

    [Theory]
    [InlineData(1e-8)]
    [InlineData(1e-4)]
    public void AWeaklyInfeasibleProgramIsNeverCalledSolved(double tolerance) =>
        Assert.All(
            HardFamilies.Borderline(feasible: false),
            item => Assert.False(item.Model.Solve(new SolverOptions { Tolerance = tolerance }).IsSolved, item.Name)
        );

    [Fact]
    public void AProgramThatIsOnlyJustFeasibleIsSolved() =>
        Assert.All(
            HardFamilies.Borderline(feasible: true),
            item => Assert.True(item.Model.Solve().IsSolved, item.Name)
        );

    /// <summary>The presolve rewrites these programs, so their multipliers must be mapped back.</summary>
    [Fact]
    public void RewrittenProgramsPassTheAuditOfTheirOwnData() =>
        Assert.All(
            [
                .. HardFamilies.LeastSquares().Where(item => item.Optimum is > 0.01 and < 100),
                .. HardFamilies
                    .InterferenceLimits()
                    .Where(item => item.Name is "limit 1e-5, form 0" or "limit 1e-5, form 1"),
                .. HardFamilies.WaterFilling().Where(item => item.Name is "noise 1e-5, form 0" or "noise 1e-5, form 3"),
            ],
            item =>
                Assert.All(
                    [item.Model.ToProgram(), Restated(item.Model, dual: false), Restated(item.Model, dual: true)],
                    program => Audit.Optimum(program, program.Solve())
                )
        );

    private static ConicProgram Restated(Model model, bool dual) =>
        dual ? model.ToProgram().Dual() : HardFamilies.WithSlackVariables(model.ToProgram());

    private static void AssertAllOptimal(IEnumerable<SolvedCase> cases) =>
        Assert.All(cases, item => AssertOptimal(item.Optimum, item.Model.Solve().Result, context: item.Name));
}

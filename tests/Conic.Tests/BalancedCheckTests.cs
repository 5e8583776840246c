using MfRisFunctional.Conic.InteriorPoint;
using MfRisFunctional.Conic.LinearAlgebra;
using MfRisFunctional.Conic.Scaling;
using static MfRisFunctional.Conic.Tests.Support;

namespace MfRisFunctional.Conic.Tests;

/// <summary>
/// The check in units balanced at the point, with no help from the presolve, the equilibration or a restart. Each
/// program is judged in the units in which it is written.
/// </summary>
public class BalancedCheckTests
{
    private static readonly Cone Exponential = new(ConeKind.Exponential, 3);

    /// <summary>Each asks for tiny × (1 + p) ≥ 2 × tiny, so the least p is 1.</summary>
    private static readonly Dictionary<string, Func<double, (Cone Cone, Row[] Rows)>> Demands = new()
    {
        ["linear"] = tiny => (new(ConeKind.NonNegative, 1), [new(-tiny, (0, tiny))]),
        ["second-order"] = tiny => (new(ConeKind.SecondOrder, 2), [Received(tiny), new(2 * tiny)]),
        ["rotated"] = tiny => (new(ConeKind.Rotated, 3), [Received(tiny), new(1), new(Math.Sqrt(4 * tiny))]),
        ["matrix"] = tiny => (new(ConeKind.Hermitian, 2), [Received(tiny), new(0), new(Math.Sqrt(2 * tiny)), new(1)]),
        ["logarithm"] = tiny => (Exponential, [Received(tiny), new(1), new(Math.Log(2 * tiny))]),
        ["dual logarithm"] = tiny => (Exponential.Dual, [Received(tiny), new(-1 - Math.Log(2 * tiny)), new(-1)]),
    };

    public static TheoryData<string> Kinds => [.. Demands.Keys];

    /// <summary>
    /// With p = 0 and no multipliers, the gap is 0 and the violation is below the tolerance in the given units.
    /// </summary>
    [Theory]
    [MemberData(nameof(Kinds))]
    public void APointThatOnlyBadUnitsHideIsRefused(string kind)
    {
        foreach (double tiny in new[] { 1e-9, 1e-13, 1e-20 })
        {
            ConicProgram program = LeastPower(kind, tiny, bound: 1e4).Build(1);
            (double[] x, double[] y) = ([0], new double[program.RowCount]);
            Assert.All(
                [Judge(program, x, y), Judge(program.Dual(), y, x)],
                result => Assert.Equal((SolveStatus.Stopped, true), (result.Status, result.IsMisscaled))
            );

            ConicResult optimum = program.Solve();
            AssertOptimal(1, Judge(program, [.. optimum.Variables], [.. optimum.Multipliers]));
        }
    }

    /// <summary>
    /// The slack variables lie in their cone, and the equality that defines the tiny one is what fails.
    /// </summary>
    [Theory]
    [MemberData(nameof(Kinds))]
    public void SoIsOneInStandardForm(string kind)
    {
        const double Tiny = 1e-12;
        DenseProgram dense = LeastPower(kind, Tiny, bound: 1e4);
        dense.AddSlackVariables();
        ConicProgram program = dense.Build(1);
        double[] x =
        [
            0,
            .. Demands[kind](Tiny).Rows.Select(row => row.Constant + row.Terms.Sum(term => 2 * term.Value)),
            1e4,
        ];
        ConicResult result = Judge(program, x, new double[program.RowCount]);
        Assert.Equal((SolveStatus.Stopped, true), (result.Status, result.IsMisscaled));
    }

    [Fact]
    public void ATinyViolationThatCostsNothingToMendIsAccepted()
    {
        var dense = new DenseProgram();
        (int small, int large) = (dense.AddScalar(ConeKind.Free, 0), dense.AddScalar(ConeKind.Free, -1));
        dense.AddInequality(new(-1e-12, (small, 1)));
        dense.AddInequality(new(1, (small, -1), (large, -1)));
        AssertOptimal(-1, Judge(dense.Build(1), [-1e-9, 1], [1, 1]));
    }

    /// <summary>
    /// The least t ≥ exp(40) is so large that multipliers come within 1e-17 of proving that there is none.
    /// </summary>
    [Fact]
    public void ACertificateThatOnlyBadUnitsHideIsRefused()
    {
        double[] y = [Math.Exp(-40), 39, -1];
        Assert.Null(InGivenUnits(Program(new(0, (0, 1))), verifier => verifier.ProveInfeasible(y)));
        Assert.Null(InGivenUnits(Program(new(0, (0, 1))).Dual(), verifier => verifier.ProveUnbounded(y)));
        Assert.NotNull(InGivenUnits(Program(new(1)), verifier => verifier.ProveInfeasible(y)));
        Assert.NotNull(InGivenUnits(Program(new(1)).Dual(), verifier => verifier.ProveUnbounded(y)));

        static ConicProgram Program(Row bound)
        {
            var dense = new DenseProgram();
            dense.AddScalar(ConeKind.Free, 1);
            dense.Add(Exponential, bound, new(1), new(40));
            return dense.Build(1);
        }
    }

    /// <summary>Many of these runs converge in the given units, at the wrong point.</summary>
    [Fact]
    public void ARunInBadUnitsStopsAndIsNeverWrong()
    {
        int refused = 0;
        for (int seed = 0; seed < 400; seed++)
        {
            PlantedCase item = PlantedCase.Draw(seed);
            ConicProgram program = item.Program;
            var plan = new RunPlan(program, FormChoice.Cheapest(program), Ones(program), SolveStage.Main, false);
            using var workspace = new Workspace(Kernels.Best, 1);
            ConicResult result = new InteriorPointRun(
                plan,
                SolverOptions.Default,
                new WorkLimits(SolverOptions.Default),
                workspace
            ).Run(null);
            Assert.True(item.Judge(result) != Outcome.Wrong, $"Seed {seed}: {result}, not {item.Optimum}.");
            refused += result.IsMisscaled && item.Error(result) > PlantedCase.NearOptimalError ? 1 : 0;
        }

        Assert.InRange(refused, 25, 400);
    }

    /// <summary>The units are right from the start, so there is no second run.</summary>
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ATinyLogarithmUnderALooseBoundIsSolvedInOneRun(bool dual)
    {
        foreach (double tiny in new[] { 1e-5, 1e-8, 1e-10, 1e-13, 1e-20 })
        {
            foreach (double bound in new[] { 10, 1e2, 1e4, 1e8, 1e30 })
            {
                foreach (bool isStandard in new[] { false, true })
                {
                    DenseProgram dense = LeastPower("logarithm", tiny, bound);
                    if (isStandard)
                    {
                        dense.AddSlackVariables();
                    }

                    List<SolveStage> stages = [];
                    ConicResult result = (dual ? dense.Build(1).Dual() : dense.Build(1)).Solve(
                        new SolverOptions { OnIteration = report => stages.Add(report.Stage) }
                    );
                    AssertOptimal(1, result, context: $"{tiny}, {bound}, {isStandard}");
                    Assert.True(!stages.Contains(SolveStage.Restart), $"{tiny}, {bound}, {isStandard}");
                }
            }
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void ATinyDemandThatABoundForbidsIsProvedInfeasible(string kind)
    {
        foreach (double tiny in new[] { 1e-5, 1e-9, 1e-13, 1e-20 })
        {
            DenseProgram dense = LeastPower(kind, tiny, bound: 0.9);
            Assert.Equal((tiny, SolveStatus.Infeasible), (tiny, dense.Build(1).Solve().Status));
            Assert.Equal((tiny, SolveStatus.Unbounded), (tiny, dense.Build(1).Dual().Solve().Status));
            dense.AddSlackVariables();
            Assert.Equal((tiny, SolveStatus.Infeasible), (tiny, dense.Build(1).Solve().Status));
        }
    }

    private static Row Received(double tiny) => new(tiny, (0, tiny));

    private static DenseProgram LeastPower(string kind, double tiny, double bound)
    {
        var program = new DenseProgram();
        int power = program.AddScalar(ConeKind.NonNegative, 1);
        (Cone cone, Row[] rows) = Demands[kind](tiny);
        program.Add(cone, rows);
        program.AddInequality(new(bound, (power, -1)));
        return program;
    }

    private static Scales Ones(ConicProgram program)
    {
        double[] rows = [.. program.Constants.Select(_ => 1.0)],
            columns = [.. program.Costs.Select(_ => 1.0)];
        return new Scales(rows, columns, 1, rows, columns);
    }

    private static ConicResult Judge(ConicProgram program, double[] x, double[] y) =>
        InGivenUnits(program, verifier => verifier.Judge(x, y, 0));

    private static T InGivenUnits<T>(ConicProgram program, Func<Verifier, T> ask)
    {
        using var workspace = new Workspace(Kernels.Best, 1);
        return ask(new Verifier(program, Ones(program), SolverOptions.Default, workspace));
    }
}

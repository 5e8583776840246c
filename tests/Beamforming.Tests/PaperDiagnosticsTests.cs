using MfRisFunctional.Conic;

namespace MfRisFunctional.Beamforming.Tests;

public class PaperDiagnosticsTests
{
    [Fact]
    public void SrocrReachesRankOneWhereTheRelaxationDoesNot()
    {
        // Under large errors the Bernstein bound rewards beams that spread their power over several directions.
        var system = new SystemModel(
            Problems.Drawn(4, 4, 2, 2) with
            {
                Errors = Problems.Errors(25),
                MinRates = [0.05],
            }
        );
        Iterate start = new PaperStarts(system, Guarantee.Bernstein, default).Random(surfaceOn: false);
        StepAim aim = StepAim.Improve(system);
        var relaxation = new RelaxedBeamStep(system, start, aim.Goal(start));
        Solution solution = relaxation.Model.Solve();
        double Gap(Complex[,] matrix)
        {
            double[] values = Spectrum.Of(system.Antennas, (row, column) => matrix[row, column]).Values;
            return 1 - (values[^1] / values.Sum());
        }

        Check.AtLeast(0.45, relaxation.Matrices.Select(solution.MatrixValue).Max(Gap));

        StepResult result = new RelaxedSteps(system, new PaperOptions(), default).MoveBeams(start, aim);
        Assert.InRange(result.RankOneGap!.Value, 0, 1e-3);
        Assert.True(result.Reached.Beats(start));
    }

    [Theory]
    [InlineData(UncertaintyModel.Statistical, true)]
    [InlineData(UncertaintyModel.Statistical, false)]
    [InlineData(UncertaintyModel.Perfect, false)]
    public void ADesignComesFromMatricesOfRankOne(UncertaintyModel model, bool direct)
    {
        Problem problem = Problems.Small().WithoutDirectLink(_ => !direct) with { Uncertainty = model };
        PaperDiagnostics diagnostics = Check
            .Paper(problem, new PaperOptions { Start = PaperStart.Random })
            .Diagnostics!;
        Assert.InRange(diagnostics.RankOneGap!.Value, 0, 1e-3);
        Assert.Equal(0, diagnostics.ProgramsFailed);
    }

    [Fact]
    public void TheReasonForEndingIsGiven()
    {
        Problem problem = Problems.Small() with { Uncertainty = UncertaintyModel.Bounded };
        var options = new PaperOptions { Start = PaperStart.Random };
        Assert.Equal(PaperStop.Converged, Check.Paper(problem, options).Diagnostics!.Stop);

        FeasibleDesign cut = Check.Paper(problem, options with { MaxIterations = 1 });
        Assert.Equal(
            (PaperStop.IterationLimit, 2, null),
            (cut.Diagnostics!.Stop, cut.History.Length, cut.Diagnostics.RankOneGap)
        );
    }

    [Fact]
    public void AHopelessSearchEndsSoonAndSaysSo()
    {
        DesignResult result = Designer.Paper(
            Problems.Drawn(4, 8, 2, 2) with { Errors = Problems.Errors(25) },
            new PaperOptions { Start = PaperStart.Random }
        );
        Assert.IsType<DesignNotFound>(result);
        Assert.Equal(PaperStop.Stalled, result.Diagnostics!.Stop);
        Assert.InRange(result.Diagnostics.ProgramsSolved, 1, 25);
    }

    [Theory]
    [InlineData(true, 0, 2)]
    [InlineData(false, 2, 0)]
    public void FailedProgramsAndRejectedStepsAreNotConvergence(bool failing, int solved, int failed)
    {
        var system = new SystemModel(Problems.Small());
        var options = new PaperOptions { PlainAlternation = true };
        var steps = new BrokenSteps(options, failing);
        Iterate start = new PaperStarts(system, Guarantee.Bernstein, default).Random(surfaceOn: true);
        Alternation run = new Alternation(system, steps, options, start).Run(5);
        Assert.Equal((PaperStop.Stalled, solved, failed), (run.Stop, steps.ProgramsSolved, steps.ProgramsFailed));
        Assert.Same(start, run.Best);
    }

    [Theory]
    [InlineData(false, PaperStop.Converged)]
    [InlineData(true, PaperStop.Stalled)]
    public void AStartThatIsLostToAFailedProgramIsNotConvergence(bool failing, PaperStop stop)
    {
        // The start misses this rate with the surface on, and the steps can reach it with the surface off.
        Problem problem = Problems.Small();
        var options = new PaperOptions { Start = PaperStart.Random };
        Iterate start = new PaperStarts(new SystemModel(problem), Guarantee.Bernstein, default).Random(true);
        var system = new SystemModel(problem with { MinRates = [start.Score.Rates[0] + 1, 0] });
        var steps = new WatchedSteps(system, options, from => failing && from.SurfaceCanMove && !from.Score.Feasible);
        Incumbent result = new RivalStarts(system, steps, options, default).Search([]);
        Assert.Equal((true, stop), (result.Feasible, result.Diagnostics!.Stop));
    }

    [Fact]
    public void AProposalThatIsLostToAFailedProgramIsNotConvergence()
    {
        // With more users than antennas, the first step from the nominal start tries another choice of users.
        var system = new SystemModel(
            Problems.Drawn(2, 6, 2, 1) with
            {
                Uncertainty = UncertaintyModel.Bounded,
                Scheme = SurfaceScheme.NoSurface,
                MinRates = [0.5],
            }
        );
        var options = new PaperOptions();
        Iterate start = new PaperStarts(system, Guarantee.Split, default).Nominal(surfaceOn: true);
        int calls = 0;
        var steps = new WatchedSteps(system, options, _ => calls++ < 2);
        Alternation run = new Alternation(system, steps, options, start).Finish();
        Assert.All(steps.Taken.Take(2), step => Assert.NotSame(start, step.From));
        Assert.Equal((PaperStop.Stalled, false), (run.Stop, steps.Taken[^1].Result.Stalled));
    }

    [Fact]
    public void WhereTheWinnerStallsTheStartWithoutASurfaceGetsItsTurn()
    {
        Problem problem = Problems.Small();
        var system = new SystemModel(problem);
        var options = new PaperOptions { Start = PaperStart.Random, PlainAlternation = true };
        var steps = new WatchedSteps(system, options, from => from.SurfaceCanMove);
        Incumbent result = new RivalStarts(system, steps, options, default).Search([]);
        Assert.Equal((0.0, PaperStop.Stalled), (Jagged.Power(result.Point.Surface), result.Diagnostics!.Stop));
    }

    // Under these errors the aids would change the design most.
    [Theory]
    [InlineData(UncertaintyModel.Statistical)]
    [InlineData(UncertaintyModel.Bounded)]
    public void PlainAlternationTakesTheTwoStepsInTurnAndNothingElse(UncertaintyModel model)
    {
        var system = new SystemModel(
            Problems.Small() with { Uncertainty = model, Errors = Problems.Errors(10), MinRates = [0] }
        );
        var options = new PaperOptions { PlainAlternation = true, MaxIterations = 4 };
        Iterate start = new PaperStarts(system, Scoring.Guarantees(model).Bound, default).Random(surfaceOn: true);
        var steps = new WatchedSteps(system, options, _ => false);
        Alternation run = new Alternation(system, steps, options, start).Finish();
        Assert.Equal([true, false, true, false, true, false, true, false], steps.Taken.Select(step => step.OfBeams));
        Assert.Equal(
            steps.Taken.Select(step => step.Result.Reached).Prepend(start),
            steps.Taken.Select(step => step.From).Append(run.Best)
        );
    }

    /// <summary>The real steps, which it lists, but for those that it makes fail.</summary>
    private sealed class WatchedSteps(SystemModel system, PaperOptions options, Func<Iterate, bool> fails)
        : ConicSteps(options, default)
    {
        private readonly ConicSteps real = For(system, options, default);

        public List<(bool OfBeams, Iterate From, StepResult Result)> Taken { get; } = [];

        public override StepResult MoveBeams(Iterate from, StepAim aim) => Take(true, from, aim);

        public override StepResult MoveSurface(Iterate from, StepAim aim) => Take(false, from, aim);

        private StepResult Take(bool ofBeams, Iterate from, StepAim aim)
        {
            StepResult result =
                fails(from) ? Fail(from)
                : ofBeams ? real.MoveBeams(from, aim)
                : real.MoveSurface(from, aim);
            Taken.Add((ofBeams, from, result));
            return result;
        }

        private StepResult Fail(Iterate from)
        {
            var unbounded = new Model();
            unbounded.Maximize(unbounded.NonNegative());
            Assert.Null(Solve(unbounded));
            return new StepResult(from, Stalled: true);
        }
    }

    /// <summary>Its programs are unbounded, or else promise a gain that is never confirmed.</summary>
    private sealed class BrokenSteps(PaperOptions options, bool failing) : ConicSteps(options, default)
    {
        public override StepResult MoveSurface(Iterate from, StepAim aim) => MoveBeams(from, aim);

        public override StepResult MoveBeams(Iterate from, StepAim aim)
        {
            StepGoal goal = aim.Goal(from);
            Affine ratios = Affine.Sum(goal.Users.Select(goal.Ratio));
            goal.Model.Maximize(failing ? -ratios : ratios);
            return Solve(goal.Model) is { } solution
                ? Approach(from, from.Point, aim, goal, solution)
                : new StepResult(from, Stalled: true);
        }
    }
}

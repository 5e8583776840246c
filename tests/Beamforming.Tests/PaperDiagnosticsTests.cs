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

        Check.AtLeast(0.02, relaxation.Matrices.Select(solution.MatrixValue).Max(Gap));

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

using MfRisFunctional.Conic;

namespace MfRisFunctional.Beamforming.Tests;

public class LmiTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void CompactAndFullLmisHaveTheSameOptimum(int draw)
    {
        var system = new SystemModel(
            Problems.Drawn(3, 4, 2, 1, draw) with
            {
                Errors = Problems.Errors(2),
                MaxGain = 1e5,
                MinRates = [0.1],
            }
        );
        var about = new Iterate(system, Starts.Random(system, new SeededRandom(1), 0.3, 0.3), Guarantee.Split);
        StepGoal Goal() => about.Score.Feasible ? new ObjectiveGoal(system, about) : new FeasibilityGoal(system, about);
        void Agree(Func<LmiForm, BoundedStep> step)
        {
            Check.AtLeast(1e-3, Math.Abs(Optimum(step(LmiForm.Compact).Model)));
            Assert.Equal(Optimum(step(LmiForm.Full).Model), Optimum(step(LmiForm.Compact).Model), 1e-6);
        }

        Agree(form => new BoundedBeamStep(system, about, Goal(), form));
        Agree(form => new BoundedSurfaceStep(system, about, Goal(), form, 1e-3));
    }

    [Fact]
    public void TheAmplifiedBlocksGiveTheTrustRegionValue()
    {
        var system = new SystemModel(
            Problems.Drawn(3, 5, 1, 1) with
            {
                Errors = Problems.Errors(20),
                Power = new PowerModel { SurfaceNoiseWatts = 0 },
            }
        );
        Point point = Starts.Random(system, new SeededRandom(2), 0.4, 0.4);
        point.Surface[0][1] *= 3;
        var model = new Model();
        Affine bound = model.Real();
        BoundedLmis.AmplifiedAtMost(
            model,
            AffineMatrix.Create(5, 1, (element, _) => Math.Sqrt(point.Gain(element))),
            system.Problem.Channels.BaseToSurface.ToArray(),
            system.BaseToSurfaceError.Radius,
            point.ToDesign().Beams.ToArray(),
            bound
        );
        model.Minimize(bound);
        Check.Close(SurfacePower.Of(system, point, Guarantee.Split), Math.Pow(Optimum(model), 2), 1e-5);
    }

    [Fact]
    public void TheSignalLmiIsTightAtItsOwnPoint()
    {
        // Two balls take 0.5 and 0.25 from an amplitude of 2.
        var amplitude = new UncertainAmplitude(new Complex(0, 2), [new Complex[] { 0.3, new(0, 0.4) }, 0.25]);
        var model = new Model();
        Affine floor = model.Real();
        BoundedLmis.SignalAtLeast(model, amplitude, amplitude, floor);
        model.Maximize(floor);
        Check.Close(1.25 * 1.25, Optimum(model), 1e-6);
    }

    [Fact]
    public void TheInterferenceLmiGivesTheTrustRegionValue()
    {
        var model = new Model();
        Affine bound = model.Real();
        BoundedLmis.InterferenceAtMost(
            model,
            new Complex[,]
            {
                { 1, new(0, 3) },
            },
            [AffineMatrix.Diagonal(1.0, 0.5)],
            bound
        );
        model.Minimize(bound);
        Check.Close(BallMaximum.Of([1, 0.25], [1, 36], 1).Value, Math.Pow(Optimum(model), 2), 1e-6);
    }

    // A surrogate that touches the true objective cannot lose at its optimum, and promises little where nothing is
    // left.
    [Theory]
    [InlineData(UncertaintyModel.Statistical)]
    [InlineData(UncertaintyModel.Perfect)]
    public void RelaxedStepsTouchTheScore(UncertaintyModel uncertainty)
    {
        Problem problem = Problems.Small() with { Uncertainty = uncertainty, Errors = Problems.Errors(3) };
        FeasibleDesign found = Check.Paper(problem);
        var system = new SystemModel(problem);
        var about = new Iterate(system, Point.Of(system, found.Design), found.Guarantee);
        Assert.InRange(
            Optimum(new RelaxedBeamStep(system, about, new ObjectiveGoal(system, about)).Model),
            -1e-6,
            1e-3
        );
        Assert.InRange(
            Optimum(new RelaxedSurfaceStep(system, about, new ObjectiveGoal(system, about)).Model),
            -1e-6,
            1e-3
        );
    }

    private static double Optimum(Model model)
    {
        Solution solution = model.Solve();
        Assert.True(solution.IsSolved, solution.ToString());
        return solution.Objective;
    }
}

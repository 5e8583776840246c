namespace MfRisFunctional.Beamforming.Tests;

/// <summary>The paper's method where the errors are as large as the channels, or the noise or the budget is extreme.</summary>
public class PaperExtremeTests
{
    [Theory]
    [InlineData(0.7, PaperStart.Nominal, 0.9237)]
    [InlineData(0.8, PaperStart.Nominal, 0.9129)]
    [InlineData(0.7, PaperStart.Random, 0.9237)]
    [InlineData(0.8, PaperStart.Random, 0.9129)]
    public void UnderHugeErrorsItTurnsTheSurfaceOnOneUser(double delta, PaperStart start, double efficiency)
    {
        var problem = new Problem(RicianChannels.Draw(new Deployment(), 77, 0))
        {
            MinRates = [0],
            Errors = Everywhere(delta),
        };
        Check.AtLeast(0.999 * efficiency, Check.Paper(problem, new PaperOptions { Start = start }).Score.Objective);
    }

    [Theory]
    [InlineData(UncertaintyModel.Statistical, 0.3)]
    [InlineData(UncertaintyModel.Statistical, 0.6)]
    [InlineData(UncertaintyModel.Statistical, 0.75)]
    [InlineData(UncertaintyModel.Statistical, 0.9)]
    [InlineData(UncertaintyModel.Statistical, 1.1)]
    [InlineData(UncertaintyModel.Bounded, 0.3)]
    [InlineData(UncertaintyModel.Bounded, 0.45)]
    [InlineData(UncertaintyModel.Bounded, 0.6)]
    public void UnderHugeErrorsItMatchesTheJointDesign(UncertaintyModel model, double delta)
    {
        foreach (int draw in Enumerable.Range(0, 2))
        {
            // Past δ = 1, only a larger surface leaves anyone a rate under the bound.
            Problem problem = Problems.Drawn(6, delta > 1 ? 48 : 24, 2, 1, draw) with
            {
                Uncertainty = model,
                Objective = draw == 0 ? DesignObjective.EnergyEfficiency : DesignObjective.SumRate,
                MaxGain = 1e4,
                MinRates = [0],
                Errors = Everywhere(delta),
            };
            Array.ForEach(Enum.GetValues<PaperStart>(), start => Check.AtLeast(0.998, ShareOfJoint(problem, start)));
        }
    }

    [Fact]
    public void WhereTheErrorsCancelEveryStartEvenPlainAlternationServesSomeone()
    {
        Problem problem = Problems.Drawn(6, 24, 2, 1) with { MinRates = [0], Errors = Everywhere(0.9) };
        var options = new PaperOptions { Start = PaperStart.Random, PlainAlternation = true };
        Assert.False(new PaperStarts(new SystemModel(problem), Guarantee.Bernstein, default).Random(true).ServesAnyone);
        Check.AtLeast(0.998 * Check.Paper(problem).Score.Objective, Check.Paper(problem, options).Score.Objective);
    }

    [Fact]
    public void ASurfaceStepCanFollowAFocusedDesign()
    {
        foreach (int draw in Enumerable.Range(0, 4))
        {
            var system = new SystemModel(
                Problems.Drawn(3, 8, 1, 1, draw) with
                {
                    Uncertainty = UncertaintyModel.Perfect,
                    Objective = DesignObjective.SumRate,
                    MinRates = [0.3],
                    Weights = [0, 1],
                }
            );
            Iterate start = new PaperStarts(system, Guarantee.Perfect, default).Random(true),
                focused = new FreshDesigns(system).Focused(start)!;
            Assert.InRange(focused.Score.Rates[0], 0.3002, 0.31);
            ConicSteps steps = ConicSteps.For(system, new PaperOptions(), default);
            Assert.False(steps.MoveSurface(focused, StepAim.Improve(system)).Stalled);
        }
    }

    [Fact]
    public void WhereSrocrFindsNoBetterBeamsShortStepsDo()
    {
        var deployment = new Deployment { Antennas = 6, Elements = 16, ReflectUsers = 2, RefractUsers = 2 };
        var problem = new Problem(RicianChannels.Draw(deployment, 23, 0))
        {
            Objective = DesignObjective.MaxMinRate,
            MinRates = [0],
            Errors = Everywhere(0.6),
        };

        // Without the short steps it stalls at 0.24.
        Check.AtLeast(0.45, Check.Paper(problem).Score.Objective);
    }

    [Fact]
    public void WithoutNoiseTheDefaultScenarioKeepsItsSurface()
    {
        var problem = new Problem(RicianChannels.Draw(new Deployment(), 1, 0)) { Power = Powers(-300, -300, 30) };
        FeasibleDesign found = Check.Paper(problem);
        Check.AtLeast(3.165, found.Score.EnergyEfficiency);
        Assert.Equal((PaperStop.Converged, 0), (found.Diagnostics!.Stop, found.Diagnostics.ProgramsFailed));
    }

    [Theory]
    [InlineData(-300, -300, 30)]
    [InlineData(-300, -80, 30)]
    [InlineData(-200, -200, -40)]
    [InlineData(-150, -150, 60)]
    [InlineData(-80, -80, 90)]
    [InlineData(-20, -20, 30)]
    public void AtExtremeNoisesAndBudgetsItStaysNearTheJointDesign(int userDbm, int surfaceDbm, int totalDbm)
    {
        DesignObjective[] objectives =
        [
            DesignObjective.EnergyEfficiency,
            DesignObjective.SumRate,
            DesignObjective.MaxMinRate,
        ];
        foreach ((int draw, UncertaintyModel model) in Enum.GetValues<UncertaintyModel>().Index())
        {
            Problem problem = Problems.Drawn(4, 8, 2, 1, draw) with
            {
                Uncertainty = model,
                Objective = objectives[(draw + (Math.Abs(userDbm + surfaceDbm) / 10)) % objectives.Length],
                MinRates = [0],
                Power = Powers(userDbm, surfaceDbm, totalDbm),
            };
            Check.AtLeast(0.99, ShareOfJoint(problem, PaperStart.Nominal));
        }
    }

    // Both designs are scored under the paper's bound, which must leave the joint one something.
    private static double ShareOfJoint(Problem problem, PaperStart start)
    {
        FeasibleDesign found = Check.Paper(problem, new PaperOptions { Start = start });
        double joint = Scoring.Evaluate(problem, Check.Joint(problem).Design, found.Guarantee).Objective;
        Assert.True(joint > 0, "The joint design has no rate under the bound.");
        return found.Score.Objective / joint;
    }

    private static ErrorLevels Everywhere(double delta) =>
        new()
        {
            DeltaDirect = delta,
            DeltaSurfaceToUser = delta,
            DeltaBaseToSurface = delta,
        };

    private static PowerModel Powers(int userDbm, int surfaceDbm, int totalDbm)
    {
        static double Watts(int dbm) => Math.Pow(10, (dbm / 10.0) - 3);
        return new PowerModel
        {
            UserNoiseWatts = Watts(userDbm),
            SurfaceNoiseWatts = Watts(surfaceDbm),
            TotalWatts = Watts(totalDbm),
        };
    }
}

namespace MfRisFunctional.Beamforming.Tests;

public class ObjectiveTests
{
    [Theory]
    [InlineData(6, 4, 4)]
    [InlineData(4, 4, 1)]
    [InlineData(3, 4, 0.5)]
    public void WithAGivenSurfaceTheLeastPowerIsTheConvexOptimum(int antennas, int users, double rate)
    {
        for (int draw = 0; draw < 3; draw++)
        {
            Problem problem = Problems.Drawn(antennas, 8, 2, users - 2, draw) with
            {
                Scheme = SurfaceScheme.Star,
                Uncertainty = UncertaintyModel.Perfect,
                Objective = DesignObjective.LeastPower,
                MinRates = [rate],
                Power = new PowerModel { TotalWatts = 1e3 },
            };
            Design given = Problems.RandomDesign(problem, draw);
            FeasibleDesign found = Check.Joint(
                problem with
                {
                    GivenSurface = new SurfaceCoefficients(given.Reflect, given.Refract),
                }
            );
            Assert.Equal([.. given.Reflect, .. given.Refract], found.Design.Reflect.Concat(found.Design.Refract));
            Check.Close(
                LeastPowerProgram.ByConicSolver(
                    problem,
                    [
                        [.. given.Reflect],
                        [.. given.Refract],
                    ]
                ),
                found.Score.TransmitPowerWatts,
                5e-5
            );
            Assert.Equal(found.Score.TotalPowerWatts, found.Score.Objective);
        }
    }

    // The largest common rate within a budget is the one whose least power is that budget.
    [Theory]
    [MemberData(nameof(Cases.Models), MemberType = typeof(Cases))]
    public void MaxMinAndLeastPowerUndoEachOther(UncertaintyModel model)
    {
        Problem problem = Problems.Drawn(4, 8, 2, 1) with
        {
            Scheme = SurfaceScheme.Star,
            Uncertainty = model,
            Objective = DesignObjective.MaxMinRate,
            Weights = [1, 2, 1.5],
            Power = new PowerModel { TotalWatts = 0.03 },
        };
        Score fair = Check.Joint(problem).Score;
        Assert.All(fair.Rates.Zip(problem.Weights), pair =>
            Check.Close(fair.Objective, pair.First / pair.Second, 1e-3)
        );
        Problem inverse = problem with
        {
            Objective = DesignObjective.LeastPower,
            MinRates = [.. problem.Weights.Select(weight => weight * fair.Objective)],
            Power = new PowerModel { TotalWatts = 1 },
        };
        Check.Close(0.03, Check.Joint(inverse).Score.TransmitPowerWatts, 1e-3);
    }

    [Fact]
    public void MaxMinLeavesOutAUserOfWeightZeroButKeepsTheirMinimumRate()
    {
        Score score = Check
            .Joint(Problems.Small() with { Objective = DesignObjective.MaxMinRate, Weights = [0, 2] })
            .Score;
        Assert.InRange(score.Rates[0], 0.99999, 1.01);
        Assert.Equal(score.Rates[1] / 2, score.Objective);
    }

    [Fact]
    public void LeastPowerSilencesAUserWhoNeedsNoRate() =>
        Assert.InRange(
            Check
                .Joint(Problems.Small() with { Objective = DesignObjective.LeastPower, MinRates = [2, 0] })
                .Score.Rates[1],
            0,
            1e-4
        );

    [Fact]
    public void LeastPowerWithoutAMinimumRateIsRefused() =>
        Assert.Contains(
            "sending nothing",
            Assert
                .Throws<ArgumentException>(() =>
                    Check.Joint(Problems.Small() with { Objective = DesignObjective.LeastPower, MinRates = [0] })
                )
                .Message
        );

    [Fact]
    public void AGivenSurfaceBeyondTheLimitsIsRefused()
    {
        var loud = new SurfaceCoefficients(Enumerable.Repeat(new Complex(40, 0), 6), new Complex[6]);
        Assert.Contains(
            "exceed the gain limit",
            Assert.Throws<ArgumentException>(() => Check.Joint(Problems.Small() with { GivenSurface = loud })).Message
        );
    }
}

using MathNet.Numerics.Distributions;

namespace MfRisFunctional.Beamforming.Tests;

public class ModelTests
{
    [Fact]
    public void ALargerSurfaceExtendsADraw()
    {
        (Channels few, Channels many) = (Problems.Drawn(4, 8, 2, 2).Channels, Problems.Drawn(4, 16, 2, 2).Channels);
        Assert.Equal(few.Direct.ToArray(), many.Direct.ToArray());
        Assert.Equal(few.BaseToSurface.Entries, many.BaseToSurface.Entries[..32]);
        Assert.Equal(few.SurfaceToUsers.Row(3), many.SurfaceToUsers.Row(3)[..8]);
    }

    [Fact]
    public void MovingTheSurfaceLeavesTheDirectLinks()
    {
        Channels here = RicianChannels.Draw(new Deployment(), 5, 2),
            there = RicianChannels.Draw(new Deployment { Surface = new Position(-9, 35, 20) }, 5, 2);
        Assert.Equal(here.Direct.ToArray(), there.Direct.ToArray());
        Assert.NotEqual(here.BaseToSurface[0, 1], there.BaseToSurface[0, 1]);
    }

    [Fact]
    public void DrawsHaveThePathLossAndTheRicianFactor()
    {
        Complex[] entries =
        [
            .. Enumerable.Range(0, 4000).Select(draw => Problems.Drawn(1, 1, 1, 0, draw).Channels.BaseToSurface[0, 0]),
        ];
        double power = entries.Average(entry => entry.Power()),
            steady = (entries.Aggregate(Complex.Add) / entries.Length).Power();
        Check.Close(1e-3 * Math.Pow(double.Hypot(35, 10), -2.2), power, 0.04);
        Check.Close(Math.Pow(10, 0.3), steady / (power - steady), 0.08);
    }

    [Fact]
    public void UsersAreUniformOverTheirDisc()
    {
        double[] radii =
        [
            .. Enumerable
                .Range(0, 2000)
                .Select(draw =>
                    RicianChannels.UserPositions(new Deployment(), 1, draw)[4].DistanceTo(new Position(0, 40, 0))
                ),
        ];
        Assert.InRange(radii.Max(), 2.9, 3);
        Check.Close(2, radii.Average(), 0.03);
    }

    [Theory]
    [InlineData(1, 0.05)]
    [InlineData(192, 0.05)]
    [InlineData(32, 1e-4)]
    public void RadiiLeaveTheStatedTail(int entries, double tail) =>
        Check.Close(tail, 1 - ChiSquared.CDF(2 * entries, 2 * ErrorSizes.HalfChiSquareQuantile(entries, tail)), 1e-8);

    [Fact]
    public void TheTotalScalingGivesEachEntryTheWholeLinksError()
    {
        Problem problem = Problems.Small() with { Errors = Problems.Printed };
        (Channels channels, UserErrors errors) = (problem.Channels, new SystemModel(problem).Errors[1]);
        Check.Close(0.02 * Vectors.Power(channels.Direct.Row(1)), errors.Direct.Variance, 1e-12);
        Check.Close(
            0.21 * 0.21 * Vectors.Power(channels.SurfaceToUsers.Row(1)) * Vectors.Power(channels.BaseToSurface.Entries),
            errors.Cascade.Variance,
            1e-12
        );
    }

    [Theory]
    [InlineData(SurfaceScheme.MultiFunctional, 0.5, 12 * (1e-4 + 3.1622776601683794e-4))]
    [InlineData(SurfaceScheme.Active, 0.5, 6 * (1e-4 + 3.1622776601683794e-4))]
    [InlineData(SurfaceScheme.Star, 1, 12e-4)]
    [InlineData(SurfaceScheme.SingleFunctional, 1, 6e-4)]
    [InlineData(SurfaceScheme.NoSurface, 1, 0)]
    public void EachSchemeHasItsBudgetAndStaticPower(SurfaceScheme scheme, double budget, double surfaceWatts)
    {
        var system = new SystemModel(Problems.Small() with { Scheme = scheme });
        Assert.Equal(budget, system.TransmitBudget);
        Check.Close(10 + 3 + 0.02 + surfaceWatts, system.StaticPower, 1e-12);
    }

    [Fact]
    public void BadSettingsAreNamed()
    {
        Problem problem = Problems.Small();
        static string Refusal(Problem bad) =>
            Assert.Throws<ArgumentException>(() => Designer.Joint(bad, new JointOptions())).Message;
        Assert.Contains("one for each of the 2 users", Refusal(problem with { MinRates = [1, 1, 1] }));
        Assert.Contains("weight must be positive", Refusal(problem with { Weights = [0] }));
        Assert.Contains("total power", Refusal(problem with { Power = new PowerModel { TotalWatts = double.NaN } }));
        Assert.Contains("outage probability", Refusal(problem with { Errors = new ErrorLevels { Outage = 1 } }));
    }
}

namespace MfRisFunctional.Beamforming.Tests;

/// <summary>Looser limits never cost the paper's method much. The benchmark <c>laws-paper</c> runs many more ladders.</summary>
public class PaperLawTests
{
    // On the last two, the search for a feasible point gives up short of rates that the max-min design reaches.
    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 8), 29, 89];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void LooserLimitsKeepADesignThatIsNoWorse(int seed)
    {
        Rung[] rungs = Ladder.Climb(seed, SurfaceKinds.Convex, problem => Designer.Paper(problem, new PaperOptions()));
        Assert.All(rungs, rung => Assert.True(rung.HasDesign && rung.Rival > 0 && rung.Shortfall < 0.01, $"{rung}"));
    }

    // From a random start, the search for a feasible point stalls at a half to four fifths of these rates.
    [Theory]
    [InlineData(14020, true, 27.1)]
    [InlineData(14041, false, 27.3)]
    [InlineData(14089, false, 30.7)]
    public void BlockedUsersAreReachedThroughTheMaxMinDesign(int seed, bool isPlain, double least)
    {
        var deployment = new Deployment
        {
            Antennas = 4,
            Elements = 16,
            RefractDirectLossDb = double.PositiveInfinity,
        };
        var problem = new Problem(RicianChannels.Draw(deployment, seed, 0))
        {
            Scheme = SurfaceScheme.Star,
            Uncertainty = UncertaintyModel.Perfect,
            Objective = DesignObjective.SumRate,
            Power = new PowerModel { TotalWatts = 25 },
            MinRates = [0.75],
        };
        var options = new PaperOptions { Start = PaperStart.Random, PlainAlternation = isPlain };
        Check.AtLeast(least, Check.Paper(problem, options).Score.Objective);
    }
}

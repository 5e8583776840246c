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
}

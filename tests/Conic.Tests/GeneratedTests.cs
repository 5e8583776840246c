namespace MfRisFunctional.Conic.Tests;

/// <summary>A slice of the planted programs that the benchmark named planted runs by the thousand.</summary>
public class GeneratedTests
{
    private const int Seeds = 2000;

    [Fact]
    public void NoPlantedProgramGetsAWrongAnswerAndNearlyAllAreSolved()
    {
        ILookup<Outcome, int> seeds = Enumerable
            .Range(0, Seeds)
            .ToLookup(OutcomeOf);
        Assert.Empty(seeds[Outcome.Wrong]);
        Assert.InRange(seeds[Outcome.Stopped].Count(), 0, 0.005 * Seeds);
        Assert.InRange(seeds[Outcome.Optimal].Count(), 0.98 * Seeds, Seeds);
    }

    private static Outcome OutcomeOf(int seed)
    {
        PlantedCase item = PlantedCase.Draw(seed);
        return item.Judge(item.Program.Solve());
    }
}

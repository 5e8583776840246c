namespace MfRisFunctional.Beamforming.Tests;

public class PaperTests
{
    public static TheoryData<string, UncertaintyModel> Unusual => Cases.UnderEachModel(Problems.Unusual.Keys);

    [Theory]
    [InlineData("default-1", UncertaintyModel.Statistical, 0.88)]
    [InlineData("default-2", UncertaintyModel.Statistical, 0.88)]
    [InlineData("default-1", UncertaintyModel.Bounded, 0.75)]
    [InlineData("default-2", UncertaintyModel.Bounded, 0.75)]
    [InlineData("power-limited", UncertaintyModel.Bounded, 0.75)]
    [InlineData("small", UncertaintyModel.Perfect, 0.99)]
    public void ItsOwnStepsBringItNearTheBestKnownEfficiency(string name, UncertaintyModel model, double share)
    {
        var reference = new ReferenceCase(name);
        FeasibleDesign found = Check.Paper(
            reference.Problem with
            {
                Uncertainty = model,
            },
            new PaperOptions { MaxIterations = 4 }
        );
        Check.AtLeast(share * reference.BestKnown(found.Guarantee), found.Score.EnergyEfficiency);
        Check.AtLeast(1.001 * found.History[0], found.History[^1]);
    }

    [Theory]
    [MemberData(nameof(Unusual))]
    public void HandlesUnusualProblemsAndTheJointMethodDoesNoWorse(string name, UncertaintyModel model)
    {
        Problem problem = Problems.Unusual[name] with { Uncertainty = model };
        FeasibleDesign joint = Check.Joint(problem);
        double exact = Scoring.Evaluate(problem, Check.Paper(problem).Design, joint.Guarantee).Objective;
        Assert.InRange(exact / joint.Score.Objective, 0.6, 1.0005);
    }

    [Theory]
    [MemberData(nameof(Cases.Models), MemberType = typeof(Cases))]
    public void WeightsShiftTheRates(UncertaintyModel model)
    {
        Problem problem = Problems.Small() with { Uncertainty = model };
        Check.AtLeast(
            Check.Paper(problem).Score.Rates[1] + 0.3,
            Check.Paper(problem with { Weights = [1, 8] }).Score.Rates[1]
        );
    }

    [Theory]
    [InlineData(UncertaintyModel.Bounded)]
    [InlineData(UncertaintyModel.Statistical)]
    public void ItRaisesTheSmallestRateWhenItsStartFallsShort(UncertaintyModel model)
    {
        Problem problem = Problems.Drawn(4, 8, 2, 2) with { Uncertainty = model, Errors = Problems.Errors(3) };
        var system = new SystemModel(problem);
        Guarantee guarantee = model == UncertaintyModel.Bounded ? Guarantee.Split : Guarantee.Bernstein;
        double reached = PaperMethod
            .OwnStarts(system, guarantee, default)
            .Max(start => Scoring.Evaluate(system, start, guarantee).Rates.Min());
        Check.Paper(problem with { MinRates = [1.1 * reached] }, new PaperOptions { MaxIterations = 1 });
    }

    [Fact]
    public void FullLmisGiveTheSameDesign()
    {
        Problem problem = Problems.Drawn(2, 3, 1, 1) with { Uncertainty = UncertaintyModel.Bounded };
        double Efficiency(LmiForm form) =>
            Check.Paper(problem, new PaperOptions { Lmi = form, MaxIterations = 3 }).Score.EnergyEfficiency;
        Check.Close(Efficiency(LmiForm.Compact), Efficiency(LmiForm.Full), 1e-4);
    }

    [Fact]
    public void SizesBeyondItAreRefusedWithTheWayOut() =>
        Assert.Contains(
            "joint method",
            Assert
                .Throws<ArgumentException>(() => Designer.Paper(Problems.Drawn(32, 16, 8, 8), new PaperOptions()))
                .Message
        );
}

namespace MfRisFunctional.Beamforming.Tests;

public class PaperTests
{
    public static TheoryData<string, UncertaintyModel> Unusual => Cases.UnderEachModel(Problems.Unusual.Keys);

    // Each share is just under the measured one, and above what the start alone has.
    [Theory]
    [InlineData("default-1", UncertaintyModel.Statistical, PaperStart.Nominal, 0.994)]
    [InlineData("default-2", UncertaintyModel.Statistical, PaperStart.Nominal, 0.992)]
    [InlineData("large-errors", UncertaintyModel.Statistical, PaperStart.Nominal, 0.995)]
    [InlineData("default-1", UncertaintyModel.Bounded, PaperStart.Nominal, 0.985)]
    [InlineData("default-2", UncertaintyModel.Bounded, PaperStart.Nominal, 0.977)]
    [InlineData("power-limited", UncertaintyModel.Bounded, PaperStart.Nominal, 1.03)]
    [InlineData("star", UncertaintyModel.Bounded, PaperStart.Nominal, 0.995)]
    [InlineData("default-1", UncertaintyModel.Statistical, PaperStart.Random, 0.975)]
    [InlineData("default-2", UncertaintyModel.Statistical, PaperStart.Random, 0.95)]
    [InlineData("default-1", UncertaintyModel.Bounded, PaperStart.Random, 0.995)]
    [InlineData("default-2", UncertaintyModel.Bounded, PaperStart.Random, 0.99)]
    [InlineData("small", UncertaintyModel.Perfect, PaperStart.Random, 0.995)]
    public void ItsStepsBringItNearTheBestKnownEfficiency(
        string name,
        UncertaintyModel model,
        PaperStart start,
        double share
    )
    {
        var reference = new ReferenceCase(name);
        FeasibleDesign found = Check.Paper(
            reference.Problem with
            {
                Uncertainty = model,
            },
            new PaperOptions { Start = start }
        );
        double required = share * reference.BestKnown(found.Guarantee);
        Check.AtLeast(required, found.Score.EnergyEfficiency);
        Check.AtLeast(found.History[0], (start == PaperStart.Random ? 0.85 : 1) * required);
        Assert.Equal(0, found.Diagnostics!.ProgramsFailed);
    }

    // Without the aids, all that is gained is the two steps' own work.
    [Theory]
    [InlineData(UncertaintyModel.Statistical, 0.995)]
    [InlineData(UncertaintyModel.Bounded, 0.995)]
    public void PlainAlternationGetsThereToo(UncertaintyModel model, double share)
    {
        var reference = new ReferenceCase("small");
        FeasibleDesign found = Check.Paper(
            reference.Problem with { Uncertainty = model },
            new PaperOptions { Start = PaperStart.Random, PlainAlternation = true }
        );
        Check.AtLeast(share * reference.BestKnown(found.Guarantee), found.Score.EnergyEfficiency);
        Check.AtLeast(2 * (found.History.Length - 1), found.Diagnostics!.ProgramsSolved);
    }

    [Theory]
    [MemberData(nameof(Unusual))]
    public void HandlesUnusualProblemsAndTheJointMethodDoesNoWorse(string name, UncertaintyModel model)
    {
        Problem problem = Problems.Unusual[name] with { Uncertainty = model };
        FeasibleDesign joint = Check.Joint(problem);
        foreach (PaperStart start in Enum.GetValues<PaperStart>())
        {
            Design design = Check.Paper(problem, new PaperOptions { Start = start }).Design;
            double exact = Scoring.Evaluate(problem, design, joint.Guarantee).Objective;
            double least = (name, start) switch
            {
                ("binding surface budget", PaperStart.Random) => 0.94,
                ("more users than antennas", _) => 0.97,
                ("a minimum rate each", _) or ("empty reflection side", PaperStart.Random) => 0.975,
                (_, PaperStart.Random) => 0.98,
                _ => 0.987,
            };
            Assert.InRange(exact / joint.Score.Objective, least, 1.0005);
        }
    }

    [Theory]
    [InlineData(UncertaintyModel.Statistical, 2.5)]
    [InlineData(UncertaintyModel.Bounded, 2.5)]
    [InlineData(UncertaintyModel.Perfect, 0.85)]
    public void WeightsShiftTheRates(UncertaintyModel model, double shift)
    {
        Problem problem = Problems.Small() with { Uncertainty = model };
        Check.AtLeast(
            Check.Paper(problem).Score.Rates[1] + shift,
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
        double reached = new PaperStarts(system, guarantee, default).Nominal(surfaceOn: true).Score.Rates.Min();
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

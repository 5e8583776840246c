namespace MfRisFunctional.Beamforming.Tests;

/// <summary>Problems with a poor stationary point at or near the start of the paper's method.</summary>
public class PaperLocalOptimumTests
{
    public static TheoryData<PaperStart, UncertaintyModel> StartsAndModels =>
        Cases.UnderEachModel(Enum.GetValues<PaperStart>());

    [Theory]
    [InlineData(PaperStart.Nominal, UncertaintyModel.Statistical, 0.7)]
    [InlineData(PaperStart.Random, UncertaintyModel.Statistical, 0.7)]
    [InlineData(PaperStart.Nominal, UncertaintyModel.Bounded, 0.4)]
    [InlineData(PaperStart.Random, UncertaintyModel.Bounded, 0.4)]
    public void UnderHugeErrorsNoMinimumRateIsNoWorseThanASmallOne(
        PaperStart start,
        UncertaintyModel model,
        double delta
    )
    {
        Problem problem = Problems.Drawn(5, 8, 2, 1) with
        {
            Uncertainty = model,
            Errors = new ErrorLevels { DeltaDirect = delta, DeltaSurfaceToUser = delta, DeltaBaseToSurface = delta },
        };
        var options = new PaperOptions { Start = start };
        Score free = Check.Paper(problem with { MinRates = [0] }, options).Score;
        Check.AtLeast(12, free.Rates.Sum());
        Check.AtLeast(Check.Paper(problem with { MinRates = [0.02] }, options).Score.Objective, free.Objective);
    }

    [Theory]
    [InlineData(PaperStart.Nominal, UncertaintyModel.Statistical, 0)]
    [InlineData(PaperStart.Random, UncertaintyModel.Statistical, 0)]
    [InlineData(PaperStart.Nominal, UncertaintyModel.Bounded, 4)]
    [InlineData(PaperStart.Random, UncertaintyModel.Bounded, 1)]
    public void ABudgetThatDoesNotBindDoesNotMoveTheResult(PaperStart start, UncertaintyModel model, int draw)
    {
        Problem problem = Problems.Drawn(6, 1, 3, 3, draw) with
        {
            Scheme = SurfaceScheme.NoSurface,
            Uncertainty = model,
        };
        Score At(double watts) =>
            Check
                .Paper(
                    problem with
                    {
                        Power = new PowerModel { TotalWatts = watts },
                    },
                    new PaperOptions { Start = start }
                )
                .Score;
        Score generous = At(100);
        Check.AtLeast(generous.TransmitPowerWatts, 1);
        Check.Close(generous.Objective, At(1).Objective, 2e-3);
    }

    // All channels are parallel, so sharing gives at most K log₂(K/(K − 1)) = 1.66 bit/s/Hz, and one user alone far
    // more.
    [Theory]
    [MemberData(nameof(StartsAndModels))]
    public void ThroughAKeyholeItServesOneUser(PaperStart start, UncertaintyModel model)
    {
        Channels drawn = Problems.Drawn(4, 8, 2, 2).WithoutDirectLink(_ => true).Channels;
        ComplexMatrix full = drawn.BaseToSurface;
        var keyhole = ComplexMatrix.Create(full.Rows, full.Columns, (row, column) =>
            full[row, 0] * full[0, column] / full[0, 0].Magnitude
        );
        var problem = new Problem(new Channels(keyhole, drawn.Direct, drawn.SurfaceToUsers, drawn.ReflectUsers))
        {
            Uncertainty = model,
            Objective = DesignObjective.SumRate,
            MinRates = [0],
        };
        FeasibleDesign joint = Check.Joint(problem);
        Design design = Check.Paper(problem, new PaperOptions { Start = start }).Design;
        Check.AtLeast(0.998 * joint.Score.Objective, Scoring.Evaluate(problem, design, joint.Guarantee).Objective);
    }
}

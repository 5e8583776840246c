using MfRisFunctional.Conic;

namespace MfRisFunctional.Beamforming.Tests;

/// <summary>
/// The objectives and surfaces that the paper's method takes beyond the paper's, and those that it refuses.
/// </summary>
public class PaperObjectiveTests
{
    private static readonly Dictionary<string, Problem> Refused = new()
    {
        ["phase bits"] = Problems.Small() with { PhaseBits = 2 },
        ["mode switching"] = Problems.Small() with { Protocol = SurfaceProtocol.ModeSwitching },
        ["coupled phases"] = Problems.Small() with { Protocol = SurfaceProtocol.Coupled, Scheme = SurfaceScheme.Star },
        ["full amplitude"] = Problems.Small() with { Amplitude = SurfaceAmplitude.Full },
        ["physical cascade"] = Problems.Small() with { Cascade = ErrorSource.Physical },
    };

    public static TheoryData<string> Reasons => new(Refused.Keys);

    public static TheoryData<PaperStart, UncertaintyModel> StartsAndModels =>
        Cases.UnderEachModel(Enum.GetValues<PaperStart>());

    [Theory]
    [MemberData(nameof(Reasons))]
    public void WhatItCannotServeIsRefusedBeforeAnyWork(string reason)
    {
        // A proof would settle these rates at once, and the token would stop any search.
        Problem problem = Refused[reason] with { MinRates = [1000] };
        Assert.Contains(
            reason,
            Assert
                .Throws<ArgumentException>(() =>
                    Designer.Paper(problem, new PaperOptions(), new CancellationToken(true))
                )
                .Message
        );
    }

    [Fact]
    public void AProtocolIsNoObstacleWithOneSide() =>
        Check.Paper(Problems.Small() with { Scheme = SurfaceScheme.Active, Protocol = SurfaceProtocol.ModeSwitching });

    [Theory]
    [MemberData(nameof(StartsAndModels))]
    public void AGivenSurfaceIsKeptWhateverItsHardware(PaperStart start, UncertaintyModel model)
    {
        Problem problem = WithGivenSurface(
            Problems.Small() with { Uncertainty = model, PhaseBits = 1, Amplitude = SurfaceAmplitude.Full }
        );
        Design design = Check.Paper(problem, new PaperOptions { Start = start }).Design;
        Assert.Equal<Complex>(problem.GivenSurface!.Reflect, design.Reflect);
        Assert.Equal<Complex>(problem.GivenSurface.Refract, design.Refract);
        FeasibleDesign joint = Check.Joint(problem);
        Check.AtLeast(0.985 * joint.Score.Objective, Scoring.Evaluate(problem, design, joint.Guarantee).Objective);
    }

    [Theory]
    [InlineData(PaperStart.Nominal)]
    [InlineData(PaperStart.Random)]
    public void LeastPowerForAGivenSurfaceIsTheConvexOptimum(PaperStart start)
    {
        Problem problem = WithGivenSurface(
            Problems.Drawn(4, 6, 2, 1) with
            {
                Scheme = SurfaceScheme.Star,
                Uncertainty = UncertaintyModel.Perfect,
                Objective = DesignObjective.LeastPower,
                MinRates = [1, 3, 2],
            }
        );
        double sent = Check.Paper(problem, new PaperOptions { Start = start }).Score.TransmitPowerWatts;

        // The method aims 0.1% above each rate, which costs about 0.2% in power here.
        Assert.InRange(sent / LeastTransmitPower(new SystemModel(problem)), 0.9999, 1.003);
    }

    [Theory]
    [MemberData(nameof(StartsAndModels))]
    public void LeastPowerMeetsTheRatesWithLittleToSpare(PaperStart start, UncertaintyModel model)
    {
        Problem problem = Problems.Small().WithoutDirectLink(user => user == 0) with
        {
            Uncertainty = model,
            Objective = DesignObjective.LeastPower,
        };
        Score score = Check.Paper(problem, new PaperOptions { Start = start }).Score;
        Assert.All(score.Rates, rate => Assert.InRange(rate, 0.9999, 1.01));

        // Under errors, the paper's bounds ask for more power than the exact guarantees.
        double most = model == UncertaintyModel.Perfect ? 1.003 : 1.02;
        Assert.InRange(score.TransmitPowerWatts / Check.Joint(problem).Score.TransmitPowerWatts, 0.999, most);
    }

    [Theory]
    [MemberData(nameof(StartsAndModels))]
    public void TheMaxMinRateEndsInProportionToTheWeights(PaperStart start, UncertaintyModel model)
    {
        Problem problem = Problems.Small() with
        {
            Uncertainty = model,
            Objective = DesignObjective.MaxMinRate,
            Weights = [1, 1.5],
            MinRates = [0],
        };
        FeasibleDesign found = Check.Paper(problem, new PaperOptions { Start = start }),
            joint = Check.Joint(problem);
        Check.Close(1.5 * found.Score.Rates[0], found.Score.Rates[1], 5e-3);
        Check.AtLeast(0.97 * joint.Score.Objective, Scoring.Evaluate(problem, found.Design, joint.Guarantee).Objective);
    }

    [Theory]
    [MemberData(nameof(Cases.Models), MemberType = typeof(Cases))]
    public void TheMaxMinRateServesAUserWhomTheSearchForFeasibilitySilenced(UncertaintyModel model)
    {
        Problem problem = Problems.Small() with { Uncertainty = model, Objective = DesignObjective.MaxMinRate };
        Guarantee bound = Scoring.Guarantees(model).Bound;
        double atStart = new PaperStarts(new SystemModel(problem), bound, default).Random(true).Score.Rates[0];
        problem = problem with { MinRates = [atStart + 2, 0] };
        FeasibleDesign found = Check.Paper(problem, new PaperOptions { Start = PaperStart.Random }),
            joint = Check.Joint(problem);
        Check.AtLeast(0.98 * joint.Score.Objective, Scoring.Evaluate(problem, found.Design, joint.Guarantee).Objective);
    }

    private static Problem WithGivenSurface(Problem problem)
    {
        Design design = Problems.RandomDesign(problem, 3);
        return problem with { GivenSurface = new SurfaceCoefficients(design.Reflect, design.Refract) };
    }

    // The textbook second-order cone program: √(1 + 1/γ) Re(g w) ≥ ‖(g W, σ)‖ for each user.
    private static double LeastTransmitPower(SystemModel system)
    {
        var model = new Model();
        AffineMatrix beams = model.ComplexMatrix(system.Antennas, system.Users);
        for (int user = 0; user < system.Users; user++)
        {
            AffineMatrix received =
                AffineMatrix.Constant(system.Channel(user, system.Surface.Given!)).Transpose
                * beams
                / Math.Sqrt(system.UserNoise);
            double sinr = Math.Pow(2, system.MinRates[user]) - 1;
            model.NormAtMost(AffineMatrix.Beside(received, 1.0), Math.Sqrt(1 + (1 / sinr)) * received[user].Real);
        }

        model.Minimize(BoundedLmis.NormBound(model, beams));
        return Math.Pow(model.Solve().Objective, 2);
    }
}

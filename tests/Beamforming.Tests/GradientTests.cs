namespace MfRisFunctional.Beamforming.Tests;

public class GradientTests
{
    private static readonly Dictionary<string, Problem> Shapes = new()
    {
        ["square"] = Problems.Drawn(4, 8, 2, 2) with { Weights = [2, 1, 0.5, 1] },
        ["spare antennas, surface over budget"] = Problems.Drawn(5, 7, 1, 2) with
        {
            MaxGain = 1e9,
            Errors = Problems.Errors(2),
        },
        ["crowded, rates too low"] = Problems.Drawn(2, 3, 2, 2),
        ["one user, large errors"] = Problems.Drawn(3, 4, 1, 0) with
        {
            Errors = Problems.Errors(8),
            Objective = DesignObjective.SumRate,
        },
        ["passive, one side"] = Problems.Small() with { Scheme = SurfaceScheme.SingleFunctional },
        ["physical, no direct link"] = Problems.Drawn(5, 7, 1, 2).WithoutDirectLink(_ => true) with
        {
            Cascade = ErrorSource.Physical,
            Errors = Problems.Errors(2),
        },
        ["physical, crowded"] = Problems.Drawn(2, 5, 2, 1) with { Cascade = ErrorSource.Physical, MaxGain = 1e5 },
        ["least power, two bits"] = Problems.Small() with { Objective = DesignObjective.LeastPower, PhaseBits = 2 },
        ["max-min, coupled"] = Problems.Small() with
        {
            Objective = DesignObjective.MaxMinRate,
            Protocol = SurfaceProtocol.Coupled,
        },
        ["mode switching, full amplitude"] = Problems.Small() with
        {
            Protocol = SurfaceProtocol.ModeSwitching,
            Amplitude = SurfaceAmplitude.Full,
        },
    };

    public static TheoryData<string, UncertaintyModel> Rows => Cases.UnderEachModel(Shapes.Keys);

    [Theory]
    [MemberData(nameof(Rows))]
    public void GradientsMatchCentralDifferences(string shape, UncertaintyModel model)
    {
        var system = new SystemModel(Shapes[shape]);
        var random = new SeededRandom(3);
        BeamRule[] rules = system.Users > system.Antennas ? [BeamRule.Free] : [BeamRule.Free, new ZeroForcingBeams()];
        foreach (BeamRule rule in rules)
        {
            var merit = new MeritFunction(system, model, rule);
            double[] Direction(double size) =>
                [.. Enumerable.Range(0, merit.Size).Select(_ => size * random.Gaussian().Real)];
            foreach ((bool exact, bool fair) in new[] { (false, false), (true, false), (true, true) })
            {
                merit.Centre(
                    rule.Apply(system, Starts.Random(system, random, 0.45, 0.45)),
                    fair ? AugmentedLagrangian.Toward(system, system.MinRates, 4) : AugmentedLagrangian.Of(system),
                    new Fidelity(exact, 0.05, Accuracy: 1e-11)
                );
                (double[] at, double[] along, double[] gradient) = (Direction(0.003), Direction(1), Direction(0));
                double Value(double step) =>
                    merit.Evaluate([.. at.Zip(along, (x, direction) => x + (step * direction))], gradient);
                double difference = (Value(1e-5) - Value(-1e-5)) / 2e-5;
                Value(0);
                Assert.InRange(
                    Math.Abs(Vectors.Dot(gradient, along) - difference) / Math.Sqrt(Vectors.Dot(gradient, gradient)),
                    0,
                    // With few users the outage integral has a long tail, whose derivative is only approximated.
                    exact && model == UncertaintyModel.Statistical
                        ? 1e-3
                        : 1e-4
                );
            }
        }
    }

    // Both sides share the ball's maximum and the contour integral, so this checks only what each builds around them.
    // ScoringTests and SamplingTests hold the shared parts to outside evidence.
    [Theory]
    [MemberData(nameof(Rows))]
    public void TheOptimiserAndTheScoreAssembleTheSameRates(string shape, UncertaintyModel model)
    {
        var system = new SystemModel(Shapes[shape]);
        Point point = Starts.Random(system, new SeededRandom(5), 0.4, 0.4);
        var merit = new MeritFunction(system, model, BeamRule.Free);
        merit.Centre(point, AugmentedLagrangian.Of(system), new Fidelity(true, 0));
        Assert.Equal(
            Scoring.Evaluate(system, point, Scoring.ExactGuarantee(model)).Rates,
            merit.Rates.ToArray(),
            (left, right) => Math.Abs(left - right) < 1e-6
        );
    }

    [Theory]
    [InlineData(UncertaintyModel.Perfect)]
    [InlineData(UncertaintyModel.Statistical)]
    [InlineData(UncertaintyModel.Bounded)]
    public void OnALargeSurfaceTheSlopesForeseeWhatAMoveCosts(UncertaintyModel model)
    {
        var system = new SystemModel(Problems.Drawn(4, 1024, 1, 1) with { PhaseBits = 2, MaxGain = 100 });
        var merit = new MeritFunction(system, model, BeamRule.Free);
        Point point = Starts.Random(system, new SeededRandom(6), 0.6, 0.3);
        merit.Centre(point, AugmentedLagrangian.Of(system), Fidelity.Surrogate);
        double value = merit.FollowedValue();
        merit.TakeSlopes();
        (double missed, double changed) = (0, 0);
        for (int element = 0; element < 4 * AllowedSet.Moves; element++)
        {
            ElementState before = ElementState.Of(point.Surface, element),
                after = system.Surface.Move(before, element % AllowedSet.Moves);
            double foreseen = merit.Foresee(element, after);
            merit.SetElement(element, after);
            double change = merit.FollowedValue() - value;
            merit.SetElement(element, before);
            (missed, changed) = (missed + Math.Abs(change - foreseen), changed + Math.Abs(change));
        }

        Assert.InRange(missed / changed, 0, 0.025);
    }
}

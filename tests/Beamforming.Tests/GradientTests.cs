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
    };

    public static TheoryData<string, UncertaintyModel> Rows => Cases.UnderEachModel(Shapes.Keys);

    [Theory]
    [MemberData(nameof(Rows))]
    public void GradientsMatchCentralDifferences(string shape, UncertaintyModel model)
    {
        var system = new SystemModel(Shapes[shape]);
        var random = new SeededRandom(3);
        var landscape = new Landscape(system, model);
        double[] Direction(double size) =>
            [.. Enumerable.Range(0, landscape.Size).Select(_ => size * random.Gaussian().Real)];
        foreach ((bool exact, double fairness) in new[] { (false, 0.0), (true, 0), (true, 4) })
        {
            landscape.Centre(
                Starts.Random(system, random, 0.8, 0.8),
                new Merit(system) { Fairness = fairness },
                new Fidelity(exact, 0.05)
            );
            (double[] at, double[] along, double[] gradient) = (Direction(0.003), Direction(1), Direction(0));
            double Value(double step) =>
                landscape.Evaluate([.. at.Zip(along, (x, direction) => x + (step * direction))], gradient);
            double difference = (Value(1e-5) - Value(-1e-5)) / 2e-5;
            Value(0);
            Assert.InRange(
                Math.Abs(Vectors.Dot(gradient, along) - difference) / Math.Sqrt(Vectors.Dot(gradient, gradient)),
                0,
                1e-4
            );
        }
    }

    [Theory]
    [MemberData(nameof(Rows))]
    public void TheOptimisersRatesAreTheScores(string shape, UncertaintyModel model)
    {
        var system = new SystemModel(Shapes[shape]);
        Point point = Starts.Random(system, new SeededRandom(5), 0.4, 0.4);
        var landscape = new Landscape(system, model);
        landscape.Centre(point, new Merit(system), new Fidelity(true, 0));
        Guarantee guarantee =
            model == UncertaintyModel.Perfect ? Guarantee.Perfect
            : model == UncertaintyModel.Bounded ? Guarantee.WorstCase
            : Guarantee.Outage;
        Assert.Equal(Scoring.Evaluate(system, point, guarantee).Rates, landscape.Rates.ToArray(), (left, right) =>
            Math.Abs(left - right) < 1e-6
        );
    }
}

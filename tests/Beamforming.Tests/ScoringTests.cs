using System.Text.Json;
using MathNet.Numerics.Distributions;

namespace MfRisFunctional.Beamforming.Tests;

public class ScoringTests
{
    public static TheoryData<string> ReferenceNames => new(ReferenceCase.Names);

    [Theory]
    [MemberData(nameof(ReferenceNames))]
    public void MatchesTheIndependentImplementation(string name)
    {
        var reference = new ReferenceCase(name);
        foreach (Guarantee guarantee in Enum.GetValues<Guarantee>())
        {
            (Score score, JsonElement expected) = (
                Scoring.Evaluate(reference.Problem, reference.Design, guarantee),
                reference.Scores(guarantee)
            );
            Assert.Equal(expected.GetProperty("rates").Deserialize<double[]>()!, score.Rates, (left, right) =>
                Math.Abs(left - right) < 1e-6
            );
            Check.Close(expected.GetProperty("energy_efficiency").GetDouble(), score.EnergyEfficiency, 1e-7);
            Check.Close(expected.GetProperty("surface_power_w").GetDouble(), score.SurfacePowerWatts, 1e-9);
            Assert.Equal(expected.GetProperty("feasible").GetBoolean(), score.Feasible);
        }
    }

    [Fact]
    public void BoundsLieBelowTheirExactGuarantees()
    {
        for (int seed = 0; seed < 60; seed++)
        {
            Problem problem = Problems.Drawn(1 + (seed % 5), 1 + (seed % 7), 1 + (seed % 2), seed % 3, seed) with
            {
                Errors = Problems.Errors(Math.Pow(3, (seed % 6) - 2)) with { Scaling = (ErrorScaling)(seed % 11 / 9) },
                MaxGain = Math.Pow(10, seed % 9),
            };
            Design design = Problems.RandomDesign(problem, seed);
            void Ordered(Guarantee lower, Guarantee upper) =>
                Assert.All(
                    Scoring.Evaluate(problem, design, lower).Rates.Zip(Scoring.Evaluate(problem, design, upper).Rates),
                    pair => Assert.InRange(pair.First, 0, pair.Second + 1e-7)
                );
            Ordered(Guarantee.Split, Guarantee.WorstCase);
            Ordered(Guarantee.WorstCase, Guarantee.Perfect);
            Ordered(Guarantee.Bernstein, Guarantee.Outage);
        }
    }

    [Fact]
    public void WithoutErrorsAllGuaranteesAgree()
    {
        Problem problem = Problems.Small() with { Errors = Problems.Errors(0) };
        Design design = Problems.RandomDesign(problem, 1);
        double perfect = Scoring.Evaluate(problem, design, Guarantee.Perfect).EnergyEfficiency;
        Assert.All(Enum.GetValues<Guarantee>(), guarantee =>
            Check.Close(perfect, Scoring.Evaluate(problem, design, guarantee).EnergyEfficiency, 1e-9)
        );
    }

    // |(h + e) w|² is a scaled non-central χ² with two degrees of freedom: a Poisson mixture of gamma laws.
    [Theory]
    [InlineData(5, 0.05)]
    [InlineData(20, 0.001)]
    [InlineData(60, 0.7)]
    public void OneUsersOutageFollowsTheRiceLaw(double errorFactor, double outage)
    {
        Problem problem = Problems.Drawn(2, 1, 1, 0) with
        {
            Scheme = SurfaceScheme.NoSurface,
            Errors = Problems.Errors(errorFactor) with { Outage = outage },
        };
        var system = new SystemModel(problem);
        Point point = Starts.Random(system, new SeededRandom(1), 0, 0);
        double spread = system.Errors[0].Direct.Variance * point.TransmitPower,
            centre = Vectors.Dot(system.Direct[0], point.Beams[0]).Power() / spread;
        double level =
            (Math.Pow(2, Scoring.Evaluate(system, point, Guarantee.Outage).Rates[0]) - 1) * system.UserNoise / spread;
        Check.Close(
            outage,
            Enumerable.Range(0, 600).Sum(count => Poisson.PMF(centre, count) * Gamma.CDF(count + 1, 1, level)),
            1e-5
        );
    }

    [Fact]
    public void TheWorstCaseIsApproachedByRandomSearchAndNeverPassed()
    {
        var system = new SystemModel(
            Problems.Drawn(2, 2, 1, 1) with
            {
                Scheme = SurfaceScheme.Star,
                Errors = Problems.Errors(3),
            }
        );
        var random = new SeededRandom(4);
        Point point = Starts.Random(system, random, 0.5, 0.5);
        (Complex[] channel, double radius) = (
            system.Channel(0, point.Surface),
            system.Errors[0].Radius(Vectors.Power(point.Surface[0]))
        );
        double least = Enumerable
            .Range(0, 20000)
            .Min(_ =>
            {
                Complex[] error = [random.Gaussian(), random.Gaussian()],
                    actual = [.. channel];
                Vectors.AddScaled(actual, radius / Math.Sqrt(Vectors.Power(error)), error);
                return Math.Log2(
                    1
                        + (
                            Vectors.Dot(actual, point.Beams[0]).Power()
                            / (Vectors.Dot(actual, point.Beams[1]).Power() + system.UserNoise)
                        )
                );
            });
        Assert.InRange(least - Scoring.Evaluate(system, point, Guarantee.WorstCase).Rates[0], 0, 0.01);
    }

    [Fact]
    public void TheBallMaximumHandlesTheHardCase()
    {
        // With x₁ = 0 the worst error moves x₂ from 1 to 1.25 and spends the rest of the radius on x₁.
        Check.Close((5 * (1 - 0.0625)) + 1.5625, BallMaximum.Of([5, 1], [0, 1], 1).Value, 1e-12);
    }

    [Fact]
    public void EachBrokenLimitIsNamed()
    {
        Problem problem = Problems.Small() with { Scheme = SurfaceScheme.Active, MinRates = [20, 0] };
        Complex[] loud = [.. Enumerable.Repeat(new Complex(1e4, 0), 6)];
        Score score = Scoring.Evaluate(
            problem,
            new Design(ComplexMatrix.Create(3, 2, (_, _) => 1), loud, loud),
            Guarantee.Perfect
        );
        string[] causes = ["User 1", "base station", "surface sends", "gain limit", "u_refract"];
        Assert.Equal(causes, score.Violations, (cause, violation) =>
            violation.Contains(cause, StringComparison.Ordinal)
        );
    }

    [Fact]
    public void ADesignOfZerosScoresZero()
    {
        var silent = new Design(ComplexMatrix.Create(3, 2, (_, _) => 0), new Complex[6], new Complex[6]);
        Assert.All(Enum.GetValues<Guarantee>(), guarantee =>
            Assert.Equal([0.0, 0.0], Scoring.Evaluate(Problems.Small(), silent, guarantee).Rates.ToArray())
        );
    }

    [Fact]
    public void ADesignOfAnotherShapeIsRefused() =>
        Assert.Contains(
            "N×K = 4×2",
            Assert
                .Throws<ArgumentException>(() =>
                    Scoring.Evaluate(
                        Problems.Drawn(4, 6, 1, 1),
                        Problems.RandomDesign(Problems.Small(), 0),
                        Guarantee.Perfect
                    )
                )
                .Message
        );
}

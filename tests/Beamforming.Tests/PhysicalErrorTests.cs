namespace MfRisFunctional.Beamforming.Tests;

public class PhysicalErrorTests
{
    // Sampling errs by 0.15% at this count, and the Gaussian approximation by up to 0.3%.
    private const int Samples = 20_000;

    private static Problem Blocked(int antennas, int elements, int draw) =>
        Problems.Drawn(antennas, elements, 2, 1, draw).WithoutDirectLink(_ => true) with
        {
            Errors = Problems.Printed with { Scaling = ErrorScaling.Nmse },
            Cascade = ErrorSource.Physical,
            MinRates = [0.5],
        };

    private static IEnumerable<double> SampledOutages(Problem problem)
    {
        FeasibleDesign found = Check.Joint(problem);
        return ErrorSampling
            .Outage(problem, found.Design, found.Score.Rates, ErrorSource.Physical, Samples, 1)
            .Select(outage => outage.Probability);
    }

    [Theory]
    [InlineData(3, 16, 0)]
    [InlineData(5, 12, 1)]
    public void WithoutADirectLinkThePromisedOutageIsTheSampledOne(int antennas, int elements, int draw) =>
        Assert.All(SampledOutages(Blocked(antennas, elements, draw)), outage => Assert.InRange(outage, 0.044, 0.056));

    [Fact]
    public void TheIndependentModelMisjudgesTheSameSystem() =>
        Assert.Contains(SampledOutages(Blocked(3, 16, 0) with { Cascade = ErrorSource.Independent }), outage =>
            Math.Abs(outage - 0.05) > 0.02
        );

    // With G known the error is exactly Gaussian, though confined to the rows of G.
    [Fact]
    public void MissProbabilitiesMatchSamplingWhereTheErrorIsGaussianAndSingular()
    {
        Problem problem = Blocked(4, 2, 0) with
        {
            Scheme = SurfaceScheme.Star,
            Errors = new ErrorLevels { DeltaSurfaceToUser = 0.3, DeltaBaseToSurface = 0 },
        };
        Design design = Problems.RandomDesign(problem, 1);
        var rates = Scoring.Evaluate(problem, design, Guarantee.Perfect).Rates;
        Assert.All(
            Scoring
                .MissProbabilities(problem, design, rates)
                .Zip(ErrorSampling.Outage(problem, design, rates, ErrorSource.Physical, Samples, 1)),
            pair => Assert.Equal(pair.Second.Probability, pair.First, 0.01)
        );
    }

    [Fact]
    public void TheBernsteinBoundStaysBelowTheOutageRate()
    {
        Problem problem = Blocked(4, 8, 2);
        Design design = Problems.RandomDesign(problem, 2);
        Assert.All(
            Scoring
                .Evaluate(problem, design, Guarantee.Bernstein)
                .Rates.Zip(Scoring.Evaluate(problem, design, Guarantee.Outage).Rates),
            pair => Assert.InRange(pair.First, 0.5 * pair.Second, pair.Second)
        );
    }

    [Fact]
    public void BoundedPhysicalErrorsAreRefused() =>
        Assert.Contains(
            "statistical errors only",
            Assert
                .Throws<ArgumentException>(() =>
                    Check.Joint(Blocked(3, 4, 0) with { Uncertainty = UncertaintyModel.Bounded })
                )
                .Message
        );
}

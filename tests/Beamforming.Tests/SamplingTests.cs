namespace MfRisFunctional.Beamforming.Tests;

public class SamplingTests
{
    private static readonly Problem Amplified = Problems.Small() with { MaxGain = 1e7, Errors = Problems.Errors(4) };

    [Fact]
    public void TheOutageRateIsMissedAsOftenAsPromisedAndTheBernsteinRateLess()
    {
        Design design = Check.Joint(Amplified).Design;
        IEnumerable<SampledOutage> Sampled(Guarantee guarantee) =>
            ErrorSampling.Outage(
                Amplified,
                design,
                Scoring.Evaluate(Amplified, design, guarantee).Rates,
                ErrorSource.Independent,
                60000,
                1
            );
        Assert.All(Sampled(Guarantee.Outage), outage => Assert.InRange(outage.Probability, 0.047, 0.053));
        Assert.All(Sampled(Guarantee.Bernstein), outage => Assert.InRange(outage.Upper, 0, 0.02));
    }

    // With only h in error, the two sources describe the same channels.
    [Fact]
    public void PhysicalErrorsOfTheDirectLinkKeepThePromise()
    {
        Problem problem = Amplified with
        {
            Errors = new ErrorLevels
            {
                DeltaDirect = 0.1,
                DeltaSurfaceToUser = 0,
                DeltaBaseToSurface = 0,
            },
        };
        FeasibleDesign found = Check.Joint(problem);
        Assert.All(
            ErrorSampling.Outage(problem, found.Design, found.Score.Rates, ErrorSource.Physical, 40000, 2),
            outage => Assert.InRange(outage.Probability, 0.046, 0.054)
        );
    }

    // With one element and one antenna, a physical Δf scales the signal and the amplified noise alike.
    [Fact]
    public void PhysicalErrorsMoveTheCascadeWithItsLinks()
    {
        Problem problem = Problems.Drawn(1, 1, 1, 0).WithoutDirectLink(_ => true) with
        {
            Power = new PowerModel { UserNoiseWatts = 1e-30 },
            Errors = new ErrorLevels { DeltaSurfaceToUser = 0.2, DeltaBaseToSurface = 0 },
        };
        double Spread(ErrorSource source) =>
            ErrorSampling.Rates(problem, Problems.RandomDesign(problem, 0), source, 200, 1)[0] is var rates
                ? rates.Max() - rates.Min()
                : 0;
        Assert.InRange(Spread(ErrorSource.Physical), 0, 1e-9);
        Check.AtLeast(1, Spread(ErrorSource.Independent));
    }

    // The values of scipy.stats.binomtest(5, 100).proportion_ci(), and the closed form for no miss.
    [Fact]
    public void IntervalsAreClopperPearson()
    {
        Check.Close(0.016431879, new SampledOutage(1, 5, 100).Lower, 1e-6);
        Check.Close(0.112834911, new SampledOutage(1, 5, 100).Upper, 1e-6);
        Check.Close(1 - Math.Pow(0.025, 0.01), new SampledOutage(1, 0, 100).Upper, 1e-9);
    }
}

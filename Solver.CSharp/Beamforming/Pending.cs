#pragma warning disable CS1591
namespace MfRisFunctional.Beamforming;

// Signatures only, so that the F# side compiles. Each is replaced by its implementation.
public static class Scoring
{
    public static Score Evaluate(Problem problem, Design design, Guarantee guarantee) => throw new NotImplementedException();
}

public static class Designer
{
    public static int AlgorithmVersion => 1;

    public static DesignResult Joint(Problem problem, JointOptions options, CancellationToken cancellation = default) => throw new NotImplementedException();

    public static DesignResult Paper(Problem problem, PaperOptions options, CancellationToken cancellation = default) => throw new NotImplementedException();
}

public enum ErrorSource { Independent, Physical }

public sealed record SampledOutage(double PromisedRate, int Misses, int Samples, double Probability, double Lower, double Upper);

public static class ErrorSampling
{
    // One array of sampled rates for each user.
    public static ImmutableArray<ImmutableArray<double>> Rates(Problem problem, Design design, ErrorSource source, int samples, long seed, CancellationToken cancellation = default) => throw new NotImplementedException();

    // For each user, with a 95% Clopper-Pearson interval.
    public static ImmutableArray<SampledOutage> Outage(Problem problem, Design design, ImmutableArray<double> promisedRates, ErrorSource source, int samples, long seed, CancellationToken cancellation = default) => throw new NotImplementedException();
}

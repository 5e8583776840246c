using MathNet.Numerics;

namespace MfRisFunctional.Beamforming;

/// <summary>Which channels a sampled error perturbs.</summary>
public enum ErrorSource
{
    /// <summary>The paper's model: Δh, Δf and ΔF are independent.</summary>
    Independent,

    /// <summary>Only h, f and G are perturbed, and F follows from them.</summary>
    Physical,
}

/// <summary>How often one user missed a promised rate.</summary>
public sealed class SampledOutage
{
    internal SampledOutage(double promisedRate, int misses, int samples) =>
        (PromisedRate, Misses, Samples) = (promisedRate, misses, samples);

    /// <summary>The promise, in bit/s/Hz.</summary>
    public double PromisedRate { get; }

    /// <summary>The samples whose rate fell below it.</summary>
    public int Misses { get; }

    /// <summary>All samples.</summary>
    public int Samples { get; }

    /// <summary>The share of misses.</summary>
    public double Probability => (double)Misses / Samples;

    /// <summary>The lower end of the 95% Clopper–Pearson interval.</summary>
    public double Lower => LowerEnd(Misses);

    /// <summary>The upper end of the 95% Clopper–Pearson interval.</summary>
    public double Upper => 1 - LowerEnd(Samples - Misses);

    private double LowerEnd(int count)
    {
        double low = 0,
            high = (double)count / Samples;
        for (int step = 0; step < 50 && count > 0; step++)
        {
            double middle = (low + high) / 2;
            (low, high) =
                SpecialFunctions.BetaRegularized(count, Samples - count + 1, middle) < 0.025
                    ? (middle, high)
                    : (low, middle);
        }

        return low;
    }
}

/// <summary>A second opinion on the guarantees, from Gaussian errors drawn at full size, entry by entry.</summary>
public static class ErrorSampling
{
    private const int BatchSize = 512;

    /// <summary>The sampled rates in bit/s/Hz: one array for each user.</summary>
    /// <exception cref="ArgumentException">A setting is out of range, or the design does not fit the channels.</exception>
    public static ImmutableArray<ImmutableArray<double>> Rates(
        Problem problem,
        Design design,
        ErrorSource source,
        int samples,
        long seed,
        CancellationToken cancellation = default
    )
    {
        ErrorSampler sampler = Samplers(problem, design, source, samples, seed)();
        double[][] rates = [.. Enumerable.Range(0, problem.Channels.Users).Select(_ => new double[samples])];
        sampler.Run(0, samples, (sample, user, rate) => rates[user][sample] = rate, cancellation);
        return [.. rates.Select(ImmutableArray.Create)];
    }

    /// <summary>How often each user falls below the rate promised to them, sampled on this thread.</summary>
    /// <exception cref="ArgumentException">A setting is out of range, or the design does not fit the channels.</exception>
    public static ImmutableArray<SampledOutage> Outage(
        Problem problem,
        Design design,
        ImmutableArray<double> promisedRates,
        ErrorSource source,
        int samples,
        long seed,
        CancellationToken cancellation = default
    ) =>
        Outage(
            problem,
            design,
            promisedRates,
            source,
            samples,
            seed,
            new SamplingOptions { Threads = 1, Cancellation = cancellation }
        );

    /// <summary>How often each user falls below the rate promised to them. Any number of threads gives the same counts.</summary>
    /// <exception cref="ArgumentException">A setting is out of range, or the design does not fit the channels.</exception>
    public static ImmutableArray<SampledOutage> Outage(
        Problem problem,
        Design design,
        ImmutableArray<double> promisedRates,
        ErrorSource source,
        int samples,
        long seed,
        SamplingOptions options
    )
    {
        ArgumentNullException.ThrowIfNull(options);
        Require.That(options.Threads > 0, $"Sampling needs at least one thread, but was given {options.Threads}.");
        Func<ErrorSampler> newSampler = Samplers(problem, design, source, samples, seed);
        int[] misses = new int[problem.Channels.Users];
        Require.That(
            promisedRates.Length == misses.Length,
            $"Give a promised rate for each of the {misses.Length} users."
        );

        void CountBatch(int batch)
        {
            int first = batch * BatchSize;
            int count = Math.Min(BatchSize, samples - first);
            int[] missed = new int[misses.Length];

            // Without errors every sample equals the promise, up to rounding.
            newSampler()
                .Run(
                    first,
                    count,
                    (_, user, rate) => missed[user] += rate < promisedRates[user] * (1 - 1e-9) ? 1 : 0,
                    options.Cancellation
                );
            for (int user = 0; user < misses.Length; user++)
            {
                Interlocked.Add(ref misses[user], missed[user]);
            }

            options.OnSampled?.Invoke(count);
        }

        Parallel.For(
            0,
            ((samples - 1) / BatchSize) + 1,
            new ParallelOptions { MaxDegreeOfParallelism = options.Threads, CancellationToken = options.Cancellation },
            CountBatch
        );
        return [.. misses.Select((count, user) => new SampledOutage(promisedRates[user], count, samples))];
    }

    /// <summary>A sampler has buffers of its own, so each thread needs one.</summary>
    private static Func<ErrorSampler> Samplers(
        Problem problem,
        Design design,
        ErrorSource source,
        int samples,
        long seed
    )
    {
        ArgumentNullException.ThrowIfNull(design);
        Require.That(samples > 0, $"The number of samples must be at least 1, but is {samples}.");
        var system = new SystemModel(problem);
        var point = Point.Of(system, design);

        // Draws count from 0, so this branch is apart from every channel's.
        return () => new ErrorSampler(system, point, source, new SeededRandom((ulong)seed).Branch(-1));
    }
}

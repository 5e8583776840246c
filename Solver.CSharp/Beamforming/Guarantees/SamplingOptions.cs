namespace MfRisFunctional.Beamforming;

/// <summary>How sampling uses the machine and tells of itself. None of it changes a result.</summary>
public sealed record SamplingOptions
{
    /// <summary>The most threads to sample on.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Called with the size of each finished batch of samples, from the thread that drew it.</summary>
    public Action<int>? OnSampled { get; init; }

    /// <summary>Ends the sampling with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken Cancellation { get; init; }
}

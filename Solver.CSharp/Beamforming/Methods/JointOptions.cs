namespace MfRisFunctional.Beamforming;

/// <summary>Settings of the joint method.</summary>
public sealed record JointOptions
{
    /// <summary>Designs to try as starts, beside the method's own.</summary>
    public ImmutableArray<Design> Starts { get; init; } = [];
}

namespace MfRisFunctional.Beamforming;

/// <summary>The beams that a search may use.</summary>
internal class BeamRule
{
    /// <summary>Any beams.</summary>
    public static BeamRule Free { get; } = new();

    /// <summary>The point with beams that keep to the rule, each at the power that it had.</summary>
    public virtual Point Apply(SystemModel system, Point point) => point;

    public virtual BeamChart Chart(Workspace space) => new FreeBeamChart(space);
}

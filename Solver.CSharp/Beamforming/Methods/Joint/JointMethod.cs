namespace MfRisFunctional.Beamforming;

/// <summary>The joint search over all beams.</summary>
internal sealed class JointMethod(JointOptions options) : IDesignMethod
{
    public ImmutableArray<Design> Starts => options.Starts;

    public Incumbent Search(SystemModel system, Point[] starts, CancellationToken cancellation) =>
        new JointSearch(system, BeamRule.Free, cancellation).Run(starts);
}

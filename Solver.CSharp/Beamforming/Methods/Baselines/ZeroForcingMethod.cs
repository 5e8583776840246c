namespace MfRisFunctional.Beamforming;

/// <summary>The joint search over the surface and the powers, with the beams held to zero-forcing on the estimates.</summary>
internal sealed class ZeroForcingMethod(JointOptions options) : IDesignMethod
{
    public ImmutableArray<Design> Starts => options.Starts;

    public bool IsBaseline => true;

    public void RequireServes(SystemModel system) =>
        Require.That(
            system.Users <= system.Antennas,
            $"Zero-forcing needs at least as many antennas as users, but N = {system.Antennas} and K = {system.Users}. Use the joint method."
        );

    public Incumbent Search(SystemModel system, Point[] starts, CancellationToken cancellation)
    {
        Incumbent best = new JointSearch(system, new ZeroForcingBeams(), cancellation).Run(starts);
        Require.That(
            ZeroForcingBeams.Nulls(system, best.Point),
            $"Zero-forcing beams do not exist here, because the users' channels are linearly dependent. Use the joint method."
        );
        best.Explanation = $"The beams were held to zero-forcing, which the joint method's are not. {best.Explanation}";
        return best;
    }
}

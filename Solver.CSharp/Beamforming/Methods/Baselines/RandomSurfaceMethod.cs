namespace MfRisFunctional.Beamforming;

/// <summary>Seeded random phases and an even split at the usable gain, with the joint search's beams for them.</summary>
internal sealed class RandomSurfaceMethod(long seed, int draw) : IDesignMethod
{
    // Draws count from 0 and sampled errors have −1, so this branch is apart from theirs.
    private const int Stream = -2;

    public bool IsBaseline => true;

    public void RequireServes(SystemModel system) =>
        Require.That(
            system.Surface.Given is null,
            $"The random-surface method chooses the surface, so it cannot keep a given one. Use the joint method."
        );

    public Incumbent Search(SystemModel system, Point[] starts, CancellationToken cancellation)
    {
        SeededRandom random = new SeededRandom((ulong)seed).Branch(Stream).Branch(draw);
        Complex[][] surface = Jagged.Zeros(2, system.Elements);
        double gain = Beamforming.Starts.UsableGain(system);
        for (int element = 0; element < system.Elements; element++)
        {
            system.Surface.EvenSplit(element, gain, random.Branch(element)).WriteTo(surface, element);
        }

        var held = new SystemModel(
            system.Problem with
            {
                GivenSurface = new SurfaceCoefficients(surface[0], surface[1]),
            }
        );
        Incumbent best = new JointSearch(held, BeamRule.Free, cancellation).Run(starts);
        best.Explanation = $"The surface was random, which the joint method's is not. {best.Explanation}";
        return best;
    }
}

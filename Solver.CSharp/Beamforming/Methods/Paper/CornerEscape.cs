namespace MfRisFunctional.Beamforming;

/// <summary>
/// Proposes conic steps in the surface and the beams together. The worst interference over a ball has a corner at a
/// null. There neither the surface nor the beams can gain alone, though both together can, so alternation jams.
/// </summary>
internal sealed class CornerEscape(BoundedSteps steps, StepAim aim)
{
    // The penalty keeps the product of the two moves small, which the step leaves out. It rises when a step fails.
    private static readonly double[] Penalties = [0.01, 0.1, 1];

    // After a smaller gain the corner is behind, and the cheaper alternation finishes the design.
    private const double LeastGain = 0.003;

    // The surface's errors dominate once they make the radii this many times those of the direct links.
    private const double DominantRadius = 2;

    private int failures;
    private bool finished;

    /// <summary>
    /// An escape for a run that needs one, or null. Only bounded errors make corners. Gradient steps have carried the
    /// nominal start past most of them, unless there are too many users to serve alike, or most of the errors come
    /// through the surface, which those steps do not see.
    /// </summary>
    public static CornerEscape? IfNeeded(
        SystemModel system,
        ConicSteps steps,
        PaperOptions options,
        StepAim aim,
        Iterate start
    ) =>
        steps is BoundedSteps bounded
        && !options.PlainAlternation
        && (
            options.Start == PaperStart.Random
            || system.Users > system.Antennas
            || SurfaceErrorsDominate(system, start.Point)
        )
            ? new CornerEscape(bounded, aim)
            : null;

    public bool CanMove(Iterate from) =>
        !finished && failures < Penalties.Length && from.SurfaceCanMove && from.ServesAnyone;

    /// <summary>
    /// Where the step leads, or null if its program failed. A beam step should restore the nulls there.
    /// </summary>
    public Point? Propose(Iterate from) =>
        steps.MoveBoth(from, aim.Goal(from), Penalties[failures]);

    /// <summary>Takes the relative gain that the last proposal led to.</summary>
    public void Learn(double gain) =>
        (failures, finished) = gain > 0 ? (failures, gain < LeastGain) : (failures + 1, false);

    private static bool SurfaceErrorsDominate(SystemModel system, Point point) =>
        Enumerable.Range(0, system.Users).Sum(user => system.ErrorRadius(user, point.Surface))
        > DominantRadius * system.Errors.Sum(errors => errors.Direct.Radius);
}

using MfRisFunctional.Conic.Drafting;

namespace MfRisFunctional.Beamforming;

/// <summary>
/// Successive convex approximation for bounded errors, with the penalty convex-concave procedure for the surface.
/// </summary>
internal sealed class BoundedSteps(SystemModel system, PaperOptions options, CancellationToken cancellation)
    : ConicSteps(options, cancellation)
{
    // The penalty λ, relative to ‖u‖². The first hardly shortens a step, and the last keeps it to a few percent of ‖u‖.
    private static readonly double[] Penalties = [1e-3, 1e-2, 1e-1];

    // The slack, relative to ‖u‖², at which the procedure has converged.
    private const double SlackTolerance = 1e-3;

    // After a smaller gain than this, new beams are worth more than another surface step for the old ones.
    private const double GainWorthRepeating = 0.05;

    private readonly LmiForm form = options.Lmi;

    public override StepResult MoveBeams(Iterate from, StepAim aim) =>
        Take(new BoundedBeamStep(system, from, aim.Goal(from), form), from, aim).Result;

    public override StepResult MoveSurface(Iterate from, StepAim aim)
    {
        var result = new StepResult(from, Stalled: false);
        foreach (double penalty in Penalties)
        {
            Iterate before = result.Reached;
            (result, double promised) = Take(
                new BoundedSurfaceStep(system, before, aim.Goal(before), form, penalty),
                before,
                aim
            );
            bool settled = promised < GainWorthRepeating || Slack(before.Point, result.Reached.Point) <= SlackTolerance;
            if (!result.Reached.SurfaceCanMove || (settled && !result.Stalled))
            {
                break;
            }
        }

        return result;
    }

    /// <summary>
    /// A surface step in which the beams follow. It bounds nothing, so it gives a point to try, or null.
    /// </summary>
    public Point? MoveBoth(Iterate from, StepGoal goal, double penalty)
    {
        var step = new BoundedSurfaceStep(system, from, goal, LmiForm.Compact, penalty, beamsFollow: true);
        return Solve(step) is { } solution ? step.Read(solution) : null;
    }

    private static double Slack(Point from, Point to) =>
        from.Surface.Zip(to.Surface, (old, moved) => old.Zip(moved, (left, right) => (right - left).Power()).Sum())
            .Sum() / Jagged.Power(from.Surface);

    // A surface's norms are √M times its entries, and its program takes a fifth fewer iterations once that is evened.
    private Solution? Solve(BoundedStep step) =>
        Solve(step.Model, step is BoundedSurfaceStep ? DraftUnits.Equilibrated : DraftUnits.Given);

    private (StepResult Result, double Promised) Take(BoundedStep step, Iterate from, StepAim aim) =>
        Solve(step) is { } solution
            ? (Approach(from, step.Read(solution), aim, step.Goal, solution), solution.Objective)
            : (new StepResult(from, Stalled: true), 0);
}

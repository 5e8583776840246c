namespace MfRisFunctional.Beamforming;

/// <summary>
/// A logarithmic barrier on the room that a limit leaves, in relative terms. It costs the loss about its
/// weight for each limit that binds, whatever the size of that limit's multiplier.
/// </summary>
internal readonly record struct Barrier(double Weight)
{
    // The barrier fades beyond this room, so that it does not bend a favoured user's rate.
    private const double Reach = 0.5;

    // Past the room where it pushes this hard it goes on as a parabola, so that a start just outside is drawn in.
    private const double LargestForce = 1e6;

    /// <summary>The value, and the derivative with its sign turned.</summary>
    public (double Value, double Force) At(double room)
    {
        double inside = Math.Max(room, Weight / LargestForce),
            beyond = inside - room,
            force = Weight * Reach / (inside * (inside + Reach)),
            curvature = Curvature(force);
        return (
            (Weight * Math.Log(1 + (Reach / inside))) + (beyond * (force + (0.5 * curvature * beyond))),
            force + (curvature * beyond)
        );
    }

    /// <summary>The second derivative near the limit, where the barrier pushes with this force.</summary>
    public double Curvature(double force) => force * force / Weight;
}

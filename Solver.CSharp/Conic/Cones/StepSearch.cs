using System.Runtime.CompilerServices;

namespace MfRisFunctional.Conic.Cones;

/// <summary>
/// Finds the longest step inside a cone from membership tests alone. Most cones pass at the limit that others have set,
/// and most of the rest a little below it, so the search retreats in growing strides before it bisects.
/// </summary>
internal struct StepSearch(double limit, double precision)
{
    private const double Shortest = 1e-8;

    private double outside = limit;
    private double stride;

    public double Trial { get; private set; } = limit;

    /// <summary>The longest step known to be inside.</summary>
    public double Longest { get; private set; }

    public bool IsOpen { get; private set; } = limit > Shortest;

    [MethodImpl(Compile.Inline)]
    public void Report(bool inside)
    {
        (Longest, outside) = inside ? (Trial, outside) : (Longest, Trial);

        // What a step leaves of the gap is 1 − step, so a long step needs a finer search.
        double resolution = precision * Math.Min(outside, Math.Abs(1 - outside) + 0.01);
        stride = stride == 0 ? resolution : 4 * stride;
        IsOpen = outside - Longest > 1.01 * resolution && outside > Shortest;
        Trial = Math.Max(outside - Math.Max(stride, resolution), (Longest + outside) / 2);
    }
}

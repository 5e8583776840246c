using System.Runtime.CompilerServices;

namespace MfRisFunctional.Conic.Cones;

/// <summary>
/// Finds the longest step inside a cone from membership tests alone. Most cones pass at the limit that others have set,
/// and most of the rest a little below it, so the search retreats in growing strides before it bisects.
/// </summary>
internal struct StepSearch(double limit, double precision)
{
    /// <summary>The longest step worth testing: one that stops short of it is still a full step.</summary>
    public const double Limit = 1.015;

    private const double Full = 1.025;
    private const double Shortest = 1e-8;

    private readonly bool isFirst = limit >= 1;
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

        // What a step leaves of the gap is 1 − step, so a long step needs a finer search, and bisection goes by that ratio.
        double resolution = precision * Math.Min(outside, Full - outside);
        stride =
            stride > 0 ? 4 * stride
            : isFirst ? 0.1
            : resolution;
        IsOpen = outside - Longest > 1.01 * resolution && outside > Shortest;
        double middle = Longest > 0 ? Full - Math.Sqrt((Full - Longest) * (Full - outside)) : outside / 2;
        Trial = Math.Max(outside - stride, Math.Min(middle, outside - resolution));
    }
}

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

    /// <summary>
    /// Distances are measured from a little beyond the limit, so that the resolution there is not zero.
    /// </summary>
    private const double Full = 1.025;

    /// <summary>A shorter step is a stall.</summary>
    private const double Shortest = 1e-8;

    /// <summary>Most steps that are not full are within this of it.</summary>
    private const double FirstRetreat = 0.1;

    /// <summary>Three strides that grow by this factor span all lengths.</summary>
    private const double StrideGrowth = 4;

    /// <summary>A bracket of just the resolution must count as closed, whatever the rounding.</summary>
    private const double RoundingAllowance = 1.01;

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

        // What a step leaves of the gap is 1 − step, so a long step needs a finer search, and bisection goes by that
        // ratio.
        double resolution = precision * Math.Min(outside, Full - outside);
        stride =
            stride > 0 ? StrideGrowth * stride
            : isFirst ? FirstRetreat
            : resolution;
        IsOpen = outside - Longest > RoundingAllowance * resolution && outside > Shortest;
        double middle = Longest > 0 ? Full - Math.Sqrt((Full - Longest) * (Full - outside)) : outside / 2;
        Trial = Math.Max(outside - stride, Math.Min(middle, outside - resolution));
    }
}

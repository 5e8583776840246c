using MfRisFunctional.Nonlinear.Expressions;

namespace MfRisFunctional.Beamforming;

/// <summary>The errors of each receiver's row, and which end of their effect counts.</summary>
public sealed record ErrorBound
{
    private ErrorBound(Expression size, double? outage, bool isHigh)
    {
        Size = size;
        Outage = outage;
        IsHigh = isHigh;
    }

    /// <summary>The radius, or the variance of each entry.</summary>
    internal Expression Size { get; init; }

    /// <summary>The probability of passing the quantile, or null for a ball.</summary>
    internal double? Outage { get; }

    internal bool IsHigh { get; }

    internal string SizeName => Outage is null ? "radius" : "variance";

    /// <summary>The least or the largest value over every error up to a norm.</summary>
    /// <param name="radius">One number, or one for each receiver.</param>
    /// <param name="isHigh">Whether it is the largest.</param>
    public static ErrorBound Ball(Expression radius, bool isHigh) => new(radius, null, isHigh);

    /// <summary>The value that independent circular Gaussian errors pass with a given probability.</summary>
    /// <param name="variance">That of each entry: one number, or one for each receiver.</param>
    /// <param name="outage">The probability.</param>
    /// <param name="isHigh">Whether they pass it upward.</param>
    /// <exception cref="ArgumentException">The probability is not strictly between 0 and 1.</exception>
    public static ErrorBound Gaussian(Expression variance, double outage, bool isHigh)
    {
        Require.Fraction(outage, "The outage probability");
        return new ErrorBound(variance, outage, isHigh);
    }
}

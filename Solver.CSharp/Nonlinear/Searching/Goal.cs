using MfRisFunctional.Nonlinear.Expressions;

namespace MfRisFunctional.Nonlinear.Searching;

/// <summary>
/// The objective as a loss in relative terms: the logarithm of one that cannot be negative, and otherwise its value over
/// the change that a fair move makes.
/// </summary>
internal sealed class Goal(Slot slot, bool maximises, bool isPositive, Recorder recorder)
{
    // The logarithm is of the objective plus this share of its value. So a stage can gain only so much by driving it to
    // zero, which would otherwise outweigh any limit.
    private const double OffsetShare = 0.01;

    private readonly double[] state = recorder.Keep(1);
    private readonly double sign = maximises ? -1 : 1;

    public bool NeedsProbes => !isPositive;

    public double Value => slot.Value[0].Real;

    /// <summary>The change of <see cref="Rank"/> for a unit of loss.</summary>
    public double Unit => isPositive ? 1 : Scale;

    /// <summary>Orders the last value among those of other descents: lower is better.</summary>
    public double Rank => sign * (isPositive ? Math.Log(Value + double.Epsilon) : Value);

    // The offset under the logarithm, or the divisor. It is 0 until it has been measured.
    private ref double Scale => ref state[0];

    public void Reset() => Scale = 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double Loss, double Slope) Measure() =>
        !isPositive ? (sign * Value / Scale, sign / Scale)
        : Value >= 0 ? (sign * Math.Log(1 + (Value / Scale)), sign / (Value + Scale))
        : (double.NaN, 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Seed(double slope)
    {
        if (slot.Varies)
        {
            slot.Gradient[0] += slope;
        }
    }

    /// <summary>Takes a new scale, and returns the factor by which that changes the loss's slope.</summary>
    /// <param name="value">The objective at the descent's point.</param>
    /// <param name="change">How far probes moved it.</param>
    /// <param name="keepsLimits">Whether the point is all but feasible, so that a small value was earned.</param>
    public double Rescale(double value, double change, bool keepsLimits)
    {
        double old = Scale,
            wanted = isPositive ? OffsetShare * value : change;
        bool isKnown = wanted > 1e-290 && double.IsFinite(wanted),
            mayShrink = !isPositive || maximises || keepsLimits;
        if (old == 0)
        {
            Scale = isKnown ? wanted : 1;
            return 1;
        }

        if (isKnown && (wanted > 3 * old || (wanted < old / 3 && mayShrink)))
        {
            Scale = wanted;
        }

        return isPositive ? 1 : old / Scale;
    }
}

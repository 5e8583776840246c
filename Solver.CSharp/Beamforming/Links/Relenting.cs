using MfRisFunctional.Nonlinear.Expressions;

namespace MfRisFunctional.Beamforming;

/// <summary>
/// A factor on a radius, which is exactly 1 as written. A ball that can cancel the signal guarantees nothing, and gives a
/// search no slope. So for a search the factor keeps the ball just short of that.
/// </summary>
internal sealed class Relenting(Site site) : CorneredKernel
{
    // At the widest smoothing, a ball shrinks once it takes all but this share of the signal's amplitude.
    private const double WidestGap = 0.3;

    private readonly double[] slopes = new double[site.Output.Value.Length];

    /// <param name="radius">A column of radii.</param>
    /// <param name="powersInSpan">For each, the square of the radius that would cancel the signal.</param>
    public static Expression Radius(Expression radius, Expression powersInSpan)
    {
        if (powersInSpan.IsConstant)
        {
            return radius;
        }

        Expression taken = Algebra.Divide(
            Algebra.Times(radius, radius),
            Algebra.Add(powersInSpan, Expression.Constant(1e-200))
        );
        var operation = new Operation("relenting", "", site => new Relenting(site));
        return Algebra
            .Times(radius, Expression.Of(operation, [taken], (taken.Rows, 1), isReal: true, floor: 0))
            .Named(radius.ToString());
    }

    // The share ρ of the amplitude that the ball takes becomes 1 − gap²/(ρ − 1 + 2 gap).
    public override void Forward()
    {
        double gap = WidestGap * Math.Sqrt(site.Smoothing.Level);
        for (int index = 0; index < slopes.Length; index++)
        {
            double share = Math.Sqrt(site.Inputs[0].Value[index].Real),
                closeness = gap / (share - 1 + (2 * gap)),
                factor = (1 - (gap * closeness)) / share;
            bool shrinks = gap > 0 && share > 1 - gap;
            site.Output.Value[index] = shrinks ? factor : 1;
            slopes[index] = shrinks ? ((closeness * closeness) - factor) / (2 * share * share) : 0;
        }
    }

    public override void Backward() => RealEntrywise.PassOn(site.Output, site.Inputs[0], slopes);

    public override void Reset() { }

    public override void Observe(int probe) { }
}

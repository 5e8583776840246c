namespace MfRisFunctional.Conic.Cones;

/// <summary>
/// The exponential cone and its dual. In both, the first coordinate is a bound, another is a scale, and the third is
/// the scale times an exponent. A change of the bound's unit shifts that exponent.
/// </summary>
/// <param name="scale">The coordinate of the scale.</param>
/// <param name="sign">The sign of the scale.</param>
internal abstract class ExponentialFamily(int scale, double sign) : ConeFamily
{
    public override bool HasTwoUnits => true;

    public override int SecondUnit => scale;

    private int Exponent => 3 - scale;

    public override double Violation(in ConePoint point, double known) => Bisect(point, known);

    public override bool Loosens(Cone cone, int coordinate, double constant) => coordinate == 0 && constant > 0;

    /// <summary>A positive exponent needs a scale, and any scale needs a bound.</summary>
    public override void Measure(Cone cone, in ConeSizes point)
    {
        double demand = sign * point.Values[Exponent] > 0 ? point.ValueWeight(Exponent) : 0;
        point.Need(scale, point.Terms[scale] > 0 ? 0 : Math.Abs(point.Values[Exponent]), demand);
        point.Need(0, point.Terms[0] > 0 ? 0 : NeededSize(point.Values, 0), Math.Max(demand, point.ValueWeight(scale)));
        point.Sizes[Exponent] = Math.Max(point.Sizes[Exponent], point.Sizes[scale]);
    }

    public override void Balance(Cone cone, ReadOnlySpan<double> sizes, Span<double> point)
    {
        (double bound, double unit) = (ConeSizes.Usable(sizes[0]), ConeSizes.Usable(sizes[scale]));
        point[0] /= bound;
        point[scale] /= unit;
        point[Exponent] = (point[Exponent] / unit) + (point[scale] * (Math.Log(unit) - Math.Log(bound)));
    }

    public override double[][] Rebalancing(double ratio)
    {
        double[][] map =
        [
            [ratio, 0, 0],
            [0, 1, 0],
            [0, 0, 1],
        ];
        map[Exponent][scale] = Math.Log(ratio);
        return map;
    }

    public override double NeededSize(ReadOnlySpan<double> point, int coordinate) =>
        coordinate == 0 ? sign * point[scale] * Math.Exp((point[Exponent] / point[scale]) - (sign < 0 ? 1 : 0)) : 0;

    public override WorkingCone Working(Cone cone) => WorkingCone.Exponential;
}

/// <summary>The closure of x₀ ≥ x₁ exp(x₂ / x₁) with x₁ > 0.</summary>
internal sealed class ExponentialCone() : ExponentialFamily(scale: 1, sign: 1)
{
    public override ConeKind Dual => ConeKind.DualExponential;

    public override bool Contains(in ConePoint point, double shift) =>
        ExponentialBarrier.Contains(new Triple(point[0], point[1], point[2]), shift);
}

/// <summary>The dual of the exponential cone: the points for which (x₀, −x₂, x₂ − x₁) lies in that cone.</summary>
internal sealed class DualExponentialCone() : ExponentialFamily(scale: 2, sign: -1)
{
    private static readonly double[][] ToExponential =
    [
        [1, 0, 0],
        [0, 0, -1],
        [0, -1, 1],
    ];

    public override ConeKind Dual => ConeKind.Exponential;

    public override bool Contains(in ConePoint point, double shift) =>
        ExponentialBarrier.Contains(new Triple(point[0], -point[2], point[2] - point[1]), shift);

    public override double[][] ToWorkingCone(Cone cone, double offDiagonal) => ToExponential;
}

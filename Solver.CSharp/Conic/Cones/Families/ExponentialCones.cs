namespace MfRisFunctional.Conic.Cones;

/// <summary>The closure of x₀ ≥ x₁ exp(x₂ / x₁) with x₁ > 0.</summary>
internal sealed class ExponentialCone : ConeFamily
{
    public override ConeKind Dual => ConeKind.DualExponential;

    public override double Violation(in ConePoint point, double known) => Bisect(point, known);

    public override bool Contains(in ConePoint point, double shift) =>
        ExponentialBarrier.Contains(new Triple(point[0], point[1], point[2]), shift);

    public override bool Loosens(Cone cone, int coordinate, double constant) => coordinate == 0 && constant > 0;

    public override bool HasTwoUnits => true;

    /// <summary>A change of the bound's unit shifts its logarithm.</summary>
    public override double[][] Rebalancing(double ratio) =>
        [
            [ratio, 0, 0],
            [0, 1, 0],
            [0, Math.Log(ratio), 1],
        ];

    public override WorkingCone Working(Cone cone) => WorkingCone.Exponential;
}

/// <summary>The dual of the exponential cone: the points for which (x₀, −x₂, x₂ − x₁) lies in that cone.</summary>
internal sealed class DualExponentialCone : ConeFamily
{
    private static readonly double[][] ToExponential =
    [
        [1, 0, 0],
        [0, 0, -1],
        [0, -1, 1],
    ];

    public override ConeKind Dual => ConeKind.Exponential;

    public override double Violation(in ConePoint point, double known) => Bisect(point, known);

    public override bool Contains(in ConePoint point, double shift) =>
        ExponentialBarrier.Contains(new Triple(point[0], -point[2], point[2] - point[1]), shift);

    public override bool Loosens(Cone cone, int coordinate, double constant) => coordinate == 0 && constant > 0;

    public override WorkingCone Working(Cone cone) => WorkingCone.Exponential;

    public override double[][] ToWorkingCone(Cone cone, double offDiagonal) => ToExponential;
}

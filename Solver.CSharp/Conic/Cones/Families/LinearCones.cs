namespace MfRisFunctional.Conic.Cones;

/// <summary>The whole line.</summary>
internal sealed class FreeCone : ConeFamily
{
    public override ConeKind Dual => ConeKind.Zero;

    public override bool IsProper => false;

    public override double Violation(in ConePoint point, double known) => double.NegativeInfinity;

    public override bool Loosens(Cone cone, int coordinate, double constant) => true;

    public override void Measure(Cone cone, in ConeSizes point) => point.Sizes.Fill(double.PositiveInfinity);

    public override WorkingCone Working(Cone cone) => throw new InvalidOperationException("A line has no barrier.");
}

/// <summary>The origin.</summary>
internal sealed class ZeroCone : ConeFamily
{
    public override ConeKind Dual => ConeKind.Free;

    public override bool IsProper => false;

    public override double Violation(in ConePoint point, double known) => Math.Abs(point[0]);

    public override bool Loosens(Cone cone, int coordinate, double constant) => false;

    public override WorkingCone Working(Cone cone) => throw new InvalidOperationException("A point has no barrier.");
}

/// <summary>The numbers of one sign, and zero.</summary>
internal sealed class HalfLine(ConeKind kind, double sign) : ConeFamily
{
    private readonly double[][] toNonNegative = sign > 0 ? [] : [[sign]];

    public override ConeKind Dual => kind;

    public override double Violation(in ConePoint point, double known) => -sign * point[0];

    public override bool Loosens(Cone cone, int coordinate, double constant) => sign * constant > 0;

    public override WorkingCone Working(Cone cone) => WorkingCone.NonNegative;

    public override double[][] ToWorkingCone(Cone cone, double offDiagonal) => toNonNegative;
}

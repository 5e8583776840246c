namespace MfRisFunctional.Conic.Cones;

/// <summary>x₀ ≥ ‖(x₁, …)‖, with the centre (1, 0, …).</summary>
internal sealed class SecondOrderCone : ConeFamily
{
    public override ConeKind Dual => ConeKind.SecondOrder;

    public override double Violation(in ConePoint point, double known) => Math.Sqrt(point.SquaresFrom(1)) - point[0];

    public override bool Loosens(Cone cone, int coordinate, double constant) => coordinate == 0 && constant > 0;

    public override void Measure(Cone cone, in ConeSizes point) =>
        point.Sizes.Fill(ConeSizes.Of(ConeSizes.Largest(point.Terms), ConeSizes.Largest(point.Weights)));

    public override WorkingCone Working(Cone cone) =>
        cone.Size == 1 ? WorkingCone.NonNegative : WorkingCone.SecondOrder;
}

/// <summary>
/// 2 x₀ x₁ ≥ ‖(x₂, …)‖², with the centre (1, 1, 0, …). It is unchanged by the scaling (a², b², ab, …).
/// </summary>
internal sealed class RotatedCone : ConeFamily
{
    public const double RootHalf = 0.70710678118654752;

    private static readonly double[][] Rotation =
    [
        [RootHalf, RootHalf],
        [RootHalf, -RootHalf],
    ];

    public override ConeKind Dual => ConeKind.Rotated;

    public override double Violation(in ConePoint point, double known)
    {
        // Written as a quotient where the plain difference would lose the smaller of the two bounds.
        (double sum, double difference, double squares) = (
            point[0] + point[1],
            point[0] - point[1],
            point.SquaresFrom(2)
        );
        double root = Math.Sqrt((difference * difference) + (2 * squares));
        return sum > 0 ? (squares - (2 * point[0] * point[1])) / (root + sum) : (root - sum) / 2;
    }

    public override int ScaleGroupCount(Cone cone) => 2;

    public override void AssignScaleGroups(Cone cone, Span<int> first, Span<int> second)
    {
        first[1] = 1;
        second[1..].Fill(1);
    }

    public override bool Loosens(Cone cone, int coordinate, double constant) => coordinate < 2 && constant > 0;

    public override void Measure(Cone cone, in ConeSizes point)
    {
        for (int i = 2; i < cone.Size; i++)
        {
            point.Cover(0, 1, i);
        }

        for (int i = 2; i < cone.Size; i++)
        {
            point.Widen(0, 1, i);
        }
    }

    public override void Balance(Cone cone, ReadOnlySpan<double> sizes, Span<double> point)
    {
        (double first, double second) = (Math.Sqrt(ConeSizes.Usable(sizes[0])), Math.Sqrt(ConeSizes.Usable(sizes[1])));
        for (int i = 0; i < point.Length; i++)
        {
            point[i] /= (i == 1 ? second : first) * (i == 0 ? first : second);
        }
    }

    public override bool HasTwoUnits => true;

    public override double[][] Rebalancing(double ratio) =>
        [
            [Math.Sqrt(ratio), 0],
            [0, 1 / Math.Sqrt(ratio)],
        ];

    public override double NeededSize(ReadOnlySpan<double> point, int coordinate) =>
        point[2..].ToArray().Sum(entry => entry * entry) / (2 * point[1 - coordinate]);

    public override WorkingCone Working(Cone cone) => WorkingCone.SecondOrder;

    public override double[][] ToWorkingCone(Cone cone, double offDiagonal) => Rotation;
}

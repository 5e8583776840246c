using MfRisFunctional.Conic.LinearAlgebra;

namespace MfRisFunctional.Conic.Cones;

/// <summary>The cones that the iterations work in. Every other cone is a linear image of one of these.</summary>
internal enum WorkingCone
{
    NonNegative,
    SecondOrder,
    Exponential,
    Semidefinite,
}

/// <summary>
/// All that the solver knows of one kind of cone: its dual, how far a point lies outside it, the changes of units that
/// leave it unchanged, and the cone that the iterations use for it.
/// </summary>
internal abstract class ConeFamily
{
    /// <summary>A violation that is found by bisection is overstated by at most this factor.</summary>
    private const double BisectionRatio = 1.2;

    /// <summary>A shift this far below a point's largest coordinate is lost in rounding.</summary>
    private const double LostShift = 1e-18;

    /// <summary>This shift, times a cone's size and a point's largest coordinate, brings any point in.</summary>
    private const double SufficientShift = 10;

    /// <summary>From this order on, bisection would show in the time of a solve.</summary>
    private const int LargeOrder = 100;

    private static readonly ConeFamily[] All =
    [
        new FreeCone(),
        new ZeroCone(),
        new HalfLine(ConeKind.NonNegative, 1),
        new HalfLine(ConeKind.NonPositive, -1),
        new SecondOrderCone(),
        new RotatedCone(),
        new ExponentialCone(),
        new DualExponentialCone(),
        new SemidefiniteCone(ConeKind.Symmetric),
        new SemidefiniteCone(ConeKind.Hermitian),
    ];

    public abstract ConeKind Dual { get; }

    /// <summary>Whether the cone and its dual both have an interior, and so a barrier.</summary>
    public virtual bool IsProper => true;

    public static ConeFamily Of(ConeKind kind) => All[(int)kind];

    /// <summary>
    /// The multiple of the cone's centre that must be added to bring a point in. The answer may be any number up to
    /// <paramref name="known"/> if the true one is no larger.
    /// </summary>
    public abstract double Violation(in ConePoint point, double known);

    /// <summary>Whether the point lies in the cone once a multiple of the centre, of either sign, is added.</summary>
    public virtual bool Contains(in ConePoint point, double shift) => Violation(point, shift) <= shift;

    /// <summary>The number of factors in a change of units that leaves the cone unchanged.</summary>
    public virtual int ScaleGroupCount(Cone cone) => 1;

    /// <summary>
    /// Writes, for each coordinate, the two factors whose product scales it. The spans hold zeros at first.
    /// </summary>
    public virtual void AssignScaleGroups(Cone cone, Span<int> first, Span<int> second) { }

    /// <summary>
    /// Whether a constant in a coordinate only loosens the constraint, so that it may stand for no bound.
    /// </summary>
    public abstract bool Loosens(Cone cone, int coordinate, double constant);

    /// <summary>Whether a coordinate that is a multiple of a variable keeps that variable at 0 or above.</summary>
    public bool KeepsNonNegative(Cone cone, int coordinate, double multiple) =>
        IsProper && Loosens(cone, coordinate, multiple);

    /// <summary>Turns the sizes that the coordinates have on their own into those that they have in the cone.</summary>
    public virtual void Measure(Cone cone, in ConeSizes point) { }

    /// <summary>Maps the cone onto itself, so that coordinates of the given sizes become about 1.</summary>
    public virtual void Balance(Cone cone, ReadOnlySpan<double> sizes, Span<double> point)
    {
        double size = ConeSizes.Usable(ConeSizes.Largest(sizes));
        foreach (ref double coordinate in point)
        {
            coordinate /= size;
        }
    }

    /// <summary>Whether the first coordinate and one other may be in units of their own.</summary>
    public virtual bool HasTwoUnits => false;

    /// <summary>That other coordinate.</summary>
    public virtual int SecondUnit => 1;

    /// <summary>
    /// For such a cone, a map onto itself that multiplies the first coordinate by a ratio, relative to the other. It
    /// acts on the leading coordinates, and leaves the others alone.
    /// </summary>
    public virtual double[][] Rebalancing(double ratio) =>
        throw new InvalidOperationException("The cone has one unit.");

    /// <summary>
    /// The size that one of those two needs, given the other coordinates. 0 if unknown.
    /// </summary>
    public virtual double NeededSize(ReadOnlySpan<double> point, int coordinate) => 0;

    public abstract WorkingCone Working(Cone cone);

    /// <summary>
    /// The square matrix that takes the leading coordinates to the working cone. Later ones are unchanged.
    /// </summary>
    /// <param name="cone">The cone.</param>
    /// <param name="offDiagonal">An off-diagonal entry of a matrix, as a multiple of its coordinate.</param>
    public virtual double[][] ToWorkingCone(Cone cone, double offDiagonal) => [];

    /// <summary>The violation, for a cone whose membership test is much cheaper than its distance.</summary>
    protected double Bisect(in ConePoint point, double known)
    {
        // A test of a large matrix costs as much as a good part of an iteration, so an estimate that passes is the
        // answer.
        bool isLarge = point.Cone.Size >= LargeOrder && point.Estimate > 0;
        known = isLarge ? Math.Max(known, point.Estimate) : known;
        if (Contains(point, known))
        {
            return known;
        }

        if (isLarge && Contains(point, 2 * known))
        {
            return 2 * known;
        }

        double largest = double.Epsilon / LostShift;
        foreach (double coordinate in point.Coordinates)
        {
            largest = double.MaxNative(largest, Math.Abs(coordinate));
        }

        (double outside, double inside) = (
            Math.Max(known, LostShift * largest),
            SufficientShift * point.Cone.Size * largest
        );
        while (inside > BisectionRatio * outside && double.IsFinite(inside) && double.IsNormal(inside))
        {
            double middle = Math.Sqrt(outside) * Math.Sqrt(inside);
            (outside, inside) = Contains(point, middle) ? (outside, middle) : (middle, inside);
        }

        return inside;
    }
}

/// <summary>A point to test against a cone.</summary>
/// <param name="cone">The cone.</param>
/// <param name="coordinates">The point.</param>
/// <param name="isDual">Whether a matrix is in dual coordinates, which hold twice the off-diagonal entries.</param>
/// <param name="workspace">Memory and kernels for the test.</param>
internal readonly ref struct ConePoint(Cone cone, ReadOnlySpan<double> coordinates, bool isDual, Workspace workspace)
{
    public Cone Cone { get; } = cone;

    public ReadOnlySpan<double> Coordinates { get; } = coordinates;

    public bool IsDual { get; } = isDual;

    public Workspace Workspace { get; } = workspace;

    /// <summary>The violation that the iterations expect, or 0.</summary>
    public double Estimate { get; init; }

    public double this[int index] => Coordinates[index];

    /// <summary>The sum of the squares of the coordinates from a first one on.</summary>
    public double SquaresFrom(int first)
    {
        double sum = 0;
        foreach (double entry in Coordinates[first..])
        {
            sum += entry * entry;
        }

        return sum;
    }
}

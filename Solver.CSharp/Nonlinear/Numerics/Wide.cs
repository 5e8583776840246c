using System.Runtime.Intrinsics;

namespace MfRisFunctional.Nonlinear;

/// <summary>
/// Eight complex numbers. The framework's vector sums and exponentials round differently in precompiled and in jitted
/// code, which would make a design depend on timing, so these use plain arithmetic in a fixed order.
/// </summary>
internal readonly record struct Wide(Vector512<double> Real, Vector512<double> Imaginary)
{
    public const int Count = 8;

    public Complex Last => new(Real[Count - 1], Imaginary[Count - 1]);

    /// <summary>A number in the last lane, and zeros before it.</summary>
    public static Wide OnlyLast(Complex value) =>
        new(
            Vector512<double>.Zero.WithElement(Count - 1, value.Real),
            Vector512<double>.Zero.WithElement(Count - 1, value.Imaginary)
        );

    [MethodImpl(Registers.Inline)]
    public static Wide operator -(Wide left, Wide right) =>
        new(left.Real - right.Real, left.Imaginary - right.Imaginary);

    [MethodImpl(Registers.Inline)]
    public static Wide operator *(Wide left, Wide right) =>
        new(RealOfProduct(left, right), (left.Real * right.Imaginary) + (left.Imaginary * right.Real));

    [MethodImpl(Registers.Inline)]
    public static Wide operator *(Wide left, double right) => new(left.Real * right, left.Imaginary * right);

    [MethodImpl(Registers.Inline)]
    public static Wide operator +(Wide left, Wide right) =>
        new(left.Real + right.Real, left.Imaginary + right.Imaginary);

    [MethodImpl(Registers.Inline)]
    public static Vector512<double> RealOfProduct(Wide left, Wide right) =>
        (left.Real * right.Real) - (left.Imaginary * right.Imaginary);

    [MethodImpl(Registers.Inline)]
    public static double Sum(Vector512<double> lanes) => new Two(lanes.GetLower() + lanes.GetUpper()).Sum;

    [MethodImpl(Registers.Inline)]
    public static double Max(Vector512<double> lanes)
    {
        Vector256<double> half = Vector256.Max(lanes.GetLower(), lanes.GetUpper());
        Vector128<double> quarter = Vector128.Max(half.GetLower(), half.GetUpper());
        return Math.Max(quarter[0], quarter[1]);
    }

    /// <summary>Eight numbers from an offset, with zeros past the end.</summary>
    [MethodImpl(Registers.Inline)]
    public static Vector512<double> Load(ReadOnlySpan<double> values, int at) =>
        at + Count <= values.Length ? Vector512.Create(values.Slice(at, Count)) : Padded(values[at..]);

    /// <summary>The exponential of numbers whose real parts are at most 0, to an absolute error of 1e-12.</summary>
    public Wide Exp()
    {
        Vector512<double> turns = Imaginary * (1 / Math.Tau),
            floor = Vector512.Create(-50.0);
        var small = new Wide(
            Vector512.ConditionalSelect(Vector512.LessThan(Real, floor), floor, Real) * (1.0 / 64),
            (turns - Vector512.Round(turns)) * (Math.Tau / 64)
        );

        // Estrin's scheme, whose products do not wait for each other.
        Wide square = small * small,
            low = Line(1, 1, small) + (square * Line(0.5, 1.0 / 6, small)),
            high = Line(1.0 / 24, 1.0 / 120, small) + (square * Line(1.0 / 720, 1.0 / 5040, small)),
            power = low + (square * square * high);
        for (int doubling = 0; doubling < 6; doubling++)
        {
            power *= power;
        }

        return power;
    }

    [MethodImpl(Registers.Inline)]
    private static Wide Line(double constant, double slope, Wide at) =>
        new(Vector512.Create(constant) + (at.Real * slope), at.Imaginary * slope);

    [MethodImpl(Registers.Inline)]
    private static Vector512<double> Padded(ReadOnlySpan<double> values)
    {
        Vector512<double> lanes = default;
        for (int lane = 0; lane < values.Length; lane++)
        {
            Vector512<double> isLane = Vector512.Equals(Vector512<double>.Indices, Vector512.Create((double)lane));
            lanes = Vector512.ConditionalSelect(isLane, Vector512.Create(values[lane]), lanes);
        }

        return lanes;
    }
}

using System.Runtime.Intrinsics;

namespace MfRisFunctional.Nonlinear;

/// <summary>
/// Four complex numbers. The framework's vector sums and exponentials round differently in precompiled and in jitted
/// code, which would make a design depend on timing, so these use plain arithmetic in a fixed order.
/// </summary>
internal readonly record struct Wide(Vector256<double> Real, Vector256<double> Imaginary)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide operator *(Wide left, Wide right) =>
        new(RealOfProduct(left, right), (left.Real * right.Imaginary) + (left.Imaginary * right.Real));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide operator *(Wide left, double right) => new(left.Real * right, left.Imaginary * right);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide operator +(Wide left, Wide right) =>
        new(left.Real + right.Real, left.Imaginary + right.Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> RealOfProduct(Wide left, Wide right) =>
        (left.Real * right.Real) - (left.Imaginary * right.Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum(Vector256<double> lanes) => (lanes[0] + lanes[1]) + (lanes[2] + lanes[3]);

    /// <summary>The exponential of numbers whose real parts are at most 0, to an absolute error of 1e-12.</summary>
    public Wide Exp()
    {
        Vector256<double> turns = Imaginary * (1 / Math.Tau),
            floor = Vector256.Create(-50.0);
        var small = new Wide(
            Vector256.ConditionalSelect(Vector256.LessThan(Real, floor), floor, Real) * (1.0 / 64),
            (turns - Vector256.Round(turns)) * (Math.Tau / 64)
        );
        var power = new Wide(Vector256.Create(1.0 / 5040), Vector256<double>.Zero);
        foreach (double coefficient in (ReadOnlySpan<double>)[1.0 / 720, 1.0 / 120, 1.0 / 24, 1.0 / 6, 0.5, 1, 1])
        {
            power *= small;
            power = power with { Real = power.Real + Vector256.Create(coefficient) };
        }

        for (int doubling = 0; doubling < 6; doubling++)
        {
            power *= power;
        }

        return power;
    }
}

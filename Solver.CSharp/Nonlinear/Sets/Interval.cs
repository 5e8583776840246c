using static System.FormattableString;

namespace MfRisFunctional.Nonlinear.Expressions;

/// <summary>Real entries between two ends, either of which may be infinite.</summary>
internal sealed class Interval(int count, double low, double high) : VariableSet
{
    public override string Key => Invariant($"interval {low:R} {high:R}");

    public override bool IsReal => true;

    public override double Floor => low;

    public override string? Breach(ReadOnlySpan<Complex> value)
    {
        double size = double.IsFinite(high - low) ? high - low : Math.Sqrt(Vectors.Power(value)),
            slack = Tolerance * size;
        return FirstBreach(
            value,
            entry => entry.Real >= low - slack && entry.Real <= high + slack,
            $"from {low:G7} to {high:G7}"
        );
    }

    public override Chart CreateChart(Recorder recorder) =>
        double.IsFinite(high - low) ? new IntervalChart(count, low, high)
        : double.IsFinite(low) ? new UnboundedChart(count, isReal: true, low, 1)
        : double.IsFinite(high) ? new UnboundedChart(count, isReal: true, high, -1)
        : new UnboundedChart(count, isReal: true, 0, 0);
}

/// <summary>Any complex entries.</summary>
internal sealed class ComplexPlane(int count) : VariableSet
{
    public override string Key => "complex";

    public override string? Breach(ReadOnlySpan<Complex> value) => null;

    public override Chart CreateChart(Recorder recorder) => new UnboundedChart(count, isReal: false, 0, 0);
}

/// <summary>An entry is low + (high − low) sin² z, so that both ends are smooth points.</summary>
internal sealed class IntervalChart(int count, double low, double high) : Chart
{
    private readonly double[] slopes = new double[count];

    public override int Size => count;

    [MethodImpl(Kernel.Hot)]
    public override void Map(ReadOnlySpan<double> at, Span<Complex> value)
    {
        for (int index = 0; index < at.Length; index++)
        {
            (double sine, double cosine) = Math.SinCos(at[index]);
            value[index] = Math.Min(high, low + ((high - low) * sine * sine));
            slopes[index] = 2 * (high - low) * sine * cosine;
        }
    }

    [MethodImpl(Kernel.Hot)]
    public override void PullBack(
        ReadOnlySpan<double> at,
        ReadOnlySpan<Complex> value,
        ReadOnlySpan<Complex> slope,
        Span<double> gradient
    )
    {
        for (int index = 0; index < at.Length; index++)
        {
            gradient[index] = slopes[index] * slope[index].Real;
        }
    }

    public override void Locate(ReadOnlySpan<Complex> value, Span<double> at)
    {
        for (int index = 0; index < at.Length; index++)
        {
            at[index] = high > low ? BallChart.Angle((value[index].Real - low) / (high - low)) : 0;
        }
    }

    public override void Draw(SeededRandom random, Span<double> at)
    {
        foreach (ref double angle in at)
        {
            angle = BallChart.Angle(random.Uniform());
        }
    }

    // Entries that all lie near the low end move in proportion, since a range of powers may be far wider than is used.
    public override void Reach(ReadOnlySpan<double> at, Span<double> reach)
    {
        double size = Math.Sqrt(Vectors.Dot(at, at) / at.Length);
        reach.Fill(low == 0 && size > 0 ? Math.Min(size, 0.5) : 0.5);
    }

    public override void Normalise(Span<double> at)
    {
        foreach (ref double angle in at)
        {
            angle -= Math.PI * Math.Round(angle / Math.PI);
        }
    }

    public override void Loosen(Span<double> at) => LoosenSquares(at, BallChart.LooseAngle);
}

/// <summary>An entry is its coordinate or, beyond one end, end ± z².</summary>
/// <param name="count">The number of entries.</param>
/// <param name="isReal">Whether they are real.</param>
/// <param name="end">The one end, if there is one.</param>
/// <param name="side">1 above that end, −1 below it, and 0 without one.</param>
internal sealed class UnboundedChart(int count, bool isReal, double end, int side) : Chart
{
    /// <summary>The size of a drawn entry. The set gives no hint of it, so the search finds one.</summary>
    public double Magnitude { get; set; } = 1;

    public override int Size => isReal ? count : 2 * count;

    private double Typical => side == 0 ? Magnitude : Math.Sqrt(Magnitude);

    [MethodImpl(Kernel.Hot)]
    public override void Map(ReadOnlySpan<double> at, Span<Complex> value)
    {
        for (int index = 0; index < count; index++)
        {
            value[index] =
                !isReal ? Pairs(at)[index]
                : side == 0 ? at[index]
                : end + (side * at[index] * at[index]);
        }
    }

    [MethodImpl(Kernel.Hot)]
    public override void PullBack(
        ReadOnlySpan<double> at,
        ReadOnlySpan<Complex> value,
        ReadOnlySpan<Complex> slope,
        Span<double> gradient
    )
    {
        for (int index = 0; index < count; index++)
        {
            if (isReal)
            {
                gradient[index] = slope[index].Real * (side == 0 ? 1 : 2 * side * at[index]);
            }
            else
            {
                Pairs(gradient)[index] = slope[index];
            }
        }
    }

    public override void Locate(ReadOnlySpan<Complex> value, Span<double> at)
    {
        for (int index = 0; index < count; index++)
        {
            if (isReal)
            {
                at[index] = side == 0 ? value[index].Real : Math.Sqrt(Math.Max(0, side * (value[index].Real - end)));
            }
            else
            {
                Pairs(at)[index] = value[index];
            }
        }
    }

    public override void Draw(SeededRandom random, Span<double> at)
    {
        foreach (ref double coordinate in at)
        {
            coordinate = Typical * (side == 0 ? random.Gaussian().Real : 0.2 + random.Uniform());
        }
    }

    public override void Loosen(Span<double> at)
    {
        if (side != 0)
        {
            LoosenSquares(at, double.PositiveInfinity);
        }
    }

    public override void Reach(ReadOnlySpan<double> at, Span<double> reach)
    {
        // A lone number that passes through zero says nothing of how far it may go.
        double size = Math.Sqrt(Vectors.Dot(at, at) / at.Length);
        reach.Fill(Math.Max(size, (at.Length > 2 ? 1e-9 : 0.1) * Typical));
    }
}

namespace MfRisFunctional.Nonlinear.Expressions;

/// <summary>Entries of modulus 1.</summary>
internal sealed class UnitModulus(int count) : VariableSet
{
    public override string Key => "unit modulus";

    public override string? Breach(ReadOnlySpan<Complex> value) =>
        FirstBreach(value, entry => Math.Abs(entry.Magnitude - 1) <= Tolerance, $"of modulus 1");

    public override Chart CreateChart(Recorder recorder) => new CircleChart(count, 1);
}

/// <summary>Real angles, of which only the direction matters.</summary>
internal sealed class Angles(int count) : VariableSet
{
    public override string Key => "angles";

    public override bool IsReal => true;

    public override string? Breach(ReadOnlySpan<Complex> value) => null;

    public override Chart CreateChart(Recorder recorder) => new AngleChart(count);
}

/// <summary>The coordinates are the angles, which the values give from −π to π.</summary>
internal class AngleChart(int count) : Chart
{
    public override int Size => count;

    public override void Map(ReadOnlySpan<double> at, Span<Complex> value)
    {
        for (int index = 0; index < at.Length; index++)
        {
            value[index] = at[index] - (Math.Tau * Math.Round(at[index] / Math.Tau));
        }
    }

    public override void PullBack(
        ReadOnlySpan<double> at,
        ReadOnlySpan<Complex> value,
        ReadOnlySpan<Complex> slope,
        Span<double> gradient
    )
    {
        for (int index = 0; index < at.Length; index++)
        {
            gradient[index] = slope[index].Real;
        }
    }

    public override void Locate(ReadOnlySpan<Complex> value, Span<double> at)
    {
        for (int index = 0; index < at.Length; index++)
        {
            at[index] = value[index].Real;
        }
    }

    public override void Draw(SeededRandom random, Span<double> at)
    {
        foreach (ref double angle in at)
        {
            angle = Math.Tau * (random.Uniform() - 0.5);
        }
    }

    public override void Reach(ReadOnlySpan<double> at, Span<double> reach) => reach.Fill(1);
}

/// <summary>The coordinates are the phases.</summary>
internal sealed class CircleChart(int count, double radius) : AngleChart(count)
{
    [MethodImpl(Kernel.Hot)]
    public override void Map(ReadOnlySpan<double> at, Span<Complex> value)
    {
        for (int index = 0; index < at.Length; index++)
        {
            (double sine, double cosine) = Math.SinCos(at[index]);
            value[index] = new Complex(radius * cosine, radius * sine);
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
            gradient[index] =
                (slope[index].Imaginary * value[index].Real) - (slope[index].Real * value[index].Imaginary);
        }
    }

    public override void Locate(ReadOnlySpan<Complex> value, Span<double> at)
    {
        for (int index = 0; index < at.Length; index++)
        {
            at[index] = value[index].Phase;
        }
    }
}

namespace MfRisFunctional.Nonlinear.Expressions;

/// <summary>|z| of each entry. A search sees √(|z|² + ε²), with ε a shrinking share of the entries' size.</summary>
internal sealed class Modulus(Site site) : CorneredKernel
{
    private const double WidestBlur = 0.1;

    private readonly Slot output = site.Output,
        input = site.Inputs[0];
    private readonly double[] meanSquare = site.Recorder.Keep(1);

    public static Expression Of(Expression operand) =>
        operand.Floor >= 0
            ? operand
            : Expression.Of(
                new Operation("abs", "", site => new Modulus(site), typeof(Modulus)),
                [operand],
                (operand.Rows, operand.Columns),
                isReal: true,
                floor: 0
            );

    [MethodImpl(Hot)]
    public override void Forward()
    {
        double share = WidestBlur * site.Smoothing.Level,
            blur = share * share * meanSquare[0];
        for (int index = 0; index < output.Value.Length; index++)
        {
            output.Value[index] = Math.Sqrt(input.Value[index].Power() + blur);
        }
    }

    [MethodImpl(Hot)]
    public override void Backward()
    {
        Span<Complex> from = output.Gradient,
            to = input.Gradient;
        for (int index = 0; index < from.Length; index++)
        {
            double size = output.Value[index].Real;
            to[index] += size > 0 ? input.Value[index] * (from[index].Real / size) : 0;
        }
    }

    public override void Reset() => meanSquare[0] = 0;

    public override void Observe(int probe)
    {
        if (probe == 0)
        {
            meanSquare[0] = Vectors.Power(input.Value) / input.Value.Length;
        }
    }
}

namespace MfRisFunctional.Nonlinear.Expressions;

/// <summary>The functions that take complex entries.</summary>
internal sealed class ComplexEntrywise(Site site, EntryFunction function) : Kernel
{
    private readonly Slot output = site.Output,
        input = site.Inputs[0];

    public static Expression Of(EntryFunction function, Expression operand) =>
        Expression.Of(
            new Operation(
                function.ToString().ToLowerInvariant(),
                "",
                site => new ComplexEntrywise(site, function),
                function
            ),
            [operand],
            (operand.Rows, operand.Columns),
            function is not (EntryFunction.Conj or EntryFunction.Exp),
            function == EntryFunction.Abs2 ? 0 : double.NegativeInfinity
        );

    [MethodImpl(Hot)]
    public override void Forward()
    {
        Complex[] result = output.Value,
            values = input.Value;
        for (int index = 0; index < result.Length; index++)
        {
            Complex z = values[index];
            result[index] = function switch
            {
                EntryFunction.Abs2 => z.Power(),
                EntryFunction.Real => z.Real,
                EntryFunction.Imag => z.Imaginary,
                EntryFunction.Conj => z.Conjugate(),
                EntryFunction.Angle => z.Phase,
                _ => Exp(z),
            };
        }
    }

    [MethodImpl(Hot)]
    public override void Backward()
    {
        Span<Complex> from = output.Gradient,
            to = input.Gradient;
        Complex[] values = input.Value;
        for (int index = 0; index < from.Length; index++)
        {
            Complex z = values[index];
            double slope = from[index].Real;
            to[index] += function switch
            {
                EntryFunction.Abs2 => new Complex(2 * slope * z.Real, 2 * slope * z.Imaginary),
                EntryFunction.Real => slope,
                EntryFunction.Imag => new Complex(0, slope),
                EntryFunction.Conj => from[index].Conjugate(),
                EntryFunction.Angle => z.Power() > 0 ? new Complex(-z.Imaginary, z.Real) * (slope / z.Power()) : 0,
                _ => from[index] * output.Value[index].Conjugate(),
            };
        }
    }

    private static Complex Exp(Complex z)
    {
        (double sine, double cosine) = Math.SinCos(z.Imaginary);
        double size = z.Real == 0 ? 1 : Math.Exp(z.Real);
        return new Complex(size * cosine, size * sine);
    }
}

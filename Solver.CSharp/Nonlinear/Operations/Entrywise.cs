using static System.FormattableString;

namespace MfRisFunctional.Nonlinear.Expressions;

/// <summary>A function that is applied to each entry.</summary>
public enum EntryFunction
{
    /// <summary>The real part.</summary>
    Real,

    /// <summary>The imaginary part.</summary>
    Imag,

    /// <summary>The complex conjugate.</summary>
    Conj,

    /// <summary>The squared modulus.</summary>
    Abs2,

    /// <summary>The phase, from −π to π.</summary>
    Angle,

    /// <summary>The exponential, of a real or a complex number.</summary>
    Exp,

    /// <summary>The natural logarithm. This and all that follow take real numbers.</summary>
    Log,

    /// <summary>log(1 + x), accurate for tiny x too.</summary>
    Log1p,

    /// <summary>The square root.</summary>
    Sqrt,

    /// <summary>The sine.</summary>
    Sin,

    /// <summary>The cosine.</summary>
    Cos,

    /// <summary>The inverse tangent.</summary>
    Atan,

    /// <summary>The hyperbolic tangent.</summary>
    Tanh,

    /// <summary>1/(1 + exp(−x)).</summary>
    Sigmoid,
}

/// <summary>The functions that take complex entries.</summary>
internal sealed class ComplexEntrywise(Site site, EntryFunction function) : Kernel
{
    private readonly Slot output = site.Output,
        input = site.Inputs[0];

    public static Expression Of(EntryFunction function, Expression operand) =>
        Expression.Of(
            new Operation(function.ToString().ToLowerInvariant(), "", site => new ComplexEntrywise(site, function), function),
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

/// <summary>A real function of a real number, with its derivative.</summary>
internal interface IRealFunction
{
    (double Value, double Slope) At(double x);
}

/// <summary>The functions that take real entries.</summary>
internal static class RealEntrywise
{
    public static Expression Of(EntryFunction function, Expression operand)
    {
        var standard = new Standard(function);
        double floor = function switch
        {
            EntryFunction.Sin or EntryFunction.Cos => -1,
            EntryFunction.Sqrt => Math.Sqrt(Math.Max(0, operand.Floor)),
            _ => standard.At(operand.Floor).Value,
        };
        return Of(function.ToString().ToLowerInvariant(), "", standard, operand, floor, function);
    }

    public static Expression Power(Expression operand, double exponent)
    {
        Demand.That(double.IsFinite(exponent), $"The exponent of {operand} must be a finite number.");
        double floor =
            operand.Floor >= 0 && exponent > 0 ? Math.Pow(operand.Floor, exponent)
            : operand.Floor >= 0 || Math.Abs(exponent % 2) != 1 ? 0
            : double.NegativeInfinity;
        return Of("pow", Invariant($"{exponent:R}"), new Raised(exponent), operand, floor);
    }

    private static Expression Of<T>(string name, string detail, T function, Expression operand, double floor, object? kind = null)
        where T : struct, IRealFunction
    {
        operand.RequireReal($"The argument of {name}");
        return Expression.Of(
            new Operation(name, detail, site => new Applied<T>(site, function), kind),
            [operand],
            (operand.Rows, operand.Columns),
            isReal: true,
            floor
        );
    }

    // A slope that is infinite at 0 counts as none there, so that a variable may rest at its bound.
    private readonly struct Standard(EntryFunction function) : IRealFunction
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public (double Value, double Slope) At(double x)
        {
            double y;
            switch (function)
            {
                case EntryFunction.Log1p:
                    y = 1 + x;
                    return (Math.Abs(x) < 1e-4 ? x * (1 - (x * (0.5 - (x * ((1.0 / 3) - (x / 4)))))) : Math.Log(y), 1 / y);
                case EntryFunction.Log:
                    return (Math.Log(x), 1 / x);
                case EntryFunction.Exp:
                    y = Math.Exp(x);
                    return (y, y);
                case EntryFunction.Sqrt:
                    y = Math.Sqrt(x);
                    return (y, y > 0 ? 0.5 / y : 0);
                case EntryFunction.Sin:
                    return Math.SinCos(x);
                case EntryFunction.Cos:
                    (y, double cosine) = Math.SinCos(x);
                    return (cosine, -y);
                case EntryFunction.Atan:
                    return (Math.Atan(x), 1 / (1 + (x * x)));
                case EntryFunction.Tanh:
                    y = Math.Tanh(x);
                    return (y, 1 - (y * y));
                case EntryFunction.Sigmoid:
                    y = Math.Exp(-Math.Abs(x));
                    return ((x > 0 ? 1 : y) / (1 + y), y / ((1 + y) * (1 + y)));
                default:
                    throw Demand.Broken($"{function} is not a function of real numbers.");
            }
        }
    }

    private readonly struct Raised(double exponent) : IRealFunction
    {
        public (double Value, double Slope) At(double x)
        {
            double y = exponent == 2 ? x * x : Math.Pow(x, exponent);
            return (y, x != 0 ? exponent * y / x : exponent == 1 ? 1 : 0);
        }
    }

    private sealed class Applied<T>(Site site, T function) : Kernel
        where T : struct, IRealFunction
    {
        private readonly Slot output = site.Output,
            input = site.Inputs[0];
        private readonly bool isRate = site.Output.Source.Operation?.Kind is EntryFunction.Log1p;
        private readonly double[] slopes = new double[site.Output.Value.Length];

        [MethodImpl(Hot)]
        public override void Forward()
        {
            double factor = isRate ? site.Smoothing.Fairness : 1;
            for (int index = 0; index < slopes.Length; index++)
            {
                (output.Value[index], double slope) = function.At(factor * input.Value[index].Real);
                slopes[index] = factor * slope;
            }
        }

        [MethodImpl(Hot)]
        public override void Backward()
        {
            Span<Complex> from = output.Gradient,
                to = input.Gradient;
            for (int index = 0; index < slopes.Length; index++)
            {
                if (from[index].Real != 0)
                {
                    to[index] += from[index].Real * slopes[index];
                }
            }
        }
    }
}

using static System.FormattableString;

namespace MfRisFunctional.Nonlinear.Expressions;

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

    /// <summary>The gradient of any real function of each entry, from its slopes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void PassOn(Slot output, Slot input, double[] slopes)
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

    private static Expression Of<T>(
        string name,
        string detail,
        T function,
        Expression operand,
        double floor,
        object? kind = null
    )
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
            return (
                y,
                x != 0 ? exponent * y / x
                : exponent == 1 ? 1
                : 0
            );
        }
    }

    private sealed class Applied<T>(Site site, T function) : Kernel
        where T : struct, IRealFunction
    {
        private readonly Slot output = site.Output,
            input = site.Inputs[0];
        private readonly double[] slopes = new double[site.Output.Value.Length];

        [MethodImpl(Hot)]
        public override void Forward()
        {
            for (int index = 0; index < slopes.Length; index++)
            {
                (output.Value[index], slopes[index]) = function.At(input.Value[index].Real);
            }
        }

        [MethodImpl(Hot)]
        public override void Backward() => PassOn(output, input, slopes);
    }
}

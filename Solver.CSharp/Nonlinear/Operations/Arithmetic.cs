namespace MfRisFunctional.Nonlinear.Expressions;

internal enum Sign
{
    Plus,
    Minus,
    Times,
    Over,
}

/// <summary>Arithmetic entry by entry. A number, a row or a column is repeated to fill the other operand's shape.</summary>
internal sealed class Arithmetic(Site site, Sign sign) : Kernel
{
    private static readonly string[] Symbols = ["+", "-", ".*", "./"];

    private readonly Slot output = site.Output,
        left = site.Inputs[0],
        right = site.Inputs[1];
    private readonly int[] leftAt = Spread(site.Inputs[0], site.Output),
        rightAt = Spread(site.Inputs[1], site.Output);
    private readonly bool isReal = site.Output.Source.IsReal,
        isRealDivisor = site.Inputs[1].Source.IsReal;

    // The length of the stretches over which both operands run in step with a complex result, or 0.
    private readonly int run =
        site.Output.Source.IsReal || sign == Sign.Over ? 0
        : site.Inputs.All(input => input.Value.Length == site.Output.Value.Length) ? site.Output.Value.Length
        : site.Output.Columns > 1 && site.Inputs.All(input => input.Columns == site.Output.Columns)
            ? site.Output.Columns
        : 0;

    public static Expression Of(Sign sign, Expression left, Expression right)
    {
        string symbol = Symbols[(int)sign];
        return Expression.Of(
            new Operation(symbol, "", site => new Arithmetic(site, sign), sign),
            [left, right],
            CommonShape(symbol, left, right),
            left.IsReal && right.IsReal,
            Floor(sign, left, right)
        );
    }

    /// <summary>A row with a column is refused, since that is far more often a slip than an outer product.</summary>
    public static (int Rows, int Columns) CommonShape(string symbol, Expression left, Expression right)
    {
        static bool Fills(Expression small, Expression large) =>
            (small.Rows == 1 || small.Rows == large.Rows) && (small.Columns == 1 || small.Columns == large.Columns);
        Demand.That(
            Fills(left, right) || Fills(right, left),
            $"The shapes do not fit in {left.Described} {symbol} {right.Described}. They must be equal, or one must be a number, or a row or a column that fits the other."
        );
        return Fills(right, left) ? (left.Rows, left.Columns) : (right.Rows, right.Columns);
    }

    [MethodImpl(Hot)]
    public override void Forward()
    {
        Complex[] result = output.Value,
            a = left.Value,
            b = right.Value;
        for (int start = 0; run > 0 && start < result.Length; start += run)
        {
            if (sign == Sign.Times)
            {
                Vectors.Multiply(result.AsSpan(start, run), a.AsSpan(leftAt[start]), b.AsSpan(rightAt[start]));
            }
            else
            {
                double factor = sign == Sign.Plus ? 1 : -1;
                Vectors.SetSum(result.AsSpan(start, run), a.AsSpan(leftAt[start]), factor, b.AsSpan(rightAt[start]));
            }
        }

        for (int index = 0; run == 0 && index < result.Length; index++)
        {
            Complex x = a[leftAt[index]],
                y = b[rightAt[index]];
            result[index] = sign switch
            {
                Sign.Plus => x + y,
                Sign.Minus => x - y,
                Sign.Times => isReal ? x.Real * y.Real : x * y,
                _ => isReal ? x.Real / y.Real : Divide(x, y),
            };
        }
    }

    [MethodImpl(Hot)]
    public override void Backward()
    {
        if (left.Varies)
        {
            Pass(left.Gradient, leftAt, right.Value, rightAt, 1);
        }

        if (right.Varies && sign != Sign.Over)
        {
            Pass(right.Gradient, rightAt, left.Value, leftAt, sign == Sign.Minus ? -1 : 1);
        }
        else if (right.Varies)
        {
            Span<Complex> from = output.Gradient,
                to = right.Gradient;
            for (int index = 0; index < from.Length; index++)
            {
                if (from[index] != Complex.Zero)
                {
                    to[rightAt[index]] -=
                        from[index] * Divide(output.Value[index], right.Value[rightAt[index]]).Conjugate();
                }
            }
        }
    }

    private static int[] Spread(Slot input, Slot output)
    {
        var places = new int[output.Value.Length];
        for (int index = 0; index < places.Length; index++)
        {
            places[index] =
                (index / output.Columns % input.Rows * input.Columns) + (index % output.Columns % input.Columns);
        }

        return places;
    }

    private static double Floor(Sign sign, Expression left, Expression right)
    {
        static double Ceiling(Expression operand) =>
            operand is { IsConstant: true, Count: > 0 }
                ? operand.Entries.Max(entry => entry.Real)
                : double.PositiveInfinity;
        bool arePositive = left.Floor >= 0 && right.Floor >= 0;
        return sign switch
        {
            Sign.Plus => left.Floor + right.Floor,
            Sign.Minus => left.Floor - Ceiling(right),
            Sign.Times when arePositive => left.Floor * right.Floor,
            Sign.Times when left == right => 0,
            Sign.Over when arePositive => left.Floor / Ceiling(right),
            _ => double.NegativeInfinity,
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Complex Divide(Complex x, Complex y) =>
        isRealDivisor ? new Complex(x.Real / y.Real, x.Imaginary / y.Real) : x / y;

    [MethodImpl(Hot)]
    private void Pass(Span<Complex> to, int[] at, Complex[] other, int[] otherAt, double factor)
    {
        Span<Complex> from = output.Gradient;
        for (int start = 0; run > 0 && start < from.Length; start += run)
        {
            if (sign == Sign.Times)
            {
                Vectors.AddConjugateProducts(to.Slice(at[start], run), from[start..], other.AsSpan(otherAt[start]));
            }
            else
            {
                Vectors.AddScaled(to.Slice(at[start], run), factor, from[start..]);
            }
        }

        for (int index = 0; run == 0 && index < from.Length; index++)
        {
            if (from[index] != Complex.Zero)
            {
                to[at[index]] += sign switch
                {
                    Sign.Times => from[index] * other[otherAt[index]].Conjugate(),
                    Sign.Over => Divide(from[index], other[otherAt[index]].Conjugate()),
                    _ => new Complex(factor * from[index].Real, factor * from[index].Imaginary),
                };
            }
        }
    }
}

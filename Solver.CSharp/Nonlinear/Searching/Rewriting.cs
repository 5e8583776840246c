using MfRisFunctional.Nonlinear.Expressions;

namespace MfRisFunctional.Nonlinear.Searching;

/// <summary>
/// Takes off the outer steps of an objective or a limit that change no optimum. A limit then looks the same to the search
/// whether it was written on a rate, in decibels or in watts.
/// </summary>
internal static class Rewriting
{
    /// <summary>What to optimise in the objective's place, in which direction, and whether it stood under a logarithm.</summary>
    public static (Expression Objective, bool Maximises, bool IsLogarithmic) Objective(
        Expression objective,
        bool maximises
    )
    {
        bool isLogarithmic = false;
        Expression inner = objective;
        while (Outer(inner) is { } step && !(isLogarithmic && step.Inner.Floor < 0))
        {
            isLogarithmic |= inner.Operation?.Kind is EntryFunction.Log;
            inner = step.Inner;
            maximises ^= step.Falls;
        }

        return (inner, maximises, isLogarithmic);
    }

    /// <summary>Limits between real expressions that together say the same as this one.</summary>
    public static IEnumerable<Limit> Limits(Limit limit)
    {
        if (limit.Lesser.IsReal && limit.Greater.IsReal)
        {
            while (Simpler(limit) is { } simpler)
            {
                limit = simpler;
            }
        }

        Limit Part(EntryFunction part) =>
            Limit.Equal(Algebra.Apply(part, limit.Lesser), Algebra.Apply(part, limit.Greater));
        return limit.Lesser.IsReal && limit.Greater.IsReal
            ? [limit]
            : [Part(EntryFunction.Real), Part(EntryFunction.Imag)];
    }

    private static Limit? Simpler(Limit limit)
    {
        (Expression lesser, Expression greater) = (limit.Lesser, limit.Greater);
        Limit Between(Expression low, Expression high, bool swaps = false) =>
            limit.IsEquality ? Limit.Equal(low, high)
            : swaps ? Limit.AtMost(high, low)
            : Limit.AtMost(low, high);
        bool IsExtreme(Expression side, int sign, Expression other) =>
            !limit.IsEquality
            && side.Operation?.Kind is Extreme.Choice choice
            && choice.Sign == sign
            && Fills(other, side);

        if (!lesser.IsReal || !greater.IsReal)
        {
            return null;
        }

        if (IsExtreme(lesser, 1, greater) || IsExtreme(greater, -1, lesser))
        {
            return IsExtreme(lesser, 1, greater)
                ? Between(lesser.Inputs[0], greater)
                : Between(lesser, greater.Inputs[0]);
        }

        bool isLowerBound = lesser.IsConstant;
        (Expression side, Expression bound) = isLowerBound ? (greater, lesser) : (lesser, greater);
        if (!bound.IsConstant || !Fills(bound, side))
        {
            return null;
        }

        bool isZero = bound.Entries.All(entry => entry == 0);
        if (isZero && side.Operation?.Kind is Sign.Minus)
        {
            return Between(side.Inputs[0], side.Inputs[1], isLowerBound);
        }

        // A square that must vanish has no slope where it does, but what is squared has.
        bool isSquare = side.Operation is { Kind: EntryFunction.Abs2 or Type } or { Name: Summation.SquaresName };
        if (isZero && isSquare && (limit.IsEquality || !isLowerBound))
        {
            return Limit.Equal(side.Inputs[0], Expression.Constant(0));
        }

        // An upper bound on a logarithm also says that its operand is positive, which a bound on the operand would not.
        bool mayBeUndefined = side is { Operation.Kind: EntryFunction.Log, Inputs: [{ Floor: < 0 }] };
        if (mayBeUndefined && !isLowerBound && !limit.IsEquality)
        {
            return null;
        }

        return Outer(side) is { } step && Undone(step, Rearrangement.Repeat(bound, limit.Shape)) is { } moved
            ? Between(step.Inner, moved, isLowerBound ^ step.Falls)
            : null;
    }

    private static bool Fills(Expression small, Expression large) =>
        small.Rows <= large.Rows && small.Columns <= large.Columns;

    // A bound that overflows, or has no counterpart inside the step, stays where it is.
    private static Expression? Undone(Step step, Expression bound)
    {
        try
        {
            return step.Undo(bound);
        }
        catch (ArgumentException)
        {
            return null;
        }
    }

    private static Step? Outer(Expression outer) =>
        outer.Operation?.Kind switch
        {
            EntryFunction.Log => new Step(outer.Inputs[0], false, bound => Algebra.Apply(EntryFunction.Exp, bound)),
            EntryFunction.Log1p => new Step(outer.Inputs[0], false, bound =>
                Expression.Filled(bound.Rows, bound.Columns, (row, column) =>
                    ExpLessOne(bound.Entries[(row * bound.Columns) + column].Real)
                )
            ),
            EntryFunction.Sqrt when outer.Inputs[0].Floor >= 0 => new Step(outer.Inputs[0], false, bound =>
                Algebra.Times(bound, Algebra.Abs(bound))
            ),
            Sign sign when outer.Inputs[1].IsConstant => WithConstant(
                sign,
                outer.Inputs[0],
                outer.Inputs[1],
                isFirst: false
            ),
            Sign sign when outer.Inputs[0].IsConstant => WithConstant(
                sign,
                outer.Inputs[1],
                outer.Inputs[0],
                isFirst: true
            ),
            _ => null,
        };

    private static Step? WithConstant(Sign sign, Expression inner, Expression constant, bool isFirst)
    {
        bool falls = constant.Entries.All(entry => entry.Real < 0),
            keepsSign = falls || constant.Floor > 0;
        return sign switch
        {
            Sign.Plus => new Step(inner, false, bound => Algebra.Subtract(bound, constant)),
            Sign.Minus when isFirst => new Step(inner, true, bound => Algebra.Subtract(constant, bound)),
            Sign.Minus => new Step(inner, false, bound => Algebra.Add(bound, constant)),
            Sign.Times when keepsSign => new Step(inner, falls, bound => Algebra.Divide(bound, constant)),
            Sign.Over when keepsSign && !isFirst => new Step(inner, falls, bound => Algebra.Times(bound, constant)),
            _ => null,
        };
    }

    private static double ExpLessOne(double x) => Math.Abs(x) < 1e-5 ? x * (1 + (x / 2)) : Math.Exp(x) - 1;

    /// <summary>A monotone outer step: what it acts on, whether it reverses the order, and how a bound passes through it.</summary>
    private sealed record Step(Expression Inner, bool Falls, Func<Expression, Expression> Undo);
}

using MfRisFunctional.Nonlinear.Expressions;
using static MfRisFunctional.Nonlinear.Expressions.Algebra;

namespace MfRisFunctional.Beamforming;

/// <summary>
/// SINRs and received powers as expressions. Receivers are the rows of the channels, beams are columns, and nothing is
/// conjugated. Each result is a column. Without a bound it is on the estimates, and with one it is exactly guaranteed.
/// </summary>
public static class LinkQuantities
{
    private static readonly Expression Tiny = Expression.Constant(1e-200);

    /// <summary>Each user's SINR, where column k is user k's beam and every other column interferes.</summary>
    /// <exception cref="ArgumentException">A shape does not fit, or a noise or an error size is negative.</exception>
    public static Expression Sinrs(ErrorBound? bound, Expression noise, Expression channels, Expression beams) =>
        Sinrs(bound, noise, channels, beams, null);

    /// <summary>Each receiver's power from the wanted beams, over that from the interfering ones and the noise.</summary>
    /// <exception cref="ArgumentException">A shape does not fit, or a noise or an error size is negative.</exception>
    public static Expression StreamSinrs(
        ErrorBound? bound,
        Expression noise,
        Expression channels,
        Expression wanted,
        Expression interfering
    )
    {
        RequireFit(channels, wanted);
        RequireFit(channels, interfering);
        Expression noises = Noises(bound, noise, channels);
        return bound is null
            ? Divide(Powers(null, channels, wanted), Add(Powers(null, channels, interfering), noises))
            : ForAll(bound, noises, channels, wanted, Beside([wanted, interfering]));
    }

    /// <summary>Each receiver's power from all beams, ‖g W‖².</summary>
    /// <exception cref="ArgumentException">A shape does not fit, or an error size is negative.</exception>
    public static Expression Powers(ErrorBound? bound, Expression channels, Expression beams)
    {
        RequireFit(channels, beams);
        return bound is null
            ? SumSquares(Multiply(channels, beams), Over.EachRow)
            : ForAll(bound, null, channels, beams, beams);
    }

    /// <summary>log₂(1 + SINR).</summary>
    public static Expression Rates(Expression sinrs) =>
        Times(Apply(EntryFunction.Log1p, sinrs), Expression.Constant(1 / Math.Log(2)));

    internal static Expression Sinrs(
        ErrorBound? bound,
        Expression noise,
        Expression channels,
        Expression beams,
        RandomNoise? random
    )
    {
        RequireFit(channels, beams);
        Require.That(
            beams.Columns >= channels.Rows,
            $"Each row of {channels.Described} needs a beam of its own, but {beams.Described} has too few columns."
        );
        Expression noises = Noises(bound, noise, channels),
            powers = Apply(EntryFunction.Abs2, Multiply(channels, beams)),
            signals = Diagonal(powers);
        if (bound is null)
        {
            // Taking the signal from the whole would lose the interference in rounding at a high SINR.
            Expression others = Expression.Filled(powers.Rows, powers.Columns, (row, column) => row == column ? 0 : 1);
            return Divide(signals, Add(Sum(Times(powers, others), Over.EachRow), noises))
                .Named($"sinrs({channels}, {beams})");
        }

        int[] users = [.. Enumerable.Range(0, channels.Rows)];
        Expression beamPowers = Select(Transpose(SumSquares(beams, Over.EachColumn)), users, [0]);
        return GuaranteedKernel.Of(
            Eased(bound, channels, () => Divide(signals, Add(beamPowers, Tiny))),
            channels,
            beams,
            Array.ConvertAll(users, user => user..(user + 1)),
            noises,
            random
        );
    }

    private static Expression ForAll(
        ErrorBound bound,
        Expression? noises,
        Expression channels,
        Expression wanted,
        Expression beams
    ) =>
        wanted.Columns == 0
            ? Filled(channels.Rows, 1, 0)
            : GuaranteedKernel.Of(
                Eased(bound, channels, () => PowerInSpan(channels, wanted)),
                channels,
                beams,
                [.. Enumerable.Repeat(..wanted.Columns, channels.Rows)],
                noises
            );

    private static ErrorBound Sized(ErrorBound bound, Expression channels) =>
        bound with
        {
            Size = ForEach(bound.Size, channels, bound.SizeName),
        };

    private static ErrorBound Eased(ErrorBound bound, Expression channels, Func<Expression> powerInSpan) =>
        bound is { Outage: null, IsHigh: false }
            ? bound with
            {
                Size = Relenting.Radius(Sized(bound, channels).Size, powerInSpan()),
            }
            : Sized(bound, channels);

    // The power of each row's part in the span of the beams. A beam that is all but off adds nothing to that span.
    private static Expression PowerInSpan(Expression channels, Expression beams)
    {
        const double FaintShare = 1e-8;
        Expression power = Add(SumSquares(beams, Over.All), Tiny),
            received = Multiply(channels, beams);
        if (beams.Columns > 1)
        {
            Expression gram = Add(
                Divide(Multiply(Adjoint(beams), beams), power),
                Times(Expression.Constant(FaintShare), Identity(beams.Columns))
            );
            received = Multiply(received, Adjoint(Inverse(Algebra.Cholesky(gram))));
        }

        return Divide(SumSquares(received, Over.EachRow), power);
    }

    private static Expression Noises(ErrorBound? bound, Expression noise, Expression channels)
    {
        Expression noises = ForEach(noise, channels, "noise");
        Require.That(
            bound is null || !noises.IsConstant || noises.Floor > 0,
            $"A guaranteed SINR needs a noise above zero, but was given {noise}."
        );
        return noises;
    }

    private static Expression ForEach(Expression values, Expression channels, string name)
    {
        values.RequireReal($"The {name}");
        Require.That(
            values.Count == 1 || (values.IsVector && values.Count == channels.Rows),
            $"Give one {name}, or one for each row of {channels.Described}, but not {values.Described}."
        );
        Require.That(
            !values.IsConstant || values.Floor >= 0,
            $"The {name} cannot be negative, but {values} has the entry {values.Floor}."
        );
        return Rearrangement.Repeat(Rearrangement.AsColumn(values), (channels.Rows, 1));
    }

    private static void RequireFit(Expression channels, Expression beams) =>
        Require.That(
            channels.Columns == beams.Rows,
            $"The channels {channels.Described} need a column for each row of the beams {beams.Described}. Receivers are rows, and beams are columns."
        );
}

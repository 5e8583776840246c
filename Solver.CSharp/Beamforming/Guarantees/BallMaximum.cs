using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace MfRisFunctional.Beamforming;

/// <summary>
/// The largest Σ aᵢ|xᵢ + eᵢ|² over ‖e‖ ≤ r, for weights a of either sign: a trust-region subproblem. The value is
/// that of the dual, so an inexact multiplier errs on the safe side.
/// </summary>
/// <param name="Value">The maximum.</param>
/// <param name="Pole">The largest weight, or 0.</param>
/// <param name="Offset">The multiplier's distance from the pole, kept apart since it is tiny near the hard case.</param>
internal readonly record struct BallMaximum(double Value, double Pole, double Offset)
{
    /// <summary>The derivative of the maximum in r².</summary>
    public double Multiplier => Pole + Offset;

    /// <param name="weights">a.</param>
    /// <param name="powers">|x|².</param>
    /// <param name="radius">r.</param>
    public static BallMaximum Of(ReadOnlySpan<double> weights, ReadOnlySpan<double> powers, double radius)
    {
        if (radius * radius == 0)
        {
            return new BallMaximum(Vectors.Dot(weights, powers), 0, double.PositiveInfinity);
        }

        // The whole registers of the terms, and then the rest.
        int whole = weights.Length & -Wide.Count;
        var terms = new Terms(weights[..whole], powers[..whole], Wide.Load(weights, whole), Wide.Load(powers, whole));
        Vector512<double> largest = default;
        for (int at = 0; at < weights.Length; at += Wide.Count)
        {
            largest = Vector512.Max(largest, terms.At(at).Weights);
        }

        double pole = Wide.Max(largest);
        largest = default;
        for (int at = 0; at < weights.Length; at += Wide.Count)
        {
            (Vector512<double> weight, Vector512<double> power) = terms.At(at);
            Vector512<double> reach = Vector512.Abs(weight) * Vector512.Sqrt(power) * (1 / radius);
            largest = Vector512.Max(largest, reach - (Vector512.Create(pole) - weight));
        }

        var maximum = new BallMaximum(0, pole, SolveSecular(terms, weights.Length, radius, pole, Wide.Max(largest)));
        Vector512<double> sum = default;
        for (int at = 0; at < weights.Length; at += Wide.Count)
        {
            (Vector512<double> weight, Vector512<double> power) = terms.At(at);
            sum += weight * maximum.Stretch(weight) * power;
        }

        return maximum with
        {
            Value = (maximum.Multiplier * radius * radius) + Wide.Sum(sum),
        };
    }

    /// <summary>(xᵢ + eᵢ)/xᵢ at the worst error, for the term with this weight.</summary>
    public double Stretch(double weight)
    {
        double gap = Pole - weight + Offset;
        return gap > 0 ? 1 + (weight / gap) : 1;
    }

    /// <summary>The same for many terms.</summary>
    public void Stretches(Span<double> target, ReadOnlySpan<double> weights)
    {
        int at = 0;
        for (; at + Wide.Count <= weights.Length; at += Wide.Count)
        {
            Stretch(Wide.Load(weights, at)).CopyTo(target[at..]);
        }

        for (; at < weights.Length; at++)
        {
            target[at] = Stretch(weights[at]);
        }
    }

    [MethodImpl(Registers.Inline)]
    private Vector512<double> Stretch(Vector512<double> weights)
    {
        Vector512<double> gap = Vector512.Create(Pole) - weights + Vector512.Create(Offset);
        return Vector512<double>.One + ((weights / gap) & Vector512.GreaterThan(gap, Vector512<double>.Zero));
    }

    // Newton's method on 1/‖e‖, which is concave: from below the root it never overshoots.
    private static double SolveSecular(in Terms terms, int count, double radius, double pole, double offset)
    {
        for (int iteration = 0; iteration < 100; iteration++)
        {
            Vector512<double> squares = default,
                slopes = default;
            for (int at = 0; at < count; at += Wide.Count)
            {
                (Vector512<double> weight, Vector512<double> power) = terms.At(at);
                Vector512<double> gap = Vector512.Create(pole) - weight + Vector512.Create(offset),
                    inverse = (Vector512<double>.One / gap) & Vector512.GreaterThan(gap, Vector512<double>.Zero),
                    ratio = weight * inverse,
                    term = ratio * ratio * power;
                squares += term;
                slopes += term * inverse;
            }

            double square = Wide.Sum(squares),
                excess = (Math.Sqrt(square) / radius) - 1;
            if (!(excess > 1e-11))
            {
                break;
            }

            offset += excess * square / Wide.Sum(slopes);
        }

        return offset;
    }

    // A term of weight 0 adds nothing, so the last register is filled up with such terms.
    private readonly ref struct Terms(
        ReadOnlySpan<double> weights,
        ReadOnlySpan<double> powers,
        Vector512<double> lastWeights,
        Vector512<double> lastPowers
    )
    {
        private readonly ReadOnlySpan<double> weights = weights,
            powers = powers;

        [MethodImpl(Registers.Inline)]
        public (Vector512<double> Weights, Vector512<double> Powers) At(int at) =>
            at < weights.Length
                ? (Vector512.Create(weights[at..]), Vector512.Create(powers[at..]))
                : (lastWeights, lastPowers);
    }
}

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

        double pole = 0,
            offset = 0;
        foreach (double weight in weights)
        {
            pole = Math.Max(pole, weight);
        }

        for (int index = 0; index < weights.Length; index++)
        {
            offset = Math.Max(
                offset,
                (Math.Abs(weights[index]) * Math.Sqrt(powers[index]) / radius) - (pole - weights[index])
            );
        }

        var maximum = new BallMaximum(0, pole, SolveSecular(weights, powers, radius, pole, offset));
        double value = maximum.Multiplier * radius * radius;
        for (int index = 0; index < weights.Length; index++)
        {
            value += weights[index] * maximum.Stretch(weights[index]) * powers[index];
        }

        return maximum with
        {
            Value = value,
        };
    }

    /// <summary>(xᵢ + eᵢ)/xᵢ at the worst error, for the term with this weight.</summary>
    public double Stretch(double weight)
    {
        double gap = Pole - weight + Offset;
        return gap > 0 ? 1 + (weight / gap) : 1;
    }

    // Newton's method on 1/‖e‖, which is concave: from below the root it never overshoots.
    private static double SolveSecular(
        ReadOnlySpan<double> weights,
        ReadOnlySpan<double> powers,
        double radius,
        double pole,
        double offset
    )
    {
        for (int iteration = 0; iteration < 100; iteration++)
        {
            double square = 0,
                slope = 0;
            for (int index = 0; index < weights.Length; index++)
            {
                double gap = pole - weights[index] + offset;
                if (gap > 0)
                {
                    double inverse = 1 / gap,
                        ratio = weights[index] * inverse,
                        term = ratio * ratio * powers[index];
                    square += term;
                    slope += term * inverse;
                }
            }

            double excess = (Math.Sqrt(square) / radius) - 1;
            if (!(excess > 1e-11))
            {
                break;
            }

            offset += excess * square / slope;
        }

        return offset;
    }
}

namespace MfRisFunctional.Beamforming;

/// <summary>Finds the largest SINR whose margin is not negative, or 0 where there is none.</summary>
internal static class Roots
{
    // Below this an SINR adds nothing to a rate in double precision.
    private const double Negligible = 1e-30;

    /// <param name="margin">Concave in t = 1/γ, and negative at t = 0.</param>
    /// <param name="ceiling">A γ that the answer cannot exceed.</param>
    public static double LargestUnderConcaveMargin(Func<double, double> margin, double ceiling)
    {
        if (!(ceiling > Negligible))
        {
            return 0;
        }

        // Beyond its two points a secant lies above a concave function, so the steps never pass the first root.
        double previous = 0,
            previousMargin = margin(0),
            current = 1 / ceiling;
        for (int iteration = 0; iteration < 200 && current < 1 / Negligible; iteration++)
        {
            double currentMargin = margin(current);
            if (currentMargin >= 0)
            {
                return 1 / current;
            }

            if (currentMargin <= previousMargin)
            {
                // After a tiny step this is rounding at the root. Otherwise the margin has peaked below zero.
                return current - previous < 1e-6 * current ? 1 / current : 0;
            }

            double step = currentMargin * (current - previous) / (previousMargin - currentMargin);
            (previous, previousMargin, current) = (current, currentMargin, current + step);
            if (step < 1e-11 * current)
            {
                return 1 / current;
            }
        }

        return 0;
    }

    /// <param name="margin">Falls as γ rises.</param>
    /// <param name="guess">A γ of about the right size.</param>
    public static double LargestUnderFallingMargin(Func<double, double> margin, double guess)
    {
        if (!(guess > Negligible))
        {
            return 0;
        }

        double Margin(double logSinr) => margin(Math.Exp(logSinr));
        double near = Math.Log(guess),
            nearMargin = Margin(near),
            step = nearMargin >= 0 ? 0.5 : -0.5;
        for (; near > Math.Log(Negligible); step *= 2)
        {
            double far = near + step,
                farMargin = Margin(far);
            if ((farMargin >= 0) != (nearMargin >= 0))
            {
                return Math.Exp(Narrow(Margin, (near, nearMargin), (far, farMargin)));
            }

            (near, nearMargin) = (far, farMargin);
        }

        return 0;
    }

    // False position with the rule of Anderson and Björck, which also copes with the jump that error-free channels give.
    private static double Narrow(
        Func<double, double> margin,
        (double At, double Margin) kept,
        (double At, double Margin) last
    )
    {
        for (
            int iteration = 0;
            iteration < 200 && Math.Abs(last.At - kept.At) > 1e-11 && Math.Abs(last.Margin) > 1e-9;
            iteration++
        )
        {
            double at =
                iteration < 12
                    ? last.At - (last.Margin * (last.At - kept.At) / (last.Margin - kept.Margin))
                    : (last.At + kept.At) / 2;
            double value = margin(at);
            double shrink = 1 - (value / last.Margin) is > 0 and double progress ? progress : 0.5;
            kept = (value >= 0) == (last.Margin >= 0) ? (kept.At, kept.Margin * shrink) : last;
            last = (at, value);
        }

        return last.At;
    }
}

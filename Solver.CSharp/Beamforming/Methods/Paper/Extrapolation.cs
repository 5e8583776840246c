namespace MfRisFunctional.Beamforming;

/// <summary>
/// Chooses the point about which the next round is convex. Fixed beams lose their nulls as soon as the surface moves,
/// so the rounds creep along a narrow valley in short steps. Going on along their last stretch gives them momentum.
/// </summary>
internal sealed class Extrapolation(Iterate start)
{
    // In lengths of the last stretch. Momentum adds up from round to round, so no single jump needs to be longer.
    private const double Shortest = 0.25,
        Longest = 16;

    // The point may be worse than the path's end by this share of the last stretch's gain. Most of such a loss is in
    // the nulls, which the next beam step restores.
    private const double AllowedLoss = 0.5;

    // After a smaller gain than this no loss is allowed, since making it good would keep the rounds from ending.
    private const double LeastGainToRisk = 1e-3;

    // A beam step is trusted to win back the rest of a minimum rate from this share.
    private const double LeastRateShare = 0.7;

    // A beam's power is taken to change by at most this factor along a stretch, since one that woke up has no trend.
    private const double LargestPowerTrend = 10;

    private Iterate previous = start,
        latest = start;

    public Iterate End => latest;

    /// <summary>Adds the end of a round to the path.</summary>
    public void Extend(Iterate reached) => (previous, latest) = (latest, reached);

    /// <summary>Forgets the path, and so its momentum.</summary>
    public void Restart(Iterate at) => (previous, latest) = (at, at);

    /// <summary>A promising point beyond the path's end, or else that end.</summary>
    /// <param name="gain">By how much the first iterate is better than the second.</param>
    public Iterate Ahead(Func<Iterate, Iterate, double> gain)
    {
        double lastGain = previous == latest ? 0 : gain(latest, previous);
        if (!(lastGain > 0))
        {
            return latest;
        }

        double Gain(Iterate trial) =>
            trial.RateShare >= LeastRateShare * Math.Min(1, latest.RateShare)
                ? gain(trial, latest)
                : double.NegativeInfinity;
        Iterate best = Beyond(1);
        for (double length = 2; length <= Longest && Gain(best) > 0; length *= 2)
        {
            Iterate further = Beyond(length);
            if (!(Gain(further) > Gain(best)))
            {
                return best;
            }

            best = further;
        }

        double allowance = lastGain > LeastGainToRisk ? AllowedLoss * lastGain : 0;
        for (double length = 0.5; best != latest && !(Gain(best) > -allowance); length /= 2)
        {
            best = length >= Shortest ? Beyond(length) : latest;
        }

        return best;
    }

    // Powers go on by their ratios, since rates follow their logarithms. Directions and coefficients go on straight.
    private Iterate Beyond(double length)
    {
        Complex[] Beam(Complex[] old, Complex[] now)
        {
            (double oldPower, double power) = (Vectors.Power(old), Vectors.Power(now));
            if (oldPower == 0 || power == 0)
            {
                return now;
            }

            var beam = new Complex[now.Length];
            Vectors.AddScaled(beam, (1 + length) / Math.Sqrt(power), now);
            Vectors.AddScaled(beam, -length / Math.Sqrt(oldPower), old);
            double trend = Math.Clamp(power / oldPower, 1 / LargestPowerTrend, LargestPowerTrend);
            Vectors.Scale(beam, Math.Sqrt(power * Math.Pow(trend, length) / Vectors.Power(beam)));
            return beam;
        }

        Complex[][] surface = Iterate.Between(previous.Point.Surface, latest.Point.Surface, 1 + length);
        for (int side = 0; side < surface.Length; side++)
        {
            // A side that was switched off stays off.
            Vectors.Scale(surface[side], Vectors.Power(latest.Point.Surface[side]) > 0 ? 1 : 0);
        }

        return latest.At(new Point([.. previous.Point.Beams.Zip(latest.Point.Beams, Beam)], surface));
    }
}

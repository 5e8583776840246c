namespace MfRisFunctional.Beamforming;

/// <summary>
/// Raises the least share of a minimum rate by beam steps and surface steps, until every minimum is met.
/// </summary>
internal static class FeasibilitySearch
{
    private const int MostRounds = 20;

    // A share that grows by this factor in a round is taking off, however small it still is.
    private const double TakingOff = 2;

    /// <summary>The first feasible iterate, or else the nearest.</summary>
    public static Iterate Run(SystemModel system, ConicSteps steps, PaperOptions options, Iterate start)
    {
        StepAim aim = StepAim.ReachMinimumRates(system);
        var path = new Extrapolation(start);
        Iterate best = start;
        for (int left = MostRounds - 1; left >= 0 && !best.Score.Feasible && best.Point.TransmitPower > 0; left--)
        {
            double before = best.RateShare;
            Iterate current = options.PlainAlternation
                ? best
                : path.Ahead((trial, from) => trial.RateShare - from.RateShare);
            current = current.Score.Feasible ? current : steps.MoveBeams(current, aim).Reached;
            if (!current.Score.Feasible && current.SurfaceCanMove)
            {
                current = steps.MoveSurface(current, aim).Reached;
            }

            path.Extend(current);
            best = current.Beats(best) ? current : best;

            // Rounds gain less and less, so a pace that would not arrive in the rounds that are left never will.
            if (best.RateShare + (left * (best.RateShare - before)) < 1 && best.RateShare <= TakingOff * before)
            {
                break;
            }
        }

        return best;
    }
}

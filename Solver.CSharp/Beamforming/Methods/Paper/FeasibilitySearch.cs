namespace MfRisFunctional.Beamforming;

/// <summary>Raises the least share of a minimum rate by conic steps, until every minimum is met.</summary>
internal sealed class FeasibilitySearch
{
    private const int MostRounds = 20;

    // A share that grows by this factor in a round is taking off, however small it still is.
    private const double TakingOff = 2;

    // Leaving a corner gains some tens of percent, so it is no use below this share.
    private const double ShareWorthEscaping = 0.6;

    private readonly ConicSteps steps;
    private readonly bool plain;
    private readonly StepAim aim;
    private readonly Extrapolation path;
    private readonly CornerEscape? escape;
    private Iterate best;

    // The share of the minimum rates that the last surface step added.
    private double surfaceGain = double.PositiveInfinity;

    public FeasibilitySearch(SystemModel system, ConicSteps steps, PaperOptions options, Iterate start)
    {
        (this.steps, plain, aim) = (steps, options.PlainAlternation, StepAim.ReachMinimumRates(system));
        best = start;
        path = new Extrapolation(start);
        escape = CornerEscape.IfNeeded(system, steps, options, aim, start);
    }

    /// <summary>Whether a program failed in the last round, so that giving up says nothing about the start.</summary>
    public bool EndedOnFailure { get; private set; }

    /// <summary>The first feasible iterate, or else the nearest.</summary>
    public Iterate Run()
    {
        for (int left = MostRounds - 1; left >= 0 && !best.Score.Feasible && best.CanReachRates; left--)
        {
            double before = best.RateShare;
            int failed = steps.ProgramsFailed;
            Round(left);
            EndedOnFailure = steps.ProgramsFailed > failed;
            if (IsHopeless(before, left))
            {
                TryLeavingCorner();
            }

            if (IsHopeless(before, left))
            {
                break;
            }
        }

        return best;
    }

    // Rounds gain less and less, so a pace that would not arrive in the rounds that are left never will.
    private bool IsHopeless(double shareBefore, int roundsLeft) =>
        !best.Score.Feasible
        && best.RateShare + (roundsLeft * (best.RateShare - shareBefore)) < 1
        && best.RateShare <= TakingOff * shareBefore;

    private void Round(int roundsLeft)
    {
        Iterate current = plain ? best : path.Ahead((trial, from) => trial.RateShare - from.RateShare);
        current = MoveBeams(current);

        // As in the later rounds, a weak surface waits for the beams, but only while they alone would arrive.
        double beamGain = current.RateShare - best.RateShare;
        bool waits =
            !plain
            && beamGain > Alternation.SurfacePatience * surfaceGain
            && current.RateShare + (roundsLeft * beamGain) >= 1;
        if (!current.Score.Feasible && current.SurfaceCanMove && !waits)
        {
            Iterate moved = steps.MoveSurface(current, aim).Reached;
            (current, surfaceGain) = (moved, moved.RateShare - current.RateShare);
        }

        path.Extend(current);
        Keep(current);
    }

    private void TryLeavingCorner()
    {
        if (best.RateShare < ShareWorthEscaping || escape?.CanMove(best) != true)
        {
            return;
        }

        double before = best.RateShare;
        if (escape.Propose(best) is { } proposal)
        {
            Keep(MoveBeams(best.At(proposal)));
        }

        escape.Learn((best.RateShare / before) - 1);
        path.Restart(best);
    }

    private Iterate MoveBeams(Iterate from) => from.Score.Feasible ? from : steps.MoveBeams(from, aim).Reached;

    private void Keep(Iterate iterate) => best = iterate.Beats(best) ? iterate : best;
}

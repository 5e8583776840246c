namespace MfRisFunctional.Beamforming;

/// <summary>Runs the alternation from a few starts, and lets the best go on.</summary>
internal sealed class RivalStarts
{
    // Rival starts run this many rounds each, and the best goes on.
    private const int TrialRounds = 2;

    // A surface that must be turned down by 20 dB before it stops doing harm is not worth trial rounds at full gain.
    private const int HarmfulDimmings = 2;

    private readonly SystemModel system;
    private readonly Guarantee guarantee;
    private readonly PaperOptions options;
    private readonly PaperStarts starts;
    private readonly ConicSteps steps;
    private readonly List<Alternation> runs = [];
    private readonly List<Iterate> misses = [];

    public RivalStarts(SystemModel system, Guarantee guarantee, PaperOptions options, CancellationToken cancellation)
    {
        (this.system, this.guarantee, this.options) = (system, guarantee, options);
        starts = new PaperStarts(system, guarantee, cancellation);
        steps =
            guarantee == Guarantee.Split
                ? new BoundedSteps(system, options, cancellation)
                : new RelaxedSteps(system, options, cancellation);
    }

    public Incumbent Search(Point[] givenStarts)
    {
        BeginOwnStarts();
        Array.ForEach(givenStarts, start => Begin(new Iterate(system, start, guarantee)));
        return Finish();
    }

    // Steps can turn a surface down but never on, and are slow to turn it off. So the start without it is a rival.
    private void BeginOwnStarts()
    {
        Func<bool, Iterate> start = options.Start switch
        {
            PaperStart.Nominal => starts.Nominal,
            PaperStart.Random => starts.Random,
            _ => throw Require.Unknown(options.Start),
        };
        Iterate on = start(true);
        if (!system.Surface.IsAdjustable)
        {
            Begin(on);
            return;
        }

        // Random phases look no better than no surface until many rounds have passed, so their score says nothing.
        if (options.Start == PaperStart.Random)
        {
            BeginOrElse(on, () => start(false));
            return;
        }

        Iterate off = start(false);
        if (on.Beats(off))
        {
            BeginOrElse(on, () => off);
        }
        else if (starts.Dimmings(on.Point) < HarmfulDimmings)
        {
            Begin(off);
            Begin(on);
        }
        else if (Feasible(off) is { } reached)
        {
            // The signal and a bounded error both grow with ‖u‖. But a variance grows with ‖u‖², so under statistical
            // errors a faint surface always helps.
            if (guarantee == Guarantee.Split || !Begin(starts.WithFaintSurface(reached, on)))
            {
                Begin(reached);
            }
        }
        else
        {
            Begin(on);
        }
    }

    private void BeginOrElse(Iterate start, Func<Iterate> fallback)
    {
        if (!Begin(start))
        {
            Begin(fallback());
        }
    }

    // Says whether the start led to a feasible design that achieves anything.
    private bool Begin(Iterate start)
    {
        if (Feasible(start) is not { } reached)
        {
            return false;
        }

        runs.Add(new Alternation(system, steps, options, reached));
        return reached.Score.Objective > 0;
    }

    private Iterate? Feasible(Iterate start)
    {
        if (start.Score.Feasible)
        {
            return start;
        }

        Iterate reached = new FeasibilitySearch(system, steps, options, start).Run();
        if (!reached.Score.Feasible)
        {
            misses.Add(reached);
            return null;
        }

        // The search spends the whole budget, whatever that costs, and all of it on the users with a minimum rate.
        return PaperStarts.AtBestPower(starts.WithNeededUsers(reached));
    }

    private Incumbent Finish()
    {
        Alternation? winner = runs.MaxBy(run => run.Run(Math.Min(TrialRounds, options.MaxIterations)).Best.Standing)
            ?.Run(options.MaxIterations);
        var incumbent = new Incumbent(system, guarantee)
        {
            Diagnostics = new PaperDiagnostics(
                steps.ProgramsSolved,
                steps.ProgramsFailed,
                winner?.Stop ?? PaperStop.Stalled,
                winner?.RankOneGap
            ),
        };
        foreach (Iterate iterate in winner?.History ?? misses)
        {
            incumbent.Offer(iterate.Point, iterate.Score);
            incumbent.Record();
        }

        return incumbent;
    }
}

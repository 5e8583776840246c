namespace MfRisFunctional.Beamforming;

/// <summary>Runs the alternation from a few starts, and lets the best go on.</summary>
internal sealed class RivalStarts
{
    // Rival starts run this many rounds each, and the best goes on.
    private const int TrialRounds = 2;

    // A surface that must be turned down by 20 dB before it stops doing harm is not worth trial rounds at full gain.
    private const int HarmfulDimmings = 2;

    // Another start rarely doubles the rates, so a search that ended below this share of them is not repeated.
    private const double ShareWorthAnotherSearch = 0.5;
    private const int FairestRounds = 30;

    private readonly SystemModel system;
    private readonly Guarantee guarantee;
    private readonly PaperOptions options;
    private readonly PaperStarts starts;
    private readonly ConicSteps steps;
    private readonly List<Alternation> runs = [];
    private readonly List<Iterate> misses = [];
    private readonly CancellationToken cancellation;

    // A start that was not needed, in case the winner stalls.
    private Func<Iterate>? spare;

    // Whether a start dropped out on a failed program, so that the winner may not be the best of them.
    private bool lostStart;

    public RivalStarts(SystemModel system, ConicSteps steps, PaperOptions options, CancellationToken cancellation)
    {
        this.system = system;
        this.steps = steps;
        this.options = options;
        guarantee = Scoring.Guarantees(system.Problem.Uncertainty).Bound;
        this.cancellation = cancellation;
        starts = new PaperStarts(system, guarantee, cancellation);
    }

    public Incumbent Search(Point[] givenStarts)
    {
        BeginOwnStarts();
        Array.ForEach(givenStarts, start => Begin(new Iterate(system, start, guarantee)));
        BeginFocused();
        BeginFromFairest();
        return Report(Winner());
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
        if (Begin(start))
        {
            spare = fallback;
        }
        else
        {
            Begin(fallback());
        }
    }

    // Where the errors leave nobody a rate, no step has a slope. A surface turned on one user may still serve them.
    private void BeginFocused()
    {
        if (
            runs.Count > 0
            && runs.All(run => run.Best.Score.Objective == 0)
            && new FreshDesigns(system).Focused(runs[0].Best) is { } focused
        )
        {
            Begin(focused);
        }
    }

    // The search for a feasible point gives up early, and its starts were made for another objective. The design for
    // the max-min rate, weighted by the minimum rates, often meets them all the same.
    private void BeginFromFairest()
    {
        if (runs.Count > 0 || !misses.Any(miss => miss.RateShare >= ShareWorthAnotherSearch))
        {
            return;
        }

        SystemModel fair = system.ForFairness();
        PaperOptions settings = options with { MaxIterations = FairestRounds };
        var search = new RivalStarts(fair, ConicSteps.For(fair, settings, cancellation), settings, cancellation);
        var fairest = new Iterate(system, search.Search([]).Point, guarantee);
        steps.Count(search.steps);
        if (fairest.Score.Feasible)
        {
            Begin(PaperStarts.AtBestPower(starts.WithNeededUsers(fairest)));
        }
        else
        {
            misses.Add(fairest);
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

        var search = new FeasibilitySearch(system, steps, options, start);
        Iterate reached = search.Run();
        if (!reached.Score.Feasible)
        {
            lostStart |= search.EndedOnFailure;
            misses.Add(reached);
            return null;
        }

        // The search spends the whole budget, whatever that costs, and all of it on the users with a minimum rate.
        return PaperStarts.AtBestPower(starts.WithNeededUsers(reached));
    }

    private Alternation? Winner()
    {
        Alternation? winner = runs.MaxBy(run => Trial(run).Best.Standing)?.Finish();
        if (winner?.Stop != PaperStop.Stalled || spare is null || !Begin(spare()))
        {
            return winner;
        }

        Alternation second = Trial(runs[^1]);
        return second.Best.Beats(winner.Best) ? second.Finish() : winner;
    }

    private Alternation Trial(Alternation run)
    {
        int failed = steps.ProgramsFailed;
        run.Run(Math.Min(TrialRounds, options.MaxIterations));
        lostStart |= run.Stop == PaperStop.Stalled && steps.ProgramsFailed > failed;
        return run;
    }

    private Incumbent Report(Alternation? winner)
    {
        bool stalled = winner is null || (lostStart && winner.Stop == PaperStop.Converged);
        var incumbent = new Incumbent(system, guarantee)
        {
            Diagnostics = new PaperDiagnostics(
                steps.ProgramsSolved,
                steps.ProgramsFailed,
                stalled ? PaperStop.Stalled : winner!.Stop,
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

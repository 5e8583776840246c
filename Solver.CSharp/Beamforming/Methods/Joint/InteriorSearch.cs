namespace MfRisFunctional.Beamforming;

/// <summary>
/// Searches without leaving the feasible set. A penalty lets a run miss the minimum rates by a little, and where
/// interference limits the rates, that little can pay for a whole user more. Such a user's γ/(1 + γ) is then so near 1
/// that no gradient takes the gain back. A barrier never grants it.
/// </summary>
internal sealed class InteriorSearch(Descent outer, int attempt)
{
    // The sum of the barrier's weights at each level. Runs race through the first few, where it is times the spread.
    private static readonly double[] RacingBarriers = [0.05, 0.01],
        WideBarriers = [0.1, 0.03],
        FinalBarriers = [0.01, 0.002, 4e-4, 8e-5];

    private const int RacingStages = 3,
        FinalStages = 2,
        MostMoves = 16;

    // With more users than antennas, the best run goes back behind a still wider barrier, for as long as that gains.
    private const double WidestBarrier = 0.3,
        LeastGain = 1e-3;
    private const int MostReopenings = 4;

    // Each limit that binds makes a stiff direction, which a short memory of steps keeps forgetting.
    private const int Memory = 100;

    // A slow run may still gain this much.
    private const double Patience = 0.02;

    // The smooth minimum that leads into the feasible set gets sharper until it is there.
    private static readonly double[] EntrySharpnesses = [10, 100];

    // Near the counting bound the valley is narrow and curved, so stages are long, and small gains add up.
    private static readonly Effort Entry = new(40, 1e-4),
        FinalSteps = new(2000, 1e-7);

    // A barrier that pushes hard magnifies any error in a rate.
    private static readonly Fidelity Fine = new(true, 0.003, 1e-11);

    // With more users than antennas that holds during the race too, whose order says less about the final one.
    private readonly Fidelity racing = Fine with { Accuracy = outer.System.IsCrowded ? 1e-9 : 1e-6 };
    private readonly Effort racingSteps = new(outer.System.IsCrowded ? 400 : 100, 1e-4);
    private readonly int places = outer.System.IsCrowded ? 6 : 3;

    private readonly SystemModel system = outer.System;
    private readonly Descent descent = outer.Remembering(Memory);
    private readonly double[] records = [.. RacingBarriers.Select(_ => double.PositiveInfinity)];

    private IEnumerable<int> Users => Enumerable.Range(0, system.Users).Take(MostMoves);

    /// <summary>Finished runs, each with whether it settled.</summary>
    /// <param name="anchor">A point that meets the minimum rates.</param>
    /// <param name="leaders">The best runs under the penalty, whose surfaces and favoured users are worth a try.</param>
    public IEnumerable<(Run Run, bool IsSettled)> From(Point anchor, List<Run> leaders)
    {
        // The barrier draws in a leader that is just outside. Others lend their surfaces to fresh beams.
        List<Run> runs = [.. leaders.Select(leader => Follow(leader.Point, null)), Follow(anchor, null)];
        if (system.Objective.FavoursUsers)
        {
            runs.AddRange(
                leaders.Select(leader => Follow(Enter(leader.Point.Surface) ?? anchor, Favouring(leader.Rates)))
            );
            Complex[][] surface = Starts.WithBothSidesOn(system, anchor.Surface);
            var pattern = new RatePattern(system.MinRates, leaders[0].Rates);
            runs.AddRange(Users.Select(user => Follow(anchor, pattern.WeightsFor(user))));
            runs.AddRange(
                Users
                    .Where(user => Starts.CanFocus(system, user))
                    .Select(user => Follow(Focus(surface, user) ?? anchor, pattern.WeightsFor(user)))
            );
            Ranking.Climb(runs, (best, _) => Moves(best, anchor));
        }

        new Hopping(system, attempt).Improve(runs, hop =>
            Follow(Enter(hop.Surface) ?? anchor, system.Objective.FavoursUsers ? Favouring(hop.Rates) : null)
        );
        List<Run> finalists = [.. Ranking.Distinct(runs).Where(run => double.IsFinite(run.Value)).Take(places)];
        List<(Run Run, bool IsSettled)> finished =
        [
            .. finalists.Select(Widened).Select(Finish),
            .. finalists.Take(1).Select(Finish),
        ];
        for (int round = 0; system.IsCrowded && finished.Count > 0 && round < MostReopenings; round++)
        {
            Run best = finished.MinBy(entry => entry.Run.Value).Run,
                reopened = new(best.Point, AugmentedLagrangian.Of(system));
            Settle(reopened, WidestBarrier, FinalSteps, FinalStages, Fine);
            finished.Add(Finish(Widened(reopened)));
            if (!(finished[^1].Run.Value < best.Value - LeastGain))
            {
                break;
            }
        }

        return finished;
    }

    private IEnumerable<Run> Moves(Run best, Point anchor)
    {
        Complex[][] surface = Starts.WithBothSidesOn(system, best.Point.Surface);
        Point start = Enter(surface) ?? anchor;
        var pattern = new RatePattern(system.MinRates, best.Rates);
        foreach (double[] rates in pattern.Neighbours().Prepend(best.Rates).Take(MostMoves))
        {
            yield return Follow(start, Favouring(rates));
        }

        foreach (int user in Users.Where(pattern.Favours))
        {
            yield return Follow(Focus(surface, user) ?? start, Favouring(pattern.WithStrongest(user) ?? best.Rates));
        }
    }

    private Point? Focus(Complex[][] surface, int user) =>
        Starts.CanFocus(system, user) ? Enter(Starts.FocusedOn(system, surface, user).Surface) : null;

    // Fresh beams favour nobody, so a descent from them can still lower any rate.
    private Point? Enter(Complex[][] surface)
    {
        Point point = Starts.WithFreshBeams(system, surface);
        foreach (double sharpness in EntrySharpnesses)
        {
            var run = new Run(point, AugmentedLagrangian.Toward(system, system.MinRates, sharpness));
            descent.Stage(run, racing, Entry);
            point = run.Point;
            if (run.Rates.Zip(system.MinRates).All(user => user.First >= user.Second))
            {
                return point;
            }
        }

        return null;
    }

    private Run Follow(Point start, double[]? firstWeights)
    {
        // Without favoured users the runs are few, and the anchor's has a long way down from the whole budget.
        bool races = system.Objective.FavoursUsers;
        double spread = system.Objective.Spread;
        var run = new Run(start, AugmentedLagrangian.Of(system));
        if (firstWeights is not null)
        {
            var detour = new Run(start, AugmentedLagrangian.Weighted(system, firstWeights));
            Settle(detour, spread * RacingBarriers[0], racingSteps, 1, racing);
            run.Path.Add(detour.Point);
        }

        foreach ((int level, double barrier) in RacingBarriers.Index())
        {
            // The barrier's own cost differs between optima by up to about its weight.
            double bar = races ? records[level] + (spread * barrier) + Patience : double.PositiveInfinity;
            Settle(run, spread * barrier, racingSteps with { Bar = bar }, RacingStages, racing);
            records[level] = Math.Min(records[level], run.Value);
            if (run.End == DescentEnd.Outpaced)
            {
                run.Value = double.PositiveInfinity;
                break;
            }
        }

        return run;
    }

    // A wide barrier lets the surface move far sooner, but it can also cost a weakly favoured user their place.
    private Run Widened(Run finalist)
    {
        var run = new Run(finalist.Point, AugmentedLagrangian.Of(system));
        run.Path.InsertRange(0, finalist.Path.SkipLast(1));
        foreach (double barrier in WideBarriers)
        {
            Settle(run, barrier, FinalSteps, FinalStages, Fine);
        }

        return run;
    }

    private (Run Run, bool IsSettled) Finish(Run run)
    {
        bool isSettled = true;
        foreach (double barrier in FinalBarriers)
        {
            Settle(run, barrier, FinalSteps, FinalStages, Fine);
            isSettled &= run.End != DescentEnd.StepLimit;
        }

        return (run, isSettled);
    }

    private void Settle(Run run, double barrier, Effort effort, int stages, Fidelity fidelity)
    {
        run.Lagrangian.Barrier = new Barrier(barrier / system.MinRates.Count(rate => rate > 0));
        for (int stage = 0; stage < stages && (stage == 0 || run.End == DescentEnd.StepLimit); stage++)
        {
            descent.Stage(run, fidelity, effort);
        }
    }

    private double[] Favouring(double[] rates) => new RatePattern(system.MinRates, rates).Weights();
}

namespace MfRisFunctional.Beamforming;

/// <summary>
/// Finds the basins worth a closer look. Local optima differ in which sides of the surface are on, in its phases, and
/// in which users are held at their minimum rate, so the starts and the moves vary just those.
/// </summary>
internal sealed class MultiStart(Descent descent)
{
    private const int StartCount = 24,
        UnbiasedStarts = 4,
        Rounds = 3,
        SurrogateMoves = 24,
        ExactMoves = 10,
        FocusMoves = 8;

    // The deviation of the logarithm of a start's random weights.
    private const double Bias = 1.5;

    private static readonly Effort Detour = new(20, 1e-3),
        Rough = new(25, 1e-4);

    // The share of the usable gain that each side starts with. A side that starts off stays off.
    private static readonly (double Reflect, double Refract)[] Shares =
    [
        (Starts.EvenShare, Starts.EvenShare),
        (0, 0),
        (0.9, 0),
        (0, 0.9),
        (0.02, 0.02),
        (0.8, 0.1),
        (0.1, 0.8),
        (Starts.EvenShare, Starts.EvenShare),
    ];

    private readonly SystemModel system = descent.System;

    /// <summary>Runs that have settled on the surrogate.</summary>
    public List<Run> Survey()
    {
        List<Run> runs = [.. Enumerable.Range(0, StartCount).Select(FollowStart)];
        Improve(runs, Fidelity.Surrogate);
        return runs;
    }

    /// <summary>Adds the best run's neighbours, for as long as one of them takes the lead.</summary>
    public void Improve(List<Run> runs, Fidelity fidelity)
    {
        double lead = double.PositiveInfinity;
        for (int round = 0; round < Rounds && runs.MinBy(run => run.Value) is { } best && best.Value < lead - 1e-3; round++)
        {
            lead = best.Value;
            Point fresh = Starts.WithFreshBeams(system, WithBothSidesOn(best.Point.Surface));
            runs.AddRange(
                Neighbours(best)
                    .Take(!system.Objective.FavoursUsers ? 0 : fidelity.Exact ? ExactMoves : SurrogateMoves)
                    .Select(rates => FollowDetour(fresh, AugmentedLagrangian.Toward(system, rates, 2), fidelity))
            );
            if (!fidelity.Exact && system.Surface.IsAdjustable)
            {
                runs.AddRange(
                    Enumerable
                        .Range(0, system.Users)
                        .Where(user => system.Uses(system.SideOf(user)))
                        .Take(FocusMoves)
                        .Select(user => Follow(Starts.FocusedOn(system, fresh.Surface, user), fidelity))
                );
            }
        }
    }

    /// <summary>Descends from a point until the merit is known to about three digits.</summary>
    public Run Follow(Point start, Fidelity fidelity)
    {
        var run = new Run(start, AugmentedLagrangian.Of(system));
        for (int stage = 0; stage < 4 && run.End != DescentEnd.Undefined && !(run.End == DescentEnd.Converged && run.IsNearlyFeasible); stage++)
        {
            descent.Stage(run, fidelity, Rough);
        }

        return run;
    }

    private Run FollowStart(int index)
    {
        SeededRandom random = new SeededRandom(0).Branch(index);
        (double reflect, double refract) = Shares[index % Shares.Length];
        Point start = Starts.Random(system, random.Branch(0), reflect, refract);
        if (!system.Objective.FavoursUsers)
        {
            return Follow(start, Fidelity.Surrogate);
        }

        double[] bias =
        [
            .. system.Weights.Select(weight =>
                index < UnbiasedStarts ? weight : weight * Math.Exp(Bias * random.Gaussian().Real)
            ),
        ];

        // As weights the bias lets weak users drop out, and as rates to aim for it keeps them all in.
        return FollowDetour(
            start,
            index % 3 == 1 ? AugmentedLagrangian.Toward(system, bias, 1) : AugmentedLagrangian.Weighted(system, bias),
            Fidelity.Surrogate
        );
    }

    // A first stage toward another aim leads into another basin.
    private Run FollowDetour(Point start, AugmentedLagrangian aim, Fidelity fidelity)
    {
        var detour = new Run(start, aim);
        descent.Stage(detour, Fidelity.Surrogate, Detour);
        Run run = Follow(detour.Point, fidelity);
        run.Path.Insert(0, start);
        return run;
    }

    private Complex[][] WithBothSidesOn(Complex[][] surface) =>
        system.Surface.Project([
            .. surface.Zip(Starts.Random(system, new SeededRandom(1), 0.05, 0.05).Surface, (side, faint) =>
                Vectors.Power(side) > 0.1 * Vectors.Power(faint) ? side : faint
            ),
        ]);

    // Rates that favour another set of users: one more, one fewer, or one in another's place. The weakest move first.
    private IEnumerable<double[]> Neighbours(Run run)
    {
        ILookup<bool, int> isHeld = Enumerable
            .Range(0, system.Users)
            .OrderBy(user => run.Rates[user])
            .ToLookup(user => run.Rates[user] < (1.2 * system.MinRates[user]) + 0.2);
        int[] held = [.. isHeld[true]],
            favoured = [.. isHeld[false]];
        double typical = favoured.Length > 0 ? favoured.Average(user => run.Rates[user]) : 1.5 * run.Rates.Max();
        double[] Favouring(int joins, int leaves) =>
            [
                .. run.Rates.Select(
                    (rate, user) =>
                        user == joins ? typical
                        : user == leaves || held.Contains(user) ? system.MinRates[user]
                        : rate
                ),
            ];
        return held.Select(user => Favouring(user, -1))
            .Concat(favoured.Select(user => Favouring(-1, user)).Take(favoured.Length > 1 ? 4 : 0))
            .Concat(favoured.SelectMany(leaves => held.Select(joins => Favouring(joins, leaves))));
    }
}

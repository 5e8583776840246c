namespace MfRisFunctional.Beamforming;

/// <summary>
/// Finds the basins worth a closer look. Local optima differ in which sides of the surface are on, in its phases, and
/// in which users are held at their minimum rate, so the starts and the moves vary just those.
/// </summary>
internal sealed class Scout(SystemModel system, Descent descent)
{
    private const int StartCount = 24,
        UnbiasedStarts = 4,
        Rounds = 3,
        SketchMoves = 24,
        ExactMoves = 10,
        FocusMoves = 8;

    // The share of the usable gain that each side starts with. A side that starts off stays off.
    private static readonly (double Reflect, double Refract)[] Shares =
    [
        (0.45, 0.45),
        (0, 0),
        (0.9, 0),
        (0, 0.9),
        (0.02, 0.02),
        (0.8, 0.1),
        (0.1, 0.8),
        (0.45, 0.45),
    ];

    /// <summary>Trails that have settled on the sketch.</summary>
    public List<Trail> Survey()
    {
        List<Trail> trails = [.. Enumerable.Range(0, StartCount).Select(FollowStart)];
        Improve(trails, Fidelity.Sketch);
        return trails;
    }

    /// <summary>Adds the best trail's neighbours, for as long as one of them takes the lead.</summary>
    public void Improve(List<Trail> trails, Fidelity fidelity)
    {
        double lead = double.PositiveInfinity;
        for (
            int round = 0;
            round < Rounds && trails.MinBy(trail => trail.Value) is { } best && best.Value < lead - 1e-3;
            round++
        )
        {
            lead = best.Value;
            Point fresh = Starts.WithFreshBeams(system, WithBothSidesOn(best.Point.Surface));
            trails.AddRange(
                Neighbours(best)
                    .Take(fidelity.Exact ? ExactMoves : SketchMoves)
                    .Select(rates => FollowDetour(fresh, new Merit(system) { Targets = rates, Fairness = 2 }, fidelity))
            );
            if (!fidelity.Exact)
            {
                trails.AddRange(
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
    public Trail Follow(Point start, Fidelity fidelity)
    {
        var trail = new Trail(start, new Merit(system));
        for (int stage = 0; stage < 4 && !(trail.Settled && trail.Merit.Excess < 0.03); stage++)
        {
            descent.Stage(trail, fidelity, 25, 1e-4);
        }

        return trail;
    }

    private Trail FollowStart(int index)
    {
        SeededRandom random = new SeededRandom(0).Branch(index);
        (double reflect, double refract) = Shares[index % Shares.Length];
        Point start = Starts.Random(system, random.Branch(0), reflect, refract);
        double[] bias =
        [
            .. system.Weights.Select(weight =>
                index < UnbiasedStarts ? weight : weight * Math.Exp(1.5 * random.Gaussian().Real)
            ),
        ];

        // As weights the bias lets weak users drop out, and as rates to aim for it keeps them all in.
        return FollowDetour(
            start,
            index % 3 == 1 ? new Merit(system) { Targets = bias, Fairness = 1 } : new Merit(system) { Weights = bias },
            Fidelity.Sketch
        );
    }

    // A first stage toward another aim leads into another basin.
    private Trail FollowDetour(Point start, Merit aim, Fidelity fidelity)
    {
        var detour = new Trail(start, aim);
        descent.Stage(detour, Fidelity.Sketch, 20, 1e-3);
        Trail trail = Follow(detour.Point, fidelity);
        trail.Path.Insert(0, start);
        return trail;
    }

    private Complex[][] WithBothSidesOn(Complex[][] surface) =>
        [
            .. surface.Zip(Starts.Random(system, new SeededRandom(1), 0.05, 0.05).Surface, (side, faint) =>
                Vectors.Power(side) > 0.1 * Vectors.Power(faint) ? side : faint
            ),
        ];

    // Rates that favour another set of users: one more, one fewer, or one in another's place. The weakest move first.
    private IEnumerable<double[]> Neighbours(Trail trail)
    {
        ILookup<bool, int> isHeld = Enumerable
            .Range(0, system.Users)
            .OrderBy(user => trail.Rates[user])
            .ToLookup(user => trail.Rates[user] < (1.2 * system.MinRates[user]) + 0.2);
        int[] held = [.. isHeld[true]],
            favoured = [.. isHeld[false]];
        double typical = favoured.Length > 0 ? favoured.Average(user => trail.Rates[user]) : 1.5 * trail.Rates.Max();
        double[] Favouring(int joins, int leaves) =>
            [
                .. trail.Rates.Select(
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

namespace MfRisFunctional.Beamforming;

/// <summary>
/// Finds the basins worth a closer look. Local optima differ in which sides of the surface are on, in its phases, and
/// in which users are held at their minimum rate, so the starts and the moves vary just those.
/// </summary>
internal sealed class Scout(SystemModel system, Descent descent)
{
    private const int MostMoves = 12;

    // The share of the usable gain that each side starts with. A side that starts off stays off.
    private static readonly (double Reflect, double Refract)[] Shares =
        [(0.45, 0.45), (0, 0), (0.9, 0), (0, 0.9), (0.02, 0.02), (0.8, 0.1), (0.1, 0.8), (0.45, 0.45)];

    /// <summary>Trails that have settled on the sketch.</summary>
    public List<Trail> Survey()
    {
        var root = new SeededRandom(0);
        List<Trail> trails = [];
        for (int index = 0; index < Knobs.Starts; index++)
        {
            SeededRandom random = root.Branch(index);
            (double reflect, double refract) = Shares[index % Shares.Length];
            Point start = Starts.Random(system, random, reflect, refract);
            double[] bias = [.. system.Weights.Select(weight => index < 4 ? weight : weight * Math.Exp(Knobs.Bias * random.Gaussian().Real))];
            trails.Add(Follow(start, bias, Fidelity.Sketch));
        }

        Improve(trails, Fidelity.Sketch, Knobs.SketchRounds);
        return trails;
    }

    /// <summary>Adds the best trail's neighbours, for as long as one of them takes the lead.</summary>
    public void Improve(List<Trail> trails, Fidelity fidelity, int rounds)
    {
        Trail? leader = null;
        for (int round = 0; round < rounds; round++)
        {
            Trail best = trails.MinBy(trail => trail.Value)!;
            if (!(best.Value < (leader?.Value ?? double.PositiveInfinity) - 1e-3))
            {
                return;
            }

            leader = best;
            trails.AddRange(Enumerable.Range(0, system.Users > 1 ? system.Users : 0).OrderBy(user => best.Rates[user]).Take(MostMoves)
                .Select(user => Toggle(best, user, fidelity)));
        }
    }

    /// <summary>Descends from a point until the merit is known to about three digits.</summary>
    public Trail Follow(Point start, Fidelity fidelity)
    {
        var trail = new Trail(start, new Merit(system));
        for (int stage = 0; stage < Knobs.Stages && !(trail.Settled && trail.Merit.Excess < 0.03); stage++)
        {
            descent.Stage(trail, fidelity, 25, Knobs.Tol);
        }

        return trail;
    }

    // A first stage under other weights leads into another basin.
    private Trail Follow(Point start, double[] bias, Fidelity fidelity)
    {
        var detour = new Trail(start, new Merit(system) { Weights = bias });
        descent.Stage(detour, Fidelity.Sketch, 15, 1e-3);
        Trail trail = Follow(detour.Point, fidelity);
        trail.Path.Insert(0, start);
        return trail;
    }

    // Favours a user who is held at the minimum, or holds back one who is not.
    private Trail Toggle(Trail parent, int user, Fidelity fidelity)
    {
        bool held = parent.Rates[user] < (1.2 * system.MinRates[user]) + 0.2;
        double[] bias = [.. system.Weights];
        bias[user] = held ? 3 * bias.Max() : 0;
        return Follow(held ? Starts.WithFreshBeams(system, parent.Point.Surface) : parent.Point, bias, fidelity);
    }
}

internal static class Knobs
{
    public static int Starts = 16, SketchRounds = 3, ExactRounds, Stages = 4, Shortlist = 4, Finalists = 2;
    public static double Bias = 1.5, Tol = 1e-4;
}

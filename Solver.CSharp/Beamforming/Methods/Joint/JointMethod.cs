namespace MfRisFunctional.Beamforming;

/// <summary>
/// Optimises beams and surface together on the exact guarantee. Many starts descend on a cheap sketch of it, a short
/// list goes on under the guarantee itself, and the best of those are polished until the score confirms them.
/// </summary>
internal sealed class JointMethod
{
    private const int ShortlistLength = 4,
        Finalists = 4;

    private static readonly Fidelity Rough = new(true, 0.03);

    private readonly SystemModel system;
    private readonly Guarantee guarantee;
    private readonly Descent descent;
    private readonly Scout scout;

    public JointMethod(SystemModel system, Guarantee guarantee, CancellationToken cancellation)
    {
        (this.system, this.guarantee) = (system, guarantee);
        descent = new Descent(system, system.Problem.Uncertainty, cancellation);
        scout = new Scout(system, descent);
    }

    public Incumbent Run(IReadOnlyList<Point> givenStarts)
    {
        List<Trail> shortlist = [.. Shortlist(scout.Survey()).Select(Sharpen)];
        scout.Improve(shortlist, Rough);
        List<Trail> leaders = [.. Distinct(shortlist)];
        List<(Trail Trail, Incumbent Best)> results =
        [
            .. leaders.Take(Finalists).Where(trail => !(trail.Value > leaders[0].Value + 0.02)).Select(Polish),
            .. givenStarts.Select(start => Polish(scout.Follow(start, Rough))),
        ];
        if (!results.Any(result => result.Best.Feasible))
        {
            results.AddRange(leaders.Take(4).Select(Rescue));
        }

        return Replay(results.MaxBy(result => result.Best.Standing).Trail);
    }

    private static IEnumerable<Trail> Distinct(IEnumerable<Trail> trails)
    {
        List<Trail> seen = [];
        foreach (Trail trail in trails.OrderBy(trail => trail.Value))
        {
            if (!seen.Any(trail.Resembles))
            {
                seen.Add(trail);
                yield return trail;
            }
        }
    }

    // The sketch misjudges most what a side's errors cost, so the best trail for each set of sides gets its chance.
    private static IEnumerable<Trail> Shortlist(List<Trail> trails)
    {
        List<Trail> ranked = [.. Distinct(trails)];
        bool Near(Trail trail, double gap) => !(trail.Value > ranked[0].Value + gap) || ranked[0].Merit.Excess > 0.03;
        return ranked
            .Take(ShortlistLength)
            .Where(trail => Near(trail, 0.08))
            .Union(ranked.DistinctBy(trail => trail.SidesOn).Where(trail => Near(trail, 0.25)));
    }

    private Trail Sharpen(Trail sketched)
    {
        Trail trail = scout.Follow(sketched.Point, Rough);
        trail.Path.InsertRange(0, sketched.Path.SkipLast(1));
        return trail;
    }

    private (Trail Trail, Incumbent Best) Polish(Trail trail)
    {
        var best = new Incumbent(system, guarantee);
        best.Offer(trail.Path[0]);
        double[] smoothings = guarantee == Guarantee.WorstCase ? [0.01, 0.003, 0.001] : [0];
        for (int stage = 0; stage < 14 && double.IsFinite(trail.Value); stage++)
        {
            double before = trail.Value;
            descent.Stage(trail, new Fidelity(true, smoothings[Math.Min(stage, smoothings.Length - 1)]), 120, 1e-6);
            best.Offer(trail.Point);
            bool still = stage >= smoothings.Length - 1 && (trail.Settled || Math.Abs(before - trail.Value) < 3e-5);
            if ((still && trail.Merit.Balanced && best.Feasible) || trail.Merit.Hopeless)
            {
                break;
            }
        }

        SwitchOffIdleSides(trail, best);
        return (trail, best);
    }

    // A descent only approaches u = 0.
    private void SwitchOffIdleSides(Trail trail, Incumbent best)
    {
        for (int side = 0; side < system.Sides; side++)
        {
            Point dark = best.Point.Copy();
            Array.Clear(dark.Surface[side]);
            if (best.Offer(dark))
            {
                trail.Path.Add(dark);
            }
        }
    }

    // Raises the smallest rate. That either finds the feasible set, or shows how far away it is.
    private (Trail Trail, Incumbent Best) Rescue(Trail failed)
    {
        var trail = new Trail(failed.Point, new Merit(system));
        var best = new Incumbent(system, guarantee);
        best.Offer(trail.Point);
        foreach ((double sharpness, double smoothing) in new[] { (4.0, 0.03), (20, 0.01), (100, 0.003), (500, 0.001) })
        {
            trail.Merit.Fairness = sharpness;
            descent.Stage(trail, new Fidelity(true, smoothing), 50, 1e-4);
            best.Offer(trail.Point);
            if (best.Feasible || (sharpness > 4 && best.Standing.Value < 0.5))
            {
                break;
            }
        }

        return best.Feasible ? Polish(new Trail(best.Point, new Merit(system, 100)) { Value = 0 }) : (trail, best);
    }

    // Scoring is dearer than a step, so only the winner's whole path is scored, for the history.
    private Incumbent Replay(Trail trail)
    {
        var best = new Incumbent(system, guarantee);
        foreach (Point point in trail.Path)
        {
            best.Offer(point);
            best.Record();
        }

        return best;
    }
}

namespace MfRisFunctional.Beamforming;

/// <summary>
/// Optimises beams and surface together on the exact guarantee. Many starts descend on a cheap surrogate of it, a short
/// list goes on under the guarantee itself, and the best of those are polished until the score confirms them.
/// </summary>
internal sealed class JointSearch
{
    private const int ShortlistLength = 4,
        Finalists = 4;

    private readonly SystemModel system;
    private readonly Guarantee guarantee;
    private readonly Descent descent;
    private readonly MultiStart starts;
    private readonly CancellationToken cancellation;

    public JointSearch(SystemModel system, BeamRule rule, CancellationToken cancellation)
    {
        (this.system, guarantee, this.cancellation) = (system, Scoring.ExactGuarantee(system.Problem.Uncertainty), cancellation);
        descent = new Descent(system, system.Problem.Uncertainty, rule, cancellation);
        starts = new MultiStart(descent);
    }

    public Incumbent Run(IReadOnlyList<Point> givenStarts)
    {
        cancellation.ThrowIfCancellationRequested();
        List<Run> shortlist = [.. Shortlist(starts.Survey()).Select(Sharpen)];
        starts.Improve(shortlist, Fidelity.Rough);
        List<Run> leaders = [.. Distinct(shortlist)];
        List<(Run Run, Incumbent Best)> results =
        [
            .. leaders.Take(Finalists).Where(run => !(run.Value > leaders[0].Value + 0.02)).Select(Polish),
            .. givenStarts.Select(start => Polish(starts.Follow(start, Fidelity.Rough))),
        ];
        if (!results.Any(result => result.Best.Feasible))
        {
            results.AddRange(leaders.Take(4).Select(Rescue));
        }

        return Replay(results.MaxBy(result => result.Best.Standing).Run);
    }

    private static IEnumerable<Run> Distinct(IEnumerable<Run> runs)
    {
        List<Run> seen = [];
        foreach (Run run in runs.OrderBy(run => run.Value))
        {
            if (!seen.Any(run.Resembles))
            {
                seen.Add(run);
                yield return run;
            }
        }
    }

    // The surrogate misjudges most what a side's errors cost, so the best run for each set of sides gets its chance.
    private static IEnumerable<Run> Shortlist(List<Run> runs)
    {
        List<Run> ranked = [.. Distinct(runs)];
        bool Near(Run run, double gap) => !(run.Value > ranked[0].Value + gap) || !ranked[0].IsNearlyFeasible;
        return ranked
            .Take(ShortlistLength)
            .Where(run => Near(run, 0.08))
            .Union(ranked.DistinctBy(run => run.SidesOn).Where(run => Near(run, 0.25)));
    }

    private Incumbent NewIncumbent() => new(system, guarantee, descent.Rule);

    private Run Sharpen(Run rough)
    {
        Run run = starts.Follow(rough.Point, Fidelity.Rough);
        run.Path.InsertRange(0, rough.Path.SkipLast(1));
        return run;
    }

    private (Run Run, Incumbent Best) Polish(Run run)
    {
        Incumbent best = NewIncumbent();
        best.Offer(run.Path[0]);
        double[] smoothings = guarantee == Guarantee.WorstCase ? [0.01, 0.003, 0.001] : [0];
        for (int stage = 0; stage < 14 && double.IsFinite(run.Value); stage++)
        {
            double before = run.Value;
            descent.Stage(run, new Fidelity(true, smoothings[Math.Min(stage, smoothings.Length - 1)]), new Effort(120, 1e-6));
            best.Offer(run.Point);
            bool still = stage >= smoothings.Length - 1 && (run.End == DescentEnd.Converged || Math.Abs(before - run.Value) < 3e-5);
            if ((still && run.Lagrangian.Balanced && best.Feasible) || run.Lagrangian.Hopeless)
            {
                break;
            }
        }

        SwitchOffIdleSides(run, best);
        return (run, best);
    }

    // A descent only approaches u = 0.
    private void SwitchOffIdleSides(Run run, Incumbent best)
    {
        for (int side = 0; side < system.Sides && system.Surface.CanDim; side++)
        {
            Point dark = best.Point.Copy();
            Array.Clear(dark.Surface[side]);
            if (best.Offer(dark))
            {
                run.Path.Add(dark);
            }
        }
    }

    // Raises the smallest rate. That either finds the feasible set, or shows how far away it is.
    private (Run Run, Incumbent Best) Rescue(Run failed)
    {
        List<Point> path = [failed.Point];
        Incumbent best = NewIncumbent();
        best.Offer(failed.Point);
        var run = failed;
        foreach ((double sharpness, double smoothing) in new[] { (4.0, 0.03), (20, 0.01), (100, 0.003), (500, 0.001) })
        {
            run = new Run(run.Point, AugmentedLagrangian.Toward(system, system.MinRates, sharpness));
            descent.Stage(run, new Fidelity(true, smoothing), new Effort(50, 1e-4));
            best.Offer(run.Point);
            if (best.Feasible || (sharpness > 4 && best.Standing.Value < 0.5))
            {
                break;
            }
        }

        var next = new Run(best.Point, AugmentedLagrangian.Of(system, AugmentedLagrangian.StiffPenalty)) { Value = 0 };
        return best.Feasible ? Polish(next) : (next, best);
    }

    // Scoring is dearer than a step, so only the winner's whole path is scored, for the history.
    private Incumbent Replay(Run run)
    {
        Incumbent best = NewIncumbent();
        foreach (Point point in run.Path)
        {
            best.Offer(point);
            best.Record();
        }

        return best;
    }
}

namespace MfRisFunctional.Beamforming;

/// <summary>
/// Optimises beams and surface together on the exact guarantee. Many starts descend on a cheap surrogate of it, a short
/// list goes on under the guarantee itself, and the best of those are polished until the score confirms them.
/// </summary>
internal sealed class JointSearch
{
    private readonly SystemModel system;
    private readonly MultiStart starts;
    private readonly RestrictedSearch? restricted;
    private readonly Polishing polishing;

    public JointSearch(SystemModel system, BeamRule rule, CancellationToken cancellation)
    {
        var descent = new Descent(system, system.Problem.Uncertainty, rule, cancellation);
        (this.system, starts, polishing) = (system, new MultiStart(descent), new Polishing(descent));
        restricted = system.Surface.IsRestricted ? new RestrictedSearch(descent, starts) : null;
    }

    public Incumbent Run(IReadOnlyList<Point> givenStarts)
    {
        double spread = system.Objective.Spread;
        List<Run> runs = [.. Ranking.Shortlist(restricted?.Survey() ?? starts.Survey(), spread).Select(Sharpen)];
        starts.Improve(runs, Fidelity.Rough);
        if (restricted is not null)
        {
            runs.Add(restricted.Refine(runs.MinBy(run => run.Value)!, Fidelity.Rough));
        }

        List<Run> leaders = Ranking.Leaders(runs);
        List<Polished> results =
        [
            .. Ranking.Finalists(leaders, spread).Select(polishing.Polish),
            .. givenStarts.Select(start => polishing.Polish(starts.Follow(start, Fidelity.Rough))),
        ];
        if (!results.Any(result => result.Best.Feasible) && system.MinRates.Any(rate => rate > 0))
        {
            results.AddRange(leaders.Select(polishing.Rescue));
        }

        return polishing.Replay(results.MaxBy(result => result.Best.Standing)!.Run);
    }

    private Run Sharpen(Run rough)
    {
        Run run = starts.Continue(new Run(rough.Point, rough.Lagrangian.Nearby()), Fidelity.Rough);
        run.Path.InsertRange(0, rough.Path.SkipLast(1));
        return run;
    }
}

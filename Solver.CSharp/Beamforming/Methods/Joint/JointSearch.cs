namespace MfRisFunctional.Beamforming;

/// <summary>
/// Optimises beams and surface together on the exact guarantee. Many starts descend on a cheap surrogate of it, a short
/// list goes on under the guarantee itself, and the best of those are polished until the score confirms them. If that
/// does not deliver what the runs promised, a second search keeps inside the feasible set.
/// </summary>
internal sealed class JointSearch
{
    // Polishing nearly always keeps a rough run's promise to within this much of the merit, times the spread.
    private const double PromiseGap = 0.005;

    // A surrogate that misjudges the merit by more than this cannot be trusted to rank the basins either.
    private const double SurrogateGap = 0.15;

    // One that misjudges it by less than this ranks the neighbours of a run as the guarantee would.
    private const double TrustedGap = 0.08;

    // A run that ends this far outside the limits is not about to get in. If most do, the rest say little about the best design.
    private const double FarExcess = 0.2;

    // A surface below this share of the gain that it could use is as good as off.
    private const double FaintShare = 1e-4;

    // Another local optimum may reach minimum rates of which this share has been reached, so other starts are tried.
    private const double NearShare = 0.97;
    private const int Attempts = 3;

    // The same, where the fairest designs alone decide whether the rest of the search is worth making.
    private const double FarShare = 0.92;

    // A run that did not settle may lead one that did by this share, through the tolerance of the score alone.
    private const double TieGap = 1e-3;

    private readonly SystemModel system;
    private readonly Descent descent;
    private readonly Race race;
    private readonly MultiStart starts;
    private readonly RestrictedSearch? restricted;
    private readonly Polishing polishing;
    private readonly List<Polished> results = [];
    private readonly int attempt;
    private Polished? fairest;
    private int fairSearches;

    public JointSearch(SystemModel system, BeamRule rule, CancellationToken cancellation, int attempt = 0)
    {
        (this.system, this.attempt) = (system, attempt);
        descent = new Descent(system, system.Problem.Uncertainty, rule, cancellation);
        race = new Race(descent);
        starts = new MultiStart(race, attempt);
        polishing = new Polishing(descent);
        restricted = system.Surface.IsRestricted ? new RestrictedSearch(race) : null;
    }

    private double Spread => system.Objective.Spread;

    private bool HasMinRates => system.MinRates.Any(rate => rate > 0);

    private double SettledMerit =>
        results
            .Where(result => result.IsSettled)
            .Select(result => result.Run.Value)
            .Append(double.PositiveInfinity)
            .Min();

    public Incumbent Run(IReadOnlyList<Point> givenStarts) => polishing.Replay(Search(givenStarts));

    private Polished Search(IReadOnlyList<Point> givenStarts)
    {
        results.AddRange(givenStarts.Select(Take));
        if (restricted is null && HasMinRates && starts.StayFarOutside())
        {
            SeekFairest(FarShare);
            if (givenStarts.Count == 0 && Winner().Best.Standing is { Feasible: false, Value: < NearShare })
            {
                return Winner();
            }
        }

        List<Run> survey = restricted?.Survey() ?? starts.Survey(),
            runs = Explore(survey),
            leaders = Ranking.Leaders(runs);
        double promise = leaders[0].Value;
        bool isMisled = runs.Any(IsTrapped) || (MostAreFarOutside(survey) && !OnlyTheSurfaceHurts(leaders[0]));

        // The filter is lazy, so each leader is weighed against those polished before it.
        Polish(leaders.Where(run => Ranking.CouldOvertake(run, SettledMerit, Spread)));
        Polish(givenStarts.Select(start => race.Follow(start, Fidelity.Rough)));
        if (HasMinRates && (isMisled || !(SettledMerit < promise + (Spread * PromiseGap))))
        {
            SearchInside(leaders);
        }

        return Winner();
    }

    private List<Run> Explore(List<Run> survey)
    {
        List<Run> runs = [.. Ranking.Shortlist(survey, Spread).Select(Sharpen)];
        double misjudged = Math.Abs(survey.Min(run => run.Value) - runs.Min(run => run.Value));
        if (restricted is null && misjudged > SurrogateGap && runs.Any(run => run.Lagrangian.Excess < FarExcess))
        {
            runs.AddRange(starts.Glance(Fidelity.Rough));
        }

        var moves = new Neighbourhood(race);
        if (IsAsSurveyed(runs, misjudged))
        {
            runs.AddRange(moves.Misjudged(runs[0], Fidelity.Rough));
        }
        else
        {
            moves.Improve(runs, Fidelity.Rough);
        }

        new Hopping(system, attempt).Improve(runs, hop => moves.Land(hop, Fidelity.Rough));
        if (restricted is not null)
        {
            runs.Add(restricted.Refine(runs.MinBy(run => run.Value)!, Fidelity.Rough));
        }

        return runs;
    }

    // The surrogate's best run is still the best, and no limit or crowd makes it delicate. So most moves are settled.
    private bool IsAsSurveyed(List<Run> runs, double misjudged) =>
        misjudged < TrustedGap
        && !system.IsCrowded
        && runs[0].IsNearlyFeasible
        && runs.All(run => runs[0].Value <= run.Value + TieGap)
        && !new RatePattern(system.MinRates, runs[0].Rates).MostAreHeld;

    private static bool MostAreFarOutside(List<Run> runs) =>
        2 * runs.Count(run => run.Lagrangian.Excess > FarExcess) > runs.Count;

    // Then starts with the surface on fail through its errors, which says nothing against the best run.
    private bool OnlyTheSurfaceHurts(Run best) =>
        !system.IsCrowded
        && system.Surface.CanDim
        && best.IsNearlyFeasible
        && Jagged.Power(best.Point.Surface)
            < FaintShare * Starts.UsableGain(system) * system.Elements * system.Surface.Sides;

    // The run favours so many users that no channel lets the others reach their minimum rates.
    private bool IsTrapped(Run run) =>
        run.Rates.Zip(system.MinRates, Math.Max).Sum(rate => 1 - Math.Pow(2, -rate)) >= system.Antennas;

    private Run Sharpen(Run rough)
    {
        // Multipliers that grew against a limit out of the surrogate's reach would overshoot.
        AugmentedLagrangian aim = rough.IsNearlyFeasible ? rough.Lagrangian.Nearby() : AugmentedLagrangian.Of(system);
        Run run = race.Continue(new Run(rough.Point, aim), Fidelity.Rough);
        run.Path.InsertRange(0, rough.Path.SkipLast(1));
        return run;
    }

    private void Polish(IEnumerable<Run> runs)
    {
        foreach (Polished result in runs.Select(polishing.Polish).OfType<Polished>())
        {
            results.Add(result);
        }
    }

    private Polished Take(Point point) =>
        polishing.Take(new Run(point, AugmentedLagrangian.Of(system)), isSettled: false);

    // The design with the largest least share of a minimum rate is deepest inside the feasible set, or shows how far away it is.
    private void SeekFairest(double hopefulShare)
    {
        while (
            fairSearches == 0
            || (fairSearches < Attempts && Winner().Best.Standing is (false, var share) && share > hopefulShare)
        )
        {
            var search = new JointSearch(system.ForFairness(), descent.Rule, descent.Cancellation, fairSearches++);
            fairest = Take(search.Search([]).Best.Point);
            results.Add(fairest);
        }
    }

    private void SearchInside(List<Run> leaders)
    {
        SeekFairest(NearShare);
        Incumbent anchor = fairest is { Best.Feasible: true } ? fairest.Best : Winner().Best;
        if (anchor.Feasible)
        {
            var finished = new InteriorSearch(descent, attempt).From(anchor.Point, leaders);
            results.AddRange(finished.Select(entry => polishing.Take(entry.Run, entry.IsSettled)));
        }
    }

    private Polished Winner()
    {
        Polished best = results.MaxBy(result => result.Best.Standing)!;
        double bar = best.Best.Standing.Value - (TieGap * Math.Abs(best.Best.Standing.Value));
        return best with { IsSettled = results.Any(result => result.IsSettled && result.Best.Standing.Value >= bar) };
    }
}

namespace MfRisFunctional.Beamforming;

/// <summary>Picks the runs that deserve dearer work. Gaps are in the merit, times the objective's spread.</summary>
internal static class Ranking
{
    // The surrogate misjudges the order of two optima by up to about the first gap. It misjudges what a side's errors
    // cost by more, so the best run for each set of sides gets its chance within the second.
    private const double ShortlistGap = 0.08,
        SidesGap = 0.25;

    // Rough descents on the exact guarantee end within this gap of their optimum.
    private const double FinalistGap = 0.02;

    private const int Places = 4;

    // A round of moves must gain this much for another to follow.
    private const double LeastGain = 1e-3;
    private const int Rounds = 3;

    /// <summary>Adds the best run's neighbours, for as long as one of them takes the lead.</summary>
    /// <param name="runs">The runs so far.</param>
    /// <param name="neighbours">The runs around a run, in the round of this number.</param>
    /// <returns>The runs whose neighbours were tried.</returns>
    public static List<Run> Climb(List<Run> runs, Func<Run, int, IEnumerable<Run>> neighbours)
    {
        List<Run> tried = [];
        double lead = double.PositiveInfinity;
        while (tried.Count < Rounds && runs.MinBy(run => run.Value) is { } best && best.Value < lead - LeastGain)
        {
            lead = best.Value;
            runs.AddRange(neighbours(best, tried.Count));
            tried.Add(best);
        }

        return tried;
    }

    /// <summary>The best run toward each optimum, in order.</summary>
    public static List<Run> Distinct(IEnumerable<Run> runs)
    {
        List<Run> seen = [];
        foreach (Run run in runs.OrderBy(run => run.Value).Where(run => !seen.Any(run.Resembles)))
        {
            seen.Add(run);
        }

        return seen;
    }

    /// <summary>The runs on the surrogate that go on under the exact guarantee.</summary>
    public static IEnumerable<Run> Shortlist(List<Run> runs, double spread)
    {
        List<Run> ranked = Distinct(runs);
        bool Near(Run run, double gap) =>
            !(run.Value > ranked[0].Value + (spread * gap)) || !ranked[0].IsNearlyFeasible;
        return ranked
            .Take(Places)
            .Where(run => Near(run, ShortlistGap))
            .Union(ranked.DistinctBy(run => run.SidesOn).Where(run => Near(run, SidesGap)));
    }

    /// <summary>The best few runs toward different optima.</summary>
    public static List<Run> Leaders(List<Run> runs) => [.. Distinct(runs).Take(Places)];

    /// <summary>Whether polishing could still bring a run ahead of one that settled at this merit.</summary>
    public static bool CouldOvertake(Run run, double settled, double spread) =>
        !(run.Value > settled + (spread * FinalistGap));
}

namespace MfRisFunctional.Beamforming;

/// <summary>
/// Surveys a surface with phase bits or a protocol. The optima of the unrestricted surface are drawn into the allowed
/// set by a growing penalty, while the beams and the other elements make up for each one that gives way. Annealing then
/// looks for better pieces of the set, and on small surfaces so does a best-first search.
/// </summary>
internal sealed class RestrictedSearch(Race race)
{
    // The penalty on the squared distance from the set, over the surface's squared norm and the objective's spread.
    private static readonly double[] Attractions = [0.02, 0.06, 0.2, 0.6, 2, 6];
    private static readonly Effort Pull = new(12, 1e-4);

    // The cycles are this over M. On a large surface a single element matters little, and rounding is nearly the best.
    private const int CycleBudget = 288,
        FewestCycles = 2,
        MostCycles = 9;

    // Cycles take turns at these temperatures. Hotter ones forget the leader, and seldom find as good a piece again.
    private static readonly double[] Heats = [0.1, 0.25, 0.6];

    private readonly Descent descent = race.Descent;
    private readonly SystemModel system = race.Descent.System;
    private readonly Annealing annealing = new(race.Descent);

    /// <summary>Runs within the allowed set that have settled on the surrogate.</summary>
    public List<Run> Survey()
    {
        Descent relaxed = descent.On(new SystemModel(AllowedSet.Relaxed(system.Problem)));
        Run[] optima = [.. Ranking.Shortlist(new MultiStart(new Race(relaxed)).Survey(), system.Objective.Spread)];
        List<Run> runs = [.. optima.Select(optimum => Round(relaxed, optimum, optimum.Point))];
        int cycles = Math.Clamp(CycleBudget / system.Elements, FewestCycles, MostCycles);
        for (int cycle = 0; cycle < cycles; cycle++)
        {
            SeededRandom random = new SeededRandom(2).Branch(cycle);
            Run run = annealing.Anneal(runs.MinBy(run => run.Value)!, Heats[cycle % Heats.Length], random);
            runs.Add(race.Continue(run, Fidelity.Surrogate));
            if (cycle % 2 == 0)
            {
                Run optimum = optima[cycle / 2 % Math.Min(2, optima.Length)];

                // Turning a whole side changes little but how it rounds, where the direct links are weak.
                Point turned = optimum.Point with { Surface = Starts.Turned(optimum.Point.Surface, random) };
                runs.Add(Round(relaxed, optimum, turned));
            }
        }

        if (system.Elements <= BestFirstSearch.MostElements)
        {
            runs.AddRange(new BestFirstSearch(race).From(runs));
        }

        new Neighbourhood(race).Improve(runs, Fidelity.Surrogate);
        runs.Add(Refine(runs.MinBy(run => run.Value)!, Fidelity.Surrogate));
        return runs;
    }

    /// <summary>A run from this one's point that no move of a single element improves.</summary>
    public Run Refine(Run run, Fidelity fidelity) => race.Continue(annealing.Quench(run, fidelity), fidelity);

    private Run Round(Descent relaxed, Run optimum, Point start)
    {
        var run = new Run(start, optimum.Lagrangian.Nearby());
        var attraction = new Attraction(system.Surface, system.Elements);
        double size = Jagged.Power(start.Surface);
        foreach (double strength in size > 0 ? Attractions : [])
        {
            attraction.Strength = strength * system.Objective.Spread / size;
            run = new Run(run.Point, run.Lagrangian.Nearby());
            relaxed.Stage(run, Fidelity.Surrogate, Pull, attraction);
        }

        var inside = new Run(
            run.Point with
            {
                Surface = system.Surface.Project(run.Point.Surface),
            },
            run.Lagrangian.Nearby()
        );
        descent.Stage(inside, Fidelity.Surrogate, Pull);
        return Refine(inside, Fidelity.Surrogate);
    }
}

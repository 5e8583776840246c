namespace MfRisFunctional.Beamforming;

/// <summary>
/// Explores the pieces of a small restricted surface, always going on from the best piece whose neighbours are untried.
/// Here one element changes the channels so much that beams cannot follow, so each piece gets a descent from fresh ones.
/// </summary>
internal sealed class BestFirstSearch(Race race)
{
    /// <summary>Beyond this size, one element matters too little for a descent to be spent on it.</summary>
    public const int MostElements = 16;

    // About the cost of a default design. It covers nearly every good piece where there are a thousand or so in all.
    private const int MostDescents = 700;

    // Continuous phases count as the same piece within this part of a turn.
    private const int ContinuousSectors = 4;

    // Short descents err by less than this, so a piece this close to the best is worth finishing.
    private const double CloseGap = 0.01;

    private static readonly Effort Probe = new(20, 1e-4);

    private readonly SystemModel system = race.Descent.System;

    /// <summary>The runs that came close to the best, starting from the given ones.</summary>
    public List<Run> From(List<Run> known)
    {
        var frontier = new PriorityQueue<Run, double>(known.Select(run => (run, run.Value)));
        HashSet<string> seen = [.. known.Select(run => Piece(run.Point.Surface))];
        (List<Run> found, double best) = ([], known.Min(run => run.Value));
        for (int descents = 0; descents < MostDescents && frontier.TryDequeue(out Run? from, out _);)
        {
            foreach (Complex[][] surface in Neighbours(from.Point.Surface).Where(surface => seen.Add(Piece(surface))))
            {
                var run = new Run(Starts.WithFreshBeams(system, surface), from.Lagrangian.Nearby());
                race.Descent.Stage(run, Fidelity.Surrogate, Probe with { Bar = best });
                if (run.Value < best + (CloseGap * system.Objective.Spread) && run.End != DescentEnd.Outpaced)
                {
                    found.Add(race.Continue(run, Fidelity.Surrogate));
                    best = run.IsNearlyFeasible ? Math.Min(best, run.Value) : best;
                }

                frontier.Enqueue(run, run.Value);
                descents++;
            }
        }

        return found;
    }

    private IEnumerable<Complex[][]> Neighbours(Complex[][] surface)
    {
        List<ElementState> states = [];
        for (int element = 0; element < system.Elements; element++)
        {
            system.Surface.Neighbours(ElementState.Of(surface, element), states);
            foreach (ElementState state in states)
            {
                Complex[][] changed = Jagged.Copy(surface);
                state.WriteTo(changed, element);
                yield return changed;
            }
        }
    }

    // A character for each coefficient: off, or the sector of its phase.
    private string Piece(Complex[][] surface)
    {
        int sectors = system.Surface.Phases > 0 ? system.Surface.Phases : ContinuousSectors;
        char Sector(Complex value) =>
            (char)(value == 0 ? sectors : ((int)Math.Round(value.Phase * sectors / Math.Tau) + sectors) % sectors);
        return new string([.. surface.SelectMany(side => side.Select(Sector))]);
    }
}

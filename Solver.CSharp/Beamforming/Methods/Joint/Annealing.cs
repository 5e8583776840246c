namespace MfRisFunctional.Beamforming;

/// <summary>
/// Moves between the pieces of a restricted surface, one element at a time. A move is judged with the beams following
/// the channels, which costs a fraction of a descent's step. Between sweeps, a descent reoptimises the beams and
/// whatever the surface leaves continuous.
/// </summary>
internal sealed class Annealing(Descent descent)
{
    private const int LargeSurface = 200;

    // The temperature falls in this many levels to this share of the first, with a few sweeps at each.
    private const int Levels = 6,
        SweepsAtALevel = 8;
    private const double Cooling = 0.2;

    // A greedy search seldom gains after this many rounds of a sweep and a descent.
    private const int GreedyRounds = 8;

    // On a large surface some element can always gain a little, so a round must gain this much for another to follow.
    private const double LeastRoundGain = 2e-5;

    // A move must gain this much, so that rounding cannot make the search cycle.
    private const double LeastGain = 1e-7;

    private static readonly Effort Adapt = new(8, 1e-4),
        Settle = new(25, 1e-4);

    private readonly SystemModel system = descent.System;
    private readonly MeritFunction merit = descent.Merit;
    private readonly List<ElementState> neighbours = [];

    // One element then changes the channels so little that the gradient foresees which moves are worth a trial.
    private bool IsLarge => system.Elements >= LargeSurface;

    /// <summary>Wanders from a run's point, ever less willing to go uphill, and ends at a point that no move improves.</summary>
    /// <param name="from">Where to start.</param>
    /// <param name="heat">The first temperature, relative to what a typical move costs.</param>
    /// <param name="random">The source of the moves.</param>
    public Run Anneal(Run from, double heat, SeededRandom random)
    {
        var run = new Run(from.Point, from.Lagrangian.Nearby());
        double first = heat * TypicalCost(run, random);
        for (int level = 0; level < Levels && Centre(run, Fidelity.Surrogate) is { } value; level++)
        {
            double temperature = first * Math.Pow(Cooling, level / (Levels - 1.0));
            for (int move = 0; move < SweepsAtALevel * system.Elements; move++)
            {
                int element = move % system.Elements;
                double allowance = -temperature * Math.Log(random.Uniform());
                value = IsLarge
                    ? TryIfForeseen(element, (int)(AllowedSet.Moves * random.Uniform()), value, allowance)
                    : Try(element, RandomNeighbour(element, random), value + allowance) ?? value;
            }

            run = Reoptimised(run, Fidelity.Surrogate, Adapt);
        }

        return Quench(run, Fidelity.Surrogate);
    }

    /// <summary>Takes every move that gains, until there is none.</summary>
    public Run Quench(Run from, Fidelity fidelity)
    {
        Run run = from;
        for (int round = 0; round < GreedyRounds && Centre(run, fidelity) is { } value; round++)
        {
            double gain = value - Sweep(value);
            if (!(gain > (IsLarge ? LeastRoundGain : 0)) && round > 0)
            {
                break;
            }

            run = Reoptimised(run, fidelity, Settle);
        }

        return run;
    }

    private double? Centre(Run run, Fidelity fidelity)
    {
        if (!double.IsFinite(merit.Centre(run.Point, run.Lagrangian, fidelity)))
        {
            return null;
        }

        double value = merit.FollowedValue();
        if (IsLarge)
        {
            merit.TakeSlopes();
        }

        return value;
    }

    // The beams still follow the last move that was tried, which may have been taken back.
    private Run Reoptimised(Run before, Fidelity fidelity, Effort effort)
    {
        merit.FollowedValue();
        var run = new Run(merit.Point.Copy(), before.Lagrangian.Nearby());
        descent.Stage(run, fidelity, effort);
        return run;
    }

    private double Sweep(double value)
    {
        for (int element = 0; element < system.Elements; element++)
        {
            descent.Cancellation.ThrowIfCancellationRequested();
            if (IsLarge)
            {
                for (int move = 0; move < AllowedSet.Moves; move++)
                {
                    value = TryIfForeseen(element, move, value, -LeastGain);
                }

                continue;
            }

            system.Surface.Neighbours(State(element), neighbours);
            foreach (ElementState neighbour in neighbours)
            {
                value = Try(element, neighbour, value - LeastGain) ?? value;
            }
        }

        return value;
    }

    private double TryIfForeseen(int element, int move, double value, double allowance)
    {
        ElementState moved = system.Surface.Move(State(element), move);
        return merit.Foresee(element, moved) < allowance && system.Surface.Neighbour(State(element), moved) is { } next
            ? Try(element, next, value + allowance) ?? value
            : value;
    }

    // Keeps the move, and returns the new merit, if that is below the bar.
    private double? Try(int element, ElementState state, double bar)
    {
        ElementState before = State(element);
        merit.SetElement(element, state);
        double value = merit.FollowedValue();
        if (value < bar)
        {
            return value;
        }

        merit.SetElement(element, before);
        return null;
    }

    // The median rise of the merit under a random move of an element.
    private double TypicalCost(Run run, SeededRandom random)
    {
        if (Centre(run, Fidelity.Surrogate) is not { } value)
        {
            return 0;
        }

        double[] costs = new double[Math.Min(system.Elements, LargeSurface)];
        for (int element = 0; element < costs.Length; element++)
        {
            ElementState before = State(element);
            merit.SetElement(element, RandomNeighbour(element, random));
            costs[element] = Math.Abs(merit.FollowedValue() - value);
            merit.SetElement(element, before);
        }

        Array.Sort(costs);
        return costs[costs.Length / 2];
    }

    private ElementState RandomNeighbour(int element, SeededRandom random)
    {
        system.Surface.Neighbours(State(element), neighbours);
        return neighbours.Count > 0 ? neighbours[(int)(neighbours.Count * random.Uniform())] : State(element);
    }

    private ElementState State(int element) => ElementState.Of(merit.Point.Surface, element);
}

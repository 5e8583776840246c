using MfRisFunctional.Nonlinear.Expressions;

namespace MfRisFunctional.Nonlinear.Searching;

/// <summary>Takes a descent from the smooth sets to the pieces that they hold, and searches among the pieces.</summary>
internal sealed class Rounding(Merit merit, Descent descent, SeededRandom random)
{
    // After each change the rest adapts in so many steps.
    private const int Steps = 25;

    // A dive pins this share of the loose elements at a time.
    private const double PinShare = 0.3;

    // Of the moves that lose at first, so many are tried with the rest adapting.
    private const int Trials = 8;

    private const double WallPenalty = 1e4;

    // A smaller gain in the merit is no reason to move.
    private const double Gain = 1e-6;

    private readonly Element[] elements =
    [
        .. from page in merit.Atlas.Pages
        where page.Chart is PiecewiseChart
        from index in Enumerable.Range(0, ((PiecewiseChart)page.Chart).Elements)
        select new Element(merit.Atlas, page, index),
    ];
    private readonly double[] gradient = new double[merit.Atlas.Size];

    public bool IsNeeded => elements.Length > 0;

    /// <summary>Pins the elements nearest to an allowed state, lets the others make up for that, and repeats.</summary>
    public void Dive()
    {
        while (true)
        {
            merit.Atlas.Map(merit.Atlas.Position);
            Element[] loose =
            [
                .. elements
                    .Where(element => !element.IsPinned)
                    .OrderBy(element => element.Distance() * (0.5 + random.Uniform())),
            ];
            if (loose.Length == 0)
            {
                return;
            }

            foreach (
                Element element in loose.Take(
                    Math.Max((int)Math.Ceiling(PinShare * loose.Length), elements.Length / 32)
                )
            )
            {
                element.Pin(element.Nearest());
            }

            descent.Stage(Steps);
        }
    }

    /// <summary>Pins a random share of the elements where they are, so that starts differ even if the smooth problem has one optimum.</summary>
    public void PinSome()
    {
        merit.Atlas.Map(merit.Atlas.Position);
        double share = random.Uniform();
        foreach (Element element in elements.Where(_ => random.Uniform() < share))
        {
            element.Pin(element.Nearest());
        }
    }

    /// <summary>Moves a few elements to other pieces and releases some more, so that a dive ends elsewhere.</summary>
    public void Shake()
    {
        merit.Atlas.Map(merit.Atlas.Position);
        merit.Multipliers.Penalty = Math.Min(merit.Multipliers.Penalty, Descent.StiffPenalty);
        double share = 0.1 + (0.5 * random.Uniform());
        Element[] shuffled = [.. elements.OrderBy(_ => random.Uniform())];
        int moved = 1 + (int)(3 * random.Uniform() * random.Uniform());
        foreach (Element element in shuffled.Skip(moved).Take((int)Math.Ceiling(share * elements.Length)))
        {
            element.Release(random);
        }

        foreach (Element element in shuffled.Take(moved))
        {
            Complex[][] neighbours = element.Neighbours();
            if (neighbours.Length > 0)
            {
                element.Pin(neighbours[(int)(random.Uniform() * neighbours.Length)]);
            }
        }

        descent.Stage(Steps);
    }

    /// <summary>Improves the pieces, and screens the rest.</summary>
    public void Settle(Standing rival)
    {
        Improve();
        merit.Evaluate(merit.Atlas.Position, default);
        double[] before = [.. merit.Multipliers.Excesses];
        descent.Screen(rival);

        // Multipliers cannot balance a limit that only the pieces move, so such a limit becomes a wall.
        bool hasWalls = false;
        for (int row = 0; row < before.Length; row++)
        {
            if (merit.Multipliers.Excesses[row] == before[row] && Math.Abs(before[row]) > Assessment.Tolerance)
            {
                hasWalls = true;
                merit.Multipliers.Values[row] = 0;
            }
        }

        if (hasWalls)
        {
            merit.Multipliers.Penalty = Math.Max(merit.Multipliers.Penalty, WallPenalty);
            Improve();
            descent.Screen(rival);
        }
    }

    /// <summary>Moves elements to other pieces while that gains, for a limited number of evaluations.</summary>
    public void Improve()
    {
        const int MostEvaluations = 3000;
        long last = merit.Evaluations + MostEvaluations;
        for (bool gained = true; gained && merit.Evaluations < last;)
        {
            double value = descent.Adjust(Steps, double.PositiveInfinity);
            List<Move> losing = [];
            gained = MoveSingles(value, losing) || MovePair(value, losing) || MoveAndAdapt(value, losing);
        }
    }

    // Takes each move that gains at once, and lists the others.
    private bool MoveSingles(double value, List<Move> losing)
    {
        double best = value;
        merit.Evaluate(merit.Atlas.Position, gradient);
        Complex[][] slopes = Array.ConvertAll(elements, element => element.Slope());
        foreach ((Element element, Complex[] slope) in elements.Zip(slopes))
        {
            Complex[] kept = element.State();
            foreach (Complex[] state in element.Neighbours())
            {
                element.Pin(state);
                double reached = merit.Evaluate(merit.Atlas.Position, default);
                if (reached < best - Gain)
                {
                    best = reached;
                    kept = state;
                }
                else if (double.IsFinite(reached))
                {
                    double firstOrder = Vectors.Inner(slope, state).Real - Vectors.Inner(slope, kept).Real;
                    losing.Add(new Move(element, kept, state, reached - best, firstOrder));
                }
            }

            element.Pin(kept);
            merit.Atlas.Map(merit.Atlas.Position);
        }

        return best < value;
    }

    // A limit on a count or a weight lets one element in only if another goes out.
    private bool MovePair(double value, List<Move> losing)
    {
        if (merit.Gauges.Count == 0)
        {
            return false;
        }

        Move[] promising = [.. losing.OrderBy(move => move.FirstOrder).Take(Trials)],
            mildest = [.. losing.OrderBy(move => move.Change).Take(Trials)];
        foreach (Move first in promising)
        {
            first.Element.Pin(first.To);
            foreach (Move second in mildest.Where(second => second.Element != first.Element))
            {
                second.Element.Pin(second.To);
                if (merit.Evaluate(merit.Atlas.Position, default) < value - Gain)
                {
                    return true;
                }

                second.Element.Pin(second.From);
            }

            first.Element.Pin(first.From);
        }

        return false;
    }

    // Once the rest adapts, a move's change lies between the one that it makes at once and that of the first order.
    private bool MoveAndAdapt(double value, List<Move> losing)
    {
        double best = value;
        foreach (Move move in losing.OrderBy(move => move.Change + move.FirstOrder).Take(Trials))
        {
            Snapshot before = descent.Save();
            move.Element.Pin(move.To);
            double reached = descent.Adjust(Steps, best);
            if (reached < best - (10 * Gain))
            {
                best = reached;
            }
            else
            {
                descent.Resume(before);
            }
        }

        return best < value;
    }

    /// <summary>A move of one element, with the merit's change while the rest stays, and that change to the first order.</summary>
    private sealed record Move(Element Element, Complex[] From, Complex[] To, double Change, double FirstOrder);

    /// <summary>One element of one variable. Its state is read from the tape's last values.</summary>
    private sealed class Element(Atlas atlas, Page page, int index)
    {
        private readonly PiecewiseChart chart = (PiecewiseChart)page.Chart;

        public bool IsPinned => chart.IsPinned(index);

        private Range Entries => (index * chart.Width)..((index + 1) * chart.Width);

        public Complex[] State() => page.Slot.Value[Entries];

        public Complex[] Slope() => page.Slot.Gradient[Entries].ToArray();

        public Complex[] Nearest()
        {
            var nearest = new Complex[chart.Width];
            chart.Nearest(State(), nearest);
            return nearest;
        }

        public double Distance() => Math.Sqrt(Nearest().Zip(State(), (allowed, own) => (allowed - own).Power()).Sum());

        public Complex[][] Neighbours()
        {
            List<Complex> entries = [];
            chart.AddNeighbours(State(), entries);
            return [.. entries.Chunk(chart.Width)];
        }

        public void Pin(Complex[] state) => chart.Pin(index, state, atlas[page]);

        // An allowed state is often a stationary point of its chart, so the element starts a little way toward another.
        public void Release(SeededRandom random)
        {
            Complex[] state = State();
            Complex[][] neighbours = Neighbours();
            if (neighbours.Length > 0)
            {
                Vectors.Scale(state, 0.9);
                Vectors.AddScaled(state, 0.1, neighbours[(int)(random.Uniform() * neighbours.Length)]);
            }

            chart.Release(index, state, atlas[page]);
        }
    }
}

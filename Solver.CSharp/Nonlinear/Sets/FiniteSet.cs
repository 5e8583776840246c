namespace MfRisFunctional.Nonlinear.Expressions;

/// <summary>Each entry is one of a few values.</summary>
internal sealed class FiniteSet(int count, Complex[] values, bool isReal) : VariableSet
{
    public override string Key => $"finite {isReal} {Graph.Hash<Complex>(values)}";

    public override bool IsReal => isReal;

    public override double Floor => values.Min(value => value.Real);

    public override string? Breach(ReadOnlySpan<Complex> value)
    {
        double slack = Tolerance * values.Max(Complex.Abs);
        return FirstBreach(
            value,
            entry => values.Any(allowed => (entry - allowed).Magnitude <= slack),
            $"one of its {values.Length} values"
        );
    }

    // A released entry moves in the interval, on the circle or in the disc that holds the values.
    public override Chart CreateChart(Recorder recorder)
    {
        double radius = values.Max(Complex.Abs);
        Chart Released(int entries) =>
            isReal ? new IntervalChart(entries, Floor, values.Max(value => value.Real))
            : values.Min(Complex.Abs) > (1 - Tolerance) * radius ? new CircleChart(entries, radius)
            : new BallChart(
                [.. Enumerable.Range(0, entries)],
                [.. Enumerable.Repeat(radius * radius, entries)],
                isSpent: false
            );
        return new FiniteChart(values, Released(count), Released(1), recorder.Keep(count));
    }

    /// <param name="values">The allowed values.</param>
    /// <param name="released">The chart of all entries, when none is pinned.</param>
    /// <param name="single">The same for one entry.</param>
    /// <param name="pins">For each entry, 0 or one more than the index of its value.</param>
    private sealed class FiniteChart(Complex[] values, Chart released, Chart single, double[] pins) : PiecewiseChart
    {
        // Of many values, only the nearest few are tried in an entry's place.
        private const int MostNeighbours = 4;

        public override int Size => released.Size;

        public override int Elements => pins.Length;

        public override int Width => 1;

        public override void Map(ReadOnlySpan<double> at, Span<Complex> value)
        {
            if (pins.AsSpan().Contains(0))
            {
                released.Map(at, value);
            }

            for (int index = 0; index < pins.Length; index++)
            {
                value[index] = pins[index] > 0 ? values[(int)pins[index] - 1] : value[index];
            }
        }

        public override void PullBack(
            ReadOnlySpan<double> at,
            ReadOnlySpan<Complex> value,
            ReadOnlySpan<Complex> slope,
            Span<double> gradient
        )
        {
            released.PullBack(at, value, slope, gradient);
            ClearPinned(gradient);
        }

        public override void Locate(ReadOnlySpan<Complex> value, Span<double> at)
        {
            Array.Clear(pins);
            released.Locate(value, at);
        }

        public override void Draw(SeededRandom random, Span<double> at)
        {
            Array.Clear(pins);
            released.Draw(random, at);
        }

        public override void Reach(ReadOnlySpan<double> at, Span<double> reach)
        {
            reach.Fill(0.7);
            ClearPinned(reach);
        }

        public override void Normalise(Span<double> at) => released.Normalise(at);

        public override void Loosen(Span<double> at) => released.Loosen(at);

        public override bool IsPinned(int element) => pins[element] > 0;

        public override void Nearest(ReadOnlySpan<Complex> state, Span<Complex> nearest) =>
            nearest[0] = values[IndexOf(state[0])];

        public override void AddNeighbours(ReadOnlySpan<Complex> state, List<Complex> neighbours)
        {
            Complex own = state[0];
            neighbours.AddRange(
                values.Where(value => value != own).OrderBy(value => (value - own).Power()).Take(MostNeighbours)
            );
        }

        public override void Pin(int element, ReadOnlySpan<Complex> state, Span<double> at) =>
            pins[element] = IndexOf(state[0]) + 1;

        public override void Release(int element, ReadOnlySpan<Complex> state, Span<double> at)
        {
            pins[element] = 0;
            single.Locate(state, at.Slice(element * single.Size, single.Size));
        }

        private int IndexOf(Complex state)
        {
            int best = 0;
            for (int index = 1; index < values.Length; index++)
            {
                best = (values[index] - state).Power() < (values[best] - state).Power() ? index : best;
            }

            return best;
        }

        private void ClearPinned(Span<double> coordinates)
        {
            int each = single.Size;
            for (int index = 0; index < coordinates.Length; index++)
            {
                coordinates[index] = pins[index / each] > 0 ? 0 : coordinates[index];
            }
        }
    }
}

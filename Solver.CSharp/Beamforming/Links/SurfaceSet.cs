using MfRisFunctional.Nonlinear.Expressions;
using static System.FormattableString;

namespace MfRisFunctional.Beamforming;

/// <summary>A built-in surface as the set of an M×2 variable, whose columns are u_r and u_t.</summary>
internal sealed class SurfaceSet(AllowedSet set, int elements) : VariableSet
{
    public override string Key =>
        Invariant(
            $"surface {set.Sides} {set.IsOpen(0)} {set.IsOpen(1)} {set.GainLimit:R} {set.Protocol} {set.Phases} {set.FullAmplitude}"
        );

    public override string? Breach(ReadOnlySpan<Complex> value)
    {
        Complex[] entries = value.ToArray();
        string[] sentences =
        [
            .. set.Violations(Jagged.Create(2, elements, (side, element) => entries[(2 * element) + side])),
        ];
        return sentences.Length == 0 ? null : "is not allowed: " + string.Join(' ', sentences).TrimEnd('.');
    }

    public override Chart CreateChart(Recorder recorder) => new ElementChart(set, elements, recorder);

    /// <summary>
    /// Each side's coefficient is a multiple of an axis, brought within the gain limit. A released element takes any
    /// complex multiples. A pinned one takes those of its piece, and its axes may turn together.
    /// </summary>
    private sealed class ElementChart : PiecewiseChart
    {
        private readonly AllowedSet set;
        private readonly int elements;
        private readonly BallChart ball,
            single;
        private readonly double[] pinned,
            axisParts,
            flat,
            flatGradient;
        private readonly Complex[] turns;
        private readonly List<ElementState> states = [];

        public ElementChart(AllowedSet set, int elements, Recorder recorder)
        {
            this.set = set;
            this.elements = elements;
            ball = new BallChart(
                [.. Enumerable.Range(0, 2 * elements).Select(index => index / 2)],
                [.. Enumerable.Repeat(set.GainLimit, elements)],
                set.FullAmplitude
            );
            single = new BallChart([0, 0], [set.GainLimit], set.FullAmplitude);
            pinned = recorder.Keep(elements);
            axisParts = recorder.Keep(ball.Size);
            flat = new double[ball.Size];
            flatGradient = new double[ball.Size];
            turns = new Complex[elements];
        }

        public override int Size => ball.Size + (set.AxesTurn ? elements : 0);

        public override int Elements => set.IsRestricted ? elements : 0;

        public override int Width => 2;

        private Span<Complex> Axes => Pairs(axisParts.AsSpan());

        public override void Map(ReadOnlySpan<double> at, Span<Complex> value)
        {
            Flatten(at);
            ball.Map(flat, value);
        }

        public override void PullBack(
            ReadOnlySpan<double> at,
            ReadOnlySpan<Complex> value,
            ReadOnlySpan<Complex> slope,
            Span<double> gradient
        )
        {
            ball.PullBack(flat, value, slope, flatGradient);
            ReadOnlySpan<Complex> positions = Pairs(flat.AsSpan()),
                slopes = Pairs(flatGradient.AsSpan());
            for (int index = 0; index < slopes.Length; index++)
            {
                Complex own = slopes[index] * (Axes[index] * turns[index / 2]).Conjugate();
                Pairs(gradient)[index] = HasFreePhase(index / 2) ? own : own.Real;
            }

            for (int element = 0; set.AxesTurn && element < elements; element++)
            {
                gradient[ball.Size + element] = Vectors
                    .Inner(positions.Slice(2 * element, 2), slopes[(2 * element)..])
                    .Imaginary;
            }
        }

        public override void Locate(ReadOnlySpan<Complex> value, Span<double> at)
        {
            for (int element = 0; element < elements; element++)
            {
                Release(element, value.Slice(2 * element, 2), at);
            }
        }

        public override void Draw(SeededRandom random, Span<double> at)
        {
            var value = new Complex[2 * elements];
            double gain = set.GainLimit * 0.9 * random.Uniform(),
                share = 0.1 + (0.8 * random.Uniform());
            for (int index = 0; index < value.Length; index++)
            {
                value[index] = Math.Sqrt(gain * (index % 2 == 0 ? share : 1 - share)) * random.Phase();
            }

            Locate(value, at);
        }

        public override void Reach(ReadOnlySpan<double> at, Span<double> reach)
        {
            Flatten(at);
            ball.Reach(flat, reach[..ball.Size]);
            for (int index = 0; index < reach.Length; index++)
            {
                reach[index] =
                    index >= ball.Size ? pinned[index - ball.Size]
                    : Axes[index / 2] == 0 || (index % 2 == 1 && !HasFreePhase(index / 4)) ? 0
                    : reach[index];
            }
        }

        public override void Loosen(Span<double> at) => ball.Loosen(at[..ball.Size]);

        public override bool IsPinned(int element) => pinned[element] > 0;

        public override void Nearest(ReadOnlySpan<Complex> state, Span<Complex> nearest) =>
            (nearest[0], nearest[1]) = set.Project(new ElementState(state[0], state[1]));

        public override void AddNeighbours(ReadOnlySpan<Complex> state, List<Complex> neighbours)
        {
            set.Neighbours(new ElementState(state[0], state[1]), states);
            neighbours.AddRange(states.SelectMany(next => new[] { next.Reflect, next.Refract }));
        }

        public override void Pin(int element, ReadOnlySpan<Complex> state, Span<double> at) =>
            Place(element, state, set.Axes(new ElementState(state[0], state[1])), isPinned: true, at);

        public override void Release(int element, ReadOnlySpan<Complex> state, Span<double> at) =>
            Place(element, state, new ElementState(set.IsOpen(0) ? 1 : 0, set.IsOpen(1) ? 1 : 0), isPinned: false, at);

        private bool HasFreePhase(int element) => set.HasFreePhases || !IsPinned(element);

        private void Place(int element, ReadOnlySpan<Complex> state, ElementState axes, bool isPinned, Span<double> at)
        {
            pinned[element] = isPinned ? 1 : 0;
            (Axes[2 * element], Axes[(2 * element) + 1]) = axes;
            single.Locate(
                [state[0] * axes.Reflect.Conjugate(), state[1] * axes.Refract.Conjugate()],
                at.Slice(4 * element, 4)
            );
            if (set.AxesTurn)
            {
                at[ball.Size + element] = 0;
            }
        }

        private void Flatten(ReadOnlySpan<double> at)
        {
            for (int element = 0; element < elements; element++)
            {
                turns[element] = set.AxesTurn ? Complex.FromPolarCoordinates(1, at[ball.Size + element]) : 1;
                for (int index = 2 * element; index < (2 * element) + 2; index++)
                {
                    var multiple = new Complex(at[2 * index], HasFreePhase(element) ? at[(2 * index) + 1] : 0);
                    Pairs(flat.AsSpan())[index] = multiple * Axes[index] * turns[element];
                }
            }
        }
    }
}

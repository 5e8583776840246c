using MfRisFunctional.Nonlinear.Expressions;

namespace MfRisFunctional.Nonlinear.Searching;

/// <summary>A program's augmented Lagrangian, as a function of the coordinates.</summary>
internal sealed class Merit
{
    // A probe moves each coordinate by about this share of its reach.
    private const double ProbeLength = 0.3;
    private const int Probes = 4;

    private readonly double[] probe,
        centres,
        squares;
    private readonly CancellationToken cancellation;

    public Merit(NonlinearProgram program, CancellationToken cancellation)
    {
        this.cancellation = cancellation;
        (Expression objective, bool maximises, IsLogarithmic) = Rewriting.Objective(
            program.Objective,
            program.Maximises
        );
        Limit[] limits =
        [
            .. program.Limits.SelectMany(named => Rewriting.Limits(named.Limit)).OrderBy(limit => limit.IsEquality),
        ];
        Tape = new Tape(
            limits.SelectMany(limit => new[] { limit.Lesser, limit.Greater }).Prepend(objective),
            program.HeldEntries
        );
        Atlas = new Atlas(Tape);
        Goal = new Goal(Tape[objective], maximises, IsLogarithmic || objective.Floor >= 0, Tape.Recorder);
        Gauges = new LimitGauges(limits, Tape);
        Multipliers = new Multipliers(Gauges.Count, Gauges.Equalities)
        {
            LargestPenalty = 1e6,
            LargestMultiplier = 1e5,
        };
        Tape.Recorder.Keep(Multipliers.State);
        probe = new double[Atlas.Size];
        centres = new double[Gauges.Count + 1];
        squares = new double[Gauges.Count + 1];
    }

    /// <summary>Whether the objective was written as a logarithm of the goal.</summary>
    public bool IsLogarithmic { get; }

    public Tape Tape { get; }

    public Atlas Atlas { get; }

    public Goal Goal { get; }

    public LimitGauges Gauges { get; }

    public Multipliers Multipliers { get; }

    /// <summary>How often the tape has run.</summary>
    public long Evaluations { get; private set; }

    /// <summary>What the limits added to the last value.</summary>
    public double LimitTerms { get; private set; }

    /// <summary>The most that the last evaluation passed a limit by.</summary>
    public double Excess
    {
        get
        {
            double most = 0;
            for (int row = 0; row < Gauges.Count; row++)
            {
                most = Math.Max(
                    most,
                    Gauges.IsEquality(row) ? Math.Abs(Multipliers.Excesses[row]) : Multipliers.Excesses[row]
                );
            }

            return most;
        }
    }

    public void Reset(double penalty)
    {
        Goal.Reset();
        Gauges.Reset();
        Multipliers.Reset(penalty);
        Array.ForEach(Tape.Corners, corner => corner.Reset());
    }

    /// <summary>Runs the tape, and says whether the objective and the limits are finite.</summary>
    public bool IsDefined(ReadOnlySpan<double> at)
    {
        Run(at);
        double sum = Goal.Value;
        for (int row = 0; row < Gauges.Count; row++)
        {
            sum += Gauges.Difference(row);
        }

        return double.IsFinite(sum) && double.IsFinite(Goal.Rank);
    }

    /// <summary>Returns the merit, and fills its gradient unless that is empty.</summary>
    [MethodImpl(Kernel.Hot)]
    public double Evaluate(ReadOnlySpan<double> at, Span<double> gradient)
    {
        Run(at);
        Tape.ClearGradients();
        (double loss, double slope) = Goal.Measure();
        Goal.Seed(slope);
        double terms = 0;
        for (int row = 0; row < Gauges.Count; row++)
        {
            double force = Multipliers.Push(row, Gauges.Excess(row), ref terms);
            if (force != 0)
            {
                Gauges.Seed(row, force);
            }
        }

        LimitTerms = terms;
        return Finish(loss + terms, at, gradient);
    }

    /// <summary>The same for the sum of the squared excesses alone, over a unit, with each inequality tighter by a margin.</summary>
    public double EvaluateExcesses(ReadOnlySpan<double> at, Span<double> gradient, double margin, double unit)
    {
        Run(at);
        Tape.ClearGradients();
        double sum = 0;
        for (int row = 0; row < Gauges.Count; row++)
        {
            double excess = Multipliers.Excesses[row] = Gauges.Excess(row);
            excess = Gauges.IsEquality(row) ? excess : Math.Max(0, excess + margin);
            sum += excess * excess / unit;
            if (excess != 0)
            {
                Gauges.Seed(row, 2 * excess / unit);
            }
        }

        return Finish(double.IsFinite(Goal.Value) ? sum : double.NaN, at, gradient);
    }

    /// <summary>Measures the scales of the objective, the limits and the corners around the position. The multipliers keep their force.</summary>
    public void Calibrate(double[] reach, SeededRandom random, bool keepsLimits)
    {
        bool probes = Goal.NeedsProbes || Gauges.NeedsProbes || Tape.Corners.Any(corner => corner.NeedsProbes);
        int counted = 0;
        Array.Clear(squares);
        for (int index = 0; index <= (probes ? Probes : 0); index++)
        {
            for (int coordinate = 0; coordinate < probe.Length; coordinate++)
            {
                double move = index == 0 ? 0 : ProbeLength * reach[coordinate] * (random.Uniform() < 0.5 ? -1 : 1);
                probe[coordinate] = Atlas.Position[coordinate] + move;
            }

            if (IsDefined(probe) || index == 0)
            {
                Observe(counted++);
            }
        }

        double Change(int index) => Math.Sqrt(squares[index] / Math.Max(1, counted - 1));
        double factor = Goal.Rescale(centres[^1], Change(Gauges.Count), keepsLimits);
        for (int row = 0; row < Gauges.Count; row++)
        {
            Multipliers.Values[row] *= factor / Gauges.Rescale(row, Change(row));
        }
    }

    private void Observe(int index)
    {
        foreach (CorneredKernel corner in Tape.Corners)
        {
            corner.Observe(index);
        }

        for (int row = 0; row < centres.Length; row++)
        {
            double value = row < Gauges.Count ? Gauges.Difference(row) : Goal.Value;
            centres[row] = index == 0 ? value : centres[row];
            squares[row] += (value - centres[row]) * (value - centres[row]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Run(ReadOnlySpan<double> at)
    {
        cancellation.ThrowIfCancellationRequested();
        Evaluations++;
        Atlas.Map(at);
        Tape.Forward();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Finish(double value, ReadOnlySpan<double> at, Span<double> gradient)
    {
        if (!gradient.IsEmpty && double.IsFinite(value))
        {
            Tape.Backward();
            Atlas.PullBack(at, gradient);
        }

        return double.IsFinite(value) ? value : double.NaN;
    }
}

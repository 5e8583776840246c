namespace MfRisFunctional.Nonlinear;

/// <summary>Returns a function's value and fills its gradient. A value that is not finite refuses the point.</summary>
internal delegate double Differentiable(ReadOnlySpan<double> at, Span<double> gradient);

/// <summary>How far a descent goes.</summary>
/// <param name="Steps">The most steps.</param>
/// <param name="Tolerance">It has converged once five steps together gain less than this.</param>
/// <param name="Bar">It gives up once it is plainly too slow to get below this value.</param>
/// <param name="Patience">
/// All that is to come counts as at most this many times the last five steps' gain. Gains mostly fall off geometrically.
/// </param>
internal readonly record struct Effort(
    int Steps,
    double Tolerance,
    double Bar = double.PositiveInfinity,
    double Patience = 8
);

/// <summary>Why a descent ended.</summary>
internal enum DescentEnd
{
    /// <summary>The steps stopped gaining, or the gradient vanished.</summary>
    Converged,

    StepLimit,

    /// <summary>The gains had become too small ever to reach the bar.</summary>
    Outpaced,

    /// <summary>No step along the gradient gained, although it promised to. The point is not known to be stationary.</summary>
    LineSearchFailed,

    /// <summary>The function has no finite value at the start.</summary>
    Undefined,
}

/// <summary>Limited-memory BFGS with a weak Wolfe line search, which also copes with nearly sharp corners.</summary>
/// <param name="largestSize">The most dimensions.</param>
/// <param name="memory">The pairs kept. More than a short descent has steps bring nothing, and fewer slow the long ones down.</param>
internal sealed class QuasiNewton(int largestSize, int memory = 24)
{
    private const int Window = 5;

    // Wolfe's constants for the gain and for the slope.
    private const double SufficientGain = 1e-4,
        SufficientCurvature = 0.9;

    // After the first few trials any gain is accepted, since at a corner the slope never flattens.
    private const int Trials = 20,
        StrictTrials = 5;

    // A promised gain below this is lost in the rounding of the function.
    private const double Rounding = 1e-14;

    // The charts are scaled so that a unit move is a large one. Without curvature pairs a step is this share of it.
    private const double FirstStep = 0.2;

    // The rows of the store. The pairs' moves and changes follow in turn.
    private const int DirectionRow = 4,
        FirstPairRow = 5;

    private readonly AlignedRows rows = new(FirstPairRow + (2 * memory), largestSize);
    private readonly double[] curvatures = new double[memory],
        shares = new double[memory],
        recent = new double[Window];

    // Which of the first two rows is the position, and which of the next two its gradient. The others hold the trial.
    private int current;
    private double newestScale;
    private int size,
        pairs;

    /// <summary>The lowest point found.</summary>
    public ReadOnlySpan<double> Position => rows[current][..size];

    /// <summary>The function's value there.</summary>
    public double Value { get; private set; }

    /// <summary>Whether that point is also the last at which the function was evaluated.</summary>
    public bool EndedOnItsLastTrial { get; private set; }

    private Span<double> Gradient => rows[2 + current];

    private Span<double> Trial => rows[1 - current];

    private Span<double> TrialGradient => rows[3 - current];

    private Span<double> Direction => rows[DirectionRow];

    /// <summary>Descends from the origin of a space of the given size.</summary>
    public DescentEnd Minimise(Differentiable function, int dimensions, Effort effort, CancellationToken cancellation)
    {
        rows.Lay(dimensions, FirstPairRow);
        (size, pairs, EndedOnItsLastTrial) = (dimensions, 0, true);
        Value = function(Position, Gradient[..size]);
        for (int step = 0; step < effort.Steps && double.IsFinite(Value); step++)
        {
            cancellation.ThrowIfCancellationRequested();
            double gain = step >= Window ? recent[step % Window] - Value : double.PositiveInfinity;
            if (gain < effort.Tolerance)
            {
                return DescentEnd.Converged;
            }

            if (Value - (effort.Patience * gain) > effort.Bar)
            {
                return DescentEnd.Outpaced;
            }

            recent[step % Window] = Value;
            if (Step(function) is { } end)
            {
                return end;
            }
        }

        return double.IsFinite(Value) ? DescentEnd.StepLimit : DescentEnd.Undefined;
    }

    // Stale curvature can spoil a direction, so only a failure along the gradient itself ends the descent.
    private DescentEnd? Step(Differentiable function)
    {
        while (true)
        {
            ChooseDirection();
            double slope = Vectors.Dot(Direction, Gradient);
            if (slope < -Rounding && Search(function, slope))
            {
                Remember(slope);
                current = 1 - current;
                return null;
            }

            if (pairs == 0)
            {
                return slope >= -Rounding ? DescentEnd.Converged : DescentEnd.LineSearchFailed;
            }

            pairs = 0;
        }
    }

    private Span<double> Move(int slot) => rows[FirstPairRow + (2 * slot)];

    private Span<double> Change(int slot) => rows[FirstPairRow + (2 * slot) + 1];

    // The two loops of L-BFGS. Each pass over the direction also takes the product that the next one needs.
    private void ChooseDirection()
    {
        Span<double> direction = Direction;
        Gradient.CopyTo(direction);
        if (pairs == 0)
        {
            Vectors.Scale(direction, -FirstStep / Math.Max(1, Math.Sqrt(Vectors.Dot(direction, direction))));
            return;
        }

        (int count, int slot) = (Math.Min(pairs, memory), (pairs - 1) % memory);
        double product = Vectors.Dot(direction, Move(slot));
        for (int left = count - 1; left >= 0; left--)
        {
            int older = left == 0 ? slot : (slot == 0 ? memory : slot) - 1;
            shares[slot] = product / curvatures[slot];
            product = AlignedRows.AddAndDot(
                direction,
                -shares[slot],
                Change(slot),
                left == 0 ? Change(slot) : Move(older)
            );
            slot = older;
        }

        // The scale of the first Hessian is put off to the end.
        for (int left = count - 1; left >= 0; left--)
        {
            int newer = left == 0 ? slot : (slot + 1 == memory ? 0 : slot + 1);
            double factor = (shares[slot] / newestScale) - (product / curvatures[slot]);
            product = AlignedRows.AddAndDot(direction, factor, Move(slot), Change(newer));
            slot = newer;
        }

        Vectors.Scale(direction, -newestScale);
    }

    private bool Search(Differentiable function, double slope)
    {
        double low = 0,
            high = double.PositiveInfinity,
            length = Math.Min(1, 1 / Math.Sqrt(Vectors.Dot(Direction, Direction)));
        for (int attempt = 0; attempt < Trials && slope * length < -Rounding; attempt++)
        {
            Vectors.SetSum(Trial, rows[current], length, Direction);
            double reached = function(Trial[..size], TrialGradient[..size]),
                newSlope = Vectors.Dot(Direction, TrialGradient);
            EndedOnItsLastTrial = false;
            if (!(reached <= Value + (SufficientGain * length * slope) && double.IsFinite(newSlope)))
            {
                double parabola = -slope * length / (2 * (reached - Value - (slope * length)));
                high = length;
                length = low + ((high - low) * (low == 0 && parabola > 0 ? Math.Clamp(parabola, 0.1, 0.5) : 0.3));
            }
            else if (newSlope < SufficientCurvature * slope && attempt < StrictTrials)
            {
                low = length;
                length = double.IsFinite(high) ? (low + high) / 2 : 3 * length;
            }
            else
            {
                (Value, EndedOnItsLastTrial) = (reached, true);
                return true;
            }
        }

        return false;
    }

    // A pair without positive curvature would make the directions point uphill.
    private void Remember(double slope)
    {
        if (Vectors.Dot(Direction, TrialGradient) > 0.999 * slope)
        {
            int slot = pairs++ % memory;
            Vectors.SetSum(Move(slot), Trial, -1, rows[current]);
            Vectors.SetSum(Change(slot), TrialGradient, -1, Gradient);
            curvatures[slot] = Vectors.Dot(Move(slot), Change(slot));
            newestScale = curvatures[slot] / Vectors.Dot(Change(slot), Change(slot));
        }
    }
}

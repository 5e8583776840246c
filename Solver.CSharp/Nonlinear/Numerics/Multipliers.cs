namespace MfRisFunctional.Nonlinear;

/// <summary>
/// The multipliers and the penalty of an augmented Lagrangian over a list of limits. Each limit reports an excess, which
/// must not be above 0, or must be 0 for an equality. Excesses and the loss should both be in relative terms.
/// </summary>
/// <param name="limits">The number of limits.</param>
/// <param name="equalities">How many of them, the last ones, are equalities.</param>
internal sealed class Multipliers(int limits, int equalities = 0)
{
    // The penalty grows by this factor after a stage that did not cut the imbalance to the given share.
    private const double PenaltyGrowth = 3,
        ExpectedProgress = 0.3;

    public double LargestPenalty { get; init; } = 1e4;

    public double LargestMultiplier { get; init; } = 1e3;

    /// <summary>All that changes from stage to stage: the multipliers, the penalty and the last imbalance.</summary>
    public double[] State { get; } = new double[limits + 2];

    public Span<double> Values => State.AsSpan(0, limits);

    /// <summary>The excesses at the last evaluation.</summary>
    public double[] Excesses { get; } = new double[limits];

    public ref double Penalty => ref State[limits];

    /// <summary>How far the last stage ended from holding every limit and reaching those that push.</summary>
    public ref double Imbalance => ref State[limits + 1];

    /// <summary>Starts anew, with no multipliers.</summary>
    public void Reset(double penalty)
    {
        Values.Clear();
        Penalty = penalty;
        Imbalance = double.PositiveInfinity;
    }

    /// <summary>Adds a limit's term to the merit, and returns that term's derivative in the excess.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Push(int limit, double excess, ref double merit)
    {
        Excesses[limit] = excess;
        double multiplier = State[limit],
            force = Force(limit);
        merit += (force - multiplier) * (force + multiplier) / (2 * Penalty);
        return force;
    }

    /// <summary>
    /// Updates the multipliers from the last evaluation, and raises the penalty if they are slow to settle. Overshooting
    /// counts too, since under a weak penalty the iterates swing between breaking a limit and leaving it slack.
    /// </summary>
    /// <param name="tolerance">An imbalance that needs no more progress.</param>
    public void Tighten(double tolerance)
    {
        double imbalance = 0;
        for (int limit = 0; limit < limits; limit++)
        {
            double force = Force(limit);
            imbalance = Math.Max(imbalance, Math.Abs(force - State[limit]) / Penalty);
            State[limit] = Math.Clamp(force, -LargestMultiplier, LargestMultiplier);
        }

        if (imbalance > Math.Max(tolerance, ExpectedProgress * Imbalance))
        {
            Penalty = Math.Min(PenaltyGrowth * Penalty, LargestPenalty);
        }

        Imbalance = imbalance;
    }

    /// <summary>What the penalty adds to the ordinary Lagrangian of inequalities at the last evaluation.</summary>
    public double Lag()
    {
        double sum = 0;
        for (int limit = 0; limit < limits; limit++)
        {
            double excess = Math.Max(Excesses[limit], -State[limit] / Penalty);
            sum += excess * excess;
        }

        return sum * Penalty / 2;
    }

    /// <summary>What the last evaluation gained from inequalities that push, although they had more than this room.</summary>
    public double Credit(double room)
    {
        double sum = 0;
        for (int limit = 0; limit < limits; limit++)
        {
            sum += Force(limit) * Math.Max(0, -Excesses[limit] - room);
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Force(int limit)
    {
        double force = State[limit] + (Penalty * Excesses[limit]);
        return limit < limits - equalities ? Math.Max(0, force) : force;
    }
}

namespace MfRisFunctional.Beamforming;

/// <summary>A loss, plus the multipliers and the penalty that hold the minimum rates and the surface's budget.</summary>
internal sealed class AugmentedLagrangian
{
    // A weak first penalty lets a descent cross infeasible ground, and keeps its valley wide.
    private const double WeakPenalty = 2;

    // Where the multipliers are known roughly, an error of their own size then moves a rate by about a tenth.
    private const double PenaltyPerMultiplier = 10;

    // Feasible optima need multipliers of order 1, so a limit that resists this much by this far is out of reach.
    private const double HopelessMultiplier = 100,
        HopelessExcess = 1e-2;

    // A limit with no more room than this is as good as reached.
    private const double NearlyReached = 0.01;

    // Stands for the excess of a limit that does not apply.
    private const double Slack = -1e9;

    private readonly SystemModel system;
    private readonly Loss loss;
    private readonly bool holdsRates;

    // A limit for each user's rate, and last the surface's budget.
    private readonly Multipliers limits;

    private AugmentedLagrangian(SystemModel system, Loss loss, bool holdsRates)
    {
        (this.system, this.loss, this.holdsRates) = (system, loss, holdsRates);
        RateSlopes = new double[system.Users];
        double[] first = [.. Enumerable.Range(0, system.Users).Select(loss.FirstMultiplier)];
        limits = new Multipliers(system.Users + 1);
        limits.Reset(Math.Max(WeakPenalty, PenaltyPerMultiplier * first.Max()));
        first.CopyTo(limits.Values);
    }

    /// <summary>Limits are aimed at from this far inside, in relative terms, so that the iterates end up feasible.</summary>
    public double Margin { get; set; } = 1e-4;

    /// <summary>While there is one, it holds the limits in place of the penalty.</summary>
    public Barrier? Barrier { get; set; }

    /// <summary>
    /// What the last evaluation's value lacks because the multipliers were off. With it, the value is the ordinary
    /// Lagrangian at the updated multipliers, which is a closer estimate of the optimum.
    /// </summary>
    public double Lag => limits.Lag();

    /// <summary>What the last evaluation was credited for limits that it left plainly slack, whose multipliers are too large.</summary>
    public double Overshoot => limits.Credit(NearlyReached);

    /// <summary>The derivatives at the last evaluation.</summary>
    public double[] RateSlopes { get; }

    public double TransmitSlope => loss.TransmitSlope;

    public double SurfaceSlope { get; private set; }

    /// <summary>By how much the last evaluation broke the limit that it broke most, in relative terms.</summary>
    public double Excess => Math.Max(0, limits.Excesses.Max() - Margin);

    /// <summary>Whether every limit held at the last evaluation, and those that push were reached.</summary>
    public bool Balanced =>
        Excess == 0
        && loss.IsTight
        && Vectors.Dot(limits.Values, limits.Excesses) > -Margin * Math.Max(1, Vectors.Sum(limits.Values));

    public bool Hopeless => Excess > HopelessExcess && limits.Values.ToArray().Max() > HopelessMultiplier;

    /// <summary>The problem's own objective and limits.</summary>
    public static AugmentedLagrangian Of(SystemModel system) =>
        new(system, system.Objective.Loss(system.Weights), true);

    /// <summary>The problem with other weights.</summary>
    public static AugmentedLagrangian Weighted(SystemModel system, double[] weights) =>
        new(system, system.Objective.Loss(weights), true);

    /// <summary>Raises the smallest rate over target, in place of the objective and the minimum rates.</summary>
    public static AugmentedLagrangian Toward(SystemModel system, double[] targets, double sharpness) =>
        new(system, new ShortfallLoss(targets, sharpness), false);

    /// <summary>The problem's own merit for a point near this one's, which inherits the multipliers.</summary>
    public AugmentedLagrangian Nearby()
    {
        AugmentedLagrangian next = Of(system);
        limits.Values.CopyTo(next.limits.Values);
        next.loss.Inherit(loss);
        return next;
    }

    public double Evaluate(double[] rates, double transmitPower, double surfacePower)
    {
        double value = loss.Evaluate(rates, transmitPower, surfacePower);
        for (int user = 0; user < rates.Length; user++)
        {
            bool limited = holdsRates && system.MinRates[user] > 0;
            double force = Push(user, limited ? Math.Log(system.MinRates[user] / rates[user]) : Slack, ref value);
            RateSlopes[user] = loss.RateSlopes[user] - (force > 0 ? force / rates[user] : 0);
        }

        double use = system.Surface.Amplifies ? surfacePower / system.SurfaceBudget : Slack,
            push = Push(rates.Length, use < 1 ? use - 1 : Math.Log(use), ref value);
        SurfaceSlope = loss.SurfaceSlope + (push > 0 ? push / Math.Max(surfacePower, system.SurfaceBudget) : 0);
        return value;
    }

    /// <summary>How much a user's rate matters near the last evaluation, even if their limit was slack just there.</summary>
    public double Importance(int user, double rate) =>
        Math.Max(
            -RateSlopes[user],
            rate > 0 ? 0.5 * Math.Max(limits.Values[user], loss.FirstMultiplier(user)) / rate : 0
        );

    /// <summary>Learns from the last evaluation, which ended a stage.</summary>
    public void Tighten()
    {
        loss.Tighten();
        limits.Tighten(Margin);
    }

    private double Push(int limit, double excess, ref double value)
    {
        if (Barrier is not { } barrier)
        {
            return limits.Push(limit, excess + Margin, ref value);
        }

        // A barrier needs no multiplier, and leaves the limit out of the balance.
        (double cost, double force) = barrier.At(-excess);
        limits.Excesses[limit] = Slack;
        limits.Values[limit] = 0;
        value += cost;
        return force;
    }
}

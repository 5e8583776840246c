namespace MfRisFunctional.Beamforming;

/// <summary>A loss, plus the multipliers and the penalty that hold the minimum rates and the surface's budget.</summary>
internal sealed class AugmentedLagrangian
{
    // A weak first penalty lets a descent cross infeasible ground, and keeps its valley wide.
    private const double WeakPenalty = 2;

    // Where the multipliers are known roughly, an error of their own size then moves a rate by about a tenth.
    private const double PenaltyPerMultiplier = 10;

    // The penalty grows by this factor after a stage that did not cut the imbalance to the given share.
    private const double PenaltyGrowth = 3,
        ExpectedProgress = 0.3,
        LargestPenalty = 1e4,
        LargestMultiplier = 1e3;

    // Feasible optima need multipliers of order 1, so a limit that resists this much by this far is out of reach.
    private const double HopelessMultiplier = 100,
        HopelessExcess = 1e-2;

    // Stands for the excess of a limit that does not apply.
    private const double Slack = -1e9;

    private readonly SystemModel system;
    private readonly Loss loss;
    private readonly bool holdsRates;

    // The last entry of each is for the surface's budget.
    private readonly double[] multipliers,
        excesses;
    private double penalty,
        lastImbalance = double.PositiveInfinity;

    private AugmentedLagrangian(SystemModel system, Loss loss, bool holdsRates)
    {
        (this.system, this.loss, this.holdsRates) = (system, loss, holdsRates);
        (multipliers, excesses) = (new double[system.Users + 1], new double[system.Users + 1]);
        RateSlopes = new double[system.Users];
        for (int user = 0; user < system.Users; user++)
        {
            multipliers[user] = loss.FirstMultiplier(user);
        }

        penalty = Math.Max(WeakPenalty, PenaltyPerMultiplier * multipliers.Max());
    }

    /// <summary>Limits are aimed at from this far inside, in relative terms, so that the iterates end up feasible.</summary>
    public double Margin { get; set; } = 1e-4;

    /// <summary>While there is one, it holds the limits in place of the penalty.</summary>
    public Barrier? Barrier { get; set; }

    /// <summary>
    /// What the last evaluation's value lacks because the multipliers were off. With it, the value is the ordinary
    /// Lagrangian at the updated multipliers, which is a closer estimate of the optimum.
    /// </summary>
    public double Lag =>
        multipliers.Zip(excesses, (multiplier, excess) => Math.Pow(Math.Max(excess, -multiplier / penalty), 2)).Sum()
        * (penalty / 2);

    /// <summary>The derivatives at the last evaluation.</summary>
    public double[] RateSlopes { get; }

    public double TransmitSlope => loss.TransmitSlope;

    public double SurfaceSlope { get; private set; }

    /// <summary>By how much the last evaluation broke the limit that it broke most, in relative terms.</summary>
    public double Excess => Math.Max(0, excesses.Max() - Margin);

    /// <summary>Whether every limit held at the last evaluation, and those that push were reached.</summary>
    public bool Balanced =>
        Excess == 0 && loss.IsTight && Vectors.Dot(multipliers, excesses) > -Margin * Math.Max(1, multipliers.Sum());

    public bool Hopeless => multipliers.Max() > HopelessMultiplier && Excess > HopelessExcess;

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
        multipliers.CopyTo(next.multipliers, 0);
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
            rate > 0 ? 0.5 * Math.Max(multipliers[user], loss.FirstMultiplier(user)) / rate : 0
        );

    /// <summary>
    /// Updates the multipliers from the last evaluation, and raises the penalty if they are slow to settle. Overshooting
    /// counts too, since under a weak penalty the iterates swing between breaking a limit and leaving it slack.
    /// </summary>
    public void Tighten()
    {
        loss.Tighten();
        double imbalance = 0;
        for (int limit = 0; limit < multipliers.Length; limit++)
        {
            imbalance = Math.Max(imbalance, Math.Abs(Math.Max(excesses[limit], -multipliers[limit] / penalty)));
            multipliers[limit] = Math.Clamp(multipliers[limit] + (penalty * excesses[limit]), 0, LargestMultiplier);
        }

        if (imbalance > Math.Max(Margin, ExpectedProgress * lastImbalance))
        {
            penalty = Math.Min(PenaltyGrowth * penalty, LargestPenalty);
        }

        lastImbalance = imbalance;
    }

    private double Push(int limit, double excess, ref double value)
    {
        if (Barrier is { } barrier)
        {
            // A barrier needs no multiplier, and leaves the limit out of the balance.
            (double cost, double repulsion) = barrier.At(-excess);
            excesses[limit] = Slack;
            multipliers[limit] = 0;
            value += cost;
            return repulsion;
        }

        excesses[limit] = excess + Margin;
        double force = Math.Max(0, multipliers[limit] + (penalty * excesses[limit]));
        value += ((force * force) - (multipliers[limit] * multipliers[limit])) / (2 * penalty);
        return force;
    }
}

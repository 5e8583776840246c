namespace MfRisFunctional.Beamforming;

/// <summary>
/// The objective of one conic step, and its tie to each user's SINR γ. A step measures γ by T = γ₀/γ, where γ₀ is its
/// value at the point about which the step is convex.
/// </summary>
internal abstract class StepGoal(SystemModel system, Score score)
{
    public Model Model { get; } = new();

    /// <summary>The users who take part. A beam step silences the rest.</summary>
    public abstract int[] Users { get; }

    protected SystemModel System => system;

    protected Score Score => score;

    /// <summary>γ₀.</summary>
    public abstract double Sinr(int user);

    /// <summary>T.</summary>
    public abstract Affine Ratio(int user);

    /// <summary>
    /// Requires T · signal ≥ ‖amplitudes‖², where the signal is in units of γ₀ times the amplitudes' squared unit.
    /// </summary>
    public abstract void RequireAbove(int user, Affine signal, AffineMatrix amplitudes);

    /// <summary>Requires T · signal ≥ disturbance. Both are 1 where the SINR is γ₀.</summary>
    public abstract void RequireAbovePower(int user, Affine signal, Affine disturbance);

    /// <summary>
    /// Adds the budgets and the objective. The powers are in watts, and null where the step cannot change them.
    /// </summary>
    public void Complete(Affine? transmitPower, Affine? surfacePower, Affine penalty)
    {
        PowerModel power = system.Problem.Power;
        Affine consumed =
            (power.BaseStationInefficiency * Increase(transmitPower, score.TransmitPowerWatts, system.TransmitBudget))
            + (power.SurfaceInefficiency * Increase(surfacePower, score.SurfacePowerWatts, system.SurfaceBudget));
        Model.Maximize(Gain(consumed) - penalty);
    }

    /// <summary>
    /// What each user's minimum rate costs at a solution: see <see cref="Iterate.GainOver(Iterate, double[])"/>.
    /// </summary>
    public virtual double[] Prices(Solution solution) => new double[system.Users];

    /// <summary>The relative gain, given the increase of the consumed power in watts.</summary>
    protected abstract Affine Gain(Affine consumed);

    private Affine Increase(Affine? power, double current, double budget)
    {
        if (power is null)
        {
            return 0.0;
        }

        Model.AtMost(power / budget, 1);
        return power - current;
    }
}

/// <summary>Gives every user the same share of their minimum rate, and raises the least margin above it.</summary>
internal sealed class FeasibilityGoal : StepGoal
{
    // A user without any rate gives no share to aim at, so the step aims at least this high.
    private const double LeastShare = 0.05;

    private readonly double share;

    public FeasibilityGoal(SystemModel system, Iterate about)
        : base(system, about.Score)
    {
        share = Math.Max(LeastShare, about.RateShare);
        Users = [.. Enumerable.Range(0, system.Users).Where(user => system.MinRates[user] > 0)];
    }

    public override int[] Users { get; }

    private Affine Margin => field ??= Model.Real();

    public override double Sinr(int user) => Scoring.Sinr(share * System.MinRates[user]);

    public override Affine Ratio(int user) => 1.0;

    public override void RequireAbove(int user, Affine signal, AffineMatrix amplitudes) =>
        Model.SquaredNormAtMost(amplitudes, signal - Margin);

    public override void RequireAbovePower(int user, Affine signal, Affine disturbance) =>
        Model.AtLeast(signal - Margin, disturbance);

    protected override Affine Gain(Affine consumed) => Margin;
}

/// <summary>
/// Improves the objective within the minimum rates. A rate is convex in T, so its tangent lies below it.
/// </summary>
internal sealed class ObjectiveGoal : StepGoal
{
    // Minimum rates are aimed at from this far above, which covers the solver's and the linearisations' errors.
    public const double RateMargin = 1.001;

    // The trust region: no SINR falls by more than this factor in one step.
    private const double LargestFall = 4;

    private readonly Dictionary<int, (Affine Ratio, Constraint<double> Limit)> ratios = [];
    private readonly double[] sinrs;
    private readonly double[]? rewards;

    /// <param name="system">The problem.</param>
    /// <param name="about">A point at which every user who needs a rate has some.</param>
    /// <param name="rewards">
    /// For a step whose result only a beam step turns into a gain: the relative gain for each unit by which a user's T
    /// falls.
    /// </param>
    public ObjectiveGoal(SystemModel system, Iterate about, double[]? rewards = null)
        : base(system, about.Score)
    {
        (sinrs, this.rewards) = ([.. about.Score.Rates.Select(Scoring.Sinr)], rewards);
        Users = [.. Enumerable.Range(0, system.Users).Where(about.Serves)];
    }

    public override int[] Users { get; }

    public override double Sinr(int user) => sinrs[user];

    // Made on first use, so that the unknowns that couple everything come last in the solver's linear system.
    public override Affine Ratio(int user)
    {
        if (ratios.TryGetValue(user, out (Affine Ratio, Constraint<double> Limit) known))
        {
            return known.Ratio;
        }

        Affine ratio = Model.Real();
        ratios[user] = (ratio, Model.AtMost(ratio, Math.Min(LargestFall, Headroom(user))));
        return ratio;
    }

    public override void RequireAbove(int user, Affine signal, AffineMatrix amplitudes) =>
        Model.SquaredNormAtMost(amplitudes, signal, Ratio(user));

    // Through x ≤ ((1 + x)/2)².
    public override void RequireAbovePower(int user, Affine signal, Affine disturbance) =>
        RequireAbove(user, signal, (1 + disturbance) / 2);

    public override double[] Prices(Solution solution)
    {
        var prices = new double[System.Users];
        foreach (int user in Users.Where(user => Headroom(user) < LargestFall))
        {
            prices[user] = Headroom(user) * solution.Dual(ratios[user].Limit);
        }

        return prices;
    }

    protected override Affine Gain(Affine consumed)
    {
        Dictionary<int, Affine> rateGains = Users.ToDictionary(user => user, user =>
            sinrs[user] / (1 + sinrs[user]) / Math.Log(2) * (1 - Ratio(user))
        );
        return System.Objective.RelativeGain(Model, Score, rateGains, consumed)
            + Affine.Sum(Users.Select(user => (rewards?[user] ?? 0) * (1 - Ratio(user))));
    }

    // The factor by which an SINR may fall. Where a beam step must follow anyway, restoring the margin is left to it.
    private double Headroom(int user) =>
        Math.Max(rewards is null ? 0 : RateMargin, sinrs[user] / Scoring.Sinr(RateMargin * System.MinRates[user]));
}

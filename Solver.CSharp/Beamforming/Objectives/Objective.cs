namespace MfRisFunctional.Beamforming;

/// <summary>What a design optimises: its value for the score, its smooth form for descents, and how to start toward it.</summary>
internal abstract partial class Objective(SystemModel system)
{
    // A start leaves this much of the budget unused, so that a descent can move the power either way.
    private protected const double StartingShare = 0.8;

    /// <summary>Whether local optima differ in which users get more than their minimum rate.</summary>
    public virtual bool FavoursUsers => false;

    /// <summary>How far apart the losses of local optima lie, relative to those of the efficiency.</summary>
    public virtual double Spread => 1;

    /// <summary>How closely, in relative terms, a finished design approaches the limits that hold it back.</summary>
    public virtual double Precision => 1e-4;

    /// <summary>What a start sends at most.</summary>
    public virtual double StartingPower => StartingShare * System.TransmitBudget;

    /// <summary>Positive for the users whose rate must not be zero, in proportion to what they need.</summary>
    public virtual double[] NeededRates => System.MinRates;

    protected SystemModel System => system;

    public static Objective Of(SystemModel system) =>
        system.Problem.Objective switch
        {
            DesignObjective.EnergyEfficiency => new EfficiencyObjective(system),
            DesignObjective.SumRate => new SumRateObjective(system),
            DesignObjective.LeastPower => new LeastPowerObjective(system),
            DesignObjective.MaxMinRate => new MaxMinRateObjective(system),
            _ => throw Require.Unknown(system.Problem.Objective),
        };

    /// <summary>The number that the score reports.</summary>
    public abstract double Value(double[] rates, double totalPower);

    /// <summary>Orders feasible designs: higher is better, and relative changes are those that matter.</summary>
    public virtual double Rank(Score score) => score.Objective;

    /// <summary>A new loss for one descent. The weights are the problem's, unless a search biases them.</summary>
    public abstract Loss Loss(double[] weights);

    /// <summary>The power of a start's beam, given the SNR that one watt on it gives its user.</summary>
    public virtual double StartingBeamPower(int user, double snrPerWatt) => StartingPower / System.Users;

    /// <summary>Refuses a problem on which this objective leaves nothing to design.</summary>
    public virtual void RequireMeaningful() { }
}

/// <summary>The weighted sum of rates over the total power.</summary>
internal sealed partial class EfficiencyObjective(SystemModel system) : Objective(system)
{
    public override bool FavoursUsers => true;

    // Sending much more than the static power is never efficient.
    public override double StartingPower =>
        System.StaticPower > 0 ? Math.Min(base.StartingPower, StartingShare * System.StaticPower) : base.StartingPower;

    public override double Value(double[] rates, double totalPower) =>
        Vectors.Dot(rates, System.Weights) is > 0 and double sum ? sum / totalPower : 0;

    public override Loss Loss(double[] weights) => new EfficiencyLoss(System, weights);
}

/// <summary>The weighted sum of rates.</summary>
internal sealed partial class SumRateObjective(SystemModel system) : Objective(system)
{
    public override bool FavoursUsers => true;

    public override double Value(double[] rates, double totalPower) => Vectors.Dot(rates, System.Weights);

    public override Loss Loss(double[] weights) => new SumRateLoss(weights);
}

/// <summary>The total power, which alone is minimised.</summary>
internal sealed partial class LeastPowerObjective(SystemModel system) : Objective(system)
{
    // Room for the interference, the amplified noise and the errors, which the SNR leaves out.
    private const double Allowance = 2;

    // A user who needs no rate starts at this SNR, and the descent silences the beam.
    private const double FaintSnr = 1e-6;

    // A rate is the logarithm of a power, so powers differ several times as much as rates do.
    public override double Spread => 5;

    // Every minimum rate binds, and what it is exceeded by goes straight into the power.
    public override double Precision => 1e-6;

    public override double Value(double[] rates, double totalPower) => totalPower;

    // The static power is the same for all designs, and may be so much larger that it would hide their differences.
    public override double Rank(Score score) => -System.DynamicPower(score.TransmitPowerWatts, score.SurfacePowerWatts);

    public override Loss Loss(double[] weights) => new PowerLoss(System);

    public override double StartingBeamPower(int user, double snrPerWatt) =>
        Math.Min(
            StartingPower / System.Users,
            Math.Max(Allowance * Scoring.Sinr(System.MinRates[user]), FaintSnr) / snrPerWatt
        );

    public override void RequireMeaningful() =>
        Require.That(
            System.MinRates.Any(rate => rate > 0),
            $"The least power needs a minimum rate above zero for some user. Without one, it is reached by sending nothing."
        );
}

/// <summary>The smallest rate over weight, among the users of positive weight.</summary>
internal sealed partial class MaxMinRateObjective(SystemModel system) : Objective(system)
{
    public override double Spread => 2;

    public override double[] NeededRates { get; } =
    [.. system.Weights.Zip(system.MinRates, (weight, rate) => Math.Max(weight / system.Weights.Max(), rate))];

    public override double Value(double[] rates, double totalPower) =>
        Enumerable
            .Range(0, rates.Length)
            .Where(user => System.Weights[user] > 0)
            .Min(user => rates[user] / System.Weights[user]);

    public override Loss Loss(double[] weights) => new MinimaxLoss(weights);
}

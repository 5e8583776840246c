namespace MfRisFunctional.Beamforming;

/// <summary>
/// A smooth function of the rates and the powers for a descent to minimise. Each is a logarithm, so that tolerances on
/// it are relative ones.
/// </summary>
internal abstract class Loss(int users)
{
    /// <summary>The derivatives at the last evaluation.</summary>
    public double[] RateSlopes { get; } = new double[users];

    public double TransmitSlope { get; protected set; }

    public double SurfaceSlope { get; protected set; }

    /// <summary>Whether the loss, at the last evaluation, had become the objective that it smooths.</summary>
    public virtual bool IsTight => true;

    public abstract double Evaluate(double[] rates, double transmitPower, double surfacePower);

    /// <summary>A first guess at the multiplier of a user's minimum rate.</summary>
    public virtual double FirstMultiplier(int user) => 0;

    /// <summary>Learns from the last evaluation, which ended a stage.</summary>
    public virtual void Tighten() { }

    /// <summary>Takes over what the loss of a run nearby has learnt.</summary>
    public virtual void Inherit(Loss other) { }
}

/// <summary>−ln Σ weight · rate.</summary>
internal class SumRateLoss(double[] weights) : Loss(weights.Length)
{
    public override double Evaluate(double[] rates, double transmitPower, double surfacePower)
    {
        // Stays finite when every rate is zero.
        double sum = Vectors.Dot(weights, rates) + 1e-100;
        for (int user = 0; user < rates.Length; user++)
        {
            RateSlopes[user] = -weights[user] / sum;
        }

        return -Math.Log(sum);
    }
}

/// <summary>ln of the total power, less ln Σ weight · rate.</summary>
internal sealed class EfficiencyLoss(SystemModel system, double[] weights) : SumRateLoss(weights)
{
    public override double Evaluate(double[] rates, double transmitPower, double surfacePower)
    {
        double total = system.TotalPower(transmitPower, surfacePower);
        (TransmitSlope, SurfaceSlope) = (system.DynamicPower(1, 0) / total, system.DynamicPower(0, 1) / total);
        return Math.Log(total) + base.Evaluate(rates, transmitPower, surfacePower);
    }
}

/// <summary>ln of the power that a design can change.</summary>
internal sealed class PowerLoss(SystemModel system) : Loss(system.Users)
{
    public override double Evaluate(double[] rates, double transmitPower, double surfacePower)
    {
        double power = system.DynamicPower(transmitPower, surfacePower);
        (TransmitSlope, SurfaceSlope) = (system.DynamicPower(1, 0) / power, system.DynamicPower(0, 1) / power);
        return Math.Log(power);
    }

    // d ln P/d ln rate, if the users shared the power equally and each one's SINR were proportional to their share.
    public override double FirstMultiplier(int user) =>
        system.MinRates[user] is > 0 and double rate
            ? rate * Math.Log(2) * (1 + (1 / Scoring.Sinr(rate))) / system.MinRates.Count(other => other > 0)
            : 0;
}

/// <summary>A smooth maximum of ln(target/rate) over the users with a target: ln Σ share · (target/rate)^p, over p.</summary>
internal class ShortfallLoss(double[] targets, double sharpness) : Loss(targets.Length)
{
    protected double[] Shares { get; } = [.. targets.Select(_ => 1.0)];

    /// <summary>p.</summary>
    protected double Sharpness { get; set; } = sharpness;

    /// <summary>Each user's part in the sum at the last evaluation. They add up to 1.</summary>
    protected double[] Parts { get; } = new double[targets.Length];

    /// <summary>How far the last value lay below the true maximum.</summary>
    protected double Gap { get; private set; }

    public override double Evaluate(double[] rates, double transmitPower, double surfacePower)
    {
        double largest = 0,
            sum = 0;
        for (int user = 0; user < rates.Length; user++)
        {
            largest = Math.Max(largest, targets[user] > 0 ? targets[user] / rates[user] : 0);
        }

        for (int user = 0; user < rates.Length; user++)
        {
            sum += Parts[user] =
                targets[user] > 0 ? Shares[user] * Math.Pow(targets[user] / rates[user] / largest, Sharpness) : 0;
        }

        for (int user = 0; user < rates.Length; user++)
        {
            Parts[user] /= sum;
            RateSlopes[user] = targets[user] > 0 ? -Parts[user] / rates[user] : 0;
        }

        Gap = -Math.Log(sum) / Sharpness;
        return double.IsFinite(largest) ? Math.Log(largest) - Gap : largest;
    }
}

/// <summary>
/// The largest ln(weight/rate), by the exponential method of multipliers: the shares converge to the multipliers, so the
/// smooth maximum meets the true one while it is still blunt enough to descend on.
/// </summary>
internal sealed class MinimaxLoss : ShortfallLoss
{
    private const double FirstSharpness = 8,
        Sharpening = 2,
        LastSharpness = 1000;

    // A share that fell to nothing could never bring its user back.
    private const double LeastShare = 1e-6;

    // The smallest rate is within this fraction of the loss's promise.
    private const double Accuracy = 2e-5;

    public MinimaxLoss(double[] weights)
        : base(weights, FirstSharpness) => Array.Fill(Shares, 1.0 / weights.Count(weight => weight > 0));

    public override bool IsTight => Gap < Accuracy;

    public override void Inherit(Loss other) => (other as MinimaxLoss)?.Shares.CopyTo(Shares, 0);

    public override void Tighten()
    {
        for (int user = 0; user < Shares.Length; user++)
        {
            Shares[user] = Math.Max(Parts[user], LeastShare);
        }

        Sharpness = Math.Min(Sharpening * Sharpness, LastSharpness);
    }
}

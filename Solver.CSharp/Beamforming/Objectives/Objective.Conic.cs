namespace MfRisFunctional.Beamforming;

internal abstract partial class Objective
{
    // A rate below this share of the weighted sum is worth less than the tolerance, and its beam scales a program
    // badly.
    private const double NegligibleShare = 1e-5;

    /// <summary>
    /// Whether higher SINRs improve the objective by themselves. If not, a surface step pays off only through the
    /// beam step after it.
    /// </summary>
    public virtual bool ValuesRates => true;

    /// <summary>The power, in watts, against which a change of the consumption counts.</summary>
    public virtual double PowerScale(Score score) => score.TotalPowerWatts;

    /// <summary>Whether a conic step should serve a user who has no minimum rate.</summary>
    public virtual bool Counts(int user, Score score) =>
        System.Weights[user] * score.Rates[user] > NegligibleShare * WeightedSum(score);

    /// <summary>
    /// A concave function that is 0 at the scored point, and positive only where the objective is better.
    /// </summary>
    /// <param name="model">Takes any variables and constraints that the function needs.</param>
    /// <param name="score">The point about which the step is convex.</param>
    /// <param name="rateGains">A lower bound on the increase of each served user's rate.</param>
    /// <param name="consumed">An upper bound on the increase of the total power, in watts.</param>
    /// <returns>To first order, the fraction by which <see cref="Rank"/> rises.</returns>
    public abstract Affine RelativeGain(Model model, Score score, Dictionary<int, Affine> rateGains, Affine consumed);

    private protected Affine WeightedSumGain(Score score, Dictionary<int, Affine> rateGains) =>
        Affine.Sum(rateGains.Select(pair => System.Weights[pair.Key] * pair.Value))
        / (WeightedSum(score) is > 0 and double sum ? sum : 1);

    private double WeightedSum(Score score) => Vectors.Dot(System.Weights, score.Rates.AsSpan());
}

internal sealed partial class EfficiencyObjective
{
    // One step of Dinkelbach's method: the ratio becomes a difference.
    public override Affine RelativeGain(Model model, Score score, Dictionary<int, Affine> rateGains, Affine consumed) =>
        WeightedSumGain(score, rateGains) - (consumed / PowerScale(score));
}

internal sealed partial class SumRateObjective
{
    public override Affine RelativeGain(Model model, Score score, Dictionary<int, Affine> rateGains, Affine consumed) =>
        WeightedSumGain(score, rateGains);
}

internal sealed partial class LeastPowerObjective
{
    public override bool ValuesRates => false;

    public override double PowerScale(Score score) => -Rank(score);

    public override bool Counts(int user, Score score) => false;

    public override Affine RelativeGain(Model model, Score score, Dictionary<int, Affine> rateGains, Affine consumed) =>
        -consumed / PowerScale(score);
}

internal sealed partial class MaxMinRateObjective
{
    public override bool Counts(int user, Score score) => System.Weights[user] > 0;

    public override Affine RelativeGain(Model model, Score score, Dictionary<int, Affine> rateGains, Affine consumed)
    {
        // A user without any rate has no tangent, and holds the objective at zero.
        if (score.Objective == 0)
        {
            return 0.0;
        }

        Affine gain = model.Real();
        foreach ((int user, Affine rateGain) in rateGains.Where(pair => Counts(pair.Key, score)))
        {
            model.AtLeast((score.Rates[user] + rateGain) / (System.Weights[user] * score.Objective), 1 + gain);
        }

        return gain;
    }
}

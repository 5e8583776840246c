using MfRisFunctional.Nonlinear.Expressions;

namespace MfRisFunctional.Nonlinear.Searching;

/// <summary>The best point that the verifier has judged: the best feasible one or, without any, the one that misses least.</summary>
internal sealed class Incumbent(bool maximises)
{
    public Assessment? Best { get; private set; }

    public bool Converged { get; private set; }

    public void Offer(Assessment? assessment, bool converged)
    {
        if (assessment is not null && (Best is null || Beats(assessment, Best)))
        {
            Best = assessment;
            Converged = converged;
        }
    }

    private static double Miss(Assessment assessment) => assessment.Limits.Sum(limit => limit.Excess);

    private bool Beats(Assessment offered, Assessment held) =>
        offered.Feasible != held.Feasible ? offered.Feasible
        : !offered.Feasible ? Miss(offered) < Miss(held)
        : maximises ? offered.Objective > held.Objective
        : offered.Objective < held.Objective;
}

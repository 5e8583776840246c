namespace MfRisFunctional.Beamforming;

/// <summary>The joint design for exact estimates, judged as it stands under the problem's errors.</summary>
internal sealed class NonRobustMethod(JointOptions options) : IDesignMethod
{
    public ImmutableArray<Design> Starts => options.Starts;

    public bool IsBaseline => true;

    public Incumbent Search(SystemModel system, Point[] starts, CancellationToken cancellation)
    {
        var trusting = new SystemModel(system.Problem with { Uncertainty = UncertaintyModel.Perfect });
        var judged = new Incumbent(system, Scoring.ExactGuarantee(system.Problem.Uncertainty));
        Incumbent nominal = new JointSearch(trusting, BeamRule.Free, cancellation).Run(starts);
        judged.OfferUnchanged(nominal.Point);
        judged.Record();
        judged.IsUnsettled = nominal.IsUnsettled;
        judged.Explanation = nominal.Feasible
            ? $"The design assumed exact estimates, and the errors break it. {string.Join(" ", judged.Score.Violations)} The joint method allows for the errors."
            : $"No design was found even for exact estimates. {nominal.Explanation}";
        return judged;
    }
}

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
        judged.OfferUnchanged(new JointSearch(trusting, BeamRule.Free, cancellation).Run(starts).Point);
        judged.Record();
        return judged;
    }
}

namespace MfRisFunctional.Beamforming;

/// <summary>A way to find designs. <see cref="Designer"/> has an entry for each, and checks and concludes for them all.</summary>
internal interface IDesignMethod
{
    /// <summary>Designs of the user's to start from, beside the method's own.</summary>
    ImmutableArray<Design> Starts => [];

    /// <summary>A baseline's design is there to be measured, so it searches even where no design can meet the limits.</summary>
    bool IsBaseline => false;

    /// <summary>The guarantee under which the method reports.</summary>
    Guarantee GuaranteeFor(UncertaintyModel model) => Scoring.ExactGuarantee(model);

    /// <summary>Throws an <see cref="ArgumentException"/> with the reason, if the method cannot serve the problem.</summary>
    void RequireServes(SystemModel system) { }

    Incumbent Search(SystemModel system, Point[] starts, CancellationToken cancellation);
}

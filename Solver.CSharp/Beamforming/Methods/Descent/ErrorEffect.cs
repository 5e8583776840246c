namespace MfRisFunctional.Beamforming;

/// <summary>
/// How an error model enters a descent: the surrogate's loss and leak, the exact SINR, and the error in what reaches the
/// surface. This class is the model without errors.
/// </summary>
internal class ErrorEffect(Workspace space)
{
    /// <summary>The variance of each entry of ΔG, where the surface's mean power counts.</summary>
    public virtual double IncidentVariance => 0;

    /// <summary>The radius of ΔG, where the surface's largest power counts.</summary>
    public virtual double IncidentRadius => 0;

    protected Workspace Space => space;

    public static ErrorEffect Of(SystemModel system, UncertaintyModel uncertainty, out Workspace space)
    {
        bool coloured = uncertainty == UncertaintyModel.Statistical && system.HasColouredErrors;
        space = new Workspace(system, tracksIncident: system.Surface.Amplifies || coloured);
        return uncertainty switch
        {
            UncertaintyModel.Perfect => new ErrorEffect(space),
            UncertaintyModel.Statistical => new GaussianErrorEffect(space),
            UncertaintyModel.Bounded => new BoundedErrorEffect(space),
            _ => throw Require.Unknown(uncertainty),
        };
    }

    /// <summary>The variance of each entry of Δf, which adds to the mean amplified noise.</summary>
    public virtual double NoiseVariance(int user) => 0;

    public virtual ISinr Exact(int user, SurrogateSinr surrogate) => surrogate;

    /// <summary>Works out what all users share, once the workspace's point has changed.</summary>
    public virtual void Prepare() { }

    /// <summary>What the errors take from a user's amplitude, and the power that they add to the interference.</summary>
    public virtual (double Loss, double Leak) Evaluate(int user) => (0, 0);

    /// <summary>The power that the errors alone bring a user from their own beam, at the last evaluation.</summary>
    public virtual double FadedSignal(int user) => 0;

    /// <summary>A positive stand-in for 1 − x, where x is the loss over the amplitude, and the slope of its logarithm.</summary>
    public virtual (double Share, double LogSlope) KeptShare(double lossShare) =>
        (1 / (1 + lossShare), -1 / (1 + lossShare));

    public virtual void AddGradient(int user, double perLoss, double perLeak) { }

    /// <summary>Passes on the gradient of what all users share, once each has added theirs.</summary>
    public virtual void CollectGradient() { }
}

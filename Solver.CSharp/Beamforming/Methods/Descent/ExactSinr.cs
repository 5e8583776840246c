namespace MfRisFunctional.Beamforming;

/// <summary>One user's SINR under an exact guarantee, at the workspace's point.</summary>
internal abstract class ExactSinr : ISinr
{
    /// <summary>Errors whose power is below this share of the signal and of the disturbance are lost in rounding.</summary>
    protected const double NegligibleShare = GuaranteedRatio.NegligibleShare;

    // A smaller SINR counts as none.
    private const double LeastSinr = 1e-14;

    private readonly SurrogateSinr surrogate;
    private readonly GuaranteedRatio ratio;
    private bool errorFree;

    protected ExactSinr(Workspace space, int user, SurrogateSinr surrogate)
    {
        Space = space;
        User = user;
        Side = space.System.SideOf(user);
        this.surrogate = surrogate;
        ratio = new GuaranteedRatio(space.System.Antennas, space.System.Users, user..(user + 1));
        Frame = new Frame(space.Channels[user], space.Span, space.ChannelGradient[user], space.Gradient.Beams)
        {
            Axes = space.Axes,
        };
    }

    protected Workspace Space { get; }

    /// <summary>The coordinates in which the error is white: the workspace's own, unless a subclass whitens.</summary>
    protected Frame Frame { get; set; }

    protected int User { get; }

    protected int Side { get; }

    protected abstract Margin Margin { get; }

    public double Evaluate()
    {
        double estimate = surrogate.Evaluate();
        errorFree = IsErrorFree(Math.Min(surrogate.Signal, surrogate.Disturbance));
        return errorFree ? estimate
            : estimate > LeastSinr && Prepare(surrogate.Signal)
                ? ratio.Solve(Frame, Margin, estimate + surrogate.FadedSinr, Space.Fidelity.Accuracy)
            : 0;
    }

    public void AddGradient(double factor)
    {
        if (errorFree)
        {
            surrogate.AddGradient(factor);
        }
        else
        {
            AddSurfaceGradient(ratio.AddGradient(Frame, Margin, factor));
        }
    }

    public void Reset() => ratio.Reset();

    /// <summary>Whether the errors are too small to matter beside a power of this size.</summary>
    protected abstract bool IsErrorFree(double power);

    /// <summary>Sets the margin's error size and noise, and says whether any SINR can hold.</summary>
    protected abstract bool Prepare(double signal);

    /// <summary>Adds the margin's derivatives in the gains, which set the error's size and the amplified noise.</summary>
    protected abstract void AddSurfaceGradient(double factor);
}

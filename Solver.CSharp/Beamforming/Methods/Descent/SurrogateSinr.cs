namespace MfRisFunctional.Beamforming;

/// <summary>One user's SINR as a differentiable function of the workspace's point.</summary>
internal interface ISinr
{
    /// <summary>The SINR, or 0 where none holds.</summary>
    double Evaluate();

    /// <summary>Adds <paramref name="factor"/> times the gradient of ln SINR at the last evaluation.</summary>
    void AddGradient(double factor);

    /// <summary>Forgets earlier evaluations, so that what follows does not depend on them.</summary>
    void Reset();
}

/// <summary>
/// A closed-form stand-in for the exact SINR, which ranks starts and is exact without errors. The errors take a loss l
/// from the signal's amplitude a, of which they never take quite all, and add a leak to the interference.
/// </summary>
internal sealed class SurrogateSinr(Workspace space, int user, ErrorEffect errors) : ISinr
{
    private readonly int side = space.System.SideOf(user);
    private readonly double noiseVariance = errors.NoiseVariance(user);
    private double amplitude,
        loss,
        keptSlope;

    /// <summary>|g w|².</summary>
    public double Signal { get; private set; }

    /// <summary>Interference, leaks and noise.</summary>
    public double Disturbance { get; private set; }

    /// <summary>What the surrogate leaves out where the errors drown the signal.</summary>
    public double FadedSinr => errors.FadedSignal(user) / Disturbance;

    public double Evaluate()
    {
        (loss, double leak) = errors.Evaluate(user);
        Complex[] received = space.Received[user];
        double disturbance =
            space.System.UserNoise
            + (space.System.SurfaceNoise * (space.PathGains[user] + (noiseVariance * space.SideGains[side])))
            + leak;
        for (int other = 0; other < received.Length; other++)
        {
            disturbance += other == user ? 0 : received[other].Power();
        }

        (Signal, Disturbance) = (received[user].Power(), disturbance);
        amplitude = Math.Sqrt(Signal);
        (double kept, keptSlope) = errors.KeptShare(loss / amplitude);
        return amplitude > 0 ? Signal * kept * kept / disturbance : 0;
    }

    public void AddGradient(double factor)
    {
        double perDisturbance = -factor / Disturbance,
            perLoss = 2 * factor * keptSlope / amplitude;
        Vectors.SetScaled(space.ReceivedGradient[user], 2 * perDisturbance, space.Received[user]);
        space.ReceivedGradient[user][user] = space.Received[user][user] * (((2 * factor) - (perLoss * loss)) / Signal);
        space.PathGainGradient[user] += perDisturbance * space.System.SurfaceNoise;
        space.SideGainGradient[side] += perDisturbance * space.System.SurfaceNoise * noiseVariance;
        errors.AddGradient(user, perLoss, perDisturbance);
    }

    public void Reset() { }
}

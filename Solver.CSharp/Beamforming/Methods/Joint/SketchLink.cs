namespace MfRisFunctional.Beamforming;

/// <summary>One user's SINR as a differentiable function of the workspace's point.</summary>
internal interface ILink
{
    /// <summary>The SINR, or 0 where none holds.</summary>
    double Evaluate();

    /// <summary>Adds <paramref name="factor"/> times the gradient of ln SINR at the last evaluation.</summary>
    void AddGradient(double factor);

    /// <summary>Forgets earlier evaluations, so that what follows does not depend on them.</summary>
    void Reset();
}

/// <summary>
/// A closed-form stand-in for the exact SINR, about ten times cheaper, which ranks starts and is exact without errors.
/// With an error of typical size r, the signal's amplitude a becomes a²/(a + r‖w‖), and the other beams leak r² times
/// a measure of their power: their strongest direction for a worst case, and a multiple of their sum for an outage.
/// </summary>
internal sealed class SketchLink : ILink
{
    private readonly Workspace space;
    private readonly int user,
        side;
    private readonly UncertaintyModel uncertainty;
    private readonly UserErrors errors;
    private readonly Complex[] received;
    private readonly double[] noiseGains;
    private readonly double spread,
        leakShare;
    private readonly StrongestLeak? strongest;
    private double size,
        sizeSlope,
        amplitude,
        loss,
        leak;

    public SketchLink(Workspace space, int user, UncertaintyModel uncertainty)
    {
        SystemModel system = space.System;
        (this.space, this.user, this.uncertainty, side, errors) = (
            space,
            user,
            uncertainty,
            system.SideOf(user),
            system.Errors[user]
        );
        received = new Complex[system.Users];
        double noiseError = uncertainty == UncertaintyModel.Perfect ? 0 : errors.FromSurface.Variance;
        noiseGains = Array.ConvertAll(system.FromSurface[user], entry =>
            system.SurfaceNoise * (entry.Power() + noiseError)
        );

        // A Gaussian leak is a sum of about this many equal terms, and an outage lies in its upper tail.
        double terms = Math.Max(1, 0.5 * Math.Min(system.Antennas, system.Users - 1)),
            exponent = -Math.Log(system.Problem.Errors.Outage);
        spread = Math.Sqrt(exponent / 2);
        strongest = uncertainty == UncertaintyModel.Bounded ? new StrongestLeak(space, user) : null;
        leakShare = strongest is null
            ? Math.Pow(1 + ((Math.Sqrt(exponent) - 1) / Math.Sqrt(terms)), 2) / (spread * spread)
            : 0;
    }

    /// <summary>|g w|².</summary>
    public double Signal => amplitude * amplitude;

    /// <summary>Interference, leaks and noise.</summary>
    public double Disturbance { get; private set; }

    public double Evaluate()
    {
        (size, sizeSlope) = ErrorSize();
        leak = strongest?.Evaluate() ?? (leakShare * Math.Max(0, space.TransmitPower - space.BeamPowers[user]));
        Disturbance = space.System.UserNoise + Vectors.Dot(noiseGains, space.Gains[side]) + (size * size * leak);
        for (int other = 0; other < received.Length; other++)
        {
            received[other] = Vectors.Dot(space.Channels[user], space.Point.Beams[other]);
            Disturbance += other == user ? 0 : received[other].Power();
        }

        (amplitude, loss) = (Math.Sqrt(received[user].Power()), size * Math.Sqrt(space.BeamPowers[user]));
        double kept = Signal / (amplitude + loss);
        return amplitude > 0 ? kept * kept / Disturbance : 0;
    }

    public void AddGradient(double factor)
    {
        double perDisturbance = -factor / Disturbance,
            perLoss = -2 * factor / (amplitude + loss);
        for (int other = 0; other < received.Length; other++)
        {
            Complex slope =
                received[other]
                * (other == user ? ((4 * factor / amplitude) + perLoss) / amplitude : 2 * perDisturbance);
            Vectors.AddConjugate(space.Gradient.Beams[other], slope, space.Channels[user]);
            Vectors.AddConjugate(space.ChannelGradient[user], slope, space.Point.Beams[other]);
            space.BeamPowerGradient[other] +=
                other == user
                    ? perLoss * loss / (2 * space.BeamPowers[user])
                    : perDisturbance * leakShare * size * size;
        }

        strongest?.AddGradient(perDisturbance * size * size);
        Vectors.AddScaled(space.GainGradient[side], perDisturbance, noiseGains);
        space.SideGainGradient[side] +=
            sizeSlope * ((perLoss * Math.Sqrt(space.BeamPowers[user])) + (2 * perDisturbance * size * leak));
    }

    public void Reset() { }

    // r, and its derivative in ‖u‖².
    private (double Size, double Slope) ErrorSize()
    {
        double deviation = Math.Sqrt(errors.Variance(space.SideGains[side]));
        return deviation == 0 || uncertainty == UncertaintyModel.Perfect ? (0, 0)
            : uncertainty == UncertaintyModel.Bounded ? WorstCaseLink.RoundedRadius(space, user)
            : (spread * deviation, spread * errors.Cascade.Variance / (2 * deviation));
    }
}

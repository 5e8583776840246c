namespace MfRisFunctional.Beamforming;

/// <summary>
/// Gaussian errors. The loss is a multiple of the deviation of e·w, and the leak a multiple of the mean power that e
/// catches from the other beams.
/// </summary>
internal sealed class GaussianErrorEffect : ErrorEffect
{
    private readonly SystemModel system;
    private readonly double lossShare,
        leakShare;
    private readonly double[] whites,
        deviations;

    // Σ_m |u_m|² |G_m w|² for each side and beam: what the coloured part of the errors catches.
    private readonly double[][] passed,
        passedGradient;

    public GaussianErrorEffect(Workspace space)
        : base(space)
    {
        system = space.System;
        (whites, deviations) = (new double[system.Users], new double[system.Users]);
        (passed, passedGradient) = (Jagged.Reals(2, system.Users), Jagged.Reals(2, system.Users));

        // A leak is a sum of about this many equal terms, and an outage lies in its upper tail.
        double terms = Math.Max(1, 0.5 * Math.Min(system.Antennas, system.Users - 1)),
            exponent = -Math.Log(system.Problem.Errors.Outage);
        lossShare = Math.Sqrt(exponent / 2);
        leakShare = Math.Pow(1 + ((Math.Sqrt(exponent) - 1) / Math.Sqrt(terms)), 2);
    }

    public override double IncidentVariance => system.BaseToSurfaceError.Variance;

    public override double NoiseVariance(int user) => system.Errors[user].FromSurface.Variance;

    public override ISinr Exact(int user, SurrogateSinr surrogate) => new OutageSinr(Space, user, surrogate);

    public override void Prepare()
    {
        for (int side = 0; side < 2 && system.HasColouredErrors; side++)
        {
            for (int beam = 0; beam < system.Users; beam++)
            {
                (passed[side][beam], passedGradient[side][beam]) = (
                    Vectors.Dot(Space.Gains[side], Space.IncidentPowers[beam]),
                    0
                );
            }
        }
    }

    public override (double Loss, double Leak) Evaluate(int user)
    {
        (ErrorCovariance covariance, int side) = (system.Covariances[user], system.SideOf(user));
        double white = whites[user] = covariance.White(Space.SideGains[side], Space.PathGains[user]),
            own = white * Space.BeamPowers[user],
            all = white * Space.TransmitPower;
        if (covariance.AlongSurface > 0)
        {
            own += covariance.AlongSurface * passed[side][user];
            all += covariance.AlongSurface * Vectors.Sum(passed[side]);
        }

        deviations[user] = Math.Sqrt(own);
        return (lossShare * deviations[user], leakShare * Math.Max(0, all - own));
    }

    public override double FadedSignal(int user) =>
        leakShare * system.Problem.Errors.Outage * deviations[user] * deviations[user];

    public override void AddGradient(int user, double perLoss, double perLeak)
    {
        (ErrorCovariance covariance, int side) = (system.Covariances[user], system.SideOf(user));
        double perOwn = deviations[user] > 0 ? perLoss * lossShare / (2 * deviations[user]) : 0,
            perOther = perLeak * leakShare,
            perWhite = 0;
        for (int beam = 0; beam < whites.Length; beam++)
        {
            double slope = beam == user ? perOwn : perOther;
            perWhite += slope * Space.BeamPowers[beam];
            Space.BeamPowerGradient[beam] += slope * whites[user];
            passedGradient[side][beam] += slope * covariance.AlongSurface;
        }

        Space.SideGainGradient[side] += perWhite * covariance.PerSideGain;
        Space.PathGainGradient[user] += perWhite * covariance.PerPathGain;
    }

    public override void CollectGradient()
    {
        for (int side = 0; side < 2 && system.HasColouredErrors && Space.IsOn; side++)
        {
            for (int beam = 0; beam < system.Users; beam++)
            {
                Vectors.AddScaled(Space.GainGradient[side], passedGradient[side][beam], Space.IncidentPowers[beam]);
                Vectors.AddScaled(Space.IncidentPowerGradient[beam], passedGradient[side][beam], Space.Gains[side]);
            }
        }
    }
}

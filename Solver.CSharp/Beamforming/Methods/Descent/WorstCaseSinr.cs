namespace MfRisFunctional.Beamforming;

/// <summary>The worst-case SINR, over the ball of the channel's error and that of the amplified noise.</summary>
internal sealed class WorstCaseSinr(Workspace space, int user, SurrogateSinr surrogate)
    : ExactSinr(space, user, surrogate)
{
    private readonly BallMargin margin = new(space.Span.Rank, isHigh: false);
    private readonly double[] noiseGains = space.System.FromSurfacePowers[user],
        stretches = new double[space.System.Elements];
    private BallMaximum worstNoise;
    private double radius,
        radiusSlope;

    protected override Margin Margin => margin;

    private double NoiseRadius => Space.Fidelity.ErrorScale * Space.System.Errors[User].FromSurface.Radius;

    protected override bool IsErrorFree(double power)
    {
        (radius, radiusSlope) = BoundedErrorEffect.RoundedRadius(Space, User);
        return (radius * radius * Space.TransmitPower)
                + (NoiseRadius * NoiseRadius * Space.System.SurfaceNoise * Space.SideGains[Side])
            < NegligibleShare * power;
    }

    protected override bool Prepare(double signal)
    {
        worstNoise = BallMaximum.Of(Space.Gains[Side], noiseGains, Space.System.SurfaceNoise > 0 ? NoiseRadius : 0);
        margin.Noise = Space.System.UserNoise + (Space.System.SurfaceNoise * worstNoise.Value);
        margin.Radius = radius;
        margin.Smoothing = Space.Fidelity.Smoothing;
        return signal > radius * radius * Space.BeamPowers[User];
    }

    protected override void AddSurfaceGradient(double factor)
    {
        if (radius > 0)
        {
            Space.SideGainGradient[Side] += factor * margin.PerSquaredRadius() * 2 * radius * radiusSlope;
        }

        if (Space.System.SurfaceNoise == 0)
        {
            return;
        }

        double perNoise = -factor * Space.System.SurfaceNoise / margin.Noise;
        worstNoise.Stretches(stretches, Space.Gains[Side]);
        Vectors.Multiply(stretches, stretches, stretches);
        Vectors.Multiply(stretches, stretches, noiseGains);
        Vectors.AddScaled(Space.GainGradient[Side], perNoise, stretches);
    }
}

namespace MfRisFunctional.Beamforming;

/// <summary>
/// The worst-case SINR. Its corners lie where the channel is orthogonal to an eigenvector, which is just where good
/// beams sit, so each |x|² gets η²ε² more.
/// </summary>
internal sealed class WorstCaseSinr(Workspace space, int user, SurrogateSinr surrogate)
    : ExactSinr(space, user, surrogate)
{
    private readonly double[] noiseGains = space.System.FromSurfacePowers[user];
    private readonly double[] weights = new double[space.Span.Rank],
        rounded = new double[space.Span.Rank];
    private BallMaximum worstNoise,
        worstLoss;
    private double radius,
        radiusSlope,
        noise;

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
        noise = Space.System.UserNoise + (Space.System.SurfaceNoise * worstNoise.Value);
        return signal > radius * radius * Space.BeamPowers[User];
    }

    // The least (g + e) C (g + e)ᴴ over the worst noise, less 1. By Danskin's theorem the worst error is held fixed.
    protected override double Margin()
    {
        double blur = Space.Fidelity.Smoothing * Space.Fidelity.Smoothing * radius * radius;
        for (int index = 0; index < weights.Length; index++)
        {
            (weights[index], rounded[index]) = (-Values[index], Powers[index] + blur);
        }

        worstLoss = BallMaximum.Of(weights, rounded, radius);
        double inverseNoise = 1 / noise;
        for (int row = 0; row < weights.Length; row++)
        {
            double stretch = worstLoss.Stretch(weights[row]);
            Edge[row] = stretch * inverseNoise;
            Diagonal[row] = blur * stretch * Edge[row];
            for (int column = 0; column <= row; column++)
            {
                Kernel[row][column] = Kernel[column][row] = stretch * Edge[column];
            }
        }

        return (-worstLoss.Value * inverseNoise) - 1;
    }

    protected override void AddSurfaceGradient(double factor)
    {
        if (radius > 0)
        {
            double perSquare =
                (Space.Fidelity.Smoothing * Space.Fidelity.Smoothing * Vectors.Dot(Values, Edge))
                - (worstLoss.Multiplier / noise);
            Space.SideGainGradient[Side] += factor * perSquare * 2 * radius * radiusSlope;
        }

        double perNoise = -factor * Space.System.SurfaceNoise / noise;
        for (int element = 0; element < noiseGains.Length; element++)
        {
            double stretch = worstNoise.Stretch(Space.Gains[Side][element]);
            Space.GainGradient[Side][element] += perNoise * stretch * stretch * noiseGains[element];
        }
    }
}

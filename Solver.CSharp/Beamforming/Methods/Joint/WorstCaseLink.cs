namespace MfRisFunctional.Beamforming;

/// <summary>
/// The worst-case SINR. Its corners lie where the channel is orthogonal to an eigenvector, which is just where good
/// beams sit, so each |x|² gets η²ε² more.
/// </summary>
internal sealed class WorstCaseLink(Workspace space, int user, SketchLink sketch) : ExactLink(space, user, sketch)
{
    private readonly double[] noiseGains = Array.ConvertAll(space.System.FromSurface[user], entry => entry.Power());
    private readonly double[] weights = new double[space.Span.Rank],
        rounded = new double[space.Span.Rank];
    private BallMaximum worstNoise,
        worstLoss;
    private double radius,
        radiusSlope,
        noise;

    private double NoiseRadius => Space.ErrorScale * Space.System.Errors[User].FromSurface.Radius;

    /// <summary>ε with its corner at u = 0 rounded upward, and its derivative in ‖u‖².</summary>
    public static (double Radius, double Slope) RoundedRadius(Workspace space, int user)
    {
        UserErrors errors = space.System.Errors[user];
        double perGain = errors.Cascade.Radius * errors.Cascade.Radius,
            square = perGain * space.SideGains[space.System.SideOf(user)];
        double corner = 0.3 * space.Smoothing * errors.Direct.Radius,
            cascade = square > 0 ? Math.Sqrt(square + (corner * corner)) : 0;
        return (
            space.ErrorScale * (errors.Direct.Radius + cascade),
            cascade > 0 ? space.ErrorScale * perGain / (2 * cascade) : 0
        );
    }

    protected override bool IsErrorFree(double power)
    {
        (radius, radiusSlope) = RoundedRadius(Space, User);
        return (radius * radius * Space.TransmitPower)
                + (NoiseRadius * NoiseRadius * Space.System.SurfaceNoise * Space.SideGains[Side])
            < 1e-14 * power;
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
        double blur = Space.Smoothing * Space.Smoothing * radius * radius;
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
                Kernel[row, column] = Kernel[column, row] = stretch * Edge[column];
            }
        }

        return (-worstLoss.Value * inverseNoise) - 1;
    }

    protected override void AddSurfaceGradient(double factor)
    {
        if (radius > 0)
        {
            double perSquare =
                (Space.Smoothing * Space.Smoothing * Vectors.Dot(Values, Edge)) - (worstLoss.Multiplier / noise);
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

namespace MfRisFunctional.Beamforming;

/// <summary>
/// The least or the largest (g + e) C (g + e)ᴴ over a ball, over the noise, less 1. By Danskin's theorem the worst error
/// is held fixed. The corners lie where the channel is orthogonal to an eigenvector, which is just where good beams sit,
/// so each |x|² gets η²ε² more.
/// </summary>
internal sealed class BallMargin(int rank, bool isHigh) : Margin(rank, isHigh)
{
    private readonly double[] weights = new double[rank],
        rounded = new double[rank];
    private BallMaximum worst;

    /// <summary>ε.</summary>
    public double Radius { get; set; }

    /// <summary>η.</summary>
    public double Smoothing { get; set; }

    public override double Evaluate(double[] values, double[] powers, double accuracy)
    {
        double blur = Smoothing * Smoothing * Radius * Radius;
        for (int index = 0; index < weights.Length; index++)
        {
            weights[index] = -Sign * values[index];
            rounded[index] = powers[index] + blur;
        }

        worst = BallMaximum.Of(weights, rounded, Radius);
        double inverseNoise = 1 / Noise;
        for (int row = 0; row < weights.Length; row++)
        {
            double stretch = worst.Stretch(weights[row]);
            Edge[row] = stretch * inverseNoise;
            Diagonal[row] = blur * stretch * Edge[row];
            for (int column = 0; column <= row; column++)
            {
                Kernel[row][column] = Kernel[column][row] = stretch * Edge[column];
            }
        }

        // In the hard case the channel has nothing along the heaviest term, which takes the rest of the error.
        if (worst is { Offset: 0, Pole: > 0 })
        {
            Diagonal[Array.IndexOf(weights, worst.Pole)] += UnspentError() * inverseNoise;
        }

        return (-Sign * worst.Value * inverseNoise) - 1;
    }

    /// <summary>At the root.</summary>
    public override double PerNoise() => -1 / Noise;

    /// <summary>The last margin's derivative in ε², for an ε above 0.</summary>
    public double PerSquaredRadius() =>
        -Sign * ((Smoothing * Smoothing * Vectors.Dot(weights, Edge)) + (worst.Multiplier / Noise));

    private double UnspentError()
    {
        double left = Radius * Radius;
        for (int index = 0; index < weights.Length; index++)
        {
            double growth = worst.Stretch(weights[index]) - 1;
            left -= growth * growth * rounded[index];
        }

        return Math.Max(0, left);
    }
}

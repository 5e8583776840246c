namespace MfRisFunctional.Beamforming;

/// <summary>
/// How safely (g + e) C (g + e)ᴴ exceeds the noise, or how nearly it can. It depends on C's eigenvalues λ and on the
/// channel's components x along its eigenvectors. Its derivative is held in a form that stays finite where eigenvalues
/// meet: ∂margin/∂C_ij = Kernel_ij · x_i · conj(x_j) + δ_ij · Diagonal_i.
/// </summary>
/// <param name="rank">The order of C.</param>
/// <param name="isHigh">Whether the errors that matter are those that help the signal.</param>
internal abstract class Margin(int rank, bool isHigh)
{
    /// <summary>The noise power.</summary>
    public double Noise { get; set; }

    public double[][] Kernel { get; } = Jagged.Reals(rank, rank);

    /// <summary>The kernel between each eigenvector and the directions outside the beams' span.</summary>
    public double[] Edge { get; } = new double[rank];

    public double[] Diagonal { get; } = new double[rank];

    /// <summary>1 for the low end, and −1 for the high one.</summary>
    protected double Sign { get; } = isHigh ? -1 : 1;

    /// <summary>The margin, which rises with C. Fills <see cref="Kernel"/>, <see cref="Edge"/> and <see cref="Diagonal"/>.</summary>
    /// <param name="values">λ.</param>
    /// <param name="powers">|x|².</param>
    /// <param name="accuracy">The relative error allowed.</param>
    public abstract double Evaluate(double[] values, double[] powers, double accuracy);

    /// <summary>The factor by which the wanted beams' weight must grow, if a tangent in its logarithm asks for this step.</summary>
    public virtual double Growth(double step) => 1 + step;

    /// <summary>The last margin's derivative in the noise.</summary>
    public abstract double PerNoise();
}

using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace MfRisFunctional.Beamforming;

/// <summary>
/// √(−ln P) − √(−ln ρ), where P is the probability that (g + e) C (g + e)ᴴ falls below the noise under white Gaussian
/// errors. For the high end P is that of rising above it, and the sign is turned. Each derivative of ln P is an average
/// ⟨·⟩ over the contour's nodes of products of t and d = 1/(1 + t·λ·variance).
/// </summary>
/// <param name="rank">The order of C.</param>
/// <param name="isHigh">Whether the errors that matter are those that help the signal.</param>
/// <param name="outage">ρ.</param>
/// <param name="noiseTerms">How many more terms <see cref="Form"/> has, for the caller to fill with noise that is random.</param>
internal sealed class GaussianMargin(int rank, bool isHigh, double outage, int noiseTerms) : Margin(rank, isHigh)
{
    // Below this √(−ln P), P is all but 1. The margin is flat there, and the root search must bisect.
    private const double LeastDepth = 1e-2;

    private readonly double allowed = Math.Sqrt(-Math.Log(outage));
    private readonly Wide[] dampings = new Wide[rank];
    private readonly Vector512<double>[] sums = new Vector512<double>[rank * (rank + 3) / 2];

    public GaussianForm Form { get; } = new(rank + noiseTerms, 0);

    /// <summary>The variance of each entry of e.</summary>
    public double Variance { get; set; }

    /// <summary>What turns a sum over the last contour's nodes into a derivative of the margin.</summary>
    public double PerNode { get; private set; }

    public override double Evaluate(double[] values, double[] powers, double accuracy)
    {
        Form.Floor = Sign * Noise;
        for (int index = 0; index < dampings.Length; index++)
        {
            Form.Weights[index] = Sign * values[index];
            Form.Powers[index] = powers[index];
            Form.Variances[index] = Variance;
        }

        double depth = Math.Sqrt(-Form.LogProbabilityNegative(accuracy)),
            total = 0;
        Array.Fill(sums, default);
        foreach (ref readonly ContourNodes nodes in Form.Nodes)
        {
            total += Wide.Sum(nodes.Share.Real);
            Accumulate(nodes);
        }

        PerNode = depth > LeastDepth && total > 0 ? 1 / (2 * depth * total) : 0;
        for (int row = 0, slot = 0; row < dampings.Length; row++)
        {
            Edge[row] = PerNode * Wide.Sum(sums[slot++]);
            Diagonal[row] = Variance * Edge[row];
            for (int column = 0; column <= row; column++)
            {
                Kernel[row][column] = Kernel[column][row] = PerNode * Wide.Sum(sums[slot++]);
            }
        }

        return Sign * (depth - allowed);
    }

    // A faded signal makes P fall as 1/t, so long steps are better taken in the logarithm.
    public override double Growth(double step) => Math.Exp(step);

    public override double PerNoise()
    {
        Vector512<double> sum = default;
        foreach (ref readonly ContourNodes nodes in Form.Nodes)
        {
            sum += Tilted(nodes).Real;
        }

        return -PerNode * Wide.Sum(sum);
    }

    /// <summary>The last margin's derivative in <see cref="Variance"/>.</summary>
    public double PerVariance()
    {
        double[] weights = Form.Weights;
        Vector512<double> sum = default;
        foreach (ref readonly ContourNodes nodes in Form.Nodes)
        {
            Wide inner = default;
            for (int index = 0; index < dampings.Length; index++)
            {
                Wide damping = Damping(nodes, index);
                inner += damping * damping * (weights[index] * weights[index] * Form.Powers[index]);
            }

            sum += Wide.RealOfProduct(Tilted(nodes) * At(nodes), inner);
        }

        return Sign * (Vectors.Dot(Edge, weights) - (PerNode * Wide.Sum(sum)));
    }

    /// <summary>The sums over the last contour's nodes that stand for ⟨t d⟩ and ⟨t² d²⟩ of one term.</summary>
    public (double Once, double Twice) Moments(int term)
    {
        Vector512<double> once = default,
            twice = default;
        foreach (ref readonly ContourNodes nodes in Form.Nodes)
        {
            Wide damping = Damping(nodes, term),
                share = Tilted(nodes) * damping;
            once += share.Real;
            twice += Wide.RealOfProduct(share, At(nodes) * damping);
        }

        return (Wide.Sum(once), Wide.Sum(twice));
    }

    /// <summary>The last margin's derivative in one term's weight: ⟨t d (v + |μ|² d)⟩, where d² = d − t λ v d².</summary>
    public double PerWeight(int term)
    {
        (double once, double twice) = Moments(term);
        double variance = Form.Variances[term],
            power = Form.Powers[term];
        return Sign * PerNode * (((variance + power) * once) - (power * Form.Weights[term] * variance * twice));
    }

    // ⟨t dᵢ⟩ and ⟨t dᵢ dⱼ⟩.
    private void Accumulate(in ContourNodes nodes)
    {
        Wide weighted = Tilted(nodes);
        (Wide[] known, Vector512<double>[] totals) = (dampings, sums);
        for (int row = 0, slot = 0; row < known.Length; row++)
        {
            known[row] = Damping(nodes, row);
            Wide share = weighted * known[row];
            totals[slot++] += share.Real;
            for (int column = 0; column <= row; column++)
            {
                totals[slot++] += Wide.RealOfProduct(share, known[column]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Wide At(in ContourNodes nodes) => new(Vector512.Create(Form.Saddle), nodes.Height);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Wide Tilted(in ContourNodes nodes) => At(nodes) * nodes.Share;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Wide Damping(in ContourNodes nodes, int term)
    {
        double spread = Form.Weights[term] * Form.Variances[term],
            real = 1 + (Form.Saddle * spread);
        Vector512<double> imaginary = nodes.Height * -spread,
            inverse = Vector512<double>.One / (Vector512.Create(real * real) + (imaginary * imaginary));
        return new Wide(inverse * real, inverse * imaginary);
    }
}

using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace MfRisFunctional.Beamforming;

/// <summary>
/// The SINR that holds with the outage probability. The margin is √(−ln P) − √(−ln ρ). Each derivative of ln P is an
/// average ⟨·⟩ over the contour's nodes of products of t and d = 1/(1 + t·λ·variance).
/// The M terms of the amplified noise are lumped into one of the same mean and variance, so the cost does not grow with M.
/// </summary>
internal sealed class OutageSinr : ExactSinr
{
    // Below this √(−ln P), P is all but 1. The margin is flat there, and the root search must bisect.
    private const double LeastDepth = 1e-2;

    private readonly GaussianForm form;
    private readonly ErrorCovariance covariance;
    private readonly Whitening? whitening;
    private readonly int rank;
    private readonly bool isNoisy;
    private readonly double allowed,
        noiseVariance;
    private readonly Wide[] dampings;
    private readonly Vector256<double>[] sums;

    // |u_m|² (ϖ_f² + 2|f_m|²): half the derivative in |u_m|² of the noise's variance, over σ₁⁴ ϖ_f².
    private readonly double[] spreads;
    private double variance,
        perNode;

    public OutageSinr(Workspace space, int user, SurrogateSinr surrogate)
        : base(space, user, surrogate)
    {
        SystemModel system = space.System;
        (rank, allowed) = (space.Span.Rank, Math.Sqrt(-Math.Log(system.Problem.Errors.Outage)));
        (covariance, noiseVariance) = (system.Covariances[user], system.Errors[user].FromSurface.Variance);
        whitening = covariance.AlongSurface > 0 && system.Uses(Side) ? new Whitening(space, user) : null;
        (Frame, isNoisy) = (whitening?.Frame ?? Frame, system.SurfaceNoise > 0 && system.Uses(Side));
        form = new GaussianForm(rank + (isNoisy ? 1 : 0), system.UserNoise);
        (dampings, sums) = (new Wide[rank], new Vector256<double>[rank * (rank + 3) / 2]);
        spreads = new double[system.Elements];
    }

    protected override bool IsErrorFree(double power)
    {
        double coloured = whitening is null
            ? 0
            : covariance.AlongSurface * Vectors.Dot(Space.Gains[Side], Space.System.ToElementPowers);
        variance = Math.Max(
            covariance.White(Space.SideGains[Side], Space.PathGains[User]),
            ErrorCovariance.LeastWhiteShare * coloured
        );
        return ((variance + coloured) * Space.TransmitPower)
                + (noiseVariance * Space.System.SurfaceNoise * Space.SideGains[Side])
            < NegligibleShare * power;
    }

    protected override bool Prepare(double signal)
    {
        whitening?.Update(variance > 0 ? covariance.AlongSurface / variance : 0);
        Array.Fill(form.Variances, variance, 0, rank);
        if (isNoisy)
        {
            LumpNoise();
        }

        return true;
    }

    protected override double Margin()
    {
        for (int index = 0; index < rank; index++)
        {
            (form.Weights[index], form.Powers[index]) = (Values[index], Powers[index]);
        }

        double depth = Math.Sqrt(-form.LogProbabilityNegative(Space.Fidelity.Accuracy)),
            total = 0;
        Array.Fill(sums, default);
        foreach (ref readonly ContourNodes nodes in form.Nodes)
        {
            total += Wide.Sum(nodes.Share.Real);
            Accumulate(nodes);
        }

        perNode = depth > LeastDepth && total > 0 ? 1 / (2 * depth * total) : 0;
        for (int row = 0, slot = 0; row < rank; row++)
        {
            Edge[row] = perNode * Wide.Sum(sums[slot++]);
            Diagonal[row] = variance * Edge[row];
            for (int column = 0; column <= row; column++)
            {
                Kernel[row][column] = Kernel[column][row] = perNode * Wide.Sum(sums[slot++]);
            }
        }

        return depth - allowed;
    }

    protected override void AddSurfaceGradient(double factor)
    {
        double perLogRatio = whitening?.PullBack() ?? 0;
        if (!(Space.SideGains[Side] > 0))
        {
            return;
        }

        Vector256<double> sum = default;
        foreach (ref readonly ContourNodes nodes in form.Nodes)
        {
            Wide inner = default;
            for (int index = 0; index < rank; index++)
            {
                Wide damping = Damping(nodes, index);
                inner += damping * damping * (Values[index] * Values[index] * Powers[index]);
            }

            sum += Wide.RealOfProduct(Tilted(nodes) * At(nodes), inner);
        }

        double perVariance =
            (factor * (Vectors.Dot(Values, Edge) - (perNode * Wide.Sum(sum))))
            - (variance > 0 ? perLogRatio / variance : 0);
        Space.SideGainGradient[Side] += perVariance * covariance.PerSideGain;
        Space.PathGainGradient[User] += perVariance * covariance.PerPathGain;
        if (isNoisy && form.Powers[rank] > 0)
        {
            AddNoiseGradient(factor);
        }
    }

    // The noise over σ₁² has the mean S₁ and the variance ϖ_f² S₂. So has λ|x|² with x ~ CN(μ, ϖ_f²), if
    // λ(|μ|² + ϖ_f²) = S₁ and ϖ_f² λ² − 2 S₁ λ + S₂ = 0.
    private void LumpNoise()
    {
        (double[] gains, double[] powers) = (Space.Gains[Side], Space.System.FromSurfacePowers[User]);
        for (int element = 0; element < spreads.Length; element++)
        {
            spreads[element] = gains[element] * (noiseVariance + (2 * powers[element]));
        }

        double first = Space.PathGains[User] + (noiseVariance * Space.SideGains[Side]),
            second = Vectors.Dot(gains, spreads),
            root = Math.Sqrt(Math.Max(0, (first * first) - (noiseVariance * second))),
            weight = second > 0 ? second / (first + root) : 0;
        form.Weights[rank] = -Space.System.SurfaceNoise * weight;
        (form.Powers[rank], form.Variances[rank]) = (weight > 0 ? root / weight : 0, noiseVariance);
    }

    // With a = λϖ_f² and b = λ|μ|², the margin's derivatives are ⟨t d⟩ in b, and ⟨t d⟩ + b σ₁² ⟨t² d²⟩ in a.
    private void AddNoiseGradient(double factor)
    {
        Vector256<double> once = default,
            twice = default;
        foreach (ref readonly ContourNodes nodes in form.Nodes)
        {
            Wide damping = Damping(nodes, rank),
                share = Tilted(nodes) * damping;
            once += share.Real;
            twice += Wide.RealOfProduct(share, At(nodes) * damping);
        }

        double noise = Space.System.SurfaceNoise,
            scale = -factor * perNode * noise,
            perSecond = scale * noise * noiseVariance * Wide.Sum(twice) / 2,
            perFirst = (scale * Wide.Sum(once)) + (2 * perSecond * form.Weights[rank] / noise);
        Space.PathGainGradient[User] += perFirst;
        Space.SideGainGradient[Side] += perFirst * noiseVariance;
        Vectors.AddScaled(Space.GainGradient[Side], 2 * perSecond, spreads);
    }

    // ⟨t dᵢ⟩ and ⟨t dᵢ dⱼ⟩.
    private void Accumulate(in ContourNodes nodes)
    {
        Wide weighted = Tilted(nodes);
        (Wide[] known, Vector256<double>[] totals) = (dampings, sums);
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
    private Wide At(in ContourNodes nodes) => new(Vector256.Create(form.Saddle), nodes.Height);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Wide Tilted(in ContourNodes nodes) => At(nodes) * nodes.Share;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Wide Damping(in ContourNodes nodes, int term)
    {
        double spread = form.Weights[term] * form.Variances[term],
            real = 1 + (form.Saddle * spread);
        Vector256<double> imaginary = nodes.Height * -spread,
            inverse = Vector256<double>.One / (Vector256.Create(real * real) + (imaginary * imaginary));
        return new Wide(inverse * real, inverse * imaginary);
    }
}

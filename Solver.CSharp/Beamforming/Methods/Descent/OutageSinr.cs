using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace MfRisFunctional.Beamforming;

/// <summary>
/// The SINR that holds with the outage probability. The margin is √(−ln P) − √(−ln ρ). Each derivative of ln P is an
/// average ⟨·⟩ over the contour's nodes of products of t and d = 1/(1 + t·λ·variance).
/// </summary>
internal sealed class OutageSinr : ExactSinr
{
    private readonly GaussianForm form;
    private readonly UserErrors errors;
    private readonly ErrorCovariance covariance;
    private readonly Whitening? whitening;
    private readonly int rank;
    private readonly double allowed;
    private readonly Wide[] dampings;
    private readonly Vector256<double>[] sums;
    private double variance,
        perNode;

    public OutageSinr(Workspace space, int user, SurrogateSinr surrogate)
        : base(space, user, surrogate)
    {
        SystemModel system = space.System;
        (errors, rank, allowed) = (
            system.Errors[user],
            space.Span.Rank,
            Math.Sqrt(-Math.Log(system.Problem.Errors.Outage))
        );
        covariance = system.Covariances[user];
        whitening = covariance.AlongSurface > 0 && system.Uses(Side) ? new Whitening(space, user) : null;
        Frame = whitening?.Frame ?? Frame;
        form = new GaussianForm(
            rank + (system.SurfaceNoise > 0 && system.Uses(Side) ? system.Elements : 0),
            system.UserNoise
        );
        for (int term = rank; term < form.Powers.Length; term++)
        {
            (form.Powers[term], form.Variances[term]) = (
                system.FromSurface[user][term - rank].Power(),
                errors.FromSurface.Variance
            );
        }

        (dampings, sums) = (new Wide[rank], new Vector256<double>[rank * (rank + 3) / 2]);
    }

    protected override bool IsErrorFree(double power)
    {
        double coloured = whitening is null ? 0 : covariance.AlongSurface * Vectors.Dot(Space.Gains[Side], Space.System.ToElementPowers);
        variance = Math.Max(covariance.White(Space.SideGains[Side], Space.PathGains[User]), ErrorCovariance.LeastWhiteShare * coloured);
        return ((variance + coloured) * Space.TransmitPower)
                + (errors.FromSurface.Variance * Space.System.SurfaceNoise * Space.SideGains[Side])
            < 1e-14 * power;
    }

    protected override bool Prepare(double signal)
    {
        whitening?.Update(variance > 0 ? covariance.AlongSurface / variance : 0);
        Array.Fill(form.Variances, variance, 0, rank);
        for (int term = rank; term < form.Weights.Length; term++)
        {
            form.Weights[term] = -Space.System.SurfaceNoise * Space.Gains[Side][term - rank];
        }

        return true;
    }

    protected override double Margin()
    {
        Values.CopyTo(form.Weights, 0);
        Powers.CopyTo(form.Powers, 0);
        double depth = Math.Sqrt(-form.LogProbabilityNegative(1e-7)),
            total = 0;
        Array.Clear(sums);
        foreach (ContourNodes nodes in form.Nodes)
        {
            total += Wide.Sum(nodes.Share.Real);
            Accumulate(nodes);
        }

        // Where P is all but 1 the margin is flat, and the root search must bisect.
        perNode = depth > 1e-2 && total > 0 ? 1 / (2 * depth * total) : 0;
        for (int row = 0, slot = 0; row < rank; row++)
        {
            Edge[row] = perNode * Wide.Sum(sums[slot++]);
            Diagonal[row] = variance * Edge[row];
            for (int column = 0; column <= row; column++)
            {
                Kernel[row, column] = Kernel[column, row] = perNode * Wide.Sum(sums[slot++]);
            }
        }

        return depth - allowed;
    }

    protected override void AddSurfaceGradient(double factor)
    {
        double perVariance = Vectors.Dot(Values, Edge);
        for (int index = 0; index < rank; index++)
        {
            Vector256<double> sum = Vector256<double>.Zero;
            foreach (ContourNodes nodes in form.Nodes)
            {
                Wide damping = Damping(nodes, index);
                sum += Wide.RealOfProduct(Tilted(nodes) * damping, At(nodes) * damping);
            }

            perVariance -= perNode * Values[index] * Values[index] * Powers[index] * Wide.Sum(sum);
        }

        perVariance = (factor * perVariance) - (whitening?.PullBack() is { } perLogRatio && variance > 0 ? perLogRatio / variance : 0);
        Space.SideGainGradient[Side] += perVariance * covariance.PerSideGain;
        Space.PathGainGradient[User] += perVariance * covariance.PerPathGain;
        for (int term = rank; term < form.Weights.Length; term++)
        {
            Vector256<double> sum = Vector256<double>.Zero;
            foreach (ContourNodes nodes in form.Nodes)
            {
                Wide damping = Damping(nodes, term),
                    share = Tilted(nodes) * damping;
                sum += (Wide.RealOfProduct(share, damping) * form.Powers[term]) + (share.Real * form.Variances[term]);
            }

            Space.GainGradient[Side][term - rank] -= factor * perNode * Space.System.SurfaceNoise * Wide.Sum(sum);
        }
    }

    // ⟨t dᵢ⟩ and ⟨t dᵢ dⱼ⟩.
    private void Accumulate(ContourNodes nodes)
    {
        Wide weighted = Tilted(nodes);
        for (int row = 0, slot = 0; row < rank; row++)
        {
            dampings[row] = Damping(nodes, row);
            Wide share = weighted * dampings[row];
            sums[slot++] += share.Real;
            for (int column = 0; column <= row; column++)
            {
                sums[slot++] += Wide.RealOfProduct(share, dampings[column]);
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

using System.Runtime.InteropServices;

namespace MfRisFunctional.Beamforming;

/// <summary>
/// Unconstrained, well-scaled coordinates for the beams near a base point. Good beams null the other users, so in raw
/// coordinates the objective is a narrow curved valley. Three maps straighten it:
/// each beam moves less along the other users' channels; the beams follow the channels as the surface changes them,
/// so that nulls stay nulls; and the amplitude is √budget · sin θ, so that the budget always holds.
/// </summary>
internal sealed class BeamChart
{
    private readonly Workspace space;
    private readonly int users,
        antennas;
    private readonly GramSolver gram;
    private readonly double[] channelScales;
    private readonly double[][] shrinks;
    private readonly Complex[][][] stiffDirections;

    // With G the scaled channels: V = base + step, X = (I + G Gᴴ)⁻¹ (G₀ − G) V, and the beams are along V + Gᴴ X.
    private readonly Complex[][] baseBeams,
        baseChannels,
        channels,
        drift,
        stepped,
        corrections,
        followed;
    private readonly Complex[] pulled,
        scratch;
    private double stepScale,
        baseAngle,
        angleScale,
        angle,
        norm;

    public BeamChart(Workspace space)
    {
        (this.space, users, antennas) = (space, space.System.Users, space.System.Antennas);
        Complex[][] Matrix() => Jagged.Zeros(users, antennas);
        (baseBeams, baseChannels, channels, drift, stepped, followed) = (
            Matrix(),
            Matrix(),
            Matrix(),
            Matrix(),
            Matrix(),
            Matrix()
        );
        (gram, channelScales, corrections, pulled, scratch) = (
            new GramSolver(users),
            new double[users],
            Jagged.Zeros(users, users),
            new Complex[users],
            new Complex[antennas]
        );
        shrinks = [.. Enumerable.Range(0, users).Select(_ => new double[space.Span.Rank])];
        stiffDirections = [.. Enumerable.Range(0, users).Select(_ => Jagged.Zeros(space.Span.Rank, antennas))];
    }

    public int Size => (2 * users * antennas) + 1;

    /// <summary>Centres the chart on the workspace's point.</summary>
    /// <param name="importances">The objective's slope in each user's ln SINR.</param>
    /// <param name="disturbances">Each user's interference and noise.</param>
    public void Centre(double[] importances, double[] disturbances)
    {
        double curvature = Vectors.Sum(importances) / space.TransmitPower;
        stepScale = 1 / Math.Sqrt(curvature);
        baseAngle = SurfaceChart.Angle(space.TransmitPower / space.System.TransmitBudget);
        angleScale = baseAngle / Math.Sqrt(Vectors.Sum(importances));
        Jagged.CopyTo(space.Point.Beams, baseBeams);
        Jagged.CopyTo(space.Channels, baseChannels);
        for (int user = 0; user < users; user++)
        {
            channelScales[user] = Math.Sqrt(importances[user] / disturbances[user] / curvature);
            Vectors.Scale(baseChannels[user], channelScales[user]);
        }

        FindStiffDirections();
    }

    /// <summary>Sets the workspace's beams. Its channels must be up to date.</summary>
    public void Apply(ReadOnlySpan<double> coordinates)
    {
        for (int user = 0; user < users; user++)
        {
            for (int antenna = 0; antenna < antennas; antenna++)
            {
                channels[user][antenna] = channelScales[user] * space.Channels[user][antenna];
                drift[user][antenna] = baseChannels[user][antenna] - channels[user][antenna];
            }
        }

        gram.Factor(channels);
        ReadOnlySpan<Complex> steps = MemoryMarshal.Cast<double, Complex>(coordinates[1..]);
        for (int beam = 0; beam < users; beam++)
        {
            baseBeams[beam].CopyTo(stepped[beam], 0);
            AddShrunk(stepped[beam], beam, steps.Slice(beam * antennas, antennas));
            stepped[beam].CopyTo(followed[beam], 0);
            SolveAgainst(corrections[beam], drift, stepped[beam]);
            AddAdjoint(followed[beam], 1, channels, corrections[beam]);
        }

        (angle, norm) = (baseAngle + (angleScale * coordinates[0]), Math.Sqrt(Jagged.Power(followed)));
        Jagged.CopyTo(followed, space.Point.Beams);
        Jagged.Scale(space.Point.Beams, Math.Sqrt(space.System.TransmitBudget) * Math.Sin(angle) / norm);
        space.BeamsChanged();
    }

    /// <summary>Turns the gradient in the beams into one in the coordinates, and adds to the one in the channels.</summary>
    public void PullBack(Span<double> gradient)
    {
        double radial = 0,
            amplitude = Math.Sqrt(space.System.TransmitBudget);
        for (int beam = 0; beam < users; beam++)
        {
            radial += Vectors.Inner(followed[beam], space.Gradient.Beams[beam]).Real / norm;
        }

        gradient.Clear();
        gradient[0] = radial * amplitude * Math.Cos(angle) * angleScale;
        Span<Complex> steps = MemoryMarshal.Cast<double, Complex>(gradient[1..]);
        for (int beam = 0; beam < users; beam++)
        {
            Complex[] slope = space.Gradient.Beams[beam];
            Vectors.AddScaled(slope, -radial / norm, followed[beam]);
            Vectors.Scale(slope, amplitude * Math.Sin(angle) / norm);
            SolveAgainst(pulled, channels, slope);
            slope.CopyTo(scratch, 0);
            AddAdjoint(scratch, -1, channels, pulled);
            for (int user = 0; user < users; user++)
            {
                Vectors.AddConjugate(
                    space.ChannelGradient[user],
                    channelScales[user] * corrections[beam][user],
                    scratch
                );
                Vectors.AddConjugate(space.ChannelGradient[user], -channelScales[user] * pulled[user], followed[beam]);
            }

            AddAdjoint(slope, 1, drift, pulled);
            AddShrunk(steps.Slice(beam * antennas, antennas), beam, slope);
        }
    }

    private static void AddAdjoint(Complex[] target, double sign, Complex[][] rows, Complex[] factors)
    {
        for (int row = 0; row < rows.Length; row++)
        {
            Vectors.AddConjugate(target, sign * factors[row], rows[row]);
        }
    }

    private void SolveAgainst(Complex[] result, Complex[][] rows, Complex[] vector)
    {
        for (int row = 0; row < users; row++)
        {
            result[row] = Vectors.Dot(rows[row], vector);
        }

        gram.Solve(result);
    }

    // target += (I + Σ_{j≠k} g_jᴴ g_j)^(−1/2) · step, which is its own adjoint.
    private void AddShrunk(Span<Complex> target, int beam, ReadOnlySpan<Complex> step)
    {
        Vectors.AddScaled(target, stepScale, step);
        for (int index = 0; index < shrinks[beam].Length; index++)
        {
            Complex[] direction = stiffDirections[beam][index];
            Vectors.AddScaled(target, stepScale * shrinks[beam][index] * Vectors.Inner(direction, step), direction);
        }
    }

    private void FindStiffDirections()
    {
        BeamSpan span = BeamSpan.Of(
            Jagged.Create(users, antennas, (user, antenna) => baseChannels[user][antenna].Conjugate())
        );
        var spectrum = new TrackedSpectrum(span.Rank, users);
        double[] others = new double[users];
        for (int beam = 0; beam < users; beam++)
        {
            Array.Fill(others, 1);
            others[beam] = 0;
            spectrum.Update(span.Coordinates, others);
            for (int index = 0; index < span.Rank; index++)
            {
                shrinks[beam][index] = (1 / Math.Sqrt(1 + Math.Max(0, spectrum.Values[index]))) - 1;
                Vectors.Combine(stiffDirections[beam][index], spectrum.Directions[index], span.Basis);
            }
        }
    }
}

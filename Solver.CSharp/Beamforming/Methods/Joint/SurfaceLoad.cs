namespace MfRisFunctional.Beamforming;

/// <summary>P_RIS as a differentiable function of the workspace's point. The worst ΔG is held fixed in the gradient.</summary>
internal sealed class SurfaceLoad
{
    private readonly Workspace space;
    private readonly SystemModel system;
    private readonly double variance,
        radius;
    private readonly TrackedSpectrum spectrum;
    private readonly double[] gains,
        loads,
        ones,
        weights,
        powers;
    private readonly Complex[][] incident,
        directions,
        along,
        fromAntenna;

    public SurfaceLoad(Workspace space, UncertaintyModel uncertainty)
    {
        (this.space, system) = (space, space.System);
        variance = uncertainty == UncertaintyModel.Statistical ? system.BaseToSurfaceError.Variance : 0;
        radius = uncertainty == UncertaintyModel.Bounded ? system.BaseToSurfaceError.Radius : 0;
        (int elements, int rank) = (system.Elements, space.Span.Rank);
        spectrum = new TrackedSpectrum(rank, system.Users);
        (gains, loads, weights, powers) = (
            new double[elements],
            new double[elements],
            new double[rank * elements],
            new double[rank * elements]
        );
        ones = [.. Enumerable.Repeat(1.0, system.Users)];
        (incident, directions, along) = (
            Jagged.Zeros(system.Users, elements),
            Jagged.Zeros(rank, system.Antennas),
            Jagged.Zeros(rank, elements)
        );
        fromAntenna = Jagged.Copy(system.FromAntenna);
    }

    private bool IsOff => !system.Amplifies || space.SideGains[0] + space.SideGains[1] == 0;

    /// <param name="exact">Whether to seek the worst ΔG, for which the span must be up to date.</param>
    public double Evaluate(bool exact)
    {
        if (IsOff)
        {
            return 0;
        }

        space.Gains[0].CopyTo(gains, 0);
        Vectors.AddScaled(gains, 1, space.Gains[1]);
        if (radius > 0)
        {
            Jagged.CopyTo(system.FromAntenna, fromAntenna);
            if (exact)
            {
                AddWorstError();
            }
        }

        Array.Fill(loads, system.SurfaceNoise + (variance * space.TransmitPower));
        for (int user = 0; user < incident.Length; user++)
        {
            Complex[] signal = incident[user];
            Vectors.Combine(signal, space.Point.Beams[user], fromAntenna);
            for (int element = 0; element < signal.Length; element++)
            {
                loads[element] += signal[element].Power();
                signal[element] *= gains[element];
            }
        }

        return Vectors.Dot(gains, loads);
    }

    public void AddGradient(double factor)
    {
        if (IsOff)
        {
            return;
        }

        Vectors.AddScaled(space.GainGradient[0], factor, loads);
        Vectors.AddScaled(space.GainGradient[1], factor, loads);
        for (int user = 0; user < incident.Length; user++)
        {
            space.BeamPowerGradient[user] += factor * variance * (space.SideGains[0] + space.SideGains[1]);
            for (int antenna = 0; antenna < fromAntenna.Length; antenna++)
            {
                space.Gradient.Beams[user][antenna] += 2 * factor * Vectors.Inner(fromAntenna[antenna], incident[user]);
            }
        }
    }

    public void Reset() => spectrum.Reset();

    private void AddWorstError()
    {
        spectrum.Update(space.Span.Coordinates, ones);
        for (int index = 0, term = 0; index < along.Length; index++)
        {
            Vectors.Combine(directions[index], spectrum.Directions[index], space.Span.Basis);
            Vectors.Combine(along[index], directions[index], system.FromAntenna);
            for (int element = 0; element < gains.Length; element++, term++)
            {
                (weights[term], powers[term]) = (
                    gains[element] * Math.Max(0, spectrum.Values[index]),
                    along[index][element].Power()
                );
            }
        }

        BallMaximum worst = BallMaximum.Of(weights, powers, radius);
        for (int index = 0, term = 0; index < along.Length; index++)
        {
            for (int element = 0; element < gains.Length; element++, term++)
            {
                along[index][element] *= worst.Stretch(weights[term]) - 1;
            }

            for (int antenna = 0; antenna < fromAntenna.Length; antenna++)
            {
                Vectors.AddScaled(fromAntenna[antenna], directions[index][antenna].Conjugate(), along[index]);
            }
        }
    }
}

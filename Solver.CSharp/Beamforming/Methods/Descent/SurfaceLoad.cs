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
    private readonly Complex[][] directions,
        along,
        passed,
        pulled,
        components;
    private bool isWorstCase;

    public SurfaceLoad(Workspace space, ErrorEffect errors)
    {
        (this.space, system, variance, radius) = (space, space.System, errors.IncidentVariance, errors.IncidentRadius);
        (int elements, int rank) = (system.Elements, space.Span.Rank);
        (gains, loads, ones) = (new double[elements], new double[elements], [.. Enumerable.Repeat(1.0, system.Users)]);
        (spectrum, components) = (new TrackedSpectrum(rank, system.Users), Jagged.Zeros(system.Users, rank));
        (weights, powers, along) = (
            new double[rank * elements],
            new double[rank * elements],
            Jagged.Zeros(rank, elements)
        );
        (directions, pulled) = (Jagged.Zeros(rank, system.Antennas), Jagged.Zeros(rank, system.Antennas));
        passed = Jagged.Zeros(rank, elements);
    }

    private bool IsOff => !system.Surface.Amplifies || !space.IsOn;

    /// <param name="exact">Whether to seek the worst ΔG, for which the span must be up to date.</param>
    public double Evaluate(bool exact)
    {
        if (IsOff)
        {
            return 0;
        }

        space.Gains[0].CopyTo(gains, 0);
        Vectors.AddScaled(gains, 1, space.Gains[1]);
        Array.Fill(loads, system.SurfaceNoise + (variance * space.TransmitPower));
        isWorstCase = exact && radius > 0;
        if (isWorstCase)
        {
            AddWorstLoads();
        }
        else
        {
            foreach (double[] incident in space.IncidentPowers)
            {
                Vectors.AddScaled(loads, 1, incident);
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
        for (int beam = 0; beam < system.Users; beam++)
        {
            space.BeamPowerGradient[beam] += factor * variance * (space.SideGains[0] + space.SideGains[1]);
            Vectors.AddScaled(space.IncidentPowerGradient[beam], isWorstCase ? 0 : factor, gains);
        }

        if (isWorstCase)
        {
            AddWorstBeamGradient(factor);
        }
    }

    public void Reset() => spectrum.Reset();

    // In the eigenvectors of W Wᴴ the power is a diagonal quadratic in G, and the worst error stretches each term.
    private void AddWorstLoads()
    {
        spectrum.Update(space.Span.Coordinates, ones, space.Fidelity.Accuracy);
        Matrices.Multiply(directions, spectrum.Directions, space.Span.Basis);
        Matrices.Multiply(along, directions, system.FromAntenna);
        for (int index = 0; index < along.Length; index++)
        {
            Vectors.Powers(powers.AsSpan(index * gains.Length, gains.Length), along[index]);
            Span<double> own = weights.AsSpan(index * gains.Length, gains.Length);
            own.Clear();
            Vectors.AddScaled(own, Math.Max(0, spectrum.Values[index]), gains);
        }

        BallMaximum worst = BallMaximum.Of(weights, powers, radius);
        for (int index = 0, term = 0; index < along.Length; index++)
        {
            for (int element = 0; element < gains.Length; element++, term++)
            {
                double stretch = worst.Stretch(weights[term]);
                along[index][element] *= stretch;
                loads[element] += Math.Max(0, spectrum.Values[index]) * stretch * stretch * powers[term];
            }
        }
    }

    // The gradient in w is 2 Σ β_m (G_m + ΔG_m)ᴴ (G_m + ΔG_m) w, where ΔG lies in the span of the beams.
    private void AddWorstBeamGradient(double factor)
    {
        for (int index = 0; index < along.Length; index++)
        {
            Vectors.Multiply(passed[index], gains, along[index]);
        }

        Matrices.Multiply(pulled, passed, system.ToElement, Conjugated.Right);
        for (int index = 0; index < along.Length; index++)
        {
            for (int other = 0; other < along.Length; other++)
            {
                Complex nominal = Vectors.Inner(directions[other], pulled[index]);
                Vectors.AddScaled(
                    pulled[index],
                    Vectors.Inner(along[other], passed[index]) - nominal,
                    directions[other]
                );
            }
        }

        Matrices.Transpose(components, spectrum.Components);
        Matrices.AddProduct(space.Gradient.Beams, components, pulled, factor: 2 * factor);
    }
}

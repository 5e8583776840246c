namespace MfRisFunctional.Beamforming;

/// <summary>P_RIS as a differentiable function of the workspace's point. The worst ΔG is held fixed in the gradient.</summary>
internal sealed class SurfaceLoad
{
    private readonly Workspace space;
    private readonly SystemModel system;
    private readonly double variance,
        radius;
    private readonly double[] gains,
        loads,
        stretches,
        weights,
        powers;
    private readonly Complex[][] along,
        passed,
        pulled,
        components;
    private bool isWorstCase;

    public SurfaceLoad(Workspace space, ErrorEffect errors)
    {
        (this.space, system, variance, radius) = (space, space.System, errors.IncidentVariance, errors.IncidentRadius);
        (int elements, int rank) = (system.Elements, space.Span.Rank);
        (gains, loads, stretches) = (new double[elements], new double[elements], new double[elements]);
        (weights, powers) = (new double[rank * elements], new double[rank * elements]);
        (along, passed) = (Jagged.Zeros(rank, elements), Jagged.Zeros(rank, elements));
        (pulled, components) = (Jagged.Zeros(rank, system.Antennas), Jagged.Zeros(system.Users, rank));
    }

    private bool IsOff => !system.Surface.Amplifies || !space.IsOn;

    /// <param name="exact">Whether to seek the worst ΔG, for which the axes must be up to date.</param>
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

    // In the eigenvectors of W Wᴴ the power is a diagonal quadratic in G, and the worst error stretches each term.
    private void AddWorstLoads()
    {
        BeamAxes axes = space.Axes;
        Span<double> Row(double[] terms, int index) => terms.AsSpan(index * gains.Length, gains.Length);
        Matrices.Multiply(along, axes.Directions, system.FromAntenna);
        Array.Fill(weights, 0);
        for (int index = 0; index < along.Length; index++)
        {
            Vectors.Powers(Row(powers, index), along[index]);
            Vectors.AddScaled(Row(weights, index), Math.Max(0, -axes.NegatedPowers[index]), gains);
        }

        BallMaximum worst = BallMaximum.Of(weights, powers, radius);
        for (int index = 0; index < along.Length; index++)
        {
            worst.Stretches(stretches, Row(weights, index));
            Vectors.Multiply(along[index], stretches, along[index]);
            Vectors.Powers(stretches, along[index]);
            Vectors.AddScaled(loads, Math.Max(0, -axes.NegatedPowers[index]), stretches);
        }
    }

    // The gradient in w is 2 Σ β_m (G_m + ΔG_m)ᴴ (G_m + ΔG_m) w, where ΔG lies in the span of the beams.
    private void AddWorstBeamGradient(double factor)
    {
        Complex[][] directions = space.Axes.Directions;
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

        Matrices.Transpose(components, space.Axes.Components);
        Matrices.AddProduct(space.Gradient.Beams, components, pulled, factor: 2 * factor);
    }
}

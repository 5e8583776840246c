namespace MfRisFunctional.Beamforming;

/// <summary>
/// The point under evaluation, what follows from it, and the gradients collected on the way back. The gradient in a
/// complex z is ∂/∂Re z + i ∂/∂Im z. Matrices have a row for each user or beam.
/// </summary>
internal sealed class Workspace(SystemModel system, bool tracksIncident)
{
    private readonly Complex[][] paths = Jagged.Zeros(system.Users, system.Elements),
        beamColumns = Jagged.Zeros(system.Antennas, system.Users),
        transposed = Jagged.Zeros(system.Users, system.Users);

    public SystemModel System => system;

    public Point Point { get; } = Point.Zero(system);

    public Point Gradient { get; } = Point.Zero(system);

    /// <summary>g.</summary>
    public Complex[][] Channels { get; } = Jagged.Zeros(system.Users, system.Antennas);

    public Complex[][] ChannelGradient { get; } = Jagged.Zeros(system.Users, system.Antennas);

    /// <summary>g_k w_j, in row k.</summary>
    public Complex[][] Received { get; } = Jagged.Zeros(system.Users, system.Users);

    public Complex[][] ReceivedGradient { get; } = Jagged.Zeros(system.Users, system.Users);

    /// <summary>G w: each beam's signal at each element. It is kept only where amplification or the errors need it.</summary>
    public Complex[][] Incident { get; } = Jagged.Zeros(system.Users, system.Elements);

    /// <summary>|G_m w|².</summary>
    public double[][] IncidentPowers { get; } = Jagged.Reals(system.Users, system.Elements);

    public double[][] IncidentPowerGradient { get; } = Jagged.Reals(system.Users, system.Elements);

    /// <summary>|u_m|² for each side.</summary>
    public double[][] Gains { get; } = Jagged.Reals(2, system.Elements);

    public double[][] GainGradient { get; } = Jagged.Reals(2, system.Elements);

    /// <summary>‖u‖² for each side.</summary>
    public double[] SideGains { get; } = new double[2];

    public double[] SideGainGradient { get; } = new double[2];

    /// <summary>‖f ∘ u‖².</summary>
    public double[] PathGains { get; } = new double[system.Users];

    public double[] PathGainGradient { get; } = new double[system.Users];

    /// <summary>‖w‖².</summary>
    public double[] BeamPowers { get; } = new double[system.Users];

    public double[] BeamPowerGradient { get; } = new double[system.Users];

    public double TransmitPower { get; private set; }

    /// <summary>Wᵀ, for products.</summary>
    public Complex[][] BeamColumns => beamColumns;

    public BeamSpan Span { get; } = new(system.Antennas, system.Users);

    public BeamAxes Axes => field ??= new BeamAxes(Span);

    public Fidelity Fidelity { get; set; }

    public bool IsOn => SideGains[0] + SideGains[1] > 0;

    public void Load(Point point)
    {
        Jagged.CopyTo(point.Beams, Point.Beams);
        Jagged.CopyTo(point.Surface, Point.Surface);
        SurfaceChanged();
        BeamsChanged();
    }

    public void SurfaceChanged()
    {
        for (int side = 0; side < 2; side++)
        {
            SideGains[side] = Vectors.Power(Point.Surface[side]);
            Vectors.Powers(Gains[side], Point.Surface[side]);
        }

        Jagged.CopyTo(system.Direct, Channels);
        if (!IsOn)
        {
            Array.Clear(PathGains);
            return;
        }

        for (int user = 0; user < paths.Length; user++)
        {
            int side = system.SideOf(user);
            Vectors.Multiply(paths[user], Point.Surface[side], system.FromSurface[user]);
            PathGains[user] = Vectors.Dot(Gains[side], system.FromSurfacePowers[user]);
        }

        Matrices.AddProduct(Channels, paths, system.ToElement);
    }

    /// <summary>Changes one element, at a cost that does not grow with the surface.</summary>
    public void SetElement(int element, ElementState state)
    {
        ElementState before = ElementState.Of(Point.Surface, element);
        state.WriteTo(Point.Surface, element);
        for (int user = 0; user < paths.Length; user++)
        {
            int side = system.SideOf(user);
            Complex path = (state[side] - before[side]) * system.FromSurface[user][element];
            Vectors.AddScaled(Channels[user], path, system.ToElement[element]);
            PathGains[user] += (state[side].Power() - Gains[side][element]) * system.FromSurfacePowers[user][element];
        }

        for (int side = 0; side < 2; side++)
        {
            SideGains[side] = Math.Max(0, SideGains[side] + state[side].Power() - Gains[side][element]);
            Gains[side][element] = state[side].Power();
        }
    }

    /// <param name="keepsIncident">Leaves what reaches the surface as it was, for a quick estimate.</param>
    public void BeamsChanged(bool keepsIncident = false)
    {
        for (int user = 0; user < BeamPowers.Length; user++)
        {
            BeamPowers[user] = Vectors.Power(Point.Beams[user]);
        }

        TransmitPower = Vectors.Sum(BeamPowers);
        Matrices.Transpose(beamColumns, Point.Beams);
        Matrices.Multiply(Received, Channels, beamColumns);
        if (tracksIncident && IsOn && !keepsIncident)
        {
            Matrices.Multiply(Incident, Point.Beams, system.FromAntenna);
            for (int beam = 0; beam < Incident.Length; beam++)
            {
                Vectors.Powers(IncidentPowers[beam], Incident[beam]);
            }
        }
    }

    public void ClearGradients()
    {
        Jagged.Clear(Gradient.Beams);
        Jagged.Clear(ChannelGradient);
        Jagged.Clear(ReceivedGradient);
        Jagged.Clear(GainGradient);
        SideGainGradient[0] = SideGainGradient[1] = 0;
        for (int user = 0; user < paths.Length; user++)
        {
            PathGainGradient[user] = BeamPowerGradient[user] = 0;
        }

        if (tracksIncident && IsOn)
        {
            Jagged.Clear(IncidentPowerGradient);
        }
    }

    /// <summary>Completes the gradient in the beams, and adds to the one in the channels.</summary>
    public void CollectBeamGradient()
    {
        Matrices.Transpose(transposed, ReceivedGradient);
        Matrices.AddProduct(Gradient.Beams, transposed, Channels, Conjugated.Right);
        Matrices.AddProduct(ChannelGradient, ReceivedGradient, Point.Beams, Conjugated.Right);
        for (int user = 0; user < paths.Length; user++)
        {
            Vectors.AddScaled(Gradient.Beams[user], 2 * BeamPowerGradient[user], Point.Beams[user]);
        }

        if (tracksIncident && IsOn)
        {
            for (int beam = 0; beam < paths.Length; beam++)
            {
                Vectors.Multiply(paths[beam], IncidentPowerGradient[beam], Incident[beam]);
            }

            Matrices.AddProduct(Gradient.Beams, paths, system.ToElement, Conjugated.Right, 2);
        }
    }

    /// <summary>Completes the gradient in the coefficients.</summary>
    public void CollectSurfaceGradient()
    {
        for (int user = 0; user < paths.Length; user++)
        {
            Vectors.AddScaled(
                GainGradient[system.SideOf(user)],
                PathGainGradient[user],
                system.FromSurfacePowers[user]
            );
        }

        for (int side = 0; side < 2; side++)
        {
            Vectors.Multiply(Gradient.Surface[side], GainGradient[side], Point.Surface[side]);
            Vectors.AddScaled(Gradient.Surface[side], SideGainGradient[side], Point.Surface[side]);
            Vectors.Scale(Gradient.Surface[side], 2);
        }

        Matrices.Multiply(paths, ChannelGradient, system.FromAntenna, Conjugated.Right);
        for (int user = 0; user < paths.Length; user++)
        {
            Vectors.AddConjugateProducts(Gradient.Surface[system.SideOf(user)], paths[user], system.FromSurface[user]);
        }
    }
}

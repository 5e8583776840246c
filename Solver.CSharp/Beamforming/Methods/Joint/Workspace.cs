namespace MfRisFunctional.Beamforming;

/// <summary>
/// The point under evaluation, what follows from it, and the gradients collected on the way back. The gradient in a
/// complex z is ∂/∂Re z + i ∂/∂Im z.
/// </summary>
internal sealed class Workspace(SystemModel system)
{
    private readonly Complex[] scratch = new Complex[system.Elements];

    public SystemModel System => system;

    public Point Point { get; } = Point.Zero(system);

    public Point Gradient { get; } = Point.Zero(system);

    /// <summary>g for each user.</summary>
    public Complex[][] Channels { get; } = Jagged.Zeros(system.Users, system.Antennas);

    public Complex[][] ChannelGradient { get; } = Jagged.Zeros(system.Users, system.Antennas);

    /// <summary>|u_m|² for each side.</summary>
    public double[][] Gains { get; } = [new double[system.Elements], new double[system.Elements]];

    public double[][] GainGradient { get; } = [new double[system.Elements], new double[system.Elements]];

    /// <summary>‖u‖² for each side.</summary>
    public double[] SideGains { get; } = new double[2];

    public double[] SideGainGradient { get; } = new double[2];

    /// <summary>‖w‖² for each user.</summary>
    public double[] BeamPowers { get; } = new double[system.Users];

    public double[] BeamPowerGradient { get; } = new double[system.Users];

    /// <summary>The columns of Wᴴ W.</summary>
    public Complex[][] BeamGram { get; } = Jagged.Zeros(system.Users, system.Users);

    /// <summary>The columns of a matrix B, where W B is a part of the gradient in the beams.</summary>
    public Complex[][] BeamMixGradient { get; } = Jagged.Zeros(system.Users, system.Users);

    public double TransmitPower { get; private set; }

    public BeamSpan Span { get; } = new(system.Antennas, system.Users);

    /// <summary>The share of the bounded errors' radius in force. It is below 1 while a start is being revived.</summary>
    public double ErrorScale { get; set; } = 1;

    /// <summary>η: the width over which the worst case's corners are rounded, as a share of the radius.</summary>
    public double Smoothing { get; set; }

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
            for (int element = 0; element < scratch.Length; element++)
            {
                Gains[side][element] = Point.Surface[side][element].Power();
            }
        }

        for (int user = 0; user < system.Users; user++)
        {
            system.Direct[user].CopyTo(Channels[user], 0);
            if (SideGains[system.SideOf(user)] > 0)
            {
                AddCascade(Channels[user], Point.Surface[system.SideOf(user)], system.FromSurface[user]);
            }
        }
    }

    public void BeamsChanged()
    {
        for (int user = 0; user < system.Users; user++)
        {
            for (int other = 0; other <= user; other++)
            {
                BeamGram[user][other] = Vectors.Inner(Point.Beams[other], Point.Beams[user]);
                BeamGram[other][user] = BeamGram[user][other].Conjugate();
            }

            BeamPowers[user] = BeamGram[user][user].Real;
        }

        TransmitPower = Vectors.Sum(BeamPowers);
    }

    public void ClearGradients()
    {
        Jagged.Clear(Gradient.Beams);
        Jagged.Clear(Gradient.Surface);
        Jagged.Clear(ChannelGradient);
        Array.Clear(GainGradient[0]);
        Array.Clear(GainGradient[1]);
        Array.Clear(SideGainGradient);
        Array.Clear(BeamPowerGradient);
        Jagged.Clear(BeamMixGradient);
    }

    /// <summary>Completes the gradient in the beams.</summary>
    public void CollectBeamGradient()
    {
        for (int user = 0; user < system.Users; user++)
        {
            BeamMixGradient[user][user] += 2 * BeamPowerGradient[user];
            for (int other = 0; other < system.Users; other++)
            {
                Vectors.AddScaled(Gradient.Beams[user], BeamMixGradient[user][other], Point.Beams[other]);
            }
        }
    }

    /// <summary>Completes the gradient in the coefficients. A side that is off stays off, and gets none.</summary>
    public void CollectSurfaceGradient()
    {
        for (int user = 0; user < system.Users; user++)
        {
            if (SideGains[system.SideOf(user)] > 0)
            {
                PullBackCascade(Gradient.Surface[system.SideOf(user)], ChannelGradient[user], system.FromSurface[user]);
            }
        }

        for (int side = 0; side < system.Sides; side++)
        {
            for (int element = 0; element < scratch.Length; element++)
            {
                Gradient.Surface[side][element] +=
                    2 * (GainGradient[side][element] + SideGainGradient[side]) * Point.Surface[side][element];
            }
        }
    }

    private void AddCascade(Complex[] channel, Complex[] coefficients, Complex[] fromSurface)
    {
        for (int element = 0; element < scratch.Length; element++)
        {
            scratch[element] = coefficients[element] * fromSurface[element];
        }

        for (int antenna = 0; antenna < channel.Length; antenna++)
        {
            channel[antenna] += Vectors.Dot(scratch, system.FromAntenna[antenna]);
        }
    }

    private void PullBackCascade(Complex[] gradient, Complex[] channelGradient, Complex[] fromSurface)
    {
        Array.Clear(scratch);
        for (int antenna = 0; antenna < channelGradient.Length; antenna++)
        {
            Vectors.AddConjugate(scratch, channelGradient[antenna], system.FromAntenna[antenna]);
        }

        for (int element = 0; element < scratch.Length; element++)
        {
            gradient[element] += scratch[element] * fromSurface[element].Conjugate();
        }
    }
}

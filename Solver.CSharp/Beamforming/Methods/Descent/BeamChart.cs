namespace MfRisFunctional.Beamforming;

/// <summary>
/// Unconstrained, well-scaled coordinates for the beams near a base point. Good beams null the other users, so in raw
/// coordinates the objective is a narrow curved valley. Here the beams follow the channels as the surface changes them,
/// so that nulls stay nulls, and the amplitude is √budget · sin θ, so that the budget always holds.
/// <para>
/// With C the scaled channels, a subclass gives trial beams V and the residual R by which C V misses what the users
/// should receive. The beams are then along V + Cᴴ (I + C Cᴴ)⁻¹ R. All matrices hold a beam or a user in each row.
/// </para>
/// </summary>
internal abstract class BeamChart
{
    private readonly Complex[][] channelColumns,
        inverse,
        corrections,
        followed,
        pulled,
        transposed,
        across,
        channelSlopes;
    private double baseAngle,
        angleScale,
        angle,
        norm;

    protected BeamChart(Workspace space)
    {
        (int users, int antennas) = (space.System.Users, space.System.Antennas);
        Complex[][] Square() => Jagged.Zeros(users, users);
        Complex[][] Wide() => Jagged.Zeros(users, antennas);
        (Space, ChannelScales, channelColumns) = (space, new double[users], Jagged.Zeros(antennas, users));
        (inverse, corrections, pulled, transposed, Residual) = (Square(), Square(), Square(), Square(), Square());
        (Channels, followed, across, channelSlopes) = (Wide(), Wide(), Wide(), Wide());
    }

    public abstract int Size { get; }

    protected Workspace Space { get; }

    protected double[] ChannelScales { get; }

    /// <summary>C.</summary>
    protected Complex[][] Channels { get; }

    /// <summary>R.</summary>
    protected Complex[][] Residual { get; }

    /// <summary>Centres the chart on the workspace's point.</summary>
    /// <param name="importances">The objective's slope in each user's ln SINR.</param>
    /// <param name="disturbances">Each user's interference and noise.</param>
    public void Centre(double[] importances, double[] disturbances)
    {
        baseAngle = SurfaceChart.Angle(Space.TransmitPower / Space.System.TransmitBudget);

        // Importances add up to more than 1 where interference limits the rates, and that does not heed the amplitude.
        angleScale = 1 / Math.Sqrt(Math.Min(1, Vectors.Sum(importances)));
        CentreSteps(importances, disturbances);
    }

    /// <summary>Sets the workspace's beams. Its channels must be up to date.</summary>
    public void Apply(ReadOnlySpan<double> coordinates)
    {
        ScaleChannels();
        Matrices.Transpose(channelColumns, Channels);
        Matrices.Multiply(inverse, Channels, channelColumns, Conjugated.Left);
        Matrices.InvertPlusIdentity(inverse);
        ApplySteps(coordinates[1..], followed);
        Matrices.Multiply(corrections, Residual, inverse);
        Matrices.AddProduct(followed, corrections, Channels, Conjugated.Right);
        (angle, norm) = (baseAngle * Math.Exp(angleScale * coordinates[0]), Math.Sqrt(Jagged.Power(followed)));
        double scale = Math.Sqrt(Space.System.TransmitBudget) * Math.Sin(angle) / norm;
        for (int beam = 0; beam < followed.Length; beam++)
        {
            Vectors.SetScaled(Space.Point.Beams[beam], scale, followed[beam]);
        }
    }

    /// <summary>Turns the gradient in the beams into one in the coordinates, and adds to the one in the channels.</summary>
    public void PullBack(Span<double> gradient, bool surfaceMoves)
    {
        Complex[][] slopes = Space.Gradient.Beams;
        double radial = 0,
            amplitude = Math.Sqrt(Space.System.TransmitBudget);
        for (int beam = 0; beam < slopes.Length; beam++)
        {
            radial += Vectors.Inner(followed[beam], slopes[beam]).Real / norm;
        }

        (double sine, double cosine) = Math.SinCos(angle);
        gradient[0] = radial * amplitude * cosine * angle * angleScale;
        for (int beam = 0; beam < slopes.Length; beam++)
        {
            Vectors.AddScaled(slopes[beam], -radial / norm, followed[beam]);
            Vectors.Scale(slopes[beam], amplitude * sine / norm);
        }

        Matrices.Multiply(transposed, slopes, channelColumns);
        Matrices.Multiply(pulled, transposed, inverse);
        if (surfaceMoves)
        {
            AddChannelGradient(slopes);
        }

        PullBackSteps(gradient[1..], slopes, pulled);
    }

    protected void ScaleChannels()
    {
        for (int user = 0; user < Channels.Length; user++)
        {
            Vectors.SetScaled(Channels[user], ChannelScales[user], Space.Channels[user]);
        }
    }

    /// <summary>Sets <see cref="ChannelScales"/>, and whatever the steps are measured from.</summary>
    protected abstract void CentreSteps(double[] importances, double[] disturbances);

    /// <summary>Fills the trial beams and <see cref="Residual"/>.</summary>
    protected abstract void ApplySteps(ReadOnlySpan<double> steps, Complex[][] trialBeams);

    /// <summary>The gradient in the steps, from those in the trial beams, which it may overwrite, and in the residual.</summary>
    protected abstract void PullBackSteps(Span<double> gradient, Complex[][] beamSlopes, Complex[][] residualSlopes);

    private void AddChannelGradient(Complex[][] slopes)
    {
        Jagged.CopyTo(slopes, across);
        Matrices.AddProduct(across, pulled, Channels, Conjugated.Right, -1);
        Matrices.Transpose(transposed, corrections);
        Matrices.Multiply(channelSlopes, transposed, across, Conjugated.Right);
        Matrices.Transpose(transposed, pulled);
        Matrices.AddProduct(channelSlopes, transposed, followed, Conjugated.Right, -1);
        for (int user = 0; user < slopes.Length; user++)
        {
            Vectors.AddScaled(Space.ChannelGradient[user], ChannelScales[user], channelSlopes[user]);
        }
    }
}

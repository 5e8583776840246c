namespace MfRisFunctional.Beamforming;

/// <summary>One user's channel and all beams in coordinates where that user's error is white, and their gradients.</summary>
internal record Frame(Complex[] Channel, BeamSpan Span, Complex[] ChannelGradient, Complex[][] BeamGradient)
{
    /// <summary>The beams' axes, where many receivers share them.</summary>
    public BeamAxes? Axes { get; init; }
}

/// <summary>
/// The frame for an error whose covariance is proportional to I + r Gᴴ diag(|u|²) G = L Lᴴ. The beams become Lᴴ w and
/// the channel g L⁻ᴴ, which leaves every g w as it was.
/// </summary>
internal sealed class Whitening
{
    private readonly Workspace space;
    private readonly int user,
        side;
    private readonly Cholesky factor;
    private readonly Complex[][] rows,
        beams,
        returned,
        reached;
    private readonly double[] amplitudes;
    private double ratio;

    public Whitening(Workspace space, int user)
    {
        (int users, int antennas, int elements) = (space.System.Users, space.System.Antennas, space.System.Elements);
        (this.space, this.user, side, factor) = (space, user, space.System.SideOf(user), new Cholesky(antennas));
        (rows, beams, amplitudes) = (
            Jagged.Zeros(antennas, elements),
            Jagged.Zeros(users, antennas),
            new double[elements]
        );

        // The beams' gradients, then the channel and its gradient.
        (returned, reached) = (Jagged.Zeros(users + 2, antennas), Jagged.Zeros(users + 2, elements));
        Frame = new Frame(
            new Complex[antennas],
            new BeamSpan(antennas, users),
            new Complex[antennas],
            Jagged.Zeros(users, antennas)
        );
    }

    public Frame Frame { get; }

    /// <param name="colouredToWhite">r.</param>
    public void Update(double colouredToWhite)
    {
        ratio = colouredToWhite;
        for (int element = 0; element < amplitudes.Length; element++)
        {
            amplitudes[element] = Math.Sqrt(ratio * space.Gains[side][element]);
        }

        for (int antenna = 0; antenna < rows.Length; antenna++)
        {
            Vectors.Multiply(rows[antenna], amplitudes, space.System.FromAntenna[antenna]);
            Vectors.Conjugate(rows[antenna]);
        }

        factor.FactorPlusIdentity(rows);
        for (int beam = 0; beam < beams.Length; beam++)
        {
            factor.MultiplyAdjoint(beams[beam], space.Point.Beams[beam]);
        }

        Frame.Span.Update(beams);
        space.Channels[user].CopyTo(Frame.Channel, 0);
        Vectors.Conjugate(Frame.Channel);
        factor.Solve(Frame.Channel);
        Vectors.Conjugate(Frame.Channel);
        Array.Clear(Frame.ChannelGradient);
        Jagged.Clear(Frame.BeamGradient);
    }

    /// <summary>Passes the frame's gradients on to the workspace, and returns the derivative in ln r.</summary>
    /// <remarks>A change L X Lᴴ of the covariance moves the frame's beams by X w/2, and its channel by −g X/2.</remarks>
    public double PullBack()
    {
        for (int beam = 0; beam < beams.Length; beam++)
        {
            factor.AddProduct(space.Gradient.Beams[beam], Frame.BeamGradient[beam]);
            Frame.BeamGradient[beam].CopyTo(returned[beam], 0);
        }

        Frame.Channel.CopyTo(returned[^2], 0);
        Frame.ChannelGradient.CopyTo(returned[^1], 0);
        Vectors.Conjugate(returned[^2]);
        Vectors.Conjugate(returned[^1]);
        foreach (Complex[] vector in returned)
        {
            factor.SolveAdjoint(vector);
        }

        Vectors.AddConjugate(space.ChannelGradient[user], 1, returned[^1]);
        Matrices.Multiply(reached, returned, space.System.FromAntenna);
        double perLogRatio = 0;
        for (int element = 0; element < amplitudes.Length; element++)
        {
            double sum = -(reached[^2][element].Conjugate() * reached[^1][element]).Real;
            for (int beam = 0; beam < beams.Length; beam++)
            {
                sum += (reached[beam][element].Conjugate() * space.Incident[beam][element]).Real;
            }

            space.GainGradient[side][element] += ratio * sum / 2;
            perLogRatio += ratio * space.Gains[side][element] * sum / 2;
        }

        return perLogRatio;
    }
}

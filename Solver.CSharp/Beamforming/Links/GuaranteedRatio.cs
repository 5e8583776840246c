namespace MfRisFunctional.Beamforming;

/// <summary>
/// The ratio γ of the wanted beams' power to that of the others and the noise, which a receiver is guaranteed to reach
/// or to stay below. With t = 1/γ and C = t Σ w wᴴ − Σ w_j w_jᴴ, it is the root in t of a <see cref="Margin"/>. The
/// gradient follows by implicit differentiation.
/// </summary>
internal sealed class GuaranteedRatio
{
    /// <summary>Errors whose power is below this share of the signal and of the disturbance are lost in rounding.</summary>
    public const double NegligibleShare = 1e-14;

    // A Newton step raises t by at most this factor. Without a usable step, t is tripled or the bracket is halved.
    private const double LongestStep = 30;
    private const int MostSteps = 120;

    private readonly TrackedSpectrum spectrum;
    private readonly int firstWanted,
        wanted;
    private readonly double[] beamWeights,
        powers;
    private readonly Complex[] projected,
        along,
        mixed,
        inSpan;
    private readonly Complex[][] directions,
        inSpans;
    private double slope,
        correction = 1;

    public GuaranteedRatio(int antennas, int beams, Range wantedBeams)
    {
        int rank = Math.Min(antennas, beams);
        (firstWanted, wanted) = wantedBeams.GetOffsetAndLength(beams);
        spectrum = new TrackedSpectrum(rank, beams);
        beamWeights = [.. Enumerable.Repeat(-1.0, beams)];
        powers = new double[rank];
        projected = new Complex[rank];
        along = new Complex[rank];
        mixed = new Complex[rank];
        inSpan = new Complex[rank];
        directions = Jagged.Zeros(rank, antennas);
        inSpans = Jagged.Zeros(beams, rank);
    }

    /// <summary>γ, or 0 where none holds.</summary>
    /// <param name="frame">The channel and the beams.</param>
    /// <param name="margin">The guarantee, with its error size and its noise.</param>
    /// <param name="estimate">A positive guess at γ.</param>
    /// <param name="accuracy">The relative error allowed.</param>
    public double Solve(Frame frame, Margin margin, double estimate, double accuracy)
    {
        for (int index = 0; index < projected.Length; index++)
        {
            projected[index] = Vectors.Dot(frame.Channel, frame.Span.Basis[index]);
        }

        // The estimate errs by much the same factor as last time, so the first guess is nearly the root.
        double ratio = 1 / FindRoot(frame, margin, correction / estimate, accuracy);
        correction = ratio > 0 ? Math.Clamp(estimate / ratio, 1e-2, 1e3) : 1;
        return ratio;
    }

    /// <summary>
    /// Adds a multiple of the gradient of ln γ to the frame's. Returns the factor by which the margin's other derivatives
    /// must be multiplied to give the same multiple.
    /// </summary>
    public double AddGradient(Frame frame, Margin margin, double factor)
    {
        factor /= slope;
        Matrices.Multiply(directions, spectrum.Directions, frame.Span.Basis);
        for (int index = 0; index < along.Length; index++)
        {
            Vectors.AddConjugate(
                frame.ChannelGradient,
                2 * factor * spectrum.Values[index] * margin.Edge[index] * along[index],
                directions[index]
            );
        }

        // With no more antennas than beams the span is everything, and nothing lies outside it.
        bool hasOutside = along.Length < frame.Channel.Length;
        for (int beam = 0; beam < beamWeights.Length; beam++)
        {
            double weight = 2 * factor * beamWeights[beam];
            Complex outside = ApplyDerivative(margin, beam);
            Vectors.SetScaled(inSpans[beam], weight, inSpan);
            if (hasOutside)
            {
                Vectors.AddConjugate(frame.BeamGradient[beam], weight * outside, frame.Channel);
                Vectors.AddConjugate(inSpans[beam], -weight * outside, along);
            }
        }

        Matrices.AddProduct(frame.BeamGradient, inSpans, directions);
        return factor;
    }

    /// <summary>Forgets the last call, so that what follows does not depend on it.</summary>
    public void Reset()
    {
        spectrum.Reset();
        correction = 1;
    }

    // Newton's method inside a bracket. The last step is taken without a check, as its error is its square.
    private double FindRoot(Frame frame, Margin margin, double inverse, double accuracy)
    {
        double low = 0,
            high = double.PositiveInfinity;
        for (int iteration = 0; iteration < MostSteps && inverse < 1e20; iteration++)
        {
            Array.Fill(beamWeights, inverse, firstWanted, wanted);
            if (iteration == 0)
            {
                spectrum.Update(frame.Span.Coordinates, beamWeights, accuracy);
            }
            else
            {
                spectrum.Reweigh(beamWeights, accuracy);
            }

            double value = MarginAt(margin, inverse, accuracy),
                step = -value / slope;
            (low, high) = value < 0 ? (inverse, high) : (low, inverse);
            double next = inverse * (1 + Math.Min(step, LongestStep));
            if (slope > 0 && step * step < accuracy)
            {
                return next;
            }

            inverse =
                slope > 0 && next > Math.Max(low, 0.1 * inverse) && next < high ? next
                : double.IsInfinity(high) ? 3 * low
                : Math.Sqrt(Math.Max(low, 0.1 * high) * high);
        }

        return double.PositiveInfinity;
    }

    private double MarginAt(Margin margin, double inverse, double accuracy)
    {
        for (int index = 0; index < along.Length; index++)
        {
            along[index] = Vectors.Dot(projected, spectrum.Directions[index]);
            powers[index] = along[index].Power();
        }

        double value = margin.Evaluate(spectrum.Values, powers, accuracy);
        slope = 0;
        for (int beam = firstWanted; beam < firstWanted + wanted; beam++)
        {
            ApplyDerivative(margin, beam);
            for (int index = 0; index < along.Length; index++)
            {
                slope += inverse * (spectrum.Components[index][beam].Conjugate() * inSpan[index]).Real;
            }
        }

        return value;
    }

    // (∂margin/∂C) times a beam: its part in the span, left in inSpan, and the factor of the channel's part outside.
    private Complex ApplyDerivative(Margin margin, int beam)
    {
        Complex[][] components = spectrum.Components;
        for (int index = 0; index < mixed.Length; index++)
        {
            mixed[index] = along[index] * components[index][beam];
        }

        for (int row = 0; row < inSpan.Length; row++)
        {
            inSpan[row] =
                (Vectors.Dot(margin.Kernel[row], mixed) * along[row].Conjugate())
                + (margin.Diagonal[row] * components[row][beam]);
        }

        return Vectors.Dot(margin.Edge, mixed);
    }
}

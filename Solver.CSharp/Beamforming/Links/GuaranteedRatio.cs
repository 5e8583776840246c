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

    private readonly FormSpectrum spectrum;
    private readonly int firstWanted,
        wanted;
    private readonly double[] powers;
    private readonly Complex[] projected,
        along,
        mixed,
        outside;

    // With more antennas than beams, one more row stands for the part of the channel outside the beams' span.
    private readonly Complex[][] directions,
        inSpan,
        derivative,
        applied,
        transposed;
    private double slope,
        correction = 1;

    public GuaranteedRatio(int antennas, int beams, Range wantedBeams)
    {
        int rank = Math.Min(antennas, beams),
            rows = rank < antennas ? rank + 1 : rank;
        (firstWanted, wanted) = wantedBeams.GetOffsetAndLength(beams);
        (spectrum, powers) = (new FormSpectrum(rank, beams, firstWanted, wanted), new double[rank]);
        (projected, along, mixed) = (new Complex[rank], new Complex[rank], new Complex[rank]);
        (directions, derivative) = (Jagged.Zeros(rows, antennas), Jagged.Zeros(rows, rank));
        (applied, transposed) = (Jagged.Zeros(rows, beams), Jagged.Zeros(beams, rows));
        (inSpan, outside) = (directions[..rank], rank < antennas ? directions[rank] : []);
    }

    /// <summary>γ, or 0 where none holds.</summary>
    /// <param name="frame">The channel and the beams.</param>
    /// <param name="margin">The guarantee, with its error size and its noise.</param>
    /// <param name="estimate">A positive guess at γ.</param>
    /// <param name="accuracy">The relative error allowed.</param>
    public double Solve(Frame frame, Margin margin, double estimate, double accuracy)
    {
        // The estimate errs by much the same factor as last time, so the first guess is nearly the root.
        spectrum.Begin(frame, correction / estimate, accuracy);
        for (int index = 0; index < projected.Length; index++)
        {
            projected[index] = Vectors.Dot(frame.Channel, spectrum.Basis[index]);
        }

        double ratio = 1 / FindRoot(margin, correction / estimate, accuracy);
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
        Matrices.Multiply(inSpan, spectrum.Directions, spectrum.Basis);
        double[] values = spectrum.Values;
        for (int row = 0; row < along.Length; row++)
        {
            Complex perDirection = 2 * factor * values[row] * margin.Edge[row] * along[row];
            Vectors.AddConjugate(frame.ChannelGradient, perDirection, inSpan[row]);
            (Complex[] line, double[] kernel, Complex own) = (
                derivative[row],
                margin.Kernel[row],
                along[row].Conjugate()
            );
            for (int column = 0; column < line.Length; column++)
            {
                line[column] = own * along[column] * kernel[column];
            }

            line[row] += margin.Diagonal[row];
        }

        if (outside.Length > 0)
        {
            Vectors.Multiply(derivative[^1], margin.Edge, along);
            Vectors.Clear(outside);
            Vectors.AddConjugate(outside, 1, frame.Channel);
            for (int row = 0; row < along.Length; row++)
            {
                Vectors.AddScaled(outside, -along[row].Conjugate(), inSpan[row]);
            }
        }

        Matrices.Multiply(applied, derivative, spectrum.Components());
        Matrices.Transpose(transposed, applied);
        for (int beam = firstWanted; beam < firstWanted + wanted; beam++)
        {
            Vectors.Scale(transposed[beam], -spectrum.BeamWeights[beam]);
        }

        Matrices.AddProduct(frame.BeamGradient, transposed, directions, factor: -2 * factor);
        return factor;
    }

    /// <summary>Forgets the last call, so that what follows does not depend on it.</summary>
    public void Reset()
    {
        spectrum.Reset();
        correction = 1;
    }

    // Newton's method inside a bracket. The last step is taken without a check, as its error is its square.
    private double FindRoot(Margin margin, double inverse, double accuracy)
    {
        double low = 0,
            high = double.PositiveInfinity;
        for (int iteration = 0; iteration < MostSteps && inverse < 1e20; iteration++)
        {
            spectrum.Reweigh(inverse, accuracy);
            double value = MarginAt(margin, inverse, accuracy),
                step = -value / slope;
            (low, high) = value < 0 ? (inverse, high) : (low, inverse);
            double next = inverse * Math.Min(margin.Growth(step), LongestStep);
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
        Complex[][] eigenvectors = spectrum.Directions;
        for (int index = 0; index < along.Length; index++)
        {
            along[index] = Vectors.Dot(projected, eigenvectors[index]);
            powers[index] = along[index].Power();
        }

        double value = margin.Evaluate(spectrum.Values, powers, accuracy);
        slope = 0;
        for (int beam = firstWanted; beam < firstWanted + wanted; beam++)
        {
            slope += inverse * PerWeight(margin, spectrum.Wanted(beam));
        }

        return value;
    }

    // The margin's derivative in the weight of a beam with these components.
    private double PerWeight(Margin margin, Complex[] components)
    {
        Vectors.Multiply(mixed, along, components);
        double sum = 0;
        for (int row = 0; row < mixed.Length; row++)
        {
            sum +=
                (mixed[row].Conjugate() * Vectors.Dot(margin.Kernel[row], mixed)).Real
                + (margin.Diagonal[row] * components[row].Power());
        }

        return sum;
    }
}

namespace MfRisFunctional.Beamforming;

/// <summary>
/// The SINR of an exact guarantee. With t = 1/γ and C = t·w wᴴ − Σ w_j w_jᴴ, it is the root in t of a margin that
/// depends on C's eigenvalues λ and on the channel's components x along its eigenvectors. The gradient follows by
/// implicit differentiation, in a form that stays finite where eigenvalues meet:
/// ∂margin/∂C_ij = Kernel_ij · x_i · conj(x_j) + δ_ij · Diagonal_i.
/// </summary>
internal abstract class ExactSinr : ISinr
{
    private readonly SurrogateSinr surrogate;
    private readonly TrackedSpectrum spectrum;
    private readonly double[] beamWeights;
    private readonly Complex[] projected,
        along,
        mixed,
        inSpan;
    private readonly Complex[][] directions;
    private double slope,
        correction = 1;
    private bool errorFree;

    protected ExactSinr(Workspace space, int user, SurrogateSinr surrogate)
    {
        (Space, User, Side, this.surrogate) = (space, user, space.System.SideOf(user), surrogate);
        int rank = space.Span.Rank;
        spectrum = new TrackedSpectrum(rank, space.System.Users);
        beamWeights = [.. Enumerable.Repeat(-1.0, space.System.Users)];
        (projected, along, mixed, inSpan) = (
            new Complex[rank],
            new Complex[rank],
            new Complex[rank],
            new Complex[rank]
        );
        Frame = new Frame(space.Channels[user], space.Span, space.ChannelGradient[user], space.Gradient.Beams);
        directions = Jagged.Zeros(rank, space.System.Antennas);
        (Powers, Edge, Diagonal, Kernel) = (
            new double[rank],
            new double[rank],
            new double[rank],
            new double[rank, rank]
        );
    }

    protected Workspace Space { get; }

    /// <summary>The coordinates in which the error is white: the workspace's own, unless a subclass whitens.</summary>
    protected Frame Frame { get; set; }

    protected int User { get; }

    protected int Side { get; }

    /// <summary>λ.</summary>
    protected double[] Values => spectrum.Values;

    /// <summary>|x|².</summary>
    protected double[] Powers { get; }

    protected double[,] Kernel { get; }

    /// <summary>The kernel between each eigenvector and the directions outside the beams' span.</summary>
    protected double[] Edge { get; }

    protected double[] Diagonal { get; }

    public double Evaluate()
    {
        double estimate = surrogate.Evaluate();
        errorFree = IsErrorFree(Math.Min(surrogate.Signal, surrogate.Disturbance));
        if (errorFree)
        {
            return estimate;
        }

        if (!(estimate > 1e-14) || !Prepare(surrogate.Signal))
        {
            return 0;
        }

        for (int index = 0; index < projected.Length; index++)
        {
            projected[index] = Vectors.Dot(Frame.Channel, Frame.Span.Basis[index]);
        }

        double sinr = 1 / FindRoot(correction / estimate);
        correction = sinr > 0 ? Math.Clamp(estimate / sinr, 1e-2, 1e3) : 1;
        return sinr;
    }

    public void AddGradient(double factor)
    {
        if (errorFree)
        {
            surrogate.AddGradient(factor);
            return;
        }

        factor /= slope;
        for (int index = 0; index < along.Length; index++)
        {
            Vectors.Combine(directions[index], spectrum.Directions[index], Frame.Span.Basis);
            Vectors.AddConjugate(
                Frame.ChannelGradient,
                2 * factor * Values[index] * Edge[index] * along[index],
                directions[index]
            );
        }

        for (int beam = 0; beam < beamWeights.Length; beam++)
        {
            Complex outside = ApplyDerivative(beam);
            double weight = 2 * factor * beamWeights[beam];
            Vectors.AddConjugate(Frame.BeamGradient[beam], weight * outside, Frame.Channel);
            for (int index = 0; index < along.Length; index++)
            {
                Vectors.AddScaled(
                    Frame.BeamGradient[beam],
                    weight * (inSpan[index] - (outside * along[index].Conjugate())),
                    directions[index]
                );
            }
        }

        AddSurfaceGradient(factor);
    }

    public void Reset()
    {
        spectrum.Reset();
        correction = 1;
    }

    /// <summary>Whether the errors are too small to matter beside a power of this size.</summary>
    protected abstract bool IsErrorFree(double power);

    /// <summary>Works out what does not depend on t, and says whether any SINR can hold.</summary>
    protected abstract bool Prepare(double signal);

    /// <summary>The margin, which rises with t. Fills <see cref="Kernel"/>, <see cref="Edge"/> and <see cref="Diagonal"/>.</summary>
    protected abstract double Margin();

    /// <summary>Adds the margin's derivatives in the gains, which set the error's size and the amplified noise.</summary>
    protected abstract void AddSurfaceGradient(double factor);

    // Newton's method inside a bracket. The last step is taken without a check, as its error is its square.
    private double FindRoot(double inverseSinr)
    {
        double low = 0,
            high = double.PositiveInfinity;
        for (int iteration = 0; iteration < 80 && inverseSinr < 1e20; iteration++)
        {
            double margin = MarginAt(inverseSinr, iteration == 0),
                step = -margin / slope;
            (low, high) = margin < 0 ? (inverseSinr, high) : (low, inverseSinr);
            double next = inverseSinr * (1 + Math.Min(step, 30));
            if (slope > 0 && Math.Abs(step) < 1e-4 && Math.Abs(margin) < 1e-3)
            {
                return next;
            }

            inverseSinr =
                slope > 0 && next > Math.Max(low, 0.1 * inverseSinr) && next < high ? next
                : double.IsInfinity(high) ? 3 * low
                : Math.Sqrt(Math.Max(low, 0.1 * high) * high);
        }

        return double.PositiveInfinity;
    }

    private double MarginAt(double inverseSinr, bool beamsChanged)
    {
        beamWeights[User] = inverseSinr;
        if (beamsChanged)
        {
            spectrum.Update(Frame.Span.Coordinates, beamWeights);
        }
        else
        {
            spectrum.Reweigh(beamWeights);
        }

        for (int index = 0; index < along.Length; index++)
        {
            along[index] = Vectors.Dot(projected, spectrum.Directions[index]);
            Powers[index] = along[index].Power();
        }

        double margin = Margin();
        ApplyDerivative(User);
        slope = 0;
        for (int index = 0; index < along.Length; index++)
        {
            slope += inverseSinr * (spectrum.Components[index][User].Conjugate() * inSpan[index]).Real;
        }

        return margin;
    }

    // (∂margin/∂C) times a beam: its part in the span, left in inSpan, and the factor of the channel's part outside.
    private Complex ApplyDerivative(int beam)
    {
        Complex outside = Complex.Zero;
        for (int index = 0; index < along.Length; index++)
        {
            mixed[index] = along[index] * spectrum.Components[index][beam];
            outside += Edge[index] * mixed[index];
        }

        for (int row = 0; row < along.Length; row++)
        {
            Complex sum = Complex.Zero;
            for (int column = 0; column < mixed.Length; column++)
            {
                sum += Kernel[row, column] * mixed[column];
            }

            inSpan[row] = (sum * along[row].Conjugate()) + (Diagonal[row] * spectrum.Components[row][beam]);
        }

        return outside;
    }
}

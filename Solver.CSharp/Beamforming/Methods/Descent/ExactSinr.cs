namespace MfRisFunctional.Beamforming;

/// <summary>
/// The SINR of an exact guarantee. With t = 1/γ and C = t·w wᴴ − Σ w_j w_jᴴ, it is the root in t of a margin that
/// depends on C's eigenvalues λ and on the channel's components x along its eigenvectors. The gradient follows by
/// implicit differentiation, in a form that stays finite where eigenvalues meet:
/// ∂margin/∂C_ij = Kernel_ij · x_i · conj(x_j) + δ_ij · Diagonal_i.
/// </summary>
internal abstract class ExactSinr : ISinr
{
    /// <summary>Errors whose power is below this share of the signal and of the disturbance are lost in rounding.</summary>
    protected const double NegligibleShare = 1e-14;

    // A smaller SINR counts as none.
    private const double LeastSinr = 1e-14;

    // A Newton step raises t by at most this factor. Without a usable step, t is tripled or the bracket is halved.
    private const double LongestStep = 30;
    private const int MostSteps = 80;

    private readonly SurrogateSinr surrogate;
    private readonly TrackedSpectrum spectrum;
    private readonly double[] beamWeights;
    private readonly Complex[] projected,
        along,
        mixed,
        inSpan;
    private readonly Complex[][] directions,
        inSpans;
    private double slope,
        correction = 1;
    private bool errorFree;

    protected ExactSinr(Workspace space, int user, SurrogateSinr surrogate)
    {
        (Space, User, Side, this.surrogate) = (space, user, space.System.SideOf(user), surrogate);
        (int rank, int users) = (space.Span.Rank, space.System.Users);
        (spectrum, beamWeights) = (new TrackedSpectrum(rank, users), [.. Enumerable.Repeat(-1.0, users)]);
        (projected, along, mixed, inSpan) = (
            new Complex[rank],
            new Complex[rank],
            new Complex[rank],
            new Complex[rank]
        );
        Frame = new Frame(space.Channels[user], space.Span, space.ChannelGradient[user], space.Gradient.Beams);
        (directions, inSpans) = (Jagged.Zeros(rank, space.System.Antennas), Jagged.Zeros(users, rank));
        (Powers, Edge, Diagonal, Kernel) = (
            new double[rank],
            new double[rank],
            new double[rank],
            Jagged.Reals(rank, rank)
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

    protected double[][] Kernel { get; }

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

        if (!(estimate > LeastSinr) || !Prepare(surrogate.Signal))
        {
            return 0;
        }

        for (int index = 0; index < projected.Length; index++)
        {
            projected[index] = Vectors.Dot(Frame.Channel, Frame.Span.Basis[index]);
        }

        // The surrogate errs by much the same factor as last time, so the first guess is nearly the root.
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
        Matrices.Multiply(directions, spectrum.Directions, Frame.Span.Basis);
        for (int index = 0; index < along.Length; index++)
        {
            Vectors.AddConjugate(
                Frame.ChannelGradient,
                2 * factor * Values[index] * Edge[index] * along[index],
                directions[index]
            );
        }

        // With no more antennas than users the span is everything, and nothing lies outside it.
        bool hasOutside = along.Length < Frame.Channel.Length;
        for (int beam = 0; beam < beamWeights.Length; beam++)
        {
            double weight = 2 * factor * beamWeights[beam];
            Complex outside = ApplyDerivative(beam);
            Vectors.SetScaled(inSpans[beam], weight, inSpan);
            if (hasOutside)
            {
                Vectors.AddConjugate(Frame.BeamGradient[beam], weight * outside, Frame.Channel);
                Vectors.AddConjugate(inSpans[beam], -weight * outside, along);
            }
        }

        Matrices.AddProduct(Frame.BeamGradient, inSpans, directions);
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
        for (int iteration = 0; iteration < MostSteps && inverseSinr < 1e20; iteration++)
        {
            double margin = MarginAt(inverseSinr, iteration == 0),
                step = -margin / slope;
            (low, high) = margin < 0 ? (inverseSinr, high) : (low, inverseSinr);
            double next = inverseSinr * (1 + Math.Min(step, LongestStep));
            if (slope > 0 && step * step < Space.Fidelity.Accuracy)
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
            spectrum.Update(Frame.Span.Coordinates, beamWeights, Space.Fidelity.Accuracy);
        }
        else
        {
            spectrum.Reweigh(beamWeights, Space.Fidelity.Accuracy);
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
        Complex[][] components = spectrum.Components;
        for (int index = 0; index < mixed.Length; index++)
        {
            mixed[index] = along[index] * components[index][beam];
        }

        for (int row = 0; row < inSpan.Length; row++)
        {
            inSpan[row] =
                (Vectors.Dot(Kernel[row], mixed) * along[row].Conjugate()) + (Diagonal[row] * components[row][beam]);
        }

        return Vectors.Dot(Edge, mixed);
    }
}

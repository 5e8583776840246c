namespace MfRisFunctional.Beamforming;

/// <summary>
/// The eigenvectors of W Wᴴ within the beams' span, strongest first. Every user's interference is this matrix less one
/// beam, so all their eigenproblems start from here.
/// </summary>
internal sealed class BeamAxes
{
    // Equal powers are moved apart by this share of the largest, which is within its rounding.
    private const double LeastGap = 1e-15;

    // A user's signal is weighed down by their SINR, and so needs the axes finer by as much. Up to this SINR they are.
    private const double UsualSinr = 1e5;

    private readonly BeamSpan span;
    private readonly TrackedSpectrum spectrum;
    private readonly Complex[][] directions;
    private readonly double[] ones;
    private readonly int[] order;

    public BeamAxes(BeamSpan span)
    {
        (this.span, int rank, int beams) = (span, span.Rank, span.Coordinates.Length);
        (spectrum, ones) = (new TrackedSpectrum(rank, beams), [.. Enumerable.Repeat(1.0, beams)]);
        (directions, order) = (Jagged.Zeros(rank, span.Basis[0].Length), new int[rank]);
        (Directions, Components, NegatedPowers) = (new Complex[rank][], new Complex[rank][], new double[rank]);
    }

    /// <summary>The eigenvalues of −W Wᴴ, strictly rising.</summary>
    public double[] NegatedPowers { get; }

    /// <summary>The eigenvectors, with an entry for each antenna.</summary>
    public Complex[][] Directions { get; }

    /// <summary>For each eigenvector v, vᴴ w for every beam.</summary>
    public Complex[][] Components { get; }

    /// <summary>The relative error left in the axes.</summary>
    public double Error { get; private set; }

    /// <summary>Follows the span, which must be up to date.</summary>
    /// <param name="accuracy">The relative error allowed in an SINR.</param>
    public void Update(double accuracy)
    {
        Error = Math.Max(accuracy / UsualSinr, LeastGap);
        spectrum.Update(span.Coordinates, ones, Error);
        Matrices.Multiply(directions, spectrum.Directions, span.Basis);
        double[] values = spectrum.Values;
        for (int index = 0; index < order.Length; index++)
        {
            int place = index;
            for (; place > 0 && values[order[place - 1]] < values[index]; place--)
            {
                order[place] = order[place - 1];
            }

            order[place] = index;
        }

        for (int place = 0; place < order.Length; place++)
        {
            (Directions[place], Components[place]) = (directions[order[place]], spectrum.Components[order[place]]);
            double least = place > 0 ? NegatedPowers[place - 1] - (LeastGap * NegatedPowers[0]) : double.MinValue;
            NegatedPowers[place] = Math.Max(least, -values[order[place]]);
        }
    }

    /// <summary>Forgets the last call, so that what follows does not depend on it.</summary>
    public void Reset() => spectrum.Reset();
}

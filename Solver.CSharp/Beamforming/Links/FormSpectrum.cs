namespace MfRisFunctional.Beamforming;

/// <summary>
/// The spectrum of C = t Σ w wᴴ − Σ w_j w_jᴴ, with the first sum over a receiver's wanted beams. With one wanted beam, C
/// is one rank away from the beams' axes, if the frame has them. Otherwise it is decomposed afresh.
/// </summary>
internal sealed class FormSpectrum(int rank, int beams, int firstWanted, int wanted)
{
    private readonly TrackedSpectrum general = new(rank, beams);
    private readonly RankOneSpectrum updated = new(rank);
    private readonly Complex[] own = new Complex[rank];
    private readonly Complex[][] components = Jagged.Zeros(rank, beams);
    private BeamAxes? axes;
    private BeamSpan? unseen;

    /// <summary>t for each wanted beam, and −1 for the others.</summary>
    public double[] BeamWeights { get; } = [.. Enumerable.Repeat(-1.0, beams)];

    /// <summary>The orthonormal vectors in which <see cref="Directions"/> are given.</summary>
    public Complex[][] Basis { get; private set; } = [];

    public double[] Values => axes is null ? general.Values : updated.Values;

    public Complex[][] Directions => axes is null ? general.Directions : updated.Directions;

    /// <summary>Takes new beams.</summary>
    /// <param name="frame">The beams.</param>
    /// <param name="inverse">About the t that will be asked for.</param>
    /// <param name="accuracy">The relative error allowed.</param>
    public void Begin(Frame frame, double inverse, double accuracy)
    {
        axes = wanted == 1 && frame.Axes is { } shared && shared.Error < inverse * accuracy ? shared : null;
        (Basis, unseen) = (axes?.Directions ?? frame.Span.Basis, frame.Span);
        for (int index = 0; axes is not null && index < own.Length; index++)
        {
            own[index] = axes.Components[index][firstWanted];
        }
    }

    /// <summary>Decomposes C at this t.</summary>
    public void Reweigh(double inverse, double accuracy)
    {
        BeamWeights.AsSpan(firstWanted, wanted).Fill(inverse);
        if (axes is not null)
        {
            updated.Update(axes.NegatedPowers, own, 1 + inverse, 0.01 * accuracy * Math.Min(1, inverse));
        }
        else if (unseen is not null)
        {
            general.Update(unseen.Coordinates, BeamWeights, accuracy);
        }
        else
        {
            general.Reweigh(BeamWeights, accuracy);
        }

        unseen = null;
    }

    /// <summary>vᴴ w for each eigenvector v and one wanted beam.</summary>
    public Complex[] Wanted(int beam)
    {
        for (int index = 0; axes is null && index < own.Length; index++)
        {
            own[index] = general.Components[index][beam];
        }

        return axes is null ? own : updated.Components;
    }

    /// <summary>For each eigenvector v, vᴴ w for every beam.</summary>
    public Complex[][] Components()
    {
        if (axes is null)
        {
            return general.Components;
        }

        Matrices.Multiply(components, updated.Directions, axes.Components, Conjugated.Left);
        return components;
    }

    /// <summary>Forgets the last call, so that what follows does not depend on it.</summary>
    public void Reset() => general.Reset();
}

namespace MfRisFunctional.Beamforming;

/// <summary>
/// A P with P Pᴴ = (I + Σ v vᴴ)⁻¹. It is the identity outside the span of the vectors v, and within it L⁻ᴴ for a Cholesky
/// factor L, so it costs little however long the vectors are.
/// </summary>
internal sealed class InverseRoot
{
    private readonly BeamSpan span;
    private readonly Cholesky factor;
    private readonly Complex[][] coordinates,
        change,
        transposed,
        basisColumns,
        forward,
        backward,
        components;

    public InverseRoot(int length, int count)
    {
        span = new BeamSpan(length, count);
        int rank = span.Rank;
        (factor, coordinates, components) = (new Cholesky(rank), Jagged.Zeros(rank, count), Jagged.Zeros(count, rank));
        (change, transposed) = (Jagged.Zeros(rank, rank), Jagged.Zeros(rank, rank));
        (forward, backward) = (Jagged.Zeros(rank, length), Jagged.Zeros(rank, length));
        basisColumns = Jagged.Zeros(length, rank);
    }

    public void Update(Complex[][] vectors)
    {
        span.Update(vectors);
        Matrices.Transpose(coordinates, span.Coordinates);
        factor.FactorPlusIdentity(coordinates);

        // Each row is a column of L⁻¹ − I.
        Jagged.Clear(change);
        for (int index = 0; index < change.Length; index++)
        {
            change[index][index] = Complex.One;
            factor.Solve(change[index]);
            change[index][index] -= Complex.One;
        }

        Matrices.Transpose(basisColumns, span.Basis);
        Matrices.Transpose(transposed, change);
        Matrices.Multiply(forward, transposed, span.Basis, Conjugated.Left);
        Matrices.Multiply(backward, change, span.Basis);
    }

    /// <summary>Multiplies each of as many vectors as there are v by P.</summary>
    public void Apply(Complex[][] vectors) => Add(vectors, forward);

    /// <summary>The same with Pᴴ.</summary>
    public void ApplyAdjoint(Complex[][] vectors) => Add(vectors, backward);

    private void Add(Complex[][] vectors, Complex[][] images)
    {
        // With no fewer vectors than entries, the basis is the usual one.
        if (span.Rank == vectors[0].Length)
        {
            Jagged.CopyTo(vectors, components);
        }
        else
        {
            Matrices.Multiply(components, vectors, basisColumns, Conjugated.Right);
        }

        Matrices.AddProduct(vectors, components, images);
    }
}

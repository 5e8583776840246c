namespace MfRisFunctional.Beamforming;

/// <summary>
/// W = Q R, where Q has min(N, K) orthonormal or zero columns. Errors outside the beams' span reach nobody, so with
/// many antennas every eigenproblem still has order K.
/// </summary>
internal sealed class BeamSpan(int antennas, int users)
{
    private readonly Complex[][] columns = Jagged.Zeros(antennas > users ? antennas : 0, users);

    public int Rank { get; } = Math.Min(antennas, users);

    /// <summary>The columns of Q.</summary>
    public Complex[][] Basis { get; } =
        Jagged.Create(Math.Min(antennas, users), antennas, (row, column) => row == column ? 1 : 0);

    /// <summary>The columns of R.</summary>
    public Complex[][] Coordinates { get; } = Jagged.Zeros(users, Math.Min(antennas, users));

    public static BeamSpan Of(Complex[][] beams)
    {
        var span = new BeamSpan(beams[0].Length, beams.Length);
        span.Update(beams);
        return span;
    }

    public void Update(Complex[][] beams)
    {
        if (antennas <= users)
        {
            Jagged.CopyTo(beams, Coordinates);
            return;
        }

        for (int index = 0; index < Rank; index++)
        {
            Orthonormalise(beams[index], index);
        }

        Matrices.Transpose(columns, Basis);
        Matrices.Multiply(Coordinates, beams, columns, Conjugated.Right);
    }

    /// <summary>row · Q.</summary>
    public Complex[] Project(Complex[] row) => Array.ConvertAll(Basis, direction => Vectors.Dot(row, direction));

    private void Orthonormalise(Complex[] beam, int index)
    {
        Complex[] direction = Basis[index];
        beam.CopyTo(direction, 0);

        // A second pass restores the orthogonality that nearly parallel beams lose.
        for (int pass = 0; pass < 2; pass++)
        {
            for (int earlier = 0; earlier < index; earlier++)
            {
                Vectors.AddScaled(direction, -Vectors.Inner(Basis[earlier], direction), Basis[earlier]);
            }
        }

        double left = Vectors.Power(direction);
        Vectors.Scale(direction, left > 1e-26 * Vectors.Power(beam) ? 1 / Math.Sqrt(left) : 0);
    }
}

namespace MfRisFunctional.Beamforming;

/// <summary>Solves with I + A Aᴴ, by Cholesky factorisation.</summary>
internal sealed class GramSolver(int order)
{
    private readonly Complex[][] lower = Jagged.Zeros(order, order);
    private readonly double[] inversePivots = new double[order];

    /// <param name="rows">The rows of A.</param>
    public void Factor(Complex[][] rows)
    {
        for (int row = 0; row < order; row++)
        {
            Complex[] line = lower[row];
            for (int column = 0; column < row; column++)
            {
                line[column] =
                    (Vectors.Inner(rows[column], rows[row]) - Vectors.Inner(lower[column].AsSpan(0, column), line))
                    * inversePivots[column];
            }

            // Every pivot is at least 1 but for rounding.
            inversePivots[row] =
                1 / Math.Sqrt(1 + Math.Max(0, Vectors.Power(rows[row]) - Vectors.Power(line.AsSpan(0, row))));
        }
    }

    public void Solve(Span<Complex> vector)
    {
        for (int row = 0; row < order; row++)
        {
            vector[row] = (vector[row] - Vectors.Dot(vector[..row], lower[row])) * inversePivots[row];
        }

        for (int row = order - 1; row >= 0; row--)
        {
            vector[row] *= inversePivots[row];
            Vectors.AddConjugate(vector[..row], -vector[row], lower[row]);
        }
    }
}

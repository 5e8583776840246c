namespace MfRisFunctional.Beamforming;

/// <summary>The lower triangular L with L Lᴴ = I + A Aᴴ.</summary>
internal sealed class Cholesky(int order)
{
    private readonly Complex[][] lower = Jagged.Zeros(order, order);

    /// <param name="rows">The rows of A.</param>
    public void FactorPlusIdentity(Complex[][] rows)
    {
        for (int row = 0; row < order; row++)
        {
            Complex[] line = lower[row];
            for (int column = 0; column < row; column++)
            {
                line[column] =
                    (Vectors.Inner(rows[column], rows[row]) - Vectors.Inner(lower[column].AsSpan(0, column), line))
                    / lower[column][column].Real;
            }

            // Every pivot is at least 1 but for rounding.
            line[row] = Math.Sqrt(1 + Math.Max(0, Vectors.Power(rows[row]) - Vectors.Power(line.AsSpan(0, row))));
        }
    }

    /// <summary>target += L · vector.</summary>
    public void AddProduct(Span<Complex> target, ReadOnlySpan<Complex> vector)
    {
        for (int row = 0; row < order; row++)
        {
            target[row] += Vectors.Dot(vector[..(row + 1)], lower[row]);
        }
    }

    /// <summary>target = Lᴴ · vector.</summary>
    public void MultiplyAdjoint(Span<Complex> target, ReadOnlySpan<Complex> vector)
    {
        target.Clear();
        for (int row = 0; row < order; row++)
        {
            Vectors.AddConjugate(target[..(row + 1)], vector[row], lower[row]);
        }
    }

    /// <summary>Multiplies by L⁻¹.</summary>
    public void Solve(Span<Complex> vector)
    {
        for (int row = 0; row < order; row++)
        {
            vector[row] = (vector[row] - Vectors.Dot(vector[..row], lower[row])) / lower[row][row].Real;
        }
    }

    /// <summary>Multiplies by L⁻ᴴ.</summary>
    public void SolveAdjoint(Span<Complex> vector)
    {
        for (int row = order - 1; row >= 0; row--)
        {
            vector[row] /= lower[row][row].Real;
            Vectors.AddConjugate(vector[..row], -vector[row], lower[row]);
        }
    }
}

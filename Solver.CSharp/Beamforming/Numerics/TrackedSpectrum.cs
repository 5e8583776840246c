namespace MfRisFunctional.Beamforming;

/// <summary>
/// The spectrum of Σ weight · column · columnᴴ, by Jacobi rotations from the last call's eigenvectors. An optimiser
/// moves little between calls, so one or two sweeps are enough.
/// </summary>
internal sealed class TrackedSpectrum(int order, int count)
{
    private readonly Complex[][] matrix = Jagged.Zeros(order, order);
    private readonly Complex[] weighted = new Complex[count];

    /// <summary>The eigenvalues, in no order.</summary>
    public double[] Values { get; } = new double[order];

    /// <summary>The eigenvectors.</summary>
    public Complex[][] Directions { get; } = Jagged.Create(order, order, (row, column) => row == column ? 1 : 0);

    /// <summary>For each eigenvector v, vᴴ · column for every column.</summary>
    public Complex[][] Components { get; } = Jagged.Zeros(order, count);

    public void Update(Complex[][] columns, ReadOnlySpan<double> weights)
    {
        for (int index = 0; index < order; index++)
        {
            for (int column = 0; column < count; column++)
            {
                Components[index][column] = Vectors.Inner(Directions[index], columns[column]);
            }
        }

        Reweigh(weights);
    }

    /// <summary>New weights for the same columns.</summary>
    public void Reweigh(ReadOnlySpan<double> weights)
    {
        double largest = 0;
        for (int row = 0; row < order; row++)
        {
            for (int column = 0; column < count; column++)
            {
                weighted[column] = Components[row][column] * weights[column];
            }

            for (int column = 0; column <= row; column++)
            {
                matrix[row][column] = Vectors.Inner(Components[column], weighted);
                matrix[column][row] = matrix[row][column].Conjugate();
            }

            Values[row] = matrix[row][row].Real;
            largest = Math.Max(largest, Math.Abs(Values[row]));
        }

        for (int sweep = 0; sweep < 30 && Sweep(1e-32 * largest * largest); sweep++) { }
    }

    /// <summary>Forgets the last call, so that what follows does not depend on it.</summary>
    public void Reset()
    {
        Jagged.Clear(Directions);
        for (int index = 0; index < order; index++)
        {
            Directions[index][index] = Complex.One;
        }
    }

    // Says whether another sweep is needed: convergence is quadratic, so a sweep of small rotations is the last.
    private bool Sweep(double rounding)
    {
        bool again = false;
        for (int first = 0; first < order; first++)
        {
            for (int second = first + 1; second < order; second++)
            {
                double power = matrix[first][second].Power(),
                    scale = Math.Abs(Values[first] * Values[second]);
                if (power > (1e-20 * scale) + rounding)
                {
                    again |= power > 1e-10 * scale;
                    Rotate(first, second, power);
                }
            }
        }

        return again;
    }

    private void Rotate(int first, int second, double power)
    {
        double half = (Values[second] - Values[first]) / 2;
        double ratio = 1 / (half + Math.CopySign(Math.Sqrt((half * half) + power), half));
        double cosine = 1 / Math.Sqrt(1 + (ratio * ratio * power));
        Complex[] upper = matrix[first],
            lower = matrix[second];
        Complex sine = upper[second] * (ratio * cosine);
        Vectors.Rotate(upper, lower, cosine, sine);
        Vectors.Rotate(Components[first], Components[second], cosine, sine);
        Vectors.Rotate(Directions[first], Directions[second], cosine, sine.Conjugate());
        Values[first] -= ratio * power;
        Values[second] += ratio * power;
        upper[second] = lower[first] = Complex.Zero;

        // The diagonal lives in Values, so the matrix's own may go stale.
        for (int other = 0; other < order; other++)
        {
            matrix[other][first] = upper[other].Conjugate();
            matrix[other][second] = lower[other].Conjugate();
        }
    }
}

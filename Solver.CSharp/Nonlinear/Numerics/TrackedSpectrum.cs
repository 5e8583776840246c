namespace MfRisFunctional.Nonlinear;

/// <summary>
/// The spectrum of Σ weight · column · columnᴴ, by Jacobi rotations from the last call's eigenvectors. An optimiser
/// moves little between calls, so one or two sweeps are enough.
/// </summary>
internal sealed class TrackedSpectrum(int order, int count)
{
    // Even from a cold start, six or seven sweeps reach the rounding.
    private const int MostSweeps = 30;

    // The square of the rounding, relative to the square of the largest eigenvalue.
    private const double Rounding = 1e-32;

    // Rotations of disjoint pairs do not wait for each other's square roots, so they follow each other.
    private readonly (int First, int Second)[] pairs =
    [
        .. from first in Enumerable.Range(0, order)
        from second in Enumerable.Range(first + 1, order - first - 1)
        orderby (first + second) % order
        select (first, second),
    ];
    private readonly Complex[][] matrix = Jagged.Zeros(order, order),
        transposed = Jagged.Zeros(order, count),
        weighted = Jagged.Zeros(count, order);

    /// <summary>The eigenvalues, in no order.</summary>
    public double[] Values { get; } = new double[order];

    /// <summary>The eigenvectors.</summary>
    public Complex[][] Directions { get; } = Jagged.Create(order, order, (row, column) => row == column ? 1 : 0);

    /// <summary>For each eigenvector v, vᴴ · column for every column.</summary>
    public Complex[][] Components { get; } = Jagged.Zeros(order, count);

    /// <param name="columns">The columns.</param>
    /// <param name="weights">Their weights.</param>
    /// <param name="accuracy">What may be left between two eigenvectors, relative to their eigenvalues' geometric mean.</param>
    public void Update(Complex[][] columns, ReadOnlySpan<double> weights, double accuracy)
    {
        Matrices.Transpose(transposed, columns);
        Matrices.Multiply(Components, Directions, transposed, Conjugated.Left);
        Reweigh(weights, accuracy);
    }

    /// <summary>New weights for the same columns.</summary>
    public void Reweigh(ReadOnlySpan<double> weights, double accuracy)
    {
        Matrices.Transpose(weighted, Components);
        for (int column = 0; column < count; column++)
        {
            Vectors.Scale(weighted[column], weights[column]);
        }

        Matrices.Multiply(matrix, Components, weighted, Conjugated.Right);
        double largest = 0;
        for (int row = 0; row < order; row++)
        {
            Values[row] = matrix[row][row].Real;
            largest = Math.Max(largest, Math.Abs(Values[row]));
        }

        for (int sweep = 0; sweep < MostSweeps && Sweep(accuracy * accuracy, Rounding * largest * largest); sweep++) { }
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

    // Says whether anything was rotated.
    private bool Sweep(double tolerance, double rounding)
    {
        bool rotated = false;
        foreach ((int first, int second) in pairs)
        {
            double power = matrix[first][second].Power();
            if (power > (tolerance * Math.Abs(Values[first] * Values[second])) + rounding)
            {
                rotated = true;
                Rotate(first, second, power);
            }
        }

        return rotated;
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
        upper[second] = lower[first] = default;

        // The diagonal lives in Values, so the matrix's own may go stale.
        for (int other = 0; other < matrix.Length; other++)
        {
            Complex[] row = matrix[other];
            (row[first], row[second]) = (upper[other].Conjugate(), lower[other].Conjugate());
        }
    }
}

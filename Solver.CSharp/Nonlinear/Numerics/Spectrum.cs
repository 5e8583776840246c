namespace MfRisFunctional.Nonlinear;

/// <summary>The eigenvalues, in rising order, and the eigenvectors of a Hermitian matrix.</summary>
internal sealed record Spectrum(double[] Values, Complex[][] Directions)
{
    /// <summary>Reads the lower triangle only.</summary>
    public static Spectrum Of(int order, Func<int, int, Complex> entry)
    {
        Complex[][] matrix = Jagged.Zeros(order, order);
        for (int row = 0; row < order; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                matrix[row][column] = row == column ? entry(row, row).Real : entry(row, column);
                matrix[column][row] = matrix[row][column].Conjugate();
            }
        }

        return Decompose(matrix);
    }

    /// <summary>The spectrum of Σ weight · column · columnᴴ.</summary>
    public static Spectrum OfOuterProducts(Complex[][] columns, Func<int, double> weight)
    {
        int order = columns[0].Length;
        Complex[][] weighted = Jagged.Zeros(order, columns.Length),
            matrix = Jagged.Zeros(order, order);
        for (int index = 0; index < columns.Length; index++)
        {
            double factor = weight(index);
            for (int row = 0; row < order; row++)
            {
                weighted[row][index] = factor * columns[index][row];
            }
        }

        Matrices.Multiply(matrix, weighted, columns, Conjugated.Right);
        return Decompose(matrix);
    }

    /// <summary>|row · v|² for each eigenvector v.</summary>
    public double[] Powers(Complex[] row) =>
        Array.ConvertAll(Directions, direction => Vectors.Dot(row, direction).Power());

    private static Spectrum Decompose(Complex[][] matrix)
    {
        double largest = 0;
        foreach (Complex[] row in matrix)
        {
            foreach (Complex value in row)
            {
                largest = Math.Max(largest, Math.Abs(value.Real) + Math.Abs(value.Imaginary));
            }
        }

        if (!double.IsFinite(largest))
        {
            throw new ArgumentException("The values are too large to compute with; check their units.");
        }

        // A power of two scales without rounding, and keeps the squares of the entries in range.
        int exponent = largest > 0 ? Math.Max(Math.ILogB(largest), -1000) : 0;
        Jagged.Scale(matrix, Math.ScaleB(1, -exponent));
        (double[] values, Complex[][] directions) = HermitianEigen.Decompose(matrix);
        Vectors.Scale(values, Math.ScaleB(1, exponent));
        Array.Sort(values, directions);
        return new Spectrum(values, directions);
    }
}

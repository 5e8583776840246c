using MathNet.Numerics.LinearAlgebra;

namespace MfRisFunctional.Beamforming;

/// <summary>The eigenvalues, in rising order, and the eigenvectors of a Hermitian matrix.</summary>
internal sealed record Spectrum(double[] Values, Complex[][] Directions)
{
    /// <summary>Reads the lower triangle only.</summary>
    public static Spectrum Of(int order, Func<int, int, Complex> entry)
    {
        Matrix<Complex> matrix = new MathNet.Numerics.LinearAlgebra.Complex.DenseMatrix(order);
        double largest = 0;
        for (int row = 0; row < order; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                Complex value = row == column ? entry(row, row).Real : entry(row, column);
                matrix.At(row, column, value);
                matrix.At(column, row, value.Conjugate());
                largest = Math.Max(largest, Math.Abs(value.Real) + Math.Abs(value.Imaginary));
            }
        }

        Require.That(
            double.IsFinite(largest),
            $"The channels or the coefficients are too large to compute with; check their units."
        );
        double scale = largest > 0 ? largest : 1;
        matrix.MapInplace(value => value / scale);
        var decomposition = matrix.Evd(Symmetricity.Hermitian);
        return new Spectrum(
            [.. decomposition.EigenValues.Select(value => value.Real * scale)],
            decomposition.EigenVectors.ToColumnArrays()
        );
    }

    /// <summary>The spectrum of Σ weight · column · columnᴴ.</summary>
    public static Spectrum OfOuterProducts(Complex[][] columns, Func<int, double> weight) =>
        Of(columns[0].Length, (row, column) =>
        {
            Complex sum = Complex.Zero;
            for (int index = 0; index < columns.Length; index++)
            {
                sum += weight(index) * columns[index][row] * columns[index][column].Conjugate();
            }

            return sum;
        });

    /// <summary>|row · v|² for each eigenvector v.</summary>
    public double[] Powers(Complex[] row) =>
        Array.ConvertAll(Directions, direction => Vectors.Dot(row, direction).Power());
}

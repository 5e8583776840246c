namespace MfRisFunctional.Beamforming;

/// <summary>
/// The correlation of isotropic scattering: sin(2πd)/(2πd) between elements that are d wavelengths apart. It is
/// applied by its Cholesky factor, so that an element depends on the earlier ones alone and draws stay paired.
/// </summary>
internal sealed class IsotropicCorrelation
{
    // A dense array's correlation is singular to rounding. This much of each element's power is left independent,
    // which is far above the factorisation's rounding at 4096 elements and far below anything measurable.
    private const double IndependentShare = 1e-8;

    // A sweep draws many times from one surface, and the factor costs M³/6 operations.
    private static IsotropicCorrelation? latest;

    private readonly (int Elements, int Rows, double Spacing) grid;
    private readonly Lazy<double[][]> factor;

    private IsotropicCorrelation((int Elements, int Rows, double Spacing) grid)
    {
        this.grid = grid;
        factor = new Lazy<double[][]>(Factorise);
    }

    public static IsotropicCorrelation Of(UniformArray array, int elements)
    {
        var grid = (elements, array.RowsOf(elements), array.SpacingWavelengths);
        IsotropicCorrelation? known = Volatile.Read(ref latest);
        if (known is null || known.grid != grid)
        {
            known = new IsotropicCorrelation(grid);
            Volatile.Write(ref latest, known);
        }

        return known;
    }

    /// <summary>Correlates independent entries of unit variance, one for each element.</summary>
    public Complex[] Apply(Complex[] independent) =>
        Array.ConvertAll(
            factor.Value,
            weights =>
            {
                Complex sum = Complex.Zero;
                for (int element = 0; element < weights.Length; element++)
                {
                    sum += weights[element] * independent[element];
                }

                return sum;
            }
        );

    private double Between(int first, int second)
    {
        double distance =
            grid.Spacing
            * double.Hypot((first / grid.Rows) - (second / grid.Rows), (first % grid.Rows) - (second % grid.Rows));
        return first == second ? 1 : (1 - IndependentShare) * double.SinPi(2 * distance) / (2 * Math.PI * distance);
    }

    private double[][] Factorise()
    {
        var lower = new double[grid.Elements][];
        for (int row = 0; row < lower.Length; row++)
        {
            double[] current = lower[row] = new double[row + 1];
            for (int column = 0; column <= row; column++)
            {
                double[] earlier = lower[column];
                double rest = Between(row, column);
                for (int index = 0; index < column; index++)
                {
                    rest -= current[index] * earlier[index];
                }

                current[column] = column == row ? Math.Sqrt(rest) : rest / earlier[column];
            }
        }

        return lower;
    }
}

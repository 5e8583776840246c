using System.Runtime.InteropServices;

namespace MfRisFunctional.Beamforming;

/// <summary>The part of rank one of a positive semidefinite matrix.</summary>
/// <param name="Direction">The leading eigenvector, of unit length.</param>
/// <param name="Value">Its eigenvalue.</param>
/// <param name="Gap">The share of the trace that lies outside it.</param>
internal sealed record LeadingPart(Complex[] Direction, double Value, double Gap)
{
    // Matrices are scaled to a trace of 1 or more. Where one shrinks below this, its remainder is the solver's error.
    private const double VanishingTrace = 0.01;

    // With this share of the trace in one eigenvalue, each product gains two digits of its eigenvector.
    private const double DominantShare = 0.99;
    private const int Products = 5;

    public Complex[] Vector => Array.ConvertAll(Direction, entry => entry * Math.Sqrt(Math.Max(0, Value)));

    public static LeadingPart Of(Complex[,] matrix)
    {
        double trace = Trace(matrix);
        (Complex[] direction, double value) =
            trace > 0 && Vectors.Power(Entries(matrix)) > DominantShare * trace * trace
                ? ByPowers(matrix)
                : BySpectrum(matrix);
        return new LeadingPart(direction, value, GapOf(trace, value));
    }

    /// <summary>A lower bound on the gap, which is tight to first order: no eigenvalue exceeds the norm.</summary>
    public static double LeastGap(Complex[,] matrix) =>
        GapOf(Trace(matrix), Math.Sqrt(Vectors.Power(Entries(matrix))));

    private static double GapOf(double trace, double value) =>
        Math.Max(0, trace - value) / Math.Max(VanishingTrace, trace);

    private static double Trace(Complex[,] matrix) =>
        Enumerable.Range(0, matrix.GetLength(0)).Sum(index => matrix[index, index].Real);

    private static Span<Complex> Entries(Complex[,] matrix) =>
        MemoryMarshal.CreateSpan(ref matrix[0, 0], matrix.Length);

    private static (Complex[] Direction, double Value) BySpectrum(Complex[,] matrix)
    {
        Spectrum spectrum = Spectrum.Of(matrix.GetLength(0), (row, column) => matrix[row, column]);
        return (spectrum.Directions[^1], spectrum.Values[^1]);
    }

    private static (Complex[] Direction, double Value) ByPowers(Complex[,] matrix)
    {
        int order = matrix.GetLength(0);
        (Complex[] direction, Complex[] image, double value) = (new Complex[order], new Complex[order], 0);
        direction[Enumerable.Range(0, order).MaxBy(index => matrix[index, index].Real)] = 1;
        for (int product = 0; product < Products; product++)
        {
            for (int row = 0; row < order; row++)
            {
                image[row] = Vectors.Dot(Entries(matrix).Slice(row * order, order), direction);
            }

            value = Math.Sqrt(Vectors.Power(image));
            Vectors.Scale(image, 1 / value);
            (direction, image) = (image, direction);
        }

        return (direction, value);
    }
}

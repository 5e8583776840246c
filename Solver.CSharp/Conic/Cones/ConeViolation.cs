using System.Runtime.CompilerServices;
using MfRisFunctional.Conic.LinearAlgebra;

namespace MfRisFunctional.Conic.Cones;

/// <summary>How far points lie outside their cones: the multiple of a cone's centre that must be added to bring them in.</summary>
internal static class ConeViolation
{
    /// <summary>The largest violation over a product of cones, or of their duals. It is NaN if a coordinate is not finite.</summary>
    [MethodImpl(Compile.Hot)]
    public static double Largest(PlacedCone[] cones, bool dual, double[] point, Workspace workspace)
    {
        double largest = 0;
        foreach (double coordinate in point)
        {
            largest += 0 * coordinate;
        }

        foreach ((Cone given, int start) in cones)
        {
            Cone cone = dual ? given.Dual : given;
            ReadOnlySpan<double> x = point.AsSpan(start, cone.Dimension);
            largest = Math.Max(
                largest,
                cone.Kind switch
                {
                    ConeKind.Free => 0,
                    ConeKind.Zero => Math.Abs(x[0]),
                    ConeKind.NonNegative => -x[0],
                    ConeKind.NonPositive => x[0],
                    ConeKind.SecondOrder => Math.Sqrt(Squares(x[1..])) - x[0],
                    ConeKind.Rotated => (
                        Math.Sqrt(((x[0] - x[1]) * (x[0] - x[1])) + (2 * Squares(x[2..]))) - x[0] - x[1]
                    ) / 2,
                    ConeKind.Exponential => OfExponential(new Triple(x[0], x[1], x[2])),
                    ConeKind.DualExponential => OfExponential(new Triple(x[0], -x[2], x[2] - x[1])),
                    _ => OfMatrix(cone, x, dual ? 0.5 : 1, largest, workspace),
                }
            );
        }

        return largest;
    }

    private static double Squares(ReadOnlySpan<double> x)
    {
        double sum = 0;
        foreach (double entry in x)
        {
            sum += entry * entry;
        }

        return sum;
    }

    private static double OfExponential(Triple point)
    {
        if (new ExponentialBarrier(point).IsInside)
        {
            return 0;
        }

        (double outside, double inside) = (1e-30, 1e150);
        for (int step = 0; step < 16; step++)
        {
            double middle = Math.Sqrt(outside * inside);
            (outside, inside) = new ExponentialBarrier(point + (middle * ExponentialBarrier.Centre)).IsInside
                ? (outside, middle)
                : (middle, inside);
        }

        return inside;
    }

    /// <summary>A Cholesky factorisation settles most matrices: those that violate by less than is already known.</summary>
    private static double OfMatrix(
        Cone cone,
        ReadOnlySpan<double> x,
        double offDiagonal,
        double known,
        Workspace workspace
    )
    {
        Kernels kernels = workspace.Kernels;
        Matrix matrix = workspace.Scratch("violation", cone.Size, cone.Size, cone.IsComplex, kernels);
        Unpack(x, offDiagonal, known, matrix);
        if (kernels.Cholesky(matrix))
        {
            return 0;
        }

        Unpack(x, offDiagonal, 0, matrix);
        kernels.Mirror(matrix);
        return -Eigenvalues.Of(kernels, matrix, 0, workspace.Arena);
    }

    [MethodImpl(Compile.Hot)]
    private static void Unpack(ReadOnlySpan<double> x, double offDiagonal, double shift, in Matrix matrix)
    {
        matrix.AsVector.Clear();
        for (int column = 0, at = 0; column < matrix.Rows; column++)
        {
            for (int row = 0; row < column; row++)
            {
                matrix[row, column] = offDiagonal * x[at++];
                if (matrix.IsComplex)
                {
                    matrix.Imaginary(row, column) = offDiagonal * x[at++];
                }
            }

            matrix[column, column] = x[at++] + shift;
        }
    }
}

using System.Runtime.CompilerServices;

namespace MfRisFunctional.Conic.LinearAlgebra;

/// <summary>Eigenvalues of real symmetric and complex Hermitian matrices, by Householder reduction and bisection.</summary>
internal static unsafe class Eigenvalues
{
    /// <summary>The eigenvalue of a given rank, from 0 for the smallest. The matrix is overwritten.</summary>
    public static double Of(Kernels kernels, in Matrix matrix, int rank, Arena arena)
    {
        Vec diagonal = arena.Vector(matrix.Rows),
            squares = arena.Vector(matrix.Rows);
        Tridiagonalise(kernels, matrix, arena.Matrix(3, matrix.Rows, matrix.IsComplex), diagonal, squares);
        return Bisect(diagonal.Span, squares.Span, rank);
    }

    /// <summary>Finds the diagonal and the squared moduli of the off-diagonal of a similar tridiagonal matrix.</summary>
    [MethodImpl(Compile.Hot)]
    private static void Tridiagonalise(Kernels kernels, in Matrix matrix, in Matrix work, Vec diagonal, Vec squares)
    {
        int order = matrix.Rows,
            planes = matrix.IsComplex ? 2 : 1;
        for (int k = 0; k < order - 1; k++)
        {
            // Rows 0 and 2 of the work hold the reflector r, and row 1 its image w: the update is −rᴴ w − wᴴ r.
            int next = k + 1,
                from = next & -Arena.Line,
                width = order - from,
                rest = order - next;
            Matrix vectors = work.Block(0, 3, from, width);
            double tail = 0,
                head = 0;
            for (int plane = 0; plane < planes; plane++)
            {
                Vec reflector = vectors.RowPart(0, plane);
                matrix.Block(k, 1, from, width).RowPart(0, plane).CopyTo(reflector);
                reflector.Span[..(next - from)].Clear();
                tail += kernels.Dot(reflector, reflector);
                head += reflector[next - from] * reflector[next - from];
            }

            (diagonal[k], squares[next]) = (matrix[k, k], tail);
            if (tail < 1e-290)
            {
                continue;
            }

            double norm = Math.Sqrt(tail),
                modulus = Math.Sqrt(head),
                weight = 1 / (norm * (norm + modulus));
            for (int plane = 0; plane < planes; plane++)
            {
                ref double entry = ref vectors.RowPart(0, plane)[next - from];
                entry += modulus > 0 ? entry / modulus * norm : norm * (1 - plane);
            }

            Matrix trailing = matrix.Block(next, rest, from, width);
            kernels.Multiply(vectors.Block(1, 1, 0, width), work.Block(0, 1, next, rest), trailing, weight);
            double overlap = 0;
            for (int plane = 0; plane < planes; plane++)
            {
                overlap += kernels.Dot(vectors.RowPart(0, plane), vectors.RowPart(1, plane));
            }

            for (int plane = 0; plane < planes; plane++)
            {
                kernels.Combine(
                    vectors.RowPart(1, plane),
                    1,
                    vectors.RowPart(1, plane),
                    -weight * overlap / 2,
                    vectors.RowPart(0, plane)
                );
                vectors.RowPart(0, plane).CopyTo(vectors.RowPart(2, plane));
            }

            kernels.Multiply(
                trailing,
                work.Block(0, 2, next, rest).Adjoint,
                vectors.Block(1, 2, 0, width),
                -1,
                Product.Accumulate
            );
        }

        diagonal[order - 1] = matrix[order - 1, order - 1];
    }

    /// <summary>The negative pivots of T − x I count the eigenvalues below x.</summary>
    [MethodImpl(Compile.Hot)]
    private static double Bisect(ReadOnlySpan<double> diagonal, ReadOnlySpan<double> squares, int rank)
    {
        double high = 0;
        for (int i = 0; i < diagonal.Length; i++)
        {
            high += (diagonal[i] * diagonal[i]) + (2 * squares[i]);
        }

        high = Math.Sqrt(high);
        double low = -high;
        for (int step = 0; step < 56; step++)
        {
            double middle = (low + high) / 2,
                pivot = 1;
            int below = 0;
            for (int i = 0; i < diagonal.Length; i++)
            {
                pivot = diagonal[i] - middle - (squares[i] / pivot);
                pivot = pivot == 0 ? 1e-300 : pivot;
                below += pivot < 0 ? 1 : 0;
            }

            (low, high) = below > rank ? (low, middle) : (middle, high);
        }

        return (low + high) / 2;
    }
}

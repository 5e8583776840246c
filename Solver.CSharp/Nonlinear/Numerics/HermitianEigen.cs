namespace MfRisFunctional.Nonlinear;

/// <summary>
/// Householder's reduction to a real tridiagonal matrix, then QR steps with Wilkinson's shift. A score needs dozens of
/// decompositions of order K, at which a general library spends most of its time outside the arithmetic.
/// </summary>
internal static class HermitianEigen
{
    private const double Epsilon = 1.1e-16;

    // Entries are of order 1, so a coupling this small is nothing, and its square would underflow.
    private const double Negligible = 1e-140;

    // The shift converges in two or three steps for each eigenvalue.
    private const int MostSteps = 60;

    /// <summary>The eigenvalues, in no order, and the eigenvectors of a matrix with entries of order 1, which it overwrites.</summary>
    public static (double[] Values, Complex[][] Directions) Decompose(Complex[][] matrix)
    {
        int order = matrix.Length;
        Complex[][] basis = Jagged.Zeros(order, order);
        for (int index = 0; index < order; index++)
        {
            basis[index][index] = Complex.One;
        }

        (double[] diagonal, double[] couplings) = Tridiagonalise(matrix, basis);
        for (int last = order - 1, steps = 0; last > 0;)
        {
            int first = last;
            while (first > 0 && !IsSplit(diagonal, couplings, first - 1))
            {
                first--;
            }

            if (first == last)
            {
                (last, steps) = (last - 1, 0);
            }
            else if (++steps > MostSteps)
            {
                throw new InvalidOperationException("An eigendecomposition did not converge.");
            }
            else
            {
                ChaseBulge(diagonal, couplings, basis, first, last);
            }
        }

        return (diagonal, basis);
    }

    private static bool IsSplit(double[] diagonal, double[] couplings, int index) =>
        Math.Abs(couplings[index])
        <= (Epsilon * (Math.Abs(diagonal[index]) + Math.Abs(diagonal[index + 1]))) + Negligible;

    // Leaves in the basis the vectors in which the matrix is real and tridiagonal.
    private static (double[] Diagonal, double[] Couplings) Tridiagonalise(Complex[][] matrix, Complex[][] basis)
    {
        int order = matrix.Length;
        (double[] diagonal, double[] couplings) = (new double[order], new double[order]);
        (Complex[] normals, Complex[] images, Complex[] sums) = (
            new Complex[order],
            new Complex[order],
            new Complex[order]
        );
        Complex phase = Complex.One;
        for (int index = 0; index < order; index++)
        {
            int rest = index + 1;
            Span<Complex> normal = normals.AsSpan(rest),
                image = images.AsSpan(rest);
            matrix[index].AsSpan(rest).CopyTo(normal);
            Vectors.Conjugate(normal);
            (diagonal[index], couplings[index]) = (matrix[index][index].Real, Math.Sqrt(Vectors.Power(normal)));
            if (couplings[index] > Negligible)
            {
                // I − n nᴴ, with ‖n‖² = 2, takes the column below the diagonal to −sign · its length.
                double head = Math.Sqrt(normal[0].Power());
                Complex sign = head > Negligible ? normal[0] / head : Complex.One;
                normal[0] += sign * couplings[index];
                Vectors.Scale(normal, 1 / Math.Sqrt(couplings[index] * (couplings[index] + head)));
                Reflect(matrix.AsSpan(rest), normal, image);
                Array.Clear(sums);
                for (int row = 0; row < normal.Length; row++)
                {
                    Vectors.AddScaled(sums, normal[row], basis[rest + row]);
                }

                for (int row = 0; row < normal.Length; row++)
                {
                    Vectors.AddScaled(basis[rest + row], -normal[row].Conjugate(), sums);
                }

                Turn(basis[index], phase);
                phase *= -sign;
            }
            else
            {
                Turn(basis[index], phase);
            }
        }

        return (diagonal, couplings);
    }

    private static void Turn(Complex[] vector, Complex phase)
    {
        foreach (ref Complex entry in vector.AsSpan())
        {
            entry *= phase;
        }
    }

    // The trailing block becomes (I − n nᴴ) A (I − n nᴴ) = A − n pᴴ − p nᴴ, with p = A n − (nᴴ A n/2) n.
    private static void Reflect(Span<Complex[]> rows, ReadOnlySpan<Complex> normal, Span<Complex> image)
    {
        for (int row = 0; row < rows.Length; row++)
        {
            image[row] = Vectors.Dot(normal, rows[row].AsSpan(^normal.Length));
        }

        Vectors.AddScaled(image, -Vectors.Inner(normal, image).Real / 2, normal);
        for (int row = 0; row < rows.Length; row++)
        {
            Vectors.AddConjugate(rows[row].AsSpan(^normal.Length), -normal[row], image);
            Vectors.AddConjugate(rows[row].AsSpan(^normal.Length), -image[row], normal);
        }
    }

    // One implicit QR step on the rows from first to last.
    private static void ChaseBulge(double[] diagonal, double[] couplings, Complex[][] basis, int first, int last)
    {
        double half = (diagonal[last - 1] - diagonal[last]) / 2,
            square = couplings[last - 1] * couplings[last - 1];
        double shift = diagonal[last] - (square / (half + Math.CopySign(Math.Sqrt((half * half) + square), half)));
        (double kept, double bulge) = (diagonal[first] - shift, couplings[first]);
        for (int index = first; index < last; index++)
        {
            double length = Math.Sqrt((kept * kept) + (bulge * bulge));
            (double cosine, double sine) = length > Negligible ? (kept / length, bulge / length) : (1, 0);
            if (index > first)
            {
                couplings[index - 1] = length;
            }

            double mixed = (sine * (diagonal[index + 1] - diagonal[index])) + (2 * cosine * couplings[index]);
            diagonal[index] += sine * mixed;
            diagonal[index + 1] -= sine * mixed;
            kept = couplings[index] = (cosine * mixed) - couplings[index];
            if (index + 1 < last)
            {
                bulge = sine * couplings[index + 1];
                couplings[index + 1] *= cosine;
            }

            Vectors.Rotate(basis[index], basis[index + 1], cosine, -sine);
        }
    }
}

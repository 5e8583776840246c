using System.Numerics;

namespace MfRisFunctional.Conic;

/// <summary>
/// The size of expressions, for telling rounding from content. Coefficients are sized apart from constants, since a
/// huge constant says nothing about the rounding in them.
/// </summary>
/// <param name="Terms">The largest real or imaginary part of a coefficient.</param>
/// <param name="All">The same, counting the constants too.</param>
internal readonly record struct Magnitude(double Terms, double All)
{
    public static Magnitude Of(params ReadOnlySpan<Affine> expressions)
    {
        (double terms, double offsets) = (0, 0);
        foreach (Affine expression in expressions)
        {
            offsets = Math.Max(offsets, Size(expression.Offset));
            foreach (Term term in expression.Terms)
            {
                terms = Math.Max(terms, Size(term.Weight));
            }
        }

        return new Magnitude(terms, Math.Max(terms, offsets));
    }

    /// <summary>Whether an expression differs from sign × the conjugate of another by at most a share of this size.</summary>
    public bool AreConjugate(Affine left, double sign, Affine right, double share)
    {
        (Term[] first, Term[] second) = (left.Terms, right.Terms);
        bool same = Size(left.Offset - (sign * Complex.Conjugate(right.Offset))) <= share * All;
        for (int i = 0, j = 0; same && (i < first.Length || j < second.Length);)
        {
            (_, Complex a, Complex b) = Term.Next(first, ref i, second, ref j);
            same = Size(a - (sign * Complex.Conjugate(b))) <= share * Terms;
        }

        return same;
    }

    private static double Size(Complex value) => Math.Max(Math.Abs(value.Real), Math.Abs(value.Imaginary));
}

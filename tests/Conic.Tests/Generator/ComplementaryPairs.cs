using System.Numerics;

namespace MfRisFunctional.Conic.Tests;

/// <summary>Which of two complementary points lies inside its cone. The other is then zero.</summary>
internal enum Inside
{
    Primal,
    Dual,
    Neither,
}

/// <summary>Strictly complementary points of a cone and its dual, of size about 1.</summary>
internal static class ComplementaryPairs
{
    public static (double[] Primal, double[] Dual) Pair(this Random random, Cone cone, Inside inside)
    {
        double primal = inside == Inside.Dual ? 0 : random.Positive(),
            dual = inside == Inside.Primal ? 0 : random.Positive(),
            margin = inside == Inside.Neither ? 0 : random.Positive();
        switch (cone.Kind)
        {
            case ConeKind.Free:
                return ([random.Between(-1, 1)], [0]);
            case ConeKind.NonNegative:
                return ([primal], [primal == 0 ? dual : 0]);
            case ConeKind.NonPositive:
                return ([-primal], [primal == 0 ? -dual : 0]);
            case ConeKind.SecondOrder:
                double[] tail = [.. Enumerable.Range(1, cone.Size - 1).Select(_ => random.Between(-1, 1))];
                double head = Math.Sqrt(tail.Sum(entry => entry * entry)) + margin;
                return (
                    [primal * head, .. tail.Select(entry => primal * entry)],
                    [dual * head, .. tail.Select(entry => -dual * entry)]
                );
            case ConeKind.Rotated:
                (double[] x, double[] y) = random.Pair(cone with { Kind = ConeKind.SecondOrder }, inside);
                return (Rotate(x), Rotate(y));
            case ConeKind.Exponential:
                double t = random.Between(-1, 1);
                return (
                    [primal * (Math.Exp(t) + margin), primal, primal * t],
                    [dual * (Math.Exp(-t) + margin), dual * (t - 1), -dual]
                );
            case ConeKind.Zero or ConeKind.DualExponential:
                (double[] first, double[] second) = random.Pair(
                    cone.Dual,
                    inside == Inside.Neither ? inside : 1 - inside
                );
                return (second, first);
            default:
                int rank =
                    inside == Inside.Primal ? cone.Size
                    : inside == Inside.Dual ? 0
                    : random.Next(cone.Size + 1);
                Complex[][] basis = random.OrthonormalBasis(cone);
                return (random.Spanned(cone, basis[..rank], 1), random.Spanned(cone, basis[rank..], 2));
        }
    }

    /// <summary>The coordinates of v vᴴ, with those off the diagonal multiplied by a number.</summary>
    public static double[] Outer(Cone cone, Complex[] vector, double offDiagonal) =>
        [
            .. from entry in Enumerable.Range(0, cone.Dimension).Select(cone.Entry)
            let value = vector[entry.Row] * Complex.Conjugate(vector[entry.Column])
            select (entry.IsDiagonal ? 1 : offDiagonal) * (entry.Imaginary ? value.Imaginary : value.Real),
        ];

    public static Complex[][] OrthonormalBasis(this Random random, Cone cone)
    {
        Complex[][] basis = [.. Enumerable.Range(0, cone.Size).Select(_ => new Complex[cone.Size])];
        for (int at = 0; at < cone.Size * cone.Size; at++)
        {
            basis[at % cone.Size][at / cone.Size] = new(
                random.Between(-1, 1),
                cone.IsComplex ? random.Between(-1, 1) : 0
            );
        }

        for (int k = 0; k < basis.Length; k++)
        {
            foreach (Complex[] earlier in basis[..k])
            {
                Complex along = earlier.Zip(basis[k], (a, b) => Complex.Conjugate(a) * b).Aggregate(Complex.Add);
                basis[k] = [.. basis[k].Zip(earlier, (b, a) => b - (along * a))];
            }

            double norm = Math.Sqrt(basis[k].Sum(entry => entry.Magnitude * entry.Magnitude));
            basis[k] = [.. basis[k].Select(entry => entry / norm)];
        }

        return basis;
    }

    private static double Positive(this Random random) => 0.2 + random.NextDouble();

    private static double[] Rotate(double[] x) =>
        [(x[0] + x[1]) / Math.Sqrt(2), (x[0] - x[1]) / Math.Sqrt(2), .. x[2..]];

    private static double[] Spanned(this Random random, Cone cone, Complex[][] vectors, double offDiagonal)
    {
        var sum = new double[cone.Dimension];
        foreach (Complex[] vector in vectors)
        {
            double weight = random.Positive();
            sum = [.. sum.Zip(Outer(cone, vector, offDiagonal), (total, entry) => total + (weight * entry))];
        }

        return sum;
    }
}

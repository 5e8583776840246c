namespace MfRisFunctional.Beamforming;

/// <summary>
/// For each user, a smooth stand-in for the most power that a unit error can catch from the other users' beams. That is
/// the largest eigenvalue of their Gram matrix, and this is the fourth root of the trace of its fourth power.
/// With A the Gram matrix of all beams and m_p the user's diagonal entry of A^p, that trace is
/// Tr A⁴ − 4m₄ + 4m₁m₃ + 2m₂² − 4m₁²m₂ + m₁⁴, so all users share the powers of A.
/// </summary>
internal sealed class StrongestLeaks(Workspace space)
{
    // This share of Tr A⁴ is added, which drowns the rounding of the difference where one beam dwarfs the others.
    private const double Floor = 1e-12;

    private readonly Complex[][] gram = Square(space),
        square = Square(space),
        cube = Square(space),
        weighted = Square(space),
        half = Square(space);
    private readonly double[] fourth = new double[space.System.Users];

    public double[] Values { get; } = new double[space.System.Users];

    /// <summary>The merit's derivatives in the values. <see cref="Evaluate"/> clears them.</summary>
    public double[] Slopes { get; } = new double[space.System.Users];

    public void Evaluate()
    {
        Matrices.Multiply(gram, space.Point.Beams, space.BeamColumns, Conjugated.Right);
        Matrices.Multiply(square, gram, gram);
        for (int user = 0; user < fourth.Length; user++)
        {
            fourth[user] = Vectors.Power(square[user]);
        }

        double trace = (1 + Floor) * Vectors.Sum(fourth);
        for (int user = 0; user < fourth.Length; user++)
        {
            double first = gram[user][user].Real,
                second = square[user][user].Real,
                third = Vectors.Inner(gram[user], square[user]).Real;
            double without =
                trace
                - (4 * fourth[user])
                + (2 * second * second)
                + (first * ((4 * third) + (first * ((first * first) - (4 * second)))));
            (Values[user], Slopes[user]) = (fourth.Length > 1 ? Math.Sqrt(Math.Sqrt(Math.Max(0, without))) : 0, 0);
        }
    }

    // With D_p the diagonal of derivatives in m_p, the one in A is H + Hᴴ, where
    // H = D₁/2 + D₂A + D₃A² + D₄A³ + A (D₃A/2 + D₄A²).
    public void AddGradient()
    {
        double perTrace = 0;
        for (int user = 0; user < fourth.Length; user++)
        {
            double perFourthPower = Slopes[user] / (4 * Values[user] * Values[user] * Values[user]);
            perTrace += Slopes[user] = double.IsFinite(perFourthPower) ? perFourthPower : 0;
        }

        if (perTrace == 0)
        {
            return;
        }

        Matrices.Multiply(cube, square, gram);
        for (int user = 0; user < fourth.Length; user++)
        {
            (double first, double second, double slope) = (
                gram[user][user].Real,
                square[user][user].Real,
                4 * Slopes[user]
            );
            double perThird = slope * first,
                perFourth = ((1 + Floor) * perTrace) - slope;
            Vectors.SetScaled(weighted[user], perFourth, square[user]);
            Vectors.AddScaled(weighted[user], perThird / 2, gram[user]);
            Vectors.SetScaled(half[user], slope * (second - (first * first)), gram[user]);
            Vectors.AddScaled(half[user], perThird, square[user]);
            Vectors.AddScaled(half[user], perFourth, cube[user]);
            half[user][user] += slope * (cube[user][user].Real + (first * ((first * first) - (2 * second)))) / 2;
        }

        Matrices.AddProduct(half, gram, weighted);
        for (int row = 0; row < half.Length; row++)
        {
            for (int column = 0; column < half.Length; column++)
            {
                weighted[row][column] = half[row][column] + half[column][row].Conjugate();
            }
        }

        Matrices.AddProduct(space.Gradient.Beams, weighted, space.Point.Beams, factor: 2);
    }

    private static Complex[][] Square(Workspace space) => Jagged.Zeros(space.System.Users, space.System.Users);
}

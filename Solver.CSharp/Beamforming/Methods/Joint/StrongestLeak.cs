namespace MfRisFunctional.Beamforming;

/// <summary>
/// A smooth stand-in for the most power that a unit error can catch from the other users' beams. That is the largest
/// eigenvalue of their Gram matrix A, and this is (Tr A⁴)^¼.
/// </summary>
internal sealed class StrongestLeak(Workspace space, int user)
{
    private readonly Complex[][] gram = Jagged.Zeros(space.System.Users, space.System.Users),
        square = Jagged.Zeros(space.System.Users, space.System.Users);
    private double value;

    public double Evaluate()
    {
        Jagged.CopyTo(space.BeamGram, gram);
        Array.Clear(gram[user]);
        foreach (Complex[] column in gram)
        {
            column[user] = Complex.Zero;
        }

        for (int column = 0; column < gram.Length; column++)
        {
            for (int row = 0; row <= column; row++)
            {
                square[column][row] = Vectors.Inner(gram[row], gram[column]);
                square[row][column] = square[column][row].Conjugate();
            }
        }

        return value = Math.Sqrt(Math.Sqrt(Jagged.Power(square)));
    }

    // The gradient in W is 2 W A³ / value³.
    public void AddGradient(double factor)
    {
        double scale = 2 * factor / (value * value * value);
        for (int column = 0; column < gram.Length && double.IsFinite(scale); column++)
        {
            for (int row = 0; row < gram.Length; row++)
            {
                space.BeamMixGradient[column][row] += scale * Vectors.Inner(gram[row], square[column]);
            }
        }
    }
}

namespace MfRisFunctional.Nonlinear;

/// <summary>
/// A SplitMix64 stream in a tree of streams. A branch depends on its path alone, so drawing more from one branch
/// changes no other.
/// </summary>
internal sealed class SeededRandom(ulong seed)
{
    private const ulong Increment = 0x9E3779B97F4A7C15;
    private readonly ulong root = seed;
    private ulong state = seed;

    public SeededRandom Branch(long label) => new(Mix(Mix(root + Increment) ^ Mix(~(ulong)label)));

    /// <summary>Uniform on (0, 1).</summary>
    public double Uniform()
    {
        state += Increment;
        return ((long)(Mix(state) >> 12) + 0.5) / (1UL << 52);
    }

    public Complex Phase() => Complex.FromPolarCoordinates(1, 2 * Math.PI * Uniform());

    /// <summary>Circular Gaussian with unit variance, by the polar method.</summary>
    public Complex Gaussian()
    {
        while (true)
        {
            var point = new Complex((2 * Uniform()) - 1, (2 * Uniform()) - 1);
            double square = point.Power();
            if (square < 1)
            {
                return point * Math.Sqrt(-Math.Log(square) / square);
            }
        }
    }

    private static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;

namespace MfRisFunctional.Conic;

/// <summary>A multiple of an atom, which is one of a model's real variables or factored forms.</summary>
internal readonly record struct Term(int Atom, Complex Weight)
{
    /// <summary>The number of distinct atoms in two ascending lists.</summary>
    public static int CountOfUnion(Term[] first, Term[] second)
    {
        int count = first.Length + second.Length;
        for (int i = 0, j = 0; i < first.Length && j < second.Length;)
        {
            int order = first[i].Atom - second[j].Atom;
            count -= order == 0 ? 1 : 0;
            i += order <= 0 ? 1 : 0;
            j += order >= 0 ? 1 : 0;
        }

        return count;
    }

    /// <summary>Steps through two ascending lists together: the next atom of either, and its weight in each.</summary>
    [MethodImpl(Compile.Inline)]
    public static (int Atom, Complex First, Complex Second) Next(Term[] first, ref int i, Term[] second, ref int j)
    {
        int atom = Math.Min(
            i < first.Length ? first[i].Atom : int.MaxValue,
            j < second.Length ? second[j].Atom : int.MaxValue
        );
        return (
            atom,
            i < first.Length && first[i].Atom == atom ? first[i++].Weight : Complex.Zero,
            j < second.Length && second[j].Atom == atom ? second[j++].Weight : Complex.Zero
        );
    }
}

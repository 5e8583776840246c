using System.Numerics;
using System.Runtime.CompilerServices;

namespace MfRisFunctional.Conic;

/// <summary>Adds up expressions in a dense scratch row, so that a long sum costs no more than its terms.</summary>
internal sealed class AffineSum
{
    [ThreadStatic]
    private static AffineSum? shared;

    private Complex[] weights = [];
    private ulong[] used = [];
    private int count;
    private Complex offset;
    private Model? owner;

    /// <summary>This thread's scratch row, emptied. No caller's code may run before the last <see cref="Take"/>.</summary>
    public static AffineSum Start()
    {
        shared ??= new AffineSum();
        shared.Take();
        return shared;
    }

    [MethodImpl(Compile.Hot)]
    public void Add(Affine expression, Complex factor)
    {
        offset += factor * expression.Offset;
        if (expression.IsConstant || factor == Complex.Zero)
        {
            return;
        }

        owner = Model.Common(owner, expression.Owner);
        int words = (expression.Terms[^1].Atom / 64) + 1;
        if (words > used.Length)
        {
            Array.Resize(ref used, 2 * words);
            Array.Resize(ref weights, 128 * words);
        }

        foreach ((int atom, Complex weight) in expression.Terms)
        {
            count += (int)(~used[atom >> 6] >> atom) & 1;
            used[atom >> 6] |= 1UL << atom;
            weights[atom] += factor * weight;
        }
    }

    public void AddProduct(Affine left, Affine right)
    {
        if (!left.IsConstant && !right.IsConstant)
        {
            throw Affine.NotAffine();
        }

        Add(left.IsConstant ? right : left, left.IsConstant ? left.Offset : right.Offset);
    }

    /// <summary>Returns the sum so far and starts a new one.</summary>
    [MethodImpl(Compile.Hot)]
    public Affine Take()
    {
        Term[] terms = count == 0 ? [] : new Term[count];
        int kept = 0;
        for (int word = 0; count > 0; word++)
        {
            for (; used[word] != 0; used[word] &= used[word] - 1, count--)
            {
                int atom = (64 * word) + BitOperations.TrailingZeroCount(used[word]);
                if (weights[atom] != Complex.Zero)
                {
                    terms[kept++] = new Term(atom, weights[atom]);
                    weights[atom] = Complex.Zero;
                }
            }
        }

        Array.Resize(ref terms, kept);
        Affine sum = kept == 0 ? Affine.Constant(offset) : new Affine(owner, terms, offset);
        (offset, owner) = (Complex.Zero, null);
        return sum;
    }
}

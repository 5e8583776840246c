using System.Numerics;
using System.Runtime.CompilerServices;
using MfRisFunctional.Conic.LinearAlgebra;

namespace MfRisFunctional.Conic.Cones;

/// <summary>
/// An order of elimination for a sparse Cholesky factorisation. Nodes of least degree go first, for as long as that is
/// cheaper than leaving them in a dense core.
/// </summary>
internal sealed class MinimumDegree
{
    /// <summary>
    /// A node joins the core once it has more neighbours than the remaining nodes over this: dense kernels are that
    /// much faster.
    /// </summary>
    private const int DenseSpeedup = 6;

    private const int WordBits = 64;

    [MethodImpl(Compile.Hot)]
    public MinimumDegree(SparseOperand pattern)
    {
        int order = pattern.RowCount,
            words = (order + WordBits - 1) / WordBits;

        // Each node counts as its own neighbour.
        (var joined, var degrees) = (new ulong[order * words], new int[order]);
        for (int node = 0; node < order; node++)
        {
            degrees[node] = pattern.Starts[node + 1] - pattern.Starts[node];
            foreach (int other in pattern.Columns.AsSpan(pattern.Starts[node], degrees[node]))
            {
                joined[(node * words) + (other / WordBits)] |= 1UL << other;
            }
        }

        (List<int> nodes, List<int[]> neighbours) = ([], []);
        while (Least(degrees) is var node && DenseSpeedup * degrees[node] <= order - nodes.Count)
        {
            Span<ulong> own = joined.AsSpan(node * words, words);
            own[node / WordBits] &= ~(1UL << node);
            int[] others = Members(own, degrees[node] - 1);
            foreach (int other in others)
            {
                Span<ulong> theirs = joined.AsSpan(other * words, words);
                theirs[node / WordBits] &= ~(1UL << node);
                degrees[other] = 0;
                for (int word = 0; word < words; word++)
                {
                    degrees[other] += BitOperations.PopCount(theirs[word] |= own[word]);
                }
            }

            degrees[node] = int.MaxValue;
            nodes.Add(node);
            neighbours.Add(others);
        }

        SparseCount = nodes.Count;
        nodes.AddRange(Enumerable.Range(0, order).Where(node => degrees[node] < int.MaxValue));
        (Nodes, Positions) = ([.. nodes], new int[order]);
        for (int position = 0; position < order; position++)
        {
            Positions[Nodes[position]] = position;
        }

        var fill = new SparseRowsBuilder();
        foreach (int[] others in neighbours)
        {
            int[] later = Array.ConvertAll(others, other => Positions[other]);
            Array.Sort(later);
            Array.ForEach(later, position => fill.Add(position, 1));
            fill.EndRow();
        }

        Fill = fill.Build();
    }

    /// <summary>The node at each position: those that are eliminated one by one, and then the core.</summary>
    public int[] Nodes { get; }

    public int[] Positions { get; }

    /// <summary>The number of nodes before the core.</summary>
    public int SparseCount { get; }

    /// <summary>For each position before the core, the later positions in its row of the factor, ascending.</summary>
    public SparseRows Fill { get; }

    [MethodImpl(Compile.Hot)]
    private static int Least(int[] degrees)
    {
        (int least, int degree) = (0, degrees[0]);
        for (int node = 1; node < degrees.Length; node++)
        {
            if (degrees[node] < degree)
            {
                (least, degree) = (node, degrees[node]);
            }
        }

        return least;
    }

    private static int[] Members(ReadOnlySpan<ulong> set, int count)
    {
        var members = new int[count];
        for (int word = 0, at = 0; word < set.Length; word++)
        {
            for (ulong bits = set[word]; bits != 0; bits &= bits - 1)
            {
                members[at++] = (word * WordBits) + BitOperations.TrailingZeroCount(bits);
            }
        }

        return members;
    }
}

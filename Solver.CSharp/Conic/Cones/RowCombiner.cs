using System.Runtime.CompilerServices;

namespace MfRisFunctional.Conic.Cones;

/// <summary>Forms linear combinations of one cone's rows, over just the variables that the cone uses.</summary>
internal sealed class RowCombiner
{
    private readonly SparseRows map;
    private readonly int[] starts;
    private readonly int[][] supports;
    private readonly int[] positions;
    private readonly double[] combined;

    public RowCombiner(SparseRows map, int[] starts, int variables)
    {
        (this.map, this.starts) = (map, starts);
        supports = new int[starts.Length - 1][];
        positions = new int[map.Columns.Length];
        combined = new double[variables];
        var numbering = new ColumnNumbering(variables);
        for (int cone = 0; cone < supports.Length; cone++)
        {
            Range entries = map.Starts[starts[cone]]..map.Starts[starts[cone + 1]];
            supports[cone] = numbering.Renumber(map.Columns.AsSpan(entries), positions.AsSpan(entries));
        }
    }

    /// <summary>Adds weight × p pᵀ, where p combines the cone's rows with the given factors.</summary>
    [MethodImpl(Compile.Hot)]
    public void AddOuterProduct(SchurMatrix schur, double weight, int cone, ReadOnlySpan<double> factors)
    {
        Span<double> sum = combined.AsSpan(0, supports[cone].Length);
        sum.Clear();
        for (int i = 0, row = starts[cone]; i < factors.Length; i++, row++)
        {
            for (int at = map.Starts[row]; at < map.Starts[row + 1]; at++)
            {
                sum[positions[at]] += factors[i] * map.Values[at];
            }
        }

        schur.AddOuterProduct(weight, supports[cone], sum);
    }
}

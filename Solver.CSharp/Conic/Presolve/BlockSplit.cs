using System.Runtime.CompilerServices;
using MfRisFunctional.Conic.Cones;

namespace MfRisFunctional.Conic.Presolve;

/// <summary>
/// Splits each matrix inequality into the connected parts of its sparsity pattern. The entries between two parts are
/// zero in the slack, and may be taken as zero in the multiplier. So may a row and column that hold nothing.
/// </summary>
internal sealed class BlockSplit
{
    /// <summary>A smaller matrix fits in a register's width, and costs less than several blocks would.</summary>
    private const int LeastOrder = 9;

    private readonly AffineRows source;

    /// <summary>The parts' rows follow the given ones. This is the given row that each repeats.</summary>
    private readonly List<int> origins = [];

    public BlockSplit(AffineRows rows, IEnumerable<ConeRows> cones)
    {
        source = rows;
        foreach (ConeRows cone in cones)
        {
            if (cone is { Cone: { IsMatrix: true, Size: >= LeastOrder }, Factors: [] } && Parts(cone) is { } parts)
            {
                Cones.AddRange(parts.Select(part => Extract(cone, part)));
            }
            else
            {
                Cones.Add(cone);
            }
        }

        Rows = origins.Count > 0 ? WithRepeatedRows() : rows;
    }

    public AffineRows Rows { get; }

    public List<ConeRows> Cones { get; } = [];

    /// <summary>Moves the multipliers of the parts' rows to the rows that they came from.</summary>
    [MethodImpl(Compile.Hot)]
    public void Merge(double[] byRow)
    {
        for (int k = 0; k < origins.Count; k++)
        {
            byRow[origins[k]] = byRow[source.Constants.Length + k];
        }
    }

    private static int Root(int[] parents, int node)
    {
        while (parents[node] != node)
        {
            node = parents[node] = parents[parents[node]];
        }

        return node;
    }

    /// <summary>The indices in each part, or null if the matrix is in one piece.</summary>
    [MethodImpl(Compile.Hot)]
    private List<int[]>? Parts(ConeRows rows)
    {
        (int order, int shift, int[] starts) = (
            rows.Cone.Size,
            rows.Cone.IsComplex ? 1 : 0,
            source.Coefficients.Starts
        );
        (int[] parents, var isUsed, int pieces) = ([.. Enumerable.Range(0, order)], new bool[order], order);
        for (int column = 0, row = rows.First; column < order; column++)
        {
            for (int part = 0; part <= column << shift; part++, row++)
            {
                if (starts[row + 1] > starts[row] || source.Constants[row] != 0)
                {
                    int root = Root(parents, part >> shift);
                    isUsed[column] = isUsed[part >> shift] = true;
                    pieces -= root == column ? 0 : 1;
                    parents[root] = column;
                }
            }
        }

        return pieces > 1 ? Group(parents, isUsed) : null;
    }

    private static List<int[]> Group(int[] parents, bool[] isUsed) =>
        [
            .. Enumerable
                .Range(0, parents.Length)
                .Where(index => isUsed[index])
                .GroupBy(index => Root(parents, index))
                .Select(group => group.ToArray()),
        ];

    [MethodImpl(Compile.Hot)]
    private ConeRows Extract(ConeRows whole, int[] indices)
    {
        int first = source.Constants.Length + origins.Count;
        for (int column = 0; column < indices.Length; column++)
        {
            for (int row = 0; row <= column; row++)
            {
                origins.Add(whole.First + whole.Cone.Coordinate(indices[row], indices[column]));
                if (whole.Cone.IsComplex && row < column)
                {
                    origins.Add(origins[^1] + 1);
                }
            }
        }

        return new ConeRows(whole.Cone with { Size = indices.Length }, first, whole.IsDual);
    }

    [MethodImpl(Compile.Hot)]
    private AffineRows WithRepeatedRows()
    {
        (SparseRows given, int count) = (source.Coefficients, source.Constants.Length);
        (int[] starts, double[] constants) = (given.Starts, source.Constants);
        Array.Resize(ref starts, count + origins.Count + 1);
        Array.Resize(ref constants, count + origins.Count);
        (List<int> columns, List<double> values) = ([.. given.Columns], [.. given.Values]);
        for (int k = 0; k < origins.Count; k++)
        {
            for (int at = given.Starts[origins[k]]; at < given.Starts[origins[k] + 1]; at++)
            {
                columns.Add(given.Columns[at]);
                values.Add(given.Values[at]);
            }

            (starts[count + k + 1], constants[count + k]) = (columns.Count, constants[origins[k]]);
        }

        return new AffineRows(new SparseRows(starts, [.. columns], [.. values]), constants);
    }
}

using MfRisFunctional.Conic.LinearAlgebra;

namespace MfRisFunctional.Conic.Cones;

/// <summary>All the cones of one kind whose points are plain vectors, laid end to end.</summary>
internal abstract class VectorBlock : ConeBlock
{
    private readonly ConeRows[] cones;
    private readonly double[] constants;

    protected VectorBlock(AffineRows source, ConeRows[] cones, int variables)
    {
        this.cones = cones;
        Starts = new int[cones.Length + 1];
        constants = new double[cones.Sum(cone => cone.Cone.Dimension)];
        var entries = new List<Triplet>();
        for (int k = 0; k < cones.Length; k++)
        {
            Starts[k + 1] = Starts[k] + cones[k].Cone.Dimension;
        }

        ForEachLink((coordinate, row, weight) =>
        {
            constants[coordinate] += weight * source.Constants[row];
            SparseRows matrix = source.Coefficients;
            for (int at = matrix.Starts[row]; at < matrix.Starts[row + 1]; at++)
            {
                entries.Add(new Triplet(coordinate, matrix.Columns[at], weight * matrix.Values[at]));
            }
        });
        Map = SparseRows.FromTriplets(Length, variables, entries);
    }

    public sealed override int Length => constants.Length;

    /// <summary>G, with the columns of each row in ascending order.</summary>
    protected SparseRows Map { get; }

    /// <summary>The first coordinate of each cone, and then the length.</summary>
    protected int[] Starts { get; }

    protected int Count => cones.Length;

    public sealed override void AddConstants(Vec result, bool dualOnly)
    {
        for (int k = 0; k < cones.Length; k++)
        {
            for (int i = Starts[k]; i < Starts[k + 1] && (cones[k].IsDual || !dualOnly); i++)
            {
                result[i] += constants[i];
            }
        }
    }

    public sealed override void AddImage(Vec v, Vec result) => Map.AddProduct(v.Span, result.Span);

    public sealed override void AddAdjointImage(Vec z, Vec result) => Map.AddTransposedProduct(z.Span, result.Span);

    public sealed override void ReadMultipliers(Vec z, double[] byRow) =>
        ForEachLink((coordinate, row, weight) => byRow[row] += weight * z[coordinate]);

    /// <summary>Visits each non-zero weight of a source row in a coordinate of the block.</summary>
    private void ForEachLink(Action<int, int, double> visit)
    {
        for (int k = 0; k < cones.Length; k++)
        {
            double[][] leading = cones[k].ToWorkingCone();
            for (int i = 0; i < cones[k].Cone.Dimension; i++)
            {
                if (i >= leading.Length)
                {
                    visit(Starts[k] + i, cones[k].First + i, 1);
                    continue;
                }

                for (int j = 0; j < leading.Length; j++)
                {
                    if (leading[i][j] != 0)
                    {
                        visit(Starts[k] + i, cones[k].First + j, leading[i][j]);
                    }
                }
            }
        }
    }
}

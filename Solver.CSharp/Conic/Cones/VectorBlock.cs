using System.Runtime.CompilerServices;
using MfRisFunctional.Conic.LinearAlgebra;

namespace MfRisFunctional.Conic.Cones;

/// <summary>All the cones of one kind whose points are plain vectors, laid end to end.</summary>
internal abstract class VectorBlock : ConeBlock
{
    private readonly ConeRows[] cones;
    private readonly double[] constants;

    /// <summary>Takes rows whose columns are in ascending order.</summary>
    [MethodImpl(Compile.Hot)]
    protected VectorBlock(AffineRows source, ConeRows[] cones)
    {
        this.cones = cones;
        SparseRows rows = source.Coefficients;
        Starts = new int[cones.Length + 1];
        constants = new double[cones.Sum(cone => cone.Cone.Dimension)];
        var map = new SparseRowsBuilder(
            cones.Sum(cone => rows.Starts[cone.First + cone.Cone.Dimension] - rows.Starts[cone.First]) + Length,
            Length
        );
        for (int k = 0, at = 0; k < cones.Length; Starts[++k] = at)
        {
            double[][] leading = cones[k].ToWorkingCone();
            for (int i = 0, first = cones[k].First; i < cones[k].Cone.Dimension; i++, at++)
            {
                (double[] weights, int from) = i < leading.Length ? (leading[i], first) : (Itself, first + i);
                if (i < leading.Length)
                {
                    map.AddCombination(rows, from, weights);
                    map.EndRow();
                }
                else
                {
                    map.AddRows(rows, from, 1);
                }

                for (int j = 0; j < weights.Length; j++)
                {
                    constants[at] += weights[j] * source.Constants[from + j];
                }
            }
        }

        Map = map.Build();
    }

    public sealed override int Length => constants.Length;

    /// <summary>G, with the columns of each row in ascending order.</summary>
    protected SparseRows Map { get; }

    /// <summary>The first coordinate of each cone, and then the length.</summary>
    protected int[] Starts { get; }

    protected int Count => cones.Length;

    private static double[] Itself { get; } = [1];

    public static VectorBlock For(
        WorkingCone kind,
        AffineRows source,
        ConeRows[] cones,
        int unknowns,
        Workspace workspace
    ) =>
        kind switch
        {
            WorkingCone.NonNegative => new NonNegativeBlock(source, cones, workspace),
            WorkingCone.SecondOrder => new SecondOrderBlock(source, cones, unknowns, workspace),
            WorkingCone.Exponential => new ExponentialBlock(source, cones, unknowns),
            _ => throw new ArgumentOutOfRangeException(nameof(kind), kind, "Its points are not plain vectors."),
        };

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

    [MethodImpl(Compile.Hot)]
    public sealed override void ReadMultipliers(Vec z, double[] byRow)
    {
        for (int k = 0; k < cones.Length; k++)
        {
            double[][] leading = cones[k].ToWorkingCone();
            for (int i = 0, first = cones[k].First; i < cones[k].Cone.Dimension; i++)
            {
                (double[] weights, int from) = i < leading.Length ? (leading[i], first) : (Itself, first + i);
                for (int j = 0; j < weights.Length; j++)
                {
                    byRow[from + j] += weights[j] * z[Starts[k] + i];
                }
            }
        }
    }
}

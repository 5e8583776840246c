using System.Numerics;
using System.Runtime.CompilerServices;
using MfRisFunctional.Conic.LinearAlgebra;

namespace MfRisFunctional.Conic.Cones;

/// <summary>
/// A matrix inequality V Â Vᴴ ⪰ 0 with V = [I, U], as affine functions of the unknowns for the entries of Â.
/// </summary>
/// <param name="Source">The rows that it was made from.</param>
/// <param name="Entries">The diagonal and the other entries that are not identically zero, column by column.</param>
/// <param name="Constants">The constant of each entry.</param>
/// <param name="ByEntry">The coefficients of each entry.</param>
/// <param name="Factors">The columns of U.</param>
internal sealed record MatrixRows(
    ConeRows Source,
    MatrixEntry[] Entries,
    double[] Constants,
    SparseRows ByEntry,
    Complex[][] Factors
)
{
    public int Order => Source.Cone.Size;

    public bool IsComplex => Source.Cone.IsComplex;

    /// <summary>The face that the multiplier is known to lie in, if it is not the whole cone.</summary>
    public Face? Face { get; init; }

    [MethodImpl(Compile.Hot)]
    public static MatrixRows Of(AffineRows source, ConeRows rows)
    {
        (SparseRows all, Cone cone) = (source.Coefficients, rows.Cone);
        int dimension = cone.Dimension,
            count = dimension + rows.FactoredEntries.Length,
            offset = all.Starts[rows.First];
        Range span = offset..all.Starts[rows.First + count];
        (int[] columns, double[] weights) = (all.Columns[span], all.Values[span]);
        int usual = Math.Min(count, columns.Length + cone.Size);
        (List<MatrixEntry> entries, List<int> starts, List<double> constants) = (
            new(usual),
            new(usual + 1) { 0 },
            new(usual)
        );
        for (int k = 0, row = rows.First, column = 0, diagonal = 0; k < count; k++, row++)
        {
            (int from, int to) = (all.Starts[row] - offset, all.Starts[row + 1] - offset);
            if (to > from || source.Constants[row] != 0 || (k == diagonal && k < dimension))
            {
                MatrixEntry entry = k < dimension ? cone.Entry(k) : rows.FactoredEntries[k - dimension];
                double factor = entry.IsDiagonal ? 1 : rows.OffDiagonal;
                entries.Add(entry);
                starts.Add(to);
                constants.Add(factor * source.Constants[row]);
                for (int at = from; at < to; at++)
                {
                    weights[at] *= factor;
                }

                diagonal = k == diagonal ? cone.Coordinate(++column, column) : diagonal;
            }
        }

        return new MatrixRows(
            rows,
            [.. entries],
            [.. constants],
            new SparseRows([.. starts], columns, weights),
            rows.Factors
        );
    }

    /// <summary>
    /// The same inequality without the terms in some unknowns, and without the entries that this empties.
    /// </summary>
    /// <param name="isDropped">For each unknown, whether its terms go.</param>
    /// <param name="dropsConstants">Whether the constants go too.</param>
    [MethodImpl(Compile.Hot)]
    public MatrixRows Without(bool[] isDropped, bool dropsConstants = false)
    {
        (List<MatrixEntry> entries, List<double> constants, var rest) = ([], [], new SparseRowsBuilder());
        for (int k = 0; k < Entries.Length; k++)
        {
            double constant = dropsConstants ? 0 : Constants[k];
            bool used = constant != 0 || (Entries[k].IsDiagonal && Entries[k].Row < Order);
            for (int at = ByEntry.Starts[k]; at < ByEntry.Starts[k + 1]; at++)
            {
                if (!isDropped[ByEntry.Columns[at]])
                {
                    rest.Add(ByEntry.Columns[at], ByEntry.Values[at]);
                    used = true;
                }
            }

            if (used)
            {
                entries.Add(Entries[k]);
                constants.Add(constant);
                rest.EndRow();
            }
        }

        return this with
        {
            Entries = [.. entries],
            Constants = [.. constants],
            ByEntry = rest.Build(),
        };
    }

    public Kernels KernelsIn(Workspace workspace) => workspace.KernelsFor(Order + Factors.Length);
}

using System.Runtime.CompilerServices;
using MfRisFunctional.Conic.LinearAlgebra;

namespace MfRisFunctional.Conic.Cones;

/// <summary>
/// The entries of a Hermitian matrix that its data touch. It turns a value for each of them into the matrix, and a
/// matrix into its inner product with each of them.
/// </summary>
internal sealed unsafe class MatrixPattern
{
    private readonly Matrix layout;

    /// <summary>The entries of the matrix itself, which come before those that involve factors.</summary>
    private readonly Place[] places;

    [MethodImpl(Compile.Hot)]
    public MatrixPattern(MatrixRows rows, in Matrix layout, Kernels kernels, Workspace workspace)
    {
        this.layout = layout;
        MatrixEntry[] entries = Entries = rows.Entries;
        int order = layout.Rows,
            direct = entries.Length;
        while (direct > 0 && entries[direct - 1].Column >= order)
        {
            direct--;
        }

        places = new Place[direct];
        for (int k = 0; k < direct; k++)
        {
            (int row, int column, bool imaginary) = entries[k];
            int plane = imaginary ? layout.Plane : 0;
            places[k] = new Place(
                plane + (row * layout.Stride) + column,
                plane + (column * layout.Stride) + row,
                row == column ? 0
                    : imaginary ? -1
                    : 1
            );
        }

        Factors =
            direct < entries.Length
                ? new FactoredEntries(entries[direct..], rows.Factors, layout, kernels, workspace)
                : null;
    }

    public MatrixEntry[] Entries { get; }

    /// <summary>The number of entries that involve no factor.</summary>
    public int DirectCount => places.Length;

    public FactoredEntries? Factors { get; }

    /// <summary>The order of the matrix plus the number of its factors.</summary>
    public int ExtendedOrder => Factors?.ExtendedOrder ?? layout.Rows;

    /// <summary>Adds the matrix whose entries have the given values.</summary>
    [MethodImpl(Compile.Hot)]
    public void Scatter(double* values, double* matrix)
    {
        Place[] all = places;
        for (int k = 0; k < all.Length; k++)
        {
            matrix[all[k].Upper] += values[k];
            matrix[all[k].Lower] += all[k].Mirror * values[k];
        }

        Factors?.Scatter(values + all.Length, layout.At(matrix));
    }

    /// <summary>Adds a multiple of the matrix whose entries' values are one row of a sparse matrix.</summary>
    public void Scatter(SparseRows source, int row, double factor, in Matrix matrix)
    {
        var values = new double[Entries.Length];
        for (int at = source.Starts[row]; at < source.Starts[row + 1]; at++)
        {
            values[source.Columns[at]] = factor * source.Values[at];
        }

        fixed (double* first = values)
        {
            Scatter(first, matrix.Real);
        }
    }

    /// <summary>
    /// The adjoint of scattering. It sees only the Hermitian part of the matrix, unless there are factors.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public void Gather(double* matrix, double* values)
    {
        Place[] all = places;
        for (int k = 0; k < all.Length; k++)
        {
            values[k] = matrix[all[k].Upper] + (all[k].Mirror * matrix[all[k].Lower]);
        }

        Factors?.Gather(layout.At(matrix), values + all.Length);
    }

    /// <summary>Where an entry and its mirror image lie, and the ratio of the two (0 on the diagonal).</summary>
    private readonly record struct Place(int Upper, int Lower, double Mirror);
}

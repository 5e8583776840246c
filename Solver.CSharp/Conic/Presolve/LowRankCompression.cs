using System.Numerics;
using MfRisFunctional.Conic.Cones;
using MfRisFunctional.Conic.LinearAlgebra;

namespace MfRisFunctional.Conic.Presolve;

/// <summary>
/// Finds dense coefficient matrices of low rank, such as channel covariances, and writes each as Q C Qᴴ over one shared
/// basis Q. It does so only if that leaves the rest of the matrix sparse.
/// </summary>
internal static unsafe class LowRankCompression
{
    /// <summary>Below this order dense products are as fast as the factors.</summary>
    private const int LeastOrder = 48;

    /// <summary>A coefficient counts as dense from this share of all coordinates on.</summary>
    private const double DenseShare = 0.1;

    /// <summary>The basis may have up to this share of the order in vectors.</summary>
    private const double LargestRank = 0.25;

    public static MatrixRows Apply(MatrixRows rows, int unknowns, Workspace workspace)
    {
        double least = DenseShare * rows.Source.Cone.Dimension;
        if (rows.Order < LeastOrder || rows.Factors.Length > 0 || rows.Entries.Length < least)
        {
            return rows;
        }

        SparseRows byUnknown = rows.ByEntry.Transpose(unknowns);
        bool[] isDense = [.. Enumerable.Range(0, unknowns).Select(j => byUnknown.ColumnsOf(j).Length >= least)];
        bool denseConstant = rows.Constants.Length - rows.Constants.AsSpan().Count(0.0) >= least;
        int[] dense = [.. Enumerable.Range(0, unknowns).Where(j => isDense[j])];
        int capacity = (int)(LargestRank * rows.Order);
        if (
            dense.Length > capacity
            || rows.Without(isDense, denseConstant) is var rest && !StructuredSlack.Suits(rest)
            || (dense.Length == 0 && !denseConstant)
        )
        {
            return rows;
        }

        Kernels kernels = rows.KernelsIn(workspace);
        Matrix matrix = workspace.Square(rows.Order, rows.IsComplex, kernels);
        var pattern = new MatrixPattern(rows, matrix, kernels, workspace);
        var basis = new OrthonormalBasis(capacity, matrix, kernels, workspace.Arena);
        List<Matrix> cores = [];
        foreach (int? unknown in denseConstant ? [.. dense.Cast<int?>(), null] : dense.Cast<int?>())
        {
            Load(unknown);
            if (!basis.SpanRange(matrix))
            {
                return rows;
            }

            Load(unknown);
            cores.Add(Core(basis, matrix, kernels, workspace.Arena));
        }

        return WithCores(rest, basis, dense, cores);

        void Load(int? unknown)
        {
            matrix.AsVector.Clear();
            if (unknown is int column)
            {
                pattern.Scatter(byUnknown, column, 1, matrix);
                return;
            }

            fixed (double* constants = rows.Constants)
            {
                pattern.Scatter(constants, matrix.Real);
            }
        }
    }

    /// <summary>Qᴴ M Q, over the vectors that the basis has so far.</summary>
    private static Matrix Core(OrthonormalBasis basis, in Matrix matrix, Kernels kernels, Arena arena)
    {
        Matrix half = arena.Matrix(basis.Count, matrix.Rows, matrix.IsComplex, kernels.Lanes),
            turned = arena.Matrix(matrix.Rows, basis.Count, matrix.IsComplex, kernels.Lanes),
            core = arena.Matrix(basis.Count, basis.Count, matrix.IsComplex, kernels.Lanes);
        kernels.Multiply(half, basis.Adjoint, matrix);
        kernels.Adjoint(turned, half);
        kernels.Multiply(core, basis.Adjoint, turned);
        return core;
    }

    /// <summary>Appends the cores' entries. A core after those of the dense unknowns is the constant's.</summary>
    private static MatrixRows WithCores(MatrixRows rest, OrthonormalBasis basis, int[] dense, List<Matrix> cores)
    {
        Cone shape = rest.Source.Cone with { Size = basis.Count };
        MatrixEntry[] entries = [.. Enumerable.Range(0, shape.Dimension).Select(shape.Entry)];
        var coefficients = new SparseRowsBuilder();
        coefficients.AddRows(rest.ByEntry, 0, rest.Entries.Length);
        foreach (MatrixEntry entry in entries)
        {
            for (int k = 0; k < dense.Length; k++)
            {
                coefficients.Add(dense[k], Read(cores[k], entry));
            }

            coefficients.EndRow();
        }

        Matrix adjoint = basis.Adjoint;
        return rest with
        {
            Entries =
            [
                .. rest.Entries,
                .. entries.Select(entry =>
                    entry with
                    {
                        Row = rest.Order + entry.Row,
                        Column = rest.Order + entry.Column,
                    }
                ),
            ],
            Constants =
            [
                .. rest.Constants,
                .. entries.Select(entry => cores.Count > dense.Length ? Read(cores[^1], entry) : 0),
            ],
            ByEntry = coefficients.Build(),
            Factors = [.. Enumerable.Range(0, basis.Count).Select(k => Conjugate(adjoint, k))],
        };
    }

    private static double Read(in Matrix core, MatrixEntry entry) =>
        entry.Column >= core.Columns ? 0
        : entry.Imaginary ? core.Imaginary(entry.Row, entry.Column)
        : core[entry.Row, entry.Column];

    private static Complex[] Conjugate(in Matrix matrix, int row)
    {
        var vector = new Complex[matrix.Columns];
        for (int i = 0; i < vector.Length; i++)
        {
            vector[i] = new Complex(matrix[row, i], matrix.IsComplex ? -matrix.Imaginary(row, i) : 0);
        }

        return vector;
    }
}

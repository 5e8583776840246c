using System.Runtime.CompilerServices;
using MfRisFunctional.Conic.Cones;
using MfRisFunctional.Conic.InteriorPoint;
using MfRisFunctional.Conic.LinearAlgebra;

namespace MfRisFunctional.Conic.Presolve;

/// <summary>
/// Finds the unknowns that cost nothing and whose coefficient matrices A are all semidefinite of one sign. Each one's
/// equation says Tr(A Z) = 0, so the multiplier has no interior, as with hᴴ X h = 0 or a balanced partition. The
/// unknown is dropped, the multiplier is confined to the face Z A = 0, and the unknown gets its value once the rest is
/// solved.
/// </summary>
internal sealed class FacialReduction
{
    /// <summary>A coefficient counts as semidefinite down to eigenvalues of minus this share of its trace.</summary>
    private const double Rounding = 1e-15;

    /// <summary>
    /// For each dropped unknown, its value for each unit of the exposing matrices. Zero for the others.
    /// </summary>
    private readonly double[] weights;

    private FacialReduction(double[] weights) => this.weights = weights;

    /// <summary>
    /// Whether one of the program's variables was dropped. Its value may then exist only in the limit.
    /// </summary>
    public bool DropsVariable { get; private init; }

    /// <summary>Rewrites the lists of cones for the faces, if there are any.</summary>
    /// <param name="form">The form that the cones belong to.</param>
    /// <param name="rows">The rows of the vector cones.</param>
    /// <param name="vectors">The vector cones. The dropped unknowns' own sign constraints are removed.</param>
    /// <param name="matrices">The matrix inequalities.</param>
    /// <param name="workspace">Memory and kernels.</param>
    public static FacialReduction? Apply(
        SaddleForm form,
        AffineRows rows,
        List<ConeRows> vectors,
        MatrixRows[] matrices,
        Workspace workspace
    )
    {
        // Without an objective there is nothing to converge to, and every semidefinite coefficient would qualify.
        if (matrices.Length == 0 || !form.Linear.AsSpan().ContainsAnyExcept(0.0))
        {
            return null;
        }

        double[] weights = Candidates(form, rows, vectors, matrices);
        if (!weights.AsSpan().ContainsAnyExcept(0.0))
        {
            return null;
        }

        Coefficients[] blocks = [.. matrices.Select(matrix => new Coefficients(matrix, weights.Length, workspace))];
        for (int unknown = 0; unknown < weights.Length; unknown++)
        {
            if (weights[unknown] != 0 && !blocks.All(block => block.IsSemidefinite(unknown, weights[unknown])))
            {
                weights[unknown] = 0;
            }
        }

        var faces = new Face?[blocks.Length];
        if (
            !weights.AsSpan().ContainsAnyExcept(0.0)
            || !blocks.Index().All(block => block.Item.TryExpose(weights, out faces[block.Index]))
        )
        {
            return null;
        }

        bool[] isDropped = Array.ConvertAll(weights, weight => weight != 0);
        for (int k = 0; k < faces.Length; k++)
        {
            matrices[k] = faces[k] is null ? matrices[k] : matrices[k].Without(isDropped) with { Face = faces[k] };
        }

        vectors.RemoveAll(cone => SignConstraint(rows, cone) is var (unknown, _) && isDropped[unknown]);
        return new FacialReduction(weights)
        {
            DropsVariable = isDropped.AsSpan(0, form.Choice.PrimalCount).Contains(true),
        };
    }

    /// <summary>
    /// Gives the dropped unknowns the values that add a multiple of the exposing matrices to the slacks.
    /// </summary>
    public void Restore(Span<double> unknowns, double exposure)
    {
        for (int j = 0; j < weights.Length; j++)
        {
            unknowns[j] = weights[j] == 0 ? unknowns[j] : exposure * weights[j];
        }
    }

    /// <summary>The sign of each unknown that passes the cheap tests, and zero for the others.</summary>
    [MethodImpl(Compile.Hot)]
    private static double[] Candidates(SaddleForm form, AffineRows rows, List<ConeRows> vectors, MatrixRows[] matrices)
    {
        // NaN rules an unknown out, and stays.
        double[] signs = Array.ConvertAll(form.Linear, cost => cost == 0 ? 0 : double.NaN);
        SparseRows coupling = form.Coupling;
        for (int row = 0; row < coupling.RowCount; row++)
        {
            foreach (int column in coupling.ColumnsOf(row))
            {
                signs[column] = signs[form.Choice.PrimalCount + row] = double.NaN;
            }
        }

        foreach (ConeRows cone in vectors)
        {
            if (SignConstraint(rows, cone) is var (unknown, sign))
            {
                Agree(ref signs[unknown], sign);
                continue;
            }

            int[] starts = rows.Coefficients.Starts;
            for (int at = starts[cone.First], end = starts[cone.First + cone.Cone.Dimension]; at < end; at++)
            {
                signs[rows.Coefficients.Columns[at]] = double.NaN;
            }
        }

        var isOnDiagonal = new bool[signs.Length];
        foreach (MatrixRows matrix in matrices)
        {
            for (int k = 0; k < matrix.Entries.Length; k++)
            {
                for (
                    int at = matrix.ByEntry.Starts[k];
                    matrix.Entries[k].IsDiagonal && at < matrix.ByEntry.Starts[k + 1];
                    at++
                )
                {
                    Agree(ref signs[matrix.ByEntry.Columns[at]], matrix.ByEntry.Values[at]);
                    isOnDiagonal[matrix.ByEntry.Columns[at]] = true;
                }
            }
        }

        for (int j = 0; j < signs.Length; j++)
        {
            signs[j] = isOnDiagonal[j] && !double.IsNaN(signs[j]) ? signs[j] : 0;
        }

        return signs;
    }

    private static void Agree(ref double sign, double value) =>
        sign = sign * value >= 0 ? Math.CopySign(1, value) : double.NaN;

    /// <summary>The unknown and its sign, if that is all that a cone asks.</summary>
    private static (int Unknown, double Sign)? SignConstraint(AffineRows rows, ConeRows cone) =>
        cone.Working == WorkingCone.NonNegative
        && rows.Constants[cone.First] == 0
        && rows.Coefficients.ColumnsOf(cone.First) is [int unknown]
            ? (
                unknown,
                rows.Coefficients.ValuesOf(cone.First)[0] * (cone.ToWorkingCone() is [[double sign]] ? sign : 1)
            )
            : null;

    /// <summary>The coefficient matrices of one block.</summary>
    private sealed class Coefficients(MatrixRows rows, int unknowns, Workspace workspace)
    {
        private readonly SparseRows byUnknown = rows.ByEntry.Transpose(unknowns);
        private readonly Kernels kernels = rows.KernelsIn(workspace);

        private Matrix Scratch => workspace.Square(rows.Order, rows.IsComplex, kernels);

        private MatrixPattern Pattern => field ??= new MatrixPattern(rows, Scratch, kernels, workspace);

        /// <summary>Takes an unknown whose diagonal entries are known to have the sign.</summary>
        public bool IsSemidefinite(int unknown, double sign)
        {
            bool isDiagonal = true;
            foreach (int entry in byUnknown.ColumnsOf(unknown))
            {
                isDiagonal &= rows.Entries[entry].IsDiagonal;
            }

            if (isDiagonal)
            {
                return true;
            }

            Matrix matrix = Scratch;
            matrix.AsVector.Clear();
            Pattern.Scatter(byUnknown, unknown, sign, matrix);
            matrix.AddToDiagonal(Rounding * matrix.Trace);
            return kernels.Cholesky(matrix);
        }

        /// <summary>
        /// Finds the face that the weighted unknowns expose, if they touch the block. It fails if only Z = 0 is left.
        /// </summary>
        public bool TryExpose(double[] weights, out Face? face)
        {
            face = null;
            int[] used =
            [
                .. Enumerable.Range(0, unknowns).Where(j => weights[j] != 0 && byUnknown.ColumnsOf(j).Length > 0),
            ];
            if (used.Length == 0)
            {
                return true;
            }

            Matrix exposing = workspace.Arena.Like(Scratch);
            Array.ForEach(used, unknown => Pattern.Scatter(byUnknown, unknown, weights[unknown], exposing));
            exposing.AsVector.CopyTo(Scratch.AsVector);
            var normals = new OrthonormalBasis(rows.Order - 1, exposing, kernels, workspace.Arena);
            face =
                normals.SpanRange(Scratch) && normals.Count > 0
                    ? new Face(normals, exposing, kernels, workspace.Arena)
                    : null;
            return face is not null;
        }
    }
}

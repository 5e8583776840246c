using MfRisFunctional.Conic.LinearAlgebra;

namespace MfRisFunctional.Conic.Cones;

/// <summary>
/// The face Z Q = 0 of the semidefinite cone. A block on it keeps its matrices at full order, and reads its slack as
/// P S P with P = I − Q Qᴴ, so the data's sparsity and low rank survive.
/// </summary>
internal sealed class Face
{
    private readonly Kernels kernels;
    private readonly Matrix normalsAdjoint;
    private readonly Matrix normalProjector;
    private readonly Matrix half;
    private readonly Matrix corner;

    /// <param name="normals">Q.</param>
    /// <param name="exposing">The semidefinite matrix whose range is that of Q.</param>
    /// <param name="kernels">The block's kernels.</param>
    /// <param name="arena">The memory to use.</param>
    public Face(OrthonormalBasis normals, in Matrix exposing, Kernels kernels, Arena arena)
    {
        (this.kernels, normalsAdjoint, Exposing) = (kernels, normals.Adjoint, exposing);
        normalProjector = arena.Like(exposing);
        kernels.Multiply(normalProjector, normalsAdjoint.Adjoint, normalsAdjoint);
        half = arena.Matrix(Codimension, exposing.Rows, exposing.IsComplex, kernels.Lanes);
        corner = arena.Like(half);
    }

    /// <summary>The number of columns of Q.</summary>
    public int Codimension => normalsAdjoint.Rows;

    /// <summary>
    /// A multiple of this can be added to the slack at no cost, which is what confines the multiplier.
    /// </summary>
    public Matrix Exposing { get; }

    /// <summary>Replaces a Hermitian matrix M by P M P.</summary>
    public void Project(in Matrix matrix)
    {
        // P M P is the Hermitian part of M − Q (2 Qᴴ M − Qᴴ M Q Qᴴ).
        kernels.Multiply(half, normalsAdjoint, matrix);
        kernels.Multiply(corner, half, normalProjector);
        kernels.Combine(half.AsVector, 2, half.AsVector, -1, corner.AsVector);
        kernels.Multiply(matrix, normalsAdjoint.Adjoint, half, -1, Product.Accumulate);
        kernels.AddAdjoint(matrix, matrix, 0.5);
    }

    /// <summary>
    /// Fills the null space of a matrix on the face, so that it is positive definite just if it lies inside the face.
    /// </summary>
    public void Complete(in Matrix matrix) =>
        kernels.CombineUpper(matrix, matrix.AsVector, matrix.Trace / matrix.Rows, normalProjector.AsVector);
}

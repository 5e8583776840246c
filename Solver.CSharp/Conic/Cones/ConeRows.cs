using System.Numerics;

namespace MfRisFunctional.Conic.Cones;

/// <summary>Affine functions of the embedding's variables, one to a row.</summary>
internal sealed record AffineRows(SparseRows Coefficients, double[] Constants);

/// <summary>Consecutive rows that must lie in a cone.</summary>
/// <param name="Cone">The cone.</param>
/// <param name="First">The first row.</param>
/// <param name="IsDual">
/// Whether a matrix's rows are dual coordinates, which hold twice the off-diagonal entries.
/// </param>
internal sealed record ConeRows(Cone Cone, int First, bool IsDual)
{
    /// <summary>The factors U of a matrix V Â Vᴴ with V = [I, U].</summary>
    public Complex[][] Factors { get; init; } = [];

    /// <summary>The entries of Â that involve the factors. Their rows follow the cone's own.</summary>
    public MatrixEntry[] FactoredEntries { get; init; } = [];

    /// <summary>An off-diagonal entry of the matrix, as a multiple of its row.</summary>
    public double OffDiagonal => IsDual ? 0.5 : 1;

    public WorkingCone Working => Cone.Family.Working(Cone);

    /// <summary>The square matrix that takes the leading rows to the working cone. Later rows are unchanged.</summary>
    public double[][] ToWorkingCone() => Cone.Family.ToWorkingCone(Cone, OffDiagonal);
}

using System.Numerics;

namespace MfRisFunctional.Conic.Cones;

/// <summary>Affine functions of the embedding's variables, one to a row.</summary>
internal sealed record AffineRows(SparseRows Coefficients, double[] Constants);

/// <summary>Consecutive rows that must lie in a cone.</summary>
/// <param name="Cone">The cone.</param>
/// <param name="First">The first row.</param>
/// <param name="IsDual">Whether a matrix's rows are dual coordinates, which hold twice the off-diagonal entries.</param>
internal sealed record ConeRows(Cone Cone, int First, bool IsDual)
{
    private const double Half = 0.70710678118654752;

    private static readonly double[][] Unchanged = [];
    private static readonly double[][] Negation =
    [
        [-1],
    ];
    private static readonly double[][] Rotation =
    [
        [Half, Half],
        [Half, -Half],
    ];
    private static readonly double[][] ExponentialFromDual =
    [
        [1, 0, 0],
        [0, 0, -1],
        [0, -1, 1],
    ];

    /// <summary>The factors U of a matrix V Â Vᴴ with V = [I, U].</summary>
    public Complex[][] Factors { get; init; } = [];

    /// <summary>The entries of Â that involve the factors. Their rows follow the cone's own.</summary>
    public MatrixEntry[] FactoredEntries { get; init; } = [];

    /// <summary>An off-diagonal entry of the matrix, as a multiple of its row.</summary>
    public double OffDiagonal => IsDual ? 0.5 : 1;

    /// <summary>The cone that the solver works in: the others are linear images of these.</summary>
    public ConeKind WorkingKind =>
        Cone switch
        {
            { Kind: ConeKind.Exponential or ConeKind.DualExponential } => ConeKind.Exponential,
            { Size: 1 } => ConeKind.NonNegative,
            { IsMatrix: true, Size: > 2 } => ConeKind.Symmetric,
            _ => ConeKind.SecondOrder,
        };

    /// <summary>The square matrix that takes the leading rows to the working cone. Later rows are unchanged.</summary>
    public double[][] ToWorkingCone() =>
        Cone switch
        {
            { Kind: ConeKind.NonPositive } => Negation,
            { Kind: ConeKind.Rotated } => Rotation,
            { Kind: ConeKind.DualExponential } => ExponentialFromDual,
            { Kind: ConeKind.Symmetric, Size: 2 } =>
            [
                [Half, 0, Half],
                [Half, 0, -Half],
                [0, OffDiagonal / Half, 0],
            ],
            { Kind: ConeKind.Hermitian, Size: 2 } =>
            [
                [Half, 0, 0, Half],
                [Half, 0, 0, -Half],
                [0, OffDiagonal / Half, 0, 0],
                [0, 0, OffDiagonal / Half, 0],
            ],
            _ => Unchanged,
        };
}

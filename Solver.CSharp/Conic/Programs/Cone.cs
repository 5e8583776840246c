using MfRisFunctional.Conic.Cones;

namespace MfRisFunctional.Conic;

internal enum ConeKind
{
    Free,
    Zero,
    NonNegative,
    NonPositive,

    /// <summary>x₀ ≥ ‖(x₁, …)‖.</summary>
    SecondOrder,

    /// <summary>2 x₀ x₁ ≥ ‖(x₂, …)‖², with x₀, x₁ ≥ 0.</summary>
    Rotated,

    /// <summary>The closure of x₀ ≥ x₁ exp(x₂ / x₁), x₁ > 0.</summary>
    Exponential,
    DualExponential,
    Symmetric,
    Hermitian,
}

/// <summary>A cone over consecutive coordinates. The size of a matrix cone is its order.</summary>
internal readonly record struct Cone(ConeKind Kind, int Size)
{
    public bool IsMatrix => Kind is ConeKind.Symmetric or ConeKind.Hermitian;

    public bool IsComplex => Kind == ConeKind.Hermitian;

    /// <summary>Whether the cone constrains each coordinate on its own.</summary>
    public bool IsSeparable => Kind <= ConeKind.NonPositive;

    public ConeFamily Family => ConeFamily.Of(Kind);

    public int Dimension =>
        IsComplex ? Size * Size
        : IsMatrix ? Size * (Size + 1) / 2
        : Size;

    /// <summary>The dual cone. For a matrix cone, dual coordinates hold twice the off-diagonal entries.</summary>
    public Cone Dual => new(Family.Dual, Size);

    /// <summary>
    /// The coordinate of an upper-triangle entry's real part. Entries run column by column, and in a Hermitian
    /// matrix the imaginary part of an off-diagonal entry comes next.
    /// </summary>
    public int Coordinate(int row, int column) =>
        IsComplex ? (column * column) + (2 * row) : (column * (column + 1) / 2) + row;

    /// <summary>The record's own text would list the dual, and its dual, without end.</summary>
    public override string ToString() => $"{Kind} {Size}";

    public MatrixEntry Entry(int coordinate)
    {
        if (IsComplex)
        {
            int side = (int)Math.Sqrt(coordinate);
            int rest = coordinate - (side * side);
            return new MatrixEntry(rest / 2, side, (rest & 1) == 1);
        }

        int column = (int)((Math.Sqrt((8.0 * coordinate) + 1) - 1) / 2);
        return new MatrixEntry(coordinate - (column * (column + 1) / 2), column, false);
    }
}

/// <summary>The real or imaginary part of an entry on or above the diagonal.</summary>
internal readonly record struct MatrixEntry(int Row, int Column, bool Imaginary)
{
    public bool IsDiagonal => Row == Column;
}

/// <summary>A cone and the first of its coordinates.</summary>
internal readonly record struct PlacedCone(Cone Cone, int Start)
{
    public int End => Start + Cone.Dimension;

    /// <summary>Lays cones end to end, dropping the empty ones and splitting the separable ones into scalars.</summary>
    public static PlacedCone[] Place(IEnumerable<Cone> cones)
    {
        var placed = new List<PlacedCone>(cones.TryGetNonEnumeratedCount(out int count) ? count : 0);
        int start = 0;
        foreach (Cone cone in cones)
        {
            Cone part = cone.IsSeparable ? cone with { Size = 1 } : cone;
            for (int end = start + cone.Dimension; start < end; start += part.Dimension)
            {
                placed.Add(new PlacedCone(part, start));
            }
        }

        return [.. placed];
    }
}

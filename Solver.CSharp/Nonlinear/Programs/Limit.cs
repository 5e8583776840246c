namespace MfRisFunctional.Nonlinear.Expressions;

/// <summary>An inequality or an equality between two expressions, entry by entry.</summary>
public sealed class Limit
{
    private Limit(Expression lesser, Expression greater, bool isEquality)
    {
        (int Rows, int Columns) shape = Arithmetic.CommonShape(isEquality ? ".=" : ".<=", lesser, greater);
        Shape = shape;
        Lesser = lesser;
        Greater = greater;
        IsEquality = isEquality;
    }

    /// <summary>The side that must not be the greater, or the left side of an equality.</summary>
    public Expression Lesser { get; }

    /// <summary>The other side.</summary>
    public Expression Greater { get; }

    internal bool IsEquality { get; }

    internal (int Rows, int Columns) Shape { get; }

    /// <summary>The limit lesser ≤ greater. A number, a row or a column is repeated to fill the other side's shape.</summary>
    /// <exception cref="ArgumentException">A side is complex, or the shapes do not fit.</exception>
    public static Limit AtMost(Expression lesser, Expression greater)
    {
        lesser.RequireReal("Each side of an inequality");
        greater.RequireReal("Each side of an inequality");
        return new Limit(lesser, greater, isEquality: false);
    }

    /// <summary>The limit left = right. The sides may be complex.</summary>
    /// <exception cref="ArgumentException">The shapes do not fit.</exception>
    public static Limit Equal(Expression left, Expression right) => new(left, right, isEquality: true);

    /// <summary>The entry of one side that takes part in a comparison, counted row by row.</summary>
    internal int IndexIn(Expression side, int comparison) =>
        (comparison / Shape.Columns % side.Rows * side.Columns) + (comparison % Shape.Columns % side.Columns);
}

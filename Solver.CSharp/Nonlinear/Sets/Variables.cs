namespace MfRisFunctional.Nonlinear.Expressions;

/// <summary>A variable's shape.</summary>
/// <param name="Rows">The number of rows.</param>
/// <param name="Columns">The number of columns.</param>
/// <param name="IsVector">Whether it is a column that files hold with one axis.</param>
public readonly record struct Extent(int Rows, int Columns, bool IsVector = false);

/// <summary>Declares variables, each in a set. Bad sizes raise an <see cref="ArgumentException"/>.</summary>
public static class Variables
{
    /// <summary>The most entries of one variable.</summary>
    public const int MostEntries = 1 << 20;

    /// <summary>The most values of a finite set.</summary>
    public const int MostValues = 4096;

    /// <summary>Any complex entries.</summary>
    public static Expression Free(string name, Extent shape) => Declare(name, shape, count => new ComplexPlane(count));

    /// <summary>Real entries between two ends, which may be infinite.</summary>
    public static Expression Between(string name, Extent shape, double low, double high)
    {
        Demand.That(
            low <= high && low < double.PositiveInfinity && high > double.NegativeInfinity,
            $"{name} cannot lie between {low} and {high}. Give the low end first."
        );
        return Declare(name, shape, count => new Interval(count, low, high));
    }

    /// <summary>Complex entries whose parts each keep to a budget on the sum of their squared moduli.</summary>
    /// <param name="name">The variable's name.</param>
    /// <param name="shape">Its shape.</param>
    /// <param name="part">The shape of the equal parts into which it is cut.</param>
    /// <param name="budgets">One budget for all parts, or one for each, row by row.</param>
    /// <param name="isSpent">Whether each part has exactly its budget.</param>
    public static Expression WithPower(
        string name,
        Extent shape,
        Extent part,
        IReadOnlyList<double> budgets,
        bool isSpent
    ) => Declare(name, shape, count =>
        {
            Demand.That(
                part is { Rows: > 0, Columns: > 0 } && shape.Rows % part.Rows == 0 && shape.Columns % part.Columns == 0,
                $"{name} ({shape.Rows}×{shape.Columns}) cannot be cut into parts of {part.Rows}×{part.Columns}."
            );
            int across = shape.Columns / part.Columns,
                parts = across * (shape.Rows / part.Rows);
            Demand.That(
                budgets.Count == 1 || budgets.Count == parts,
                $"{name} has {parts} parts, but {budgets.Count} budgets. Give one for all, or one for each."
            );
            Demand.That(
                budgets.All(budget => budget >= 0 && double.IsFinite(budget)),
                $"A budget of {name} must be zero or a positive number."
            );
            return new PowerBudgets(
                [
                    .. Enumerable
                        .Range(0, count)
                        .Select(index =>
                            (index / shape.Columns / part.Rows * across) + (index % shape.Columns / part.Columns)
                        ),
                ],
                [.. Enumerable.Range(0, parts).Select(index => budgets[index % budgets.Count])],
                isSpent
            );
        });

    /// <summary>Complex entries of modulus 1.</summary>
    public static Expression OnUnitCircle(string name, Extent shape) =>
        Declare(name, shape, count => new UnitModulus(count));

    /// <summary>Real angles, for expressions that repeat with every full turn.</summary>
    public static Expression Periodic(string name, Extent shape) => Declare(name, shape, count => new Angles(count));

    /// <summary>Entries of modulus 1, whose phases are multiples of 2π/2^bits.</summary>
    public static Expression WithPhaseBits(string name, Extent shape, int bits)
    {
        Demand.That(bits is >= 1 and <= 12, $"{name} may have from 1 to 12 phase bits, but has {bits}.");
        Complex[] values =
        [
            .. Enumerable
                .Range(0, 1 << bits)
                .Select(step => double.SinCosPi(2.0 * step / (1 << bits)))
                .Select(point => new Complex(point.CosPi, point.SinPi)),
        ];
        return Declare(name, shape, count => new FiniteSet(count, values, isReal: false));
    }

    /// <summary>Entries that are each one of some values.</summary>
    public static Expression OneOf(string name, Extent shape, IEnumerable<Complex> values)
    {
        Complex[] distinct = [.. values.Distinct()];
        Demand.That(
            distinct.Length is > 0 and <= MostValues && distinct.All(Complex.IsFinite),
            $"{name} needs from 1 to {MostValues} finite values to choose from."
        );
        return Declare(name, shape, count => new FiniteSet(
            count,
            distinct,
            distinct.All(value => value.Imaginary == 0)
        ));
    }

    /// <summary>Real entries that are not negative and add up to 1: those of a vector, or of each row of a matrix.</summary>
    public static Expression AddingToOne(string name, Extent shape) =>
        Declare(name, shape, count => new Shares(count, shape.IsVector ? count : shape.Columns));

    /// <summary>A block diagonal matrix of unitary blocks, which may also be symmetric.</summary>
    public static Expression Unitary(string name, int order, int block, bool isSymmetric)
    {
        Demand.That(
            block > 0 && order % block == 0,
            $"{name}, of order {order}, cannot be cut into blocks of order {block}."
        );
        return Declare(name, new Extent(order, order), _ => new UnitaryBlocks(order, block, isSymmetric));
    }

    internal static Expression Declare(string name, Extent shape, Func<int, VariableSet> set)
    {
        Demand.That(
            name is { Length: > 0 and < 64 }
                && char.IsAsciiLetter(name[0])
                && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '_'),
            $"\"{name}\" cannot name a variable in a file. Use up to 63 of the letters A to z, digits and _, starting with a letter."
        );
        Demand.That(
            shape is { Rows: > 0, Columns: > 0 } && (long)shape.Rows * shape.Columns <= MostEntries,
            $"{name} would be {shape.Rows}×{shape.Columns}. A variable may have from 1 to {MostEntries:N0} entries."
        );
        return Expression.Of(new Unknown(name, shape, set(shape.Rows * shape.Columns)));
    }
}

using static System.FormattableString;

namespace MfRisFunctional.Nonlinear.Expressions;

/// <summary>Builds expressions. A shape that does not fit raises an <see cref="ArgumentException"/> that names the operands.</summary>
public static class Algebra
{
    /// <summary>The sum. Here and below, a number, a row or a column is repeated to fill the other operand's shape.</summary>
    public static Expression Add(Expression left, Expression right) => Arithmetic.Of(Sign.Plus, left, right);

    /// <summary>The difference.</summary>
    public static Expression Subtract(Expression left, Expression right) => Arithmetic.Of(Sign.Minus, left, right);

    /// <summary>The product entry by entry.</summary>
    public static Expression Times(Expression left, Expression right) => Arithmetic.Of(Sign.Times, left, right);

    /// <summary>The quotient entry by entry.</summary>
    public static Expression Divide(Expression left, Expression right) => Arithmetic.Of(Sign.Over, left, right);

    /// <summary>The matrix product, or a multiple where one factor is a number.</summary>
    public static Expression Multiply(Expression left, Expression right) => Product.Of(left, right);

    /// <summary>A function of each entry.</summary>
    public static Expression Apply(EntryFunction function, Expression operand) =>
        function switch
        {
            EntryFunction.Real or EntryFunction.Conj when operand.IsReal => operand,
            EntryFunction.Exp when operand.IsReal => RealEntrywise.Of(function, operand),
            EntryFunction.Log when OneMoreThan(operand) is { } rest => LogOnePlus.Of(rest),
            EntryFunction.Log1p => LogOnePlus.Of(operand),
            <= EntryFunction.Exp => ComplexEntrywise.Of(function, operand),
            _ => RealEntrywise.Of(function, operand),
        };

    /// <summary>The modulus of each entry.</summary>
    public static Expression Abs(Expression operand) => Modulus.Of(operand);

    /// <summary>A power of each real entry.</summary>
    public static Expression Power(Expression operand, double exponent) =>
        exponent == 2 && operand.Operation?.Kind is Type kind && kind == typeof(Modulus)
            ? Apply(EntryFunction.Abs2, operand.Inputs[0])
        : exponent == 2 && operand.Operation?.Kind is EntryFunction.Sqrt && operand.Inputs[0].Floor >= 0
            ? operand.Inputs[0]
        : RealEntrywise.Power(operand, exponent);

    /// <summary>Sums of entries.</summary>
    public static Expression Sum(Expression operand, Over over) => Summation.Of(operand, over, squares: false);

    /// <summary>Sums of squared moduli.</summary>
    public static Expression SumSquares(Expression operand, Over over) => Summation.Of(operand, over, squares: true);

    /// <summary>The least of real entries.</summary>
    public static Expression Least(Expression operand, Over over) => Extreme.Of(operand, over, -1);

    /// <summary>The largest of real entries.</summary>
    public static Expression Largest(Expression operand, Over over) => Extreme.Of(operand, over, 1);

    /// <summary>The lesser of two operands, entry by entry.</summary>
    public static Expression Minimum(Expression left, Expression right) => Pairwise("minimum", left, right, -1);

    /// <summary>The greater of two operands, entry by entry.</summary>
    public static Expression Maximum(Expression left, Expression right) => Pairwise("maximum", left, right, 1);

    /// <summary>The transpose, with nothing conjugated.</summary>
    public static Expression Transpose(Expression operand) =>
        Rearrangement.DiagonalOf(operand) is not null
            ? operand
            : Rearrangement.Of("transpose", operand, operand.Columns, operand.Rows, (row, column) =>
                (column * operand.Columns) + row
            );

    /// <summary>The conjugate transpose.</summary>
    public static Expression Adjoint(Expression operand) =>
        Rearrangement.DiagonalOf(operand) is { } entries
            ? Diag(Apply(EntryFunction.Conj, entries))
            : Apply(EntryFunction.Conj, Transpose(operand));

    /// <summary>The entries in these rows and columns, counted from 0.</summary>
    public static Expression Select(Expression operand, IReadOnlyList<int> rows, IReadOnlyList<int> columns)
    {
        string Shown(IReadOnlyList<int> indices, int length, string noun)
        {
            foreach (int index in indices)
            {
                Demand.That(
                    index >= 0 && index < length,
                    $"{operand.Described} has no {noun} {index}. Indices count from 0."
                );
            }

            return indices.Count == length ? "*"
                : indices.Count == 1 ? Invariant($"{indices[0]}")
                : "…";
        }

        string name = $"[{Shown(rows, operand.Rows, "row")}, {Shown(columns, operand.Columns, "column")}]";
        return Rearrangement.Of(name, operand, rows.Count, columns.Count, (row, column) =>
            (rows[row] * operand.Columns) + columns[column]
        );
    }

    /// <summary>The same entries in another shape, read and written column by column.</summary>
    public static Expression Reshape(Expression operand, int rows, int columns)
    {
        Demand.That(
            (long)rows * columns == operand.Count,
            $"{operand.Described} cannot be reshaped to {rows}×{columns}."
        );
        return Rearrangement.Of("reshape", operand, rows, columns, (row, column) =>
        {
            (int across, int down) = Math.DivRem((column * rows) + row, operand.Rows);
            return (down * operand.Columns) + across;
        });
    }

    /// <summary>The parts one below the other.</summary>
    public static Expression Stack(IEnumerable<Expression> parts) =>
        Rearrangement.Join("vstack", [.. parts], down: true, across: false);

    /// <summary>The parts side by side.</summary>
    public static Expression Beside(IEnumerable<Expression> parts) =>
        Rearrangement.Join("hstack", [.. parts], down: false, across: true);

    /// <summary>The parts along a diagonal.</summary>
    public static Expression BlockDiag(IEnumerable<Expression> parts) =>
        Rearrangement.Join("blockDiag", [.. parts], down: true, across: true);

    /// <summary>The diagonal matrix of a vector.</summary>
    public static Expression Diag(Expression vector) => Rearrangement.Diagonal(vector);

    /// <summary>A matrix's diagonal, as a column.</summary>
    public static Expression Diagonal(Expression matrix) =>
        Rearrangement.Of("diagonal", matrix, Math.Min(matrix.Rows, matrix.Columns), 1, (row, _) =>
            row * (matrix.Columns + 1)
        );

    /// <summary>The Kronecker product.</summary>
    public static Expression Kronecker(Expression left, Expression right)
    {
        Expression.RequireSize(
            (long)left.Rows * right.Rows,
            (long)left.Columns * right.Columns,
            $"kron({left}, {right})"
        );
        (int Rows, int Columns) shape = (left.Rows * right.Rows, left.Columns * right.Columns);
        Expression blocks = Rearrangement.Of("repeat", left, shape.Rows, shape.Columns, (row, column) =>
            (row / right.Rows * left.Columns) + (column / right.Columns)
        );
        return Times(blocks, Rearrangement.Repeat(right, shape));
    }

    /// <summary>The identity matrix.</summary>
    public static Expression Identity(int order) =>
        Expression.Filled(order, order, (row, column) => row == column ? 1 : 0).Named("I");

    /// <summary>A matrix with one number in every place.</summary>
    public static Expression Filled(int rows, int columns, double value) =>
        Expression.Filled(rows, columns, (_, _) => value);

    /// <summary>The inverse of a square matrix.</summary>
    public static Expression Inverse(Expression matrix) => Inversion.Of(matrix);

    /// <summary>The natural logarithm of the determinant's modulus.</summary>
    public static Expression LogDet(Expression matrix) => LogDeterminant.Of(matrix);

    /// <summary>The eigenvalues of a matrix's Hermitian part, as a rising column.</summary>
    public static Expression EigenvaluesOf(Expression matrix) => Eigenvalues.Of(matrix);

    /// <summary>The lower triangular L for which L Lᴴ is a matrix's Hermitian part.</summary>
    public static Expression Cholesky(Expression matrix) => CholeskyFactor.Of(matrix);

    /// <summary>A function of your own, applied to each row of a real matrix. The result is a column.</summary>
    /// <param name="name">What errors call it.</param>
    /// <param name="version">With the name, it stands for the function in a digest.</param>
    /// <param name="value">The function. It must not keep its argument.</param>
    /// <param name="gradient">Its derivative in each entry of the argument.</param>
    /// <param name="rows">The arguments.</param>
    public static Expression Own(
        string name,
        int version,
        Func<double[], double> value,
        Func<double[], double[]> gradient,
        Expression rows
    ) => OwnFunction.Of(name, version, value, gradient, rows);

    private static Expression? OneMoreThan(Expression sum)
    {
        static bool IsOne(Expression term) => term is { IsConstant: true, Count: 1 } && term.Entries[0] == 1;
        return sum.Operation?.Kind is not Sign.Plus || !sum.IsReal ? null
            : IsOne(sum.Inputs[0]) ? sum.Inputs[1]
            : IsOne(sum.Inputs[1]) ? sum.Inputs[0]
            : null;
    }

    private static Expression Pairwise(string name, Expression left, Expression right, int sign)
    {
        left.RequireReal($"An argument of {name}");
        right.RequireReal($"An argument of {name}");
        (int Rows, int Columns) shape = Arithmetic.CommonShape(name, left, right);
        Expression pairs = Beside(
            new[] { left, right }.Select(side => Rearrangement.AsColumn(Rearrangement.Repeat(side, shape)))
        );
        return Rearrangement.Of(name, Extreme.Of(pairs, Over.EachRow, sign), shape.Rows, shape.Columns, (row, column) =>
            (row * shape.Columns) + column
        );
    }
}

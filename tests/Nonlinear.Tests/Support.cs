namespace MfRisFunctional.Nonlinear.Tests;

internal static class Support
{
    public static Expression Number(double value) => Expression.Constant(value);

    public static Expression Column(params double[] values) =>
        Expression.Filled(values.Length, 1, (row, _) => values[row]);

    public static Expression Random(int rows, int columns, ulong seed, double size = 1)
    {
        var random = new SeededRandom(seed);
        return Expression.Filled(rows, columns, (_, _) => size * random.Gaussian());
    }

    public static Extent Length(int count) => new(count, 1, IsVector: true);

    public static Expression Free(string name, int rows, int columns) =>
        Variables.Free(name, new Extent(rows, columns));

    public static Expression Positive(string name, int rows, int columns) =>
        Variables.Between(name, new Extent(rows, columns), 0.5, 2);

    public static Expression Total(Expression operand) => Sum(operand, Over.All);

    public static Expression Squares(Expression operand) => SumSquares(operand, Over.All);

    public static Expression Real(Expression operand) => Apply(EntryFunction.Real, operand);

    public static double[] Numbers(this Assessment assessment, Expression expression) =>
        [.. assessment.Evaluate(expression).Entries.Select(entry => entry.Real)];

    public static void Near(double expected, double actual, double share) =>
        Assert.True(
            Math.Abs(actual - expected) <= share * Math.Abs(expected),
            $"Expected {expected:R}, but got {actual:R}."
        );

    public static void Refuses(string words, Func<object> action) =>
        Assert.Contains(words, Assert.Throws<ArgumentException>(action).Message, StringComparison.Ordinal);
}

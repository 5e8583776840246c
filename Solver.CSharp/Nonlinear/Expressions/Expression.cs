using static System.FormattableString;

namespace MfRisFunctional.Nonlinear.Expressions;

/// <summary>An immutable matrix that depends on variables. <see cref="Algebra"/> and <see cref="Variables"/> make them.</summary>
public sealed class Expression
{
    /// <summary>The most entries of one expression.</summary>
    public const int MostEntries = 1 << 24;

    // An error shows this many levels of an expression, and this many operands of each.
    private const int ShownDepth = 4,
        ShownInputs = 3;

    private Expression(int rows, int columns, bool isReal, double floor)
    {
        Rows = rows;
        Columns = columns;
        IsReal = isReal;
        Floor = isReal && !double.IsNaN(floor) ? floor : double.NegativeInfinity;
    }

    /// <summary>The number of rows.</summary>
    public int Rows { get; }

    /// <summary>The number of columns.</summary>
    public int Columns { get; }

    /// <summary>Whether the entries are real by construction.</summary>
    public bool IsReal { get; }

    /// <summary>The variable that this is, if it is one.</summary>
    public Unknown? Variable { get; private init; }

    /// <summary>The entries, row by row, of an expression without variables. For any other this is the default.</summary>
    public ImmutableArray<Complex> Entries { get; private init; }

    /// <summary>Whether it holds no variable.</summary>
    public bool IsConstant => !Entries.IsDefault;

    internal int Count => Rows * Columns;

    internal bool IsVector => Rows == 1 || Columns == 1;

    /// <summary>No entry is below this, wherever the variables lie in their sets.</summary>
    internal double Floor { get; }

    internal Operation? Operation { get; private init; }

    internal Expression[] Inputs { get; private init; } = [];

    internal string Shape => Invariant($"{Rows}×{Columns}");

    /// <summary>The expression and its shape, for an error.</summary>
    internal string Described => $"{this} ({Shape})";

    private string? Label { get; set; }

    /// <summary>A constant, from its entries row by row.</summary>
    /// <exception cref="ArgumentException">The entries do not fill the shape, or one is not finite.</exception>
    public static Expression Constant(int rows, int columns, ReadOnlySpan<Complex> entries, string? name = null)
    {
        string subject = name ?? "A constant";
        RequireSize(rows, columns, subject);
        Demand.That(
            entries.Length == rows * columns,
            $"{subject} has {entries.Length} entries, but is {rows}×{columns}."
        );
        bool isReal = true;
        double floor = double.PositiveInfinity;
        for (int index = 0; index < entries.Length; index++)
        {
            if (!Complex.IsFinite(entries[index]))
            {
                throw Demand.Broken($"{subject} is not a finite number{Place(index, rows, columns)}.");
            }

            isReal &= entries[index].Imaginary == 0;
            floor = Math.Min(floor, entries[index].Real);
        }

        return new Expression(rows, columns, isReal, floor) { Entries = [.. entries], Label = name };
    }

    /// <summary>A real number.</summary>
    public static Expression Constant(double value) => Constant(1, 1, [value]);

    /// <summary>A variable as an expression.</summary>
    public static Expression Of(Unknown variable) =>
        new(variable.Rows, variable.Columns, variable.Set.IsReal, variable.Set.Floor) { Variable = variable };

    /// <summary>The same expression, which errors then call by this name.</summary>
    public Expression Named(string name)
    {
        var copy = (Expression)MemberwiseClone();
        copy.Label = name;
        return copy;
    }

    /// <summary>Its name, or else the outer levels of its formula.</summary>
    public override string ToString() => Text(ShownDepth, isOperand: false);

    internal static Expression Filled(int rows, int columns, Func<int, int, Complex> entry)
    {
        RequireSize(rows, columns, "A constant");
        return Constant(
            rows,
            columns,
            [.. Enumerable.Range(0, rows * columns).Select(index => entry(index / columns, index % columns))]
        );
    }

    /// <summary>An operation's result. That of constants is computed here, once.</summary>
    internal static Expression Of(
        Operation operation,
        Expression[] inputs,
        (int Rows, int Columns) shape,
        bool isReal,
        double floor = double.NegativeInfinity
    )
    {
        var result = new Expression(shape.Rows, shape.Columns, isReal, floor)
        {
            Operation = operation,
            Inputs = inputs,
        };
        RequireSize(shape.Rows, shape.Columns, result);
        return result.Count == 0 ? Constant(shape.Rows, shape.Columns, [])
            : inputs.All(input => input.IsConstant) ? Tape.Evaluate(result, _ => default).Named(result.Text(2, true))
            : result;
    }

    internal static void RequireSize(long rows, long columns, object subject) =>
        Demand.That(
            rows >= 0 && columns >= 0 && rows * columns <= MostEntries,
            $"{subject} would be {rows}×{columns}. A matrix may have from 0 to {MostEntries:N0} entries."
        );

    /// <summary>Where an entry lies, as the words that follow a statement about it.</summary>
    internal static string Place(int index, int rows, int columns) =>
        rows * columns == 1 ? ""
        : rows == 1 || columns == 1 ? Invariant($" at [{index}]")
        : Invariant($" at [{index / columns}, {index % columns}]");

    internal void RequireReal(string user) =>
        Demand.That(IsReal, $"{user} must be real, but {this} is complex. Take real, abs or abs2 of it.");

    private string Text(int depth, bool isOperand)
    {
        // A chain of folded constants would otherwise carry an ever longer name.
        const int LongestLabel = 80;
        if ((Label ?? Variable?.Name) is { } name && (name.Length <= LongestLabel || !isOperand))
        {
            return name;
        }

        if (Operation is null)
        {
            return IsConstant && Count == 1 && IsReal ? Invariant($"{Entries[0].Real:G6}") : $"[{Shape}]";
        }

        if (depth == 0)
        {
            return "…";
        }

        bool isInfix = !char.IsLetter(Operation.Name[0]);
        string[] parts = [.. Inputs.Take(ShownInputs).Select(input => input.Text(depth - 1, isInfix))];
        return Operation.Name[0] == '[' ? parts[0] + Operation.Name
            : !isInfix ? $"{Operation.Name}({string.Join(", ", parts)}{(Inputs.Length > ShownInputs ? ", …" : "")})"
            : isOperand ? $"({string.Join($" {Operation.Name} ", parts)})"
            : string.Join($" {Operation.Name} ", parts);
    }
}

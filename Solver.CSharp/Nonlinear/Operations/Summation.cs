namespace MfRisFunctional.Nonlinear.Expressions;

/// <summary>Which entries are taken together.</summary>
public enum Over
{
    /// <summary>All of them, which gives one number.</summary>
    All,

    /// <summary>Those of each row, which gives a column.</summary>
    EachRow,

    /// <summary>Those of each column, which gives a row.</summary>
    EachColumn,
}

/// <summary>Equal groups of a matrix's entries. Member m of group g is entry g · Start + m · Step.</summary>
internal readonly record struct Groups(int Count, int Members, int Start, int Step, (int Rows, int Columns) Shape)
{
    public static Groups Of(Over over, Expression matrix) =>
        over switch
        {
            Over.All => new(1, matrix.Count, 0, 1, (1, 1)),
            Over.EachRow => new(matrix.Rows, matrix.Columns, matrix.Columns, 1, (matrix.Rows, 1)),
            Over.EachColumn => new(matrix.Columns, matrix.Rows, 1, matrix.Columns, (1, matrix.Columns)),
            _ => throw Demand.Broken($"{over} is not a way to group entries."),
        };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int At(int group, int member) => (group * Start) + (member * Step);
}

/// <summary>The sum of each group's entries, or of their squared moduli.</summary>
internal sealed class Summation(Site site, Groups groups, bool squares) : Kernel
{
    public const string SquaresName = "sumSquares";

    private readonly Slot output = site.Output,
        input = site.Inputs[0];

    public static Expression Of(Expression operand, Over over, bool squares)
    {
        if (!squares && operand.Operation?.Kind is EntryFunction.Abs2)
        {
            return Of(operand.Inputs[0], over, squares: true);
        }

        Groups groups = Groups.Of(over, operand);
        return Expression.Of(
            new Operation(squares ? SquaresName : "sum", over.ToString(), site => new Summation(site, groups, squares)),
            [operand],
            groups.Shape,
            squares || operand.IsReal,
            squares ? 0 : groups.Members * operand.Floor
        );
    }

    [MethodImpl(Hot)]
    public override void Forward()
    {
        Complex[] values = input.Value;
        for (int group = 0; group < groups.Count; group++)
        {
            Complex sum = 0;
            for (int member = 0; member < groups.Members; member++)
            {
                Complex value = values[groups.At(group, member)];
                sum += squares ? value.Power() : value;
            }

            output.Value[group] = sum;
        }
    }

    [MethodImpl(Hot)]
    public override void Backward()
    {
        Span<Complex> from = output.Gradient,
            to = input.Gradient;
        for (int group = 0; group < groups.Count; group++)
        {
            double twice = 2 * from[group].Real;
            for (int member = 0; member < groups.Members; member++)
            {
                int index = groups.At(group, member);
                Complex value = input.Value[index];
                to[index] += squares ? new Complex(twice * value.Real, twice * value.Imaginary) : from[group];
            }
        }
    }
}

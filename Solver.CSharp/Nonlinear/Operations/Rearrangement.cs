namespace MfRisFunctional.Nonlinear.Expressions;

/// <summary>Copies entries to new places, and leaves the rest zero: transposes, slices, stacks and diagonals.</summary>
internal sealed class Rearrangement(Site site, Rearrangement.Move[] moves) : Kernel
{
    private const string DiagonalName = "diag";

    private readonly Slot output = site.Output;
    private readonly Slot[] inputs = site.Inputs;

    /// <summary>A matrix whose entry at each row and column is that of one operand at an index.</summary>
    public static Expression Of(string name, Expression operand, int rows, int columns, Func<int, int, int> source)
    {
        Expression.RequireSize(rows, columns, $"{name} of {operand}");
        Move[] moves =
        [
            .. Enumerable
                .Range(0, rows * columns)
                .Select(index => new Move(0, source(index / columns, index % columns), index)),
        ];
        return rows == operand.Rows && columns == operand.Columns && moves.All(move => move.From == move.To)
            ? operand
            : Of(name, [operand], rows, columns, moves);
    }

    /// <summary>Places each part one step below, to the right of, or both below and to the right of the one before.</summary>
    public static Expression Join(string name, Expression[] parts, bool down, bool across)
    {
        Demand.That(parts.Length > 0, $"{name} needs at least one part.");
        foreach (Expression part in parts)
        {
            Demand.That(
                (down || part.Rows == parts[0].Rows) && (across || part.Columns == parts[0].Columns),
                $"The parts of {name} need equally many {(down ? "columns" : "rows")}, but {parts[0].Described} and {part.Described} differ."
            );
        }

        long rows = down ? parts.Sum(part => (long)part.Rows) : parts[0].Rows,
            columns = across ? parts.Sum(part => (long)part.Columns) : parts[0].Columns;
        Expression.RequireSize(rows, columns, name);
        List<Move> moves = [];
        for (int input = 0, corner = 0; input < parts.Length; input++)
        {
            Expression part = parts[input];
            for (int index = 0; index < part.Count; index++)
            {
                moves.Add(
                    new Move(input, index, corner + (index / part.Columns * (int)columns) + (index % part.Columns))
                );
            }

            corner += (down ? part.Rows * (int)columns : 0) + (across ? part.Columns : 0);
        }

        return parts.Length == 1 ? parts[0] : Of(name, parts, (int)rows, (int)columns, [.. moves]);
    }

    public static Expression Diagonal(Expression vector)
    {
        Demand.That(
            vector.IsVector,
            $"diag makes a matrix of a vector, but was given {vector.Described}. diagonal takes a matrix's diagonal."
        );
        int order = vector.Count;
        Expression.RequireSize(order, order, $"diag({vector})");
        Move[] moves = [.. Enumerable.Range(0, order).Select(index => new Move(0, index, index * (order + 1)))];
        return Of(DiagonalName, [vector], order, order, moves);
    }

    /// <summary>The vector v of an expression diag(v), so that a product need never form the matrix.</summary>
    public static Expression? DiagonalOf(Expression matrix) =>
        matrix.Operation?.Name == DiagonalName ? matrix.Inputs[0] : null;

    public static Expression AsRow(Expression operand) => Of("row", operand, 1, operand.Count, (_, column) => column);

    public static Expression AsColumn(Expression operand) => Of("column", operand, operand.Count, 1, (row, _) => row);

    /// <summary>Repeats a number, a row or a column to fill a shape.</summary>
    public static Expression Repeat(Expression operand, (int Rows, int Columns) shape) =>
        Of("repeat", operand, shape.Rows, shape.Columns, (row, column) =>
            (row % operand.Rows * operand.Columns) + (column % operand.Columns)
        );

    [MethodImpl(Hot)]
    public override void Forward()
    {
        Complex[] result = output.Value;
        foreach (Move move in moves)
        {
            result[move.To] = inputs[move.Input].Value[move.From];
        }
    }

    [MethodImpl(Hot)]
    public override void Backward()
    {
        Span<Complex> from = output.Gradient;
        for (int index = 0; index < moves.Length;)
        {
            int input = moves[index].Input;
            Span<Complex> to = inputs[input].Varies ? inputs[input].Gradient : default;
            for (; index < moves.Length && moves[index].Input == input; index++)
            {
                if (!to.IsEmpty)
                {
                    to[moves[index].From] += from[moves[index].To];
                }
            }
        }
    }

    private static Expression Of(string name, Expression[] inputs, int rows, int columns, Move[] moves) =>
        Expression.Of(
            new Operation(name, Graph.Hash<Move>(moves), site => new Rearrangement(site, moves)),
            inputs,
            (rows, columns),
            inputs.All(input => input.IsReal),
            Math.Min(inputs.Min(input => input.Floor), moves.Length < rows * columns ? 0 : double.PositiveInfinity)
        );

    internal readonly record struct Move(int Input, int From, int To);
}

namespace MfRisFunctional.Nonlinear.Expressions;

/// <summary>C = A B. The gradients are Ċ Bᴴ and Aᴴ Ċ.</summary>
internal sealed class Product : Kernel
{
    private readonly Slot output,
        left,
        right;
    private readonly Complex[] leftTransposed,
        rightTransposed;

    private Product(Site site)
    {
        output = site.Output;
        left = site.Inputs[0];
        right = site.Inputs[1];
        leftTransposed = right.Varies ? Transpose(left, new Complex[left.Value.Length]) : [];
        rightTransposed = left.Varies ? Transpose(right, new Complex[right.Value.Length]) : [];
    }

    public static Expression Of(Expression left, Expression right)
    {
        if (left.Count == 1 || right.Count == 1)
        {
            return Arithmetic.Of(Sign.Times, left, right);
        }

        Demand.That(
            left.Columns == right.Rows,
            $"The shapes do not fit in {left.Described} * {right.Described}. A matrix product needs as many columns on the left as rows on the right; .* multiplies entry by entry."
        );
        return left.Columns == 0 ? Expression.Filled(left.Rows, right.Columns, (_, _) => 0)
            : Rearrangement.DiagonalOf(right) is { } scales
                ? Arithmetic.Of(Sign.Times, left, Rearrangement.AsRow(scales))
            : Rearrangement.DiagonalOf(left) is { } gains
                ? Arithmetic.Of(Sign.Times, Rearrangement.AsColumn(gains), right)
            : Expression.Of(
                new Operation("*", "", site => new Product(site)),
                [left, right],
                (left.Rows, right.Columns),
                left.IsReal && right.IsReal,
                left.Floor >= 0 && right.Floor >= 0 ? 0 : double.NegativeInfinity
            );
    }

    [MethodImpl(Hot)]
    public override void Forward() =>
        Matrices.Multiply(
            new Packed(output.Value, output.Rows, output.Columns),
            new Packed(left.Value, left.Rows, left.Columns),
            new Packed(right.Value, right.Rows, right.Columns),
            Conjugated.Neither,
            adds: false
        );

    [MethodImpl(Hot)]
    public override void Backward()
    {
        var from = new Packed(output.Gradient, output.Rows, output.Columns);
        if (left.Varies)
        {
            Matrices.Multiply(
                new Packed(left.Gradient, left.Rows, left.Columns),
                from,
                new Packed(
                    right.Varies ? Transpose(right, rightTransposed) : rightTransposed,
                    right.Columns,
                    right.Rows
                ),
                Conjugated.Right,
                adds: true
            );
        }

        if (right.Varies)
        {
            Matrices.Multiply(
                new Packed(right.Gradient, right.Rows, right.Columns),
                new Packed(left.Varies ? Transpose(left, leftTransposed) : leftTransposed, left.Columns, left.Rows),
                from,
                Conjugated.Left,
                adds: true
            );
        }
    }

    [MethodImpl(Hot)]
    private static Complex[] Transpose(Slot source, Complex[] target)
    {
        Complex[] entries = source.Value;
        for (int row = 0, index = 0; row < source.Rows; row++)
        {
            for (int place = row; place < target.Length; place += source.Rows)
            {
                target[place] = entries[index++];
            }
        }

        return target;
    }
}

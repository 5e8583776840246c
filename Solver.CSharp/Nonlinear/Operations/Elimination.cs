namespace MfRisFunctional.Nonlinear.Expressions;

/// <summary>The inverse and the determinant of a square matrix, by Gauss–Jordan elimination with row exchanges.</summary>
internal sealed class Elimination(int order)
{
    private readonly int[] exchanges = new int[order];

    public Complex[] Inverse { get; } = new Complex[order * order];

    public static void RequireSquare(Expression matrix, string user) =>
        Demand.That(
            matrix.Rows == matrix.Columns && matrix.Rows > 0,
            $"{user} needs a square matrix, but was given {matrix.Described}."
        );

    /// <summary>Returns ln |det|. A singular matrix leaves entries that are not finite.</summary>
    [MethodImpl(Kernel.Hot)]
    public double Invert(Complex[] matrix)
    {
        Complex[] work = Inverse;
        Vectors.SetScaled(work, 1, matrix);
        double logarithm = 0,
            product = 1;
        for (int step = 0; step < order; step++)
        {
            int best = step;
            for (int row = step + 1; row < order; row++)
            {
                best = work[(row * order) + step].Power() > work[(best * order) + step].Power() ? row : best;
            }

            exchanges[step] = best;
            Exchange(step * order, best * order, 1);
            Span<Complex> line = work.AsSpan(step * order, order);
            double power = line[step].Power();
            product *= power;
            if (product is > 1e100 or < 1e-100)
            {
                logarithm += Math.Log(product);
                product = 1;
            }

            Complex inverse = line[step].Conjugate() * (1 / power);
            line[step] = Complex.One;
            foreach (ref Complex entry in line)
            {
                entry *= inverse;
            }

            for (int row = 0; row < order; row++)
            {
                if (row != step)
                {
                    Complex factor = -work[(row * order) + step];
                    work[(row * order) + step] = Complex.Zero;
                    Vectors.AddScaled(work.AsSpan(row * order, order), factor, line);
                }
            }
        }

        for (int step = order - 1; step >= 0; step--)
        {
            Exchange(step, exchanges[step], order);
        }

        return (logarithm + Math.Log(product)) / 2;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Exchange(int first, int second, int stride)
    {
        for (int index = 0; first != second && index < order * stride; index += stride)
        {
            (Inverse[first + index], Inverse[second + index]) = (Inverse[second + index], Inverse[first + index]);
        }
    }
}

/// <summary>X = A⁻¹. The gradient is −Xᴴ Ẋ Xᴴ.</summary>
internal sealed class Inversion(Site site) : Kernel
{
    private readonly Slot output = site.Output,
        input = site.Inputs[0];
    private readonly Elimination elimination = new(site.Output.Rows);
    private readonly Complex[] adjoint = new Complex[site.Output.Value.Length],
        half = new Complex[site.Output.Value.Length];

    public static Expression Of(Expression matrix)
    {
        Elimination.RequireSquare(matrix, "inverse");
        return Expression.Of(
            new Operation("inverse", "", site => new Inversion(site)),
            [matrix],
            (matrix.Rows, matrix.Rows),
            matrix.IsReal
        );
    }

    public override void Forward()
    {
        elimination.Invert(input.Value);
        Vectors.SetScaled(output.Value, 1, elimination.Inverse);
    }

    [MethodImpl(Hot)]
    public override void Backward()
    {
        int order = output.Rows;
        for (int row = 0; row < order; row++)
        {
            for (int column = 0; column < order; column++)
            {
                adjoint[(column * order) + row] = output.Value[(row * order) + column].Conjugate();
            }
        }

        var outer = new Packed(adjoint, order, order);
        var inner = new Packed(half, order, order);
        Matrices.Multiply(inner, outer, new Packed(output.Gradient, order, order), Conjugated.Neither, adds: false);
        Vectors.Scale(half, -1);
        Matrices.Multiply(new Packed(input.Gradient, order, order), inner, outer, Conjugated.Neither, adds: true);
    }
}

/// <summary>ln |det A|. The gradient is A⁻ᴴ.</summary>
internal sealed class LogDeterminant(Site site) : Kernel
{
    private readonly Slot output = site.Output,
        input = site.Inputs[0];
    private readonly Elimination elimination = new(site.Inputs[0].Rows);

    public static Expression Of(Expression matrix)
    {
        Elimination.RequireSquare(matrix, "logDet");
        return Expression.Of(
            new Operation("logDet", "", site => new LogDeterminant(site)),
            [matrix],
            (1, 1),
            isReal: true
        );
    }

    public override void Forward() => output.Value[0] = elimination.Invert(input.Value);

    [MethodImpl(Hot)]
    public override void Backward()
    {
        int order = input.Rows;
        double slope = output.Gradient[0].Real;
        Span<Complex> to = input.Gradient;
        for (int row = 0; row < order; row++)
        {
            for (int column = 0; column < order; column++)
            {
                to[(row * order) + column] += elimination.Inverse[(column * order) + row].Conjugate() * slope;
            }
        }
    }
}

namespace MfRisFunctional.Nonlinear.Expressions;

/// <summary>The eigenvalues of (A + Aᴴ)/2, in rising order. The gradient of each is v vᴴ.</summary>
internal sealed class Eigenvalues(Site site) : Kernel
{
    private readonly Slot output = site.Output,
        input = site.Inputs[0];
    private Complex[][] directions = [];

    public static Expression Of(Expression matrix)
    {
        Elimination.RequireSquare(matrix, "eigenvalues");
        return Expression.Of(
            new Operation("eigenvalues", "", site => new Eigenvalues(site)),
            [matrix],
            (matrix.Rows, 1),
            isReal: true
        );
    }

    public override void Forward()
    {
        int order = input.Rows;
        Complex[] entries = input.Value;
        if (!double.IsFinite(Vectors.Power(entries)))
        {
            Array.Fill(output.Value, double.NaN);
            return;
        }

        (double[] values, directions) = Spectrum.Of(order, (row, column) =>
            (entries[(row * order) + column] + entries[(column * order) + row].Conjugate()) / 2
        );
        for (int index = 0; index < order; index++)
        {
            output.Value[index] = values[index];
        }
    }

    public override void Backward()
    {
        int order = input.Rows;
        for (int index = 0; index < directions.Length; index++)
        {
            for (int row = 0; row < order; row++)
            {
                Complex factor = output.Gradient[index].Real * directions[index][row];
                Vectors.AddConjugate(input.Gradient.Slice(row * order, order), factor, directions[index]);
            }
        }
    }
}

/// <summary>The lower triangular L with L Lᴴ = (A + Aᴴ)/2. The gradient runs the same steps backwards.</summary>
internal sealed class CholeskyFactor(Site site) : Kernel
{
    private readonly Slot output = site.Output,
        input = site.Inputs[0];
    private readonly int order = site.Output.Rows;
    private readonly Complex[] pending = new Complex[site.Output.Value.Length];

    public static Expression Of(Expression matrix)
    {
        Elimination.RequireSquare(matrix, "cholesky");
        return Expression.Of(
            new Operation("cholesky", "", site => new CholeskyFactor(site)),
            [matrix],
            (matrix.Rows, matrix.Rows),
            matrix.IsReal
        );
    }

    [MethodImpl(Hot)]
    public override void Forward()
    {
        Complex[] lower = output.Value;
        for (int row = 0; row < order; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                int at = (row * order) + column;
                Complex rest =
                    ((input.Value[at] + input.Value[(column * order) + row].Conjugate()) * 0.5)
                    - Vectors.Inner(lower.AsSpan(column * order, column), lower.AsSpan(row * order));
                lower[at] = row == column ? Math.Sqrt(rest.Real) : rest / lower[column * (order + 1)].Real;
            }
        }
    }

    [MethodImpl(Hot)]
    public override void Backward()
    {
        Complex[] lower = output.Value;
        Span<Complex> to = input.Gradient;
        output.Gradient.CopyTo(pending);
        for (int row = order - 1; row >= 0; row--)
        {
            for (int column = row; column >= 0; column--)
            {
                int at = (row * order) + column,
                    pivot = column * (order + 1);
                Complex rest = (row == column ? pending[at].Real / 2 : pending[at]) / lower[pivot].Real;
                pending[pivot] -= row == column ? 0 : (rest * lower[at].Conjugate()).Real;
                to[at] += rest * 0.5;
                to[(column * order) + row] += rest.Conjugate() * 0.5;
                Vectors.AddScaled(pending.AsSpan(row * order, column), -rest, lower.AsSpan(column * order));
                Vectors.AddScaled(pending.AsSpan(column * order, column), -rest.Conjugate(), lower.AsSpan(row * order));
            }
        }
    }
}

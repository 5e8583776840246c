using System.Numerics;

namespace MfRisFunctional.Conic;

/// <summary>
/// An entry of Vᴴ X V for a matrix variable X of order n, where V = [I, factors]: an index from n on names a factor.
/// </summary>
/// <param name="Variable">The index of X among the program's variable cones.</param>
/// <param name="Entry">The entry, on or above the diagonal.</param>
internal readonly record struct FactoredForm(int Variable, MatrixEntry Entry);

/// <summary>
/// The linear functions aᴴ X b that a program keeps as factors. Each takes a column after those of the variables,
/// so a dense coefficient matrix of low rank stays one sparse entry.
/// </summary>
/// <param name="Forms">One for each such column.</param>
/// <param name="Factors">The unit-length factors of each matrix variable that has any.</param>
internal sealed record FactoredForms(FactoredForm[] Forms, IReadOnlyDictionary<int, Complex[][]> Factors)
{
    public static FactoredForms None { get; } = new([], new Dictionary<int, Complex[][]>());

    /// <summary>Adds a multiple of a form's coefficients to a vector over the coordinates of its variable.</summary>
    public void AddCoefficients(FactoredForm form, Cone cone, double weight, Span<double> coefficients)
    {
        Complex[] left = Vector(form.Variable, cone.Size, form.Entry.Row);
        Complex[] right = Vector(form.Variable, cone.Size, form.Entry.Column);
        Complex part = form.Entry.Imaginary ? new Complex(0, -weight) : weight;
        for (int column = 0, at = 0; column < cone.Size; column++)
        {
            Complex rightPart = part * right[column];
            Complex leftPart = part * Complex.Conjugate(left[column]);
            for (int row = 0; row < column; row++)
            {
                Complex above = Complex.Conjugate(left[row]) * rightPart;
                Complex below = leftPart * right[row];
                coefficients[at++] += above.Real + below.Real;
                if (cone.IsComplex)
                {
                    coefficients[at++] += below.Imaginary - above.Imaginary;
                }
            }

            coefficients[at++] += (leftPart * right[column]).Real;
        }
    }

    /// <summary>The variables' values followed by the value of each form.</summary>
    public double[] Extend(PlacedCone[] variables, ReadOnlySpan<double> x)
    {
        var extended = new double[x.Length + Forms.Length];
        x.CopyTo(extended);
        var products = new Dictionary<(int, int), Complex[]>();
        for (int k = 0; k < Forms.Length; k++)
        {
            (int variable, MatrixEntry entry) = Forms[k];
            (Cone cone, int start) = variables[variable];
            if (!products.TryGetValue((variable, entry.Column), out Complex[]? product))
            {
                product = Multiply(cone, x[start..], Vector(variable, cone.Size, entry.Column));
                products.Add((variable, entry.Column), product);
            }

            Complex[] left = Vector(variable, cone.Size, entry.Row);
            Complex value = Complex.Zero;
            for (int i = 0; i < left.Length; i++)
            {
                value += Complex.Conjugate(left[i]) * product[i];
            }

            extended[x.Length + k] = entry.Imaginary ? value.Imaginary : value.Real;
        }

        return extended;
    }

    /// <summary>The adjoint of <see cref="Extend"/>: turns weights on the forms into weights on the variables.</summary>
    public double[] Fold(PlacedCone[] variables, ReadOnlySpan<double> extended)
    {
        double[] folded = [.. extended[..^Forms.Length]];
        for (int k = 0; k < Forms.Length; k++)
        {
            (Cone cone, int start) = variables[Forms[k].Variable];
            if (extended[folded.Length + k] != 0)
            {
                AddCoefficients(Forms[k], cone, extended[folded.Length + k], folded.AsSpan(start));
            }
        }

        return folded;
    }

    private static Complex[] Multiply(Cone cone, ReadOnlySpan<double> matrix, Complex[] vector)
    {
        var product = new Complex[vector.Length];
        for (int column = 0, at = 0; column < cone.Size; column++)
        {
            Complex sum = Complex.Zero;
            for (int row = 0; row < column; row++)
            {
                var entry = new Complex(matrix[at++], cone.IsComplex ? matrix[at++] : 0);
                product[row] += entry * vector[column];
                sum += Complex.Conjugate(entry) * vector[row];
            }

            product[column] = sum + (matrix[at++] * vector[column]);
        }

        return product;
    }

    private Complex[] Vector(int variable, int order, int index)
    {
        if (index >= order)
        {
            return Factors[variable][index - order];
        }

        var unit = new Complex[order];
        unit[index] = Complex.One;
        return unit;
    }
}

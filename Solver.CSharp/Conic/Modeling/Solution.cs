using System.Numerics;

namespace MfRisFunctional.Conic;

/// <summary>
/// The immutable outcome of solving a model. Values are those of the best point, or the changes along the ray of an
/// unbounded model, or NaN for an infeasible one. Each array returned is a fresh copy.
/// </summary>
public sealed class Solution
{
    private readonly Model model;
    private readonly int[] atomColumns;

    /// <summary>The variables and then the factored forms, which take products that most callers never need.</summary>
    private readonly Lazy<double[]> extended;

    internal Solution(Model model, ConicProgram program, ConicResult result, int[] atomColumns)
    {
        (this.model, this.atomColumns) = (model, atomColumns);
        extended = new(() => program.Factored.Extend(program.Variables, result.Variables.AsSpan()));
        Result = result;
    }

    /// <summary>The solver's full report: residuals, iterations and time.</summary>
    public ConicResult Result { get; }

    /// <summary>What was found.</summary>
    public SolveStatus Status => Result.Status;

    /// <summary>Whether the status is optimal or near-optimal.</summary>
    public bool IsSolved => Result.IsSolved;

    /// <summary>The objective's value.</summary>
    public double Objective => Result.Objective;

    /// <summary>The real part of a scalar's value.</summary>
    public double Value(Affine expression) => ComplexValue(expression).Real;

    /// <summary>A scalar's value.</summary>
    public Complex ComplexValue(Affine expression)
    {
        RequireKnown(expression);
        Complex value = Status == SolveStatus.Unbounded ? Complex.Zero : expression.Offset;
        ReadOnlySpan<double> variables = Result.Variables.AsSpan();
        foreach ((int atom, Complex weight) in expression.Terms)
        {
            int column = atomColumns[atom];
            value += weight * (column < variables.Length ? variables[column] : extended.Value[column]);
        }

        return value;
    }

    /// <summary>A matrix's value.</summary>
    public Complex[,] MatrixValue(AffineMatrix matrix)
    {
        if (matrix is not SemidefiniteVariable variable || Status == SolveStatus.Infeasible)
        {
            return Tabulate(matrix.Rows, matrix.Columns, (row, column) => ComplexValue(matrix[row, column]));
        }

        Affine corner = variable[0, 0];
        RequireKnown(corner);
        return variable.ValueAt(Result.Variables.AsSpan()[atomColumns[corner.Terms[0].Atom]..]);
    }

    /// <summary>The values of a vector's entries, or of a matrix's row by row.</summary>
    public Complex[] VectorValue(AffineMatrix vector) => Array.ConvertAll(vector.Entries, ComplexValue);

    /// <summary>
    /// A constraint's dual value: the rate at which tightening it worsens the objective. For an infeasible model it is
    /// the constraint's part of the certificate, which is near zero for constraints that play no part in the conflict.
    /// </summary>
    public T Dual<T>(Constraint<T> constraint)
    {
        ArgumentNullException.ThrowIfNull(constraint);
        return constraint.Owner == model && constraint.EndRow <= Result.Multipliers.Length
            ? constraint.Read(Result.Multipliers)
            : throw new ArgumentException("The constraint was not part of the model when it was solved.");
    }

    /// <inheritdoc/>
    public override string ToString() => Result.ToString();

    internal static Complex[,] Tabulate(int rows, int columns, Func<int, int, Complex> entry)
    {
        var values = new Complex[rows, columns];
        for (int row = 0; row < rows; row++)
        {
            for (int column = 0; column < columns; column++)
            {
                values[row, column] = entry(row, column);
            }
        }

        return values;
    }

    private void RequireKnown(Affine expression)
    {
        ArgumentNullException.ThrowIfNull(expression);
        Model.Common(model, expression.Owner);
        if (!expression.IsConstant && expression.Terms[^1].Atom >= atomColumns.Length)
        {
            throw new ArgumentException(
                "The expression uses a variable or a factor that was made after this solution."
            );
        }
    }
}

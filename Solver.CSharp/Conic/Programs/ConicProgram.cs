using MfRisFunctional.Conic.InteriorPoint;

namespace MfRisFunctional.Conic;

/// <summary>
/// An immutable program: minimise or maximise cᵀx + c₀ over x in a product of cones, with A x + b in another.
/// It comes from <see cref="Model.ToProgram"/> or <see cref="ConicFile.Read(string)"/>.
/// </summary>
public sealed record ConicProgram
{
    internal ConicProgram() { }

    /// <summary>The number of real scalar variables, counting the independent entries of matrix variables.</summary>
    public int VariableCount => Variables.Length == 0 ? 0 : Variables[^1].End;

    /// <summary>The number of real scalar rows, counting the independent entries of matrix inequalities.</summary>
    public int RowCount => Constants.Length;

    /// <summary>Whether the objective is maximised.</summary>
    public bool Maximizes { get; internal init; }

    internal PlacedCone[] Variables { get; init; } = [];

    internal PlacedCone[] Constraints { get; init; } = [];

    /// <summary>A, over the variables and then the factored forms.</summary>
    internal SparseRows Coefficients { get; init; } = new([0], [], []);

    internal double[] Constants { get; init; } = [];

    /// <summary>The cost of each column in the minimisation: a maximised objective is stored negated.</summary>
    internal double[] Costs { get; init; } = [];

    /// <summary>The constant of the minimised objective.</summary>
    internal double CostOffset { get; init; }

    internal FactoredForms Factored { get; init; } = FactoredForms.None;

    /// <summary>
    /// The constraints whose coordinates have been brought to one unit, so that only whole cones may be scaled.
    /// </summary>
    internal IReadOnlySet<int> BalancedConstraints { get; init; } = new HashSet<int>();

    /// <summary>The like among the cones of variables.</summary>
    internal IReadOnlySet<int> BalancedVariables { get; init; } = new HashSet<int>();

    /// <summary>What turns the minimised objective into the stated one.</summary>
    internal double Sign => Maximizes ? -1 : 1;

    internal int ColumnCount => Costs.Length;

    /// <summary>Solves the program with the default options.</summary>
    public ConicResult Solve() => Solve(SolverOptions.Default);

    /// <summary>Solves the program. A limit or a cancellation gives a result too, with the best point so far.</summary>
    /// <exception cref="ConicInputException">The program is past the size limits.</exception>
    public ConicResult Solve(SolverOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        return Solver.Solve(this, options);
    }

    /// <inheritdoc/>
    public override string ToString() =>
        FormattableString.Invariant($"conic program with {VariableCount} variables and {RowCount} rows");

    /// <summary>Whether another program has the same cones, and its zeros in the same places.</summary>
    internal bool HasPatternOf(ConicProgram other) =>
        Coefficients.Starts.AsSpan().SequenceEqual(other.Coefficients.Starts)
        && Coefficients.Columns.AsSpan().SequenceEqual(other.Coefficients.Columns)
        && Variables.AsSpan().SequenceEqual(other.Variables)
        && Constraints.AsSpan().SequenceEqual(other.Constraints)
        && Factored.Forms.AsSpan().SequenceEqual(other.Factored.Forms)
        && BalancedConstraints.SetEquals(other.BalancedConstraints)
        && SameZeros(Constants, other.Constants)
        && SameZeros(Costs, other.Costs);

    /// <summary>For each column, the index of the variable cone that it belongs to.</summary>
    internal int[] ColumnOwners()
    {
        var owners = new int[ColumnCount];
        for (int k = 0; k < Variables.Length; k++)
        {
            owners.AsSpan(Variables[k].Start..Variables[k].End).Fill(k);
        }

        for (int k = 0; k < Factored.Forms.Length; k++)
        {
            owners[VariableCount + k] = Factored.Forms[k].Variable;
        }

        return owners;
    }

    /// <summary>The same program with the factored forms of the chosen variables written out entry by entry.</summary>
    internal ConicProgram Expand(Func<int, bool> chosen)
    {
        if (!Factored.Factors.Keys.Any(chosen))
        {
            return this;
        }

        var dense = new double[ColumnCount];
        var rows = new SparseRowsBuilder();
        for (int row = 0; row < RowCount; row++)
        {
            ReadOnlySpan<int> columns = Coefficients.ColumnsOf(row);
            ReadOnlySpan<double> values = Coefficients.ValuesOf(row);
            bool hasForms = columns.ContainsAnyInRange(VariableCount, int.MaxValue);
            for (int k = 0; k < columns.Length; k++)
            {
                if (hasForms)
                {
                    AddColumn(columns[k], values[k]);
                }
                else
                {
                    rows.Add(columns[k], values[k]);
                }
            }

            for (int column = 0; hasForms && column < dense.Length; column++)
            {
                rows.Add(column, dense[column]);
                dense[column] = 0;
            }

            rows.EndRow();
        }

        for (int column = 0; column < ColumnCount; column++)
        {
            AddColumn(column, Costs[column]);
        }

        return this with
        {
            Coefficients = rows.Build(),
            Costs = dense,
        };

        void AddColumn(int column, double value)
        {
            if (
                value != 0
                && column >= VariableCount
                && Factored.Forms[column - VariableCount] is var form
                && chosen(form.Variable)
            )
            {
                (Cone cone, int start) = Variables[form.Variable];
                Factored.AddCoefficients(form, cone, value, dense.AsSpan(start));
            }
            else
            {
                dense[column] += value;
            }
        }
    }

    /// <summary>The same program with no factored forms.</summary>
    internal ConicProgram Expand()
    {
        ConicProgram expanded = Expand(_ => true);
        return expanded with { Costs = expanded.Costs[..VariableCount], Factored = FactoredForms.None };
    }

    private static bool SameZeros(double[] first, double[] second)
    {
        bool same = first.Length == second.Length;
        for (int i = 0; same && i < first.Length; i++)
        {
            same = (first[i] == 0) == (second[i] == 0);
        }

        return same;
    }
}

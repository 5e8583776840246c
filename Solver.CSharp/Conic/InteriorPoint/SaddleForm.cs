using System.Runtime.CompilerServices;
using MfRisFunctional.Conic.Cones;

namespace MfRisFunctional.Conic.InteriorPoint;

/// <summary>
/// A program as conditions on the unknowns v, which are the kept variables and then the kept multipliers:
/// s = h + G v lies in a product of cones, z in their duals, and Gᵀ z + Q v = q with Q skew-symmetric.
/// Every cone of the program gives one cone here, whose z is whichever of its two vectors is not an unknown.
/// </summary>
internal sealed class SaddleForm
{
    private readonly ConicProgram program;
    private readonly SparseRowsBuilder rows;
    private readonly List<double> constants;

    /// <summary>For each column and row of the program, its unknown, or −1.</summary>
    private readonly int[] variableUnknowns;
    private readonly int[] multiplierUnknowns;

    /// <summary>For each variable and multiplier that is not an unknown, the row here whose z it is, or −1.</summary>
    private readonly int[] variableRows;
    private readonly int[] multiplierRows;

    /// <summary>Takes a program in which only variables that are not kept have factored forms.</summary>
    public SaddleForm(ConicProgram program, FormChoice choice)
    {
        (this.program, Choice) = (program, choice);
        int mostRows = program.RowCount + program.ColumnCount;
        rows = new SparseRowsBuilder(program.Coefficients.Columns.Length + choice.Order, mostRows);
        constants = new List<double>(mostRows);
        Linear = new double[choice.Order];
        variableUnknowns = Number(program.Variables, choice.KeepsVariable, program.Costs, 0);
        multiplierUnknowns = Number(program.Constraints, choice.KeepsConstraint, program.Constants, choice.PrimalCount);
        (variableRows, multiplierRows) = (new int[program.VariableCount], new int[program.RowCount]);
        Array.Fill(variableRows, -1);
        Array.Fill(multiplierRows, -1);
        AddConstraintCones();
        AddVariableCones();
        Rows = new AffineRows(rows.Build(), [.. constants]);
        Coupling = CouplingRows();
    }

    public FormChoice Choice { get; }

    /// <summary>G and h.</summary>
    public AffineRows Rows { get; }

    public List<ConeRows> Cones { get; } = [];

    /// <summary>q.</summary>
    public double[] Linear { get; }

    /// <summary>The coefficients C of the kept variables in the kept rows, which make Q = [[0, Cᵀ], [−C, 0]].</summary>
    public SparseRows Coupling { get; }

    /// <summary>The program with those factored forms written out that cannot reach a block in this form.</summary>
    public static ConicProgram Prepared(ConicProgram program, FormChoice choice) =>
        program.Expand(variable => choice.KeepsVariable[variable] || !KeepsFactors(program, variable));

    /// <summary>The program's variables and multipliers, from the unknowns and the z of each row.</summary>
    public (double[] Variables, double[] Multipliers) Recover(ReadOnlySpan<double> v, double[] byRow) =>
        (Collect(variableUnknowns, variableRows, v, byRow), Collect(multiplierUnknowns, multiplierRows, v, byRow));

    [MethodImpl(Compile.Hot)]
    private static double[] Collect(int[] unknowns, int[] rows, ReadOnlySpan<double> v, double[] byRow)
    {
        var values = new double[rows.Length];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] =
                unknowns[i] >= 0 ? v[unknowns[i]]
                : rows[i] >= 0 ? byRow[rows[i]]
                : 0;
        }

        return values;
    }

    private int[] Number(PlacedCone[] cones, bool[] kept, double[] data, int next)
    {
        var unknowns = new int[data.Length];
        Array.Fill(unknowns, -1);
        for (int k = 0; k < cones.Length; k++)
        {
            for (int i = cones[k].Start; kept[k] && i < cones[k].End; i++)
            {
                Linear[next] = data[i];
                unknowns[i] = next++;
            }
        }

        return unknowns;
    }

    [MethodImpl(Compile.Hot)]
    private void AddConstraintCones()
    {
        for (int k = 0; k < program.Constraints.Length; k++)
        {
            (PlacedCone placed, bool kept) = (program.Constraints[k], Choice.KeepsConstraint[k]);
            if (!placed.Cone.Family.IsProper)
            {
                continue;
            }

            Cones.Add(new ConeRows(kept ? placed.Cone.Dual : placed.Cone, rows.RowCount, IsDual: kept));
            for (int row = placed.Start, end = placed.End; row < end; row++)
            {
                multiplierRows[row] = kept
                    ? AddUnknown(multiplierUnknowns[row])
                    : AddRow(program.Constants[row], 1, program.Coefficients, row, variableUnknowns);
            }
        }
    }

    [MethodImpl(Compile.Hot)]
    private void AddVariableCones()
    {
        SparseRows? byColumn = null;
        for (int k = 0; k < program.Variables.Length; k++)
        {
            (PlacedCone placed, bool kept) = (program.Variables[k], Choice.KeepsVariable[k]);
            if (!placed.Cone.Family.IsProper)
            {
                continue;
            }

            var cone = new ConeRows(kept ? placed.Cone : placed.Cone.Dual, rows.RowCount, IsDual: !kept);
            for (int column = placed.Start, end = placed.End; column < end; column++)
            {
                variableRows[column] = kept ? AddUnknown(variableUnknowns[column]) : AddReducedCost(column);
            }

            if (!kept && KeepsFactors(program, k))
            {
                (int Column, MatrixEntry Entry)[] forms = FormsOf(k);
                Array.ForEach(forms, form => AddReducedCost(form.Column));
                cone = cone with
                {
                    Factors = program.Factored.Factors[k],
                    FactoredEntries = Array.ConvertAll(forms, form => form.Entry),
                };
            }

            Cones.Add(cone);
        }

        int AddReducedCost(int column) =>
            AddRow(
                program.Costs[column],
                -1,
                byColumn ??= program.Coefficients.Transpose(program.ColumnCount),
                column,
                multiplierUnknowns
            );
    }

    /// <summary>
    /// Whether a variable's factors can reach its block: a real block has no room for complex ones, and a tiny one is
    /// no matrix.
    /// </summary>
    public static bool KeepsFactors(ConicProgram program, int variable) =>
        program.Factored.Factors.TryGetValue(variable, out var factors)
        && program.Variables[variable].Cone is { Size: > 2 } cone
        && (cone.IsComplex || factors.All(factor => factor.All(entry => entry.Imaginary == 0)));

    private (int Column, MatrixEntry Entry)[] FormsOf(int variable) =>
        [
            .. program
                .Factored.Forms.Select((form, index) => (Form: form, Column: program.VariableCount + index))
                .Where(item =>
                    item.Form.Variable == variable
                    && (program.Variables[variable].Cone.IsComplex || !item.Form.Entry.Imaginary)
                )
                .Select(item => (item.Column, item.Form.Entry))
                .OrderBy(item => (item.Entry.Column, item.Entry.Row, item.Entry.Imaginary)),
        ];

    private int AddUnknown(int unknown)
    {
        rows.Add(unknown, 1);
        return EndRow(0);
    }

    [MethodImpl(Compile.Inline)]
    private int AddRow(double constant, double sign, SparseRows source, int row, int[] unknowns)
    {
        CopyRow(rows, sign, source, row, unknowns);
        return EndRow(constant);
    }

    [MethodImpl(Compile.Inline)]
    private int EndRow(double constant)
    {
        rows.EndRow();
        constants.Add(constant);
        return constants.Count - 1;
    }

    [MethodImpl(Compile.Inline)]
    private static void CopyRow(SparseRowsBuilder target, double sign, SparseRows source, int row, int[] unknowns)
    {
        for (int at = source.Starts[row]; at < source.Starts[row + 1]; at++)
        {
            if (unknowns[source.Columns[at]] >= 0)
            {
                target.Add(unknowns[source.Columns[at]], sign * source.Values[at]);
            }
        }
    }

    [MethodImpl(Compile.Hot)]
    private SparseRows CouplingRows()
    {
        var coupling = new SparseRowsBuilder();
        for (int row = 0; row < program.RowCount; row++)
        {
            if (multiplierUnknowns[row] >= 0)
            {
                CopyRow(coupling, 1, program.Coefficients, row, variableUnknowns);
                coupling.EndRow();
            }
        }

        return coupling.Build();
    }
}

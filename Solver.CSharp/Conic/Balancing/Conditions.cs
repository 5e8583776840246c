using System.Runtime.CompilerServices;
using MfRisFunctional.Conic.Cones;

namespace MfRisFunctional.Conic.Balancing;

/// <summary>
/// The conditions on the variables, or on the multipliers, at one point. Its coordinates are those of the affine rows,
/// and then the unknowns themselves, which lie in cones too.
/// </summary>
internal sealed class Conditions
{
    private readonly ConicProgram program;
    private readonly bool isRay;

    [MethodImpl(Compile.Hot)]
    private Conditions(ConicProgram program, bool isDual, double[] unknowns, bool isRay)
    {
        (this.program, IsDual, this.isRay) = (program, isDual, isRay);
        (double[] constants, Prices) = isDual ? (program.Costs, program.Constants) : (program.Constants, program.Costs);
        Constants = isRay ? new double[constants.Length] : constants;
        Values = [.. Constants, .. unknowns];
        Terms = GC.AllocateUninitializedArray<double>(Values.Length);
        (double[] values, double[] terms) = (Values, Terms);
        for (int i = 0; i < terms.Length; i++)
        {
            terms[i] = Math.Abs(values[i]);
        }

        (PlacedCone[] rows, PlacedCone[] own) = isDual
            ? (program.Variables, program.Constraints)
            : (program.Constraints, program.Variables);
        Cones = new PlacedCone[rows.Length + own.Length];
        for (int k = 0; k < Cones.Length; k++)
        {
            (Cone cone, int start) = k < rows.Length ? rows[k] : own[k - rows.Length];
            Cones[k] = new PlacedCone(isDual ? cone.Dual : cone, k < rows.Length ? start : start + RowCount);
        }

        // A form is a sum over its matrix's entries, so its terms are as large as they are.
        if (!isDual)
        {
            Tie(Terms);
        }

        AddProducts();
        if (isDual && program.Factored.Forms.Length > 0)
        {
            Tie(Terms);
            program.Factored.Fold(program.Variables, Values.AsSpan(0, RowCount)).CopyTo(Values, 0);
        }

        (double[] prices, double sum) = (Prices, 0);
        for (int j = 0; j < prices.Length; j++)
        {
            sum += Math.Abs(prices[j] * unknowns[j]);
        }

        ObjectiveTerms = sum;
    }

    public bool IsDual { get; }

    public PlacedCone[] Cones { get; }

    public double[] Constants { get; }

    /// <summary>What each unknown adds to the objective.</summary>
    public double[] Prices { get; }

    public double[] Values { get; }

    /// <summary>The sum of the magnitudes of what each coordinate adds up.</summary>
    public double[] Terms { get; }

    public double ObjectiveTerms { get; }

    /// <summary>If known, a shift of each diagonal entry that brings its matrix into the cone.</summary>
    public Func<int, double>? SufficientShift { get; set; }

    /// <summary>The values of the affine rows.</summary>
    public ReadOnlySpan<double> Rows => Values.AsSpan(0, IsDual ? program.VariableCount : RowCount);

    /// <summary>The variables with their factored forms, or the multipliers.</summary>
    public ReadOnlySpan<double> Unknowns => Values.AsSpan(RowCount);

    public int RowCount => Constants.Length;

    /// <summary>A x + b and x, for the variables followed by their factored forms. A ray has no b.</summary>
    public static Conditions Primal(ConicProgram program, double[] extended, bool isRay = false) =>
        new(program, isDual: false, extended, isRay);

    /// <summary>c − Aᵀy and y. A ray has no c.</summary>
    public static Conditions Dual(ConicProgram program, double[] y, bool isRay = false) =>
        new(program, isDual: true, y, isRay);

    /// <summary>The conditions at the same point, for other data over the same cones.</summary>
    public Conditions With(ConicProgram data) => new(data, IsDual, [.. Unknowns], isRay);

    /// <summary>The coefficients of the unknowns in every coordinate.</summary>
    [MethodImpl(Compile.Hot)]
    public SparseRows Coefficients()
    {
        SparseRows rows = IsDual ? program.Coefficients.Transpose(program.ColumnCount) : program.Coefficients;
        (int given, int count) = (rows.Values.Length, Prices.Length);
        var all = new SparseRows(new int[Values.Length + 1], new int[given + count], new double[given + count]);
        rows.Starts.CopyTo(all.Starts, 0);
        rows.Columns.CopyTo(all.Columns, 0);
        for (int at = 0; at < given; at++)
        {
            all.Values[at] = IsDual ? -rows.Values[at] : rows.Values[at];
        }

        for (int j = 0; j < count; j++)
        {
            (all.Starts[RowCount + j + 1], all.Columns[given + j], all.Values[given + j]) = (given + j + 1, j, 1);
        }

        return all;
    }

    /// <summary>Gives a matrix variable with factored forms, and those forms, the largest of their numbers.</summary>
    [MethodImpl(Compile.Hot)]
    public void Tie(double[] numbers)
    {
        FactoredForm[] forms = program.Factored.Forms;
        Span<double> columns = numbers.AsSpan(IsDual ? 0 : RowCount);
        var largest = new double[forms.Length > 0 ? program.Variables.Length : 0];
        for (int k = 0; k < forms.Length; k++)
        {
            ref double own = ref largest[forms[k].Variable];
            own = double.MaxNative(own, columns[program.VariableCount + k]);
        }

        foreach (int variable in forms.Length > 0 ? program.Factored.Factors.Keys : [])
        {
            Span<double> entries = columns[program.Variables[variable].Start..program.Variables[variable].End];
            largest[variable] = Math.Max(largest[variable], ConeSizes.Largest(entries));
            entries.Fill(largest[variable]);
        }

        for (int k = 0; k < forms.Length; k++)
        {
            columns[program.VariableCount + k] = largest[forms[k].Variable];
        }
    }

    /// <summary>
    /// The sum of the magnitudes of the rows' products with their multipliers, cone by cone. The equalities count as
    /// one cone, since dependent ones have huge multipliers that cancel.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public double Complementarity(Conditions other)
    {
        (double sum, double equalities) = (0, 0);
        for (int k = 0; k < Cones.Length && Cones[k].Start < RowCount; k++)
        {
            double product = 0;
            for (int i = Cones[k].Start, end = Cones[k].End; i < end; i++)
            {
                product += Values[i] * other.Values[other.RowCount + i];
            }

            bool isProper = Cones[k].Cone.Family.IsProper;
            sum += isProper ? Math.Abs(product) : 0;
            equalities += isProper ? 0 : product;
        }

        return sum + Math.Abs(equalities);
    }

    [MethodImpl(Compile.Hot)]
    private void AddProducts()
    {
        (int[] starts, int[] columns, double[] entries) = (
            program.Coefficients.Starts,
            program.Coefficients.Columns,
            program.Coefficients.Values
        );
        (double[] values, double[] terms, int first) = (Values, Terms, RowCount);
        for (int row = 0, at = 0; row + 1 < starts.Length; row++)
        {
            int end = starts[row + 1];
            (double value, double size) = IsDual ? (values[first + row], terms[first + row]) : (0, 0);
            if (IsDual)
            {
                for (; at < end; at++)
                {
                    values[columns[at]] -= entries[at] * value;
                    terms[columns[at]] += Math.Abs(entries[at]) * size;
                }

                continue;
            }

            for (; at < end; at++)
            {
                value += entries[at] * values[first + columns[at]];
                size += Math.Abs(entries[at]) * terms[first + columns[at]];
            }

            values[row] += value;
            terms[row] += size;
        }
    }
}

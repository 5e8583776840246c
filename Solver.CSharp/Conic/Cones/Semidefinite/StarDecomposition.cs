using System.Runtime.CompilerServices;
using MfRisFunctional.Conic.LinearAlgebra;

namespace MfRisFunctional.Conic.Cones;

/// <summary>
/// Writes each variable's coefficient matrix as diagonal entries plus stars. A star is part of one row and of the
/// matching column, e wᴴ + w eᴴ with a unit centre e and sparse arms w, so an arrow matrix is a single star. Variables
/// with so many stars that two dense products would cost less are set apart.
/// </summary>
internal sealed class StarDecomposition
{
    /// <summary>
    /// The entries of a panel, past which slower dense products are better than the memory for more stars.
    /// </summary>
    private const double LargestPanel = 3e7;

    // The cost model, in rough processor cycles. It only has to rank the two ways for each variable.
    private const double DenseSetUpCycles = 200;
    private const double PassesBesideProducts = 4;
    private const double CyclesPerPatternEntry = 4;
    private const double CyclesPerSparseCoefficient = 1.5;
    private const double DenseCoefficientsPerCycle = 16;
    private const double CyclesPerArm = 2.5;
    private const double CyclesPerStar = 4;

    private readonly MatrixCoefficients coefficients;
    private readonly int[] degrees;
    private readonly List<long> ordered = [];
    private readonly List<int> centres = [];
    private readonly List<int> armStarts = [0];
    private readonly List<int> armEnds = [];
    private readonly List<double> armReal = [];
    private readonly List<double> armImaginary = [];

    /// <summary>For each entry, one more than the star that holds it alone, which variables can share.</summary>
    private readonly int[] loneStars;

    [MethodImpl(Compile.Hot)]
    public StarDecomposition(MatrixCoefficients coefficients, int extendedOrder, in Matrix layout)
    {
        this.coefficients = coefficients;
        (degrees, loneStars) = (new int[extendedOrder], new int[coefficients.Entries.Length]);
        FirstStar = Arena.RoundUp(extendedOrder, Arena.Line);
        bool[] isDense = ChooseDense(layout);
        var terms = new SparseRowsBuilder(2 * isDense.Length, isDense.Length);
        (List<int> variables, List<int> dense, List<int> starCounts) = (new(isDense.Length), [], new(isDense.Length));
        for (int variable = 0; variable < isDense.Length; variable++)
        {
            if (isDense[variable])
            {
                dense.Add(variable);
                continue;
            }

            AddTerms(variable, terms);
            variables.Add(coefficients.Variables[variable]);
            starCounts.Add(centres.Count);
        }

        (Variables, DenseVariables, StarCounts, Terms, Centres) = (
            [.. variables],
            [.. dense],
            [.. starCounts],
            terms.Build(),
            [.. centres]
        );
        Arms = new SparseOperand([.. armStarts], [.. armEnds], [.. armReal], [.. armImaginary]);
    }

    /// <summary>The variables that are written as stars, in ascending order.</summary>
    public int[] Variables { get; }

    /// <summary>The positions of the others among the block's variables.</summary>
    public int[] DenseVariables { get; }

    /// <summary>
    /// For each variable, its weight on each term: the diagonal entries, and from <see cref="FirstStar"/> on the stars.
    /// </summary>
    public SparseRows Terms { get; }

    public int FirstStar { get; }

    /// <summary>One more than the last diagonal entry in use.</summary>
    public int DiagonalCount { get; private set; }

    /// <summary>For each variable, the number of stars that it and those before it use.</summary>
    public int[] StarCounts { get; }

    public int[] Centres { get; }

    /// <summary>For each star, wᴴ.</summary>
    public SparseOperand Arms { get; }

    /// <summary>
    /// Takes variables from the heaviest down, and stops where the estimated cycles in all are fewest.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private bool[] ChooseDense(in Matrix layout)
    {
        SparseRows byVariable = coefficients.ByVariable;
        int count = byVariable.RowCount;
        double order = layout.Rows,
            planes = layout.IsComplex ? 2 : 1,
            registers = Math.Ceiling(order / Arena.Line);
        double adjoint = coefficients.IsDense
            ? coefficients.Entries.Length * (count / DenseCoefficientsPerCycle)
            : CyclesPerSparseCoefficient * byVariable.Columns.Length;
        double dense =
            DenseSetUpCycles
            + (order * registers * planes * ((planes * order) + PassesBesideProducts))
            + (CyclesPerPatternEntry * coefficients.Entries.Length)
            + adjoint;
        var work = new double[count];
        var sizes = new (int Variable, int Stars)[count];
        for (int variable = 0; variable < count; variable++)
        {
            int stars = OrderByCentre(variable),
                entries = byVariable.ColumnsOf(variable).Length;
            work[variable] = planes * ((CyclesPerArm * entries) + (CyclesPerStar * (stars + entries - ordered.Count)));
            sizes[variable] = (variable, stars);
        }

        Array.Sort(work, sizes);
        double columns = order,
            excess = 0,
            least = 0;
        int sparse = 0;
        for (int k = 0; k < count; k++)
        {
            columns += sizes[k].Stars;
            if (columns * order > LargestPanel)
            {
                break;
            }

            excess += (work[k] * (columns + order) / Arena.Line) + (sizes[k].Stars * planes * 2 * order) - dense;
            (least, sparse) = excess < least ? (excess, k + 1) : (least, sparse);
        }

        var isDense = new bool[count];
        for (int k = sparse; k < count; k++)
        {
            isDense[sizes[k].Variable] = true;
        }

        return isDense;
    }

    /// <summary>
    /// Gives each off-diagonal entry to the busier of its two ends, lists them by that centre, and counts the centres.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private int OrderByCentre(int variable)
    {
        ReadOnlySpan<int> used = coefficients.ByVariable.ColumnsOf(variable);
        MatrixEntry[] entries = coefficients.Entries;
        foreach (int entry in used)
        {
            degrees[entries[entry].Row]++;
            degrees[entries[entry].Column]++;
        }

        ordered.Clear();
        bool sorted = true;
        for (int k = 0; k < used.Length; k++)
        {
            (int row, int column, _) = entries[used[k]];
            if (row != column)
            {
                ordered.Add(((long)(degrees[row] > degrees[column] ? row : column) << 32) + k);
                sorted &= ordered.Count == 1 || ordered[^2] < ordered[^1];
            }
        }

        foreach (int entry in used)
        {
            degrees[entries[entry].Row] = degrees[entries[entry].Column] = 0;
        }

        if (!sorted)
        {
            ordered.Sort();
        }

        int stars = 0;
        for (int k = 0; k < ordered.Count; k++)
        {
            stars += k == 0 || ordered[k] >> 32 != ordered[k - 1] >> 32 ? 1 : 0;
        }

        return stars;
    }

    [MethodImpl(Compile.Hot)]
    private void AddTerms(int variable, SparseRowsBuilder terms)
    {
        ReadOnlySpan<int> used = coefficients.ByVariable.ColumnsOf(variable);
        ReadOnlySpan<double> weights = coefficients.ByVariable.ValuesOf(variable);
        for (int k = 0; k < used.Length; k++)
        {
            if (coefficients.Entries[used[k]] is { IsDiagonal: true, Row: int index })
            {
                terms.Add(index, weights[k]);
                DiagonalCount = Math.Max(DiagonalCount, index + 1);
            }
        }

        OrderByCentre(variable);
        for (int next = 0; next < ordered.Count;)
        {
            (int centre, int first) = ((int)(ordered[next] >> 32), (int)ordered[next]);
            bool alone = next + 1 == ordered.Count || ordered[next + 1] >> 32 != centre;
            if (alone && loneStars[used[first]] > 0)
            {
                terms.Add(FirstStar + loneStars[used[first]] - 1, weights[first]);
                next++;
                continue;
            }

            for (; next < ordered.Count && ordered[next] >> 32 == centre; next++)
            {
                AddArm(centre, coefficients.Entries[used[(int)ordered[next]]], alone ? 1 : weights[(int)ordered[next]]);
            }

            terms.Add(FirstStar + centres.Count, alone ? weights[first] : 1);
            centres.Add(centre);
            armStarts.Add(armEnds.Count);
            loneStars[used[first]] = alone ? centres.Count : loneStars[used[first]];
        }

        terms.EndRow();
    }

    [MethodImpl(Compile.Hot)]
    private void AddArm(int centre, MatrixEntry entry, double weight)
    {
        int end = entry.Row + entry.Column - centre;
        if (armEnds.Count == armStarts[^1] || armEnds[^1] != end)
        {
            armEnds.Add(end);
            armReal.Add(0);
            armImaginary.Add(0);
        }

        (entry.Imaginary ? armImaginary : armReal)[^1] = entry.Imaginary && centre == entry.Column ? -weight : weight;
    }
}

using System.Runtime.CompilerServices;

namespace MfRisFunctional.Conic.Scaling;

/// <summary>
/// Finds units in which the largest entry of every row and column is about 1, and so are the solution and its
/// multipliers.
/// </summary>
internal sealed class Equilibration(ConicProgram program)
{
    /// <summary>A slack constant this many times above all smaller ones is taken to stand for no bound.</summary>
    private const double FarRatio = 1e4;

    /// <summary>Each pass halves the logarithm of what imbalance is left, and more would gain little.</summary>
    private const int MaxPasses = 8;

    /// <summary>A factor within this ratio of 1 makes no difference to the iterations.</summary>
    private const double SettledFactor = 1.25;

    /// <summary>Units stay within this of 1, so that the product of two cannot overflow.</summary>
    private const double LargestUnit = 1e150;

    /// <summary>
    /// A row or column with no entry above this is left alone, since its factor would overflow when squared.
    /// </summary>
    private const double LeastSize = 1e-280;

    private readonly ScaleGroups rows = ScaleGroups.OfRows(program);
    private readonly ScaleGroups columns = ScaleGroups.OfColumns(program);
    private readonly SparseRows matrix = program.Coefficients;

    /// <summary>
    /// The scalings to try in turn. Later ones are computed only if the solver gets nowhere with the earlier.
    /// </summary>
    public IEnumerable<Scales> Candidates()
    {
        foreach (bool discountFarBounds in (bool[])[true, false])
        {
            Scales plain = FromGivenUnits(discountFarBounds);
            var balanced = new Lazy<Scales?>(() =>
                FromBalancedUnits(discountFarBounds) is var found && found.Sizes.Preserves(plain.Sizes) ? found : null
            );
            bool balancedFirst = plain.Sizes.IsSuspect && balanced.Value?.Sizes.Disparity < plain.Sizes.Disparity;
            yield return balancedFirst ? balanced.Value! : plain;
            if ((balancedFirst ? plain : balanced.Value) is { } other)
            {
                yield return other;
            }
        }
    }

    /// <summary>
    /// Adjusts the units of a program with the same pattern, unless they suit this one clearly worse than they first
    /// suited theirs.
    /// </summary>
    public Scales? FromEarlierUnits(Scales earlier)
    {
        Scales adjusted = Polish([.. earlier.Rows], [.. earlier.Columns], discountFarBounds: true);
        return adjusted.Sizes.Resembles(earlier.Sizes) ? adjusted with { Sizes = earlier.Sizes } : null;
    }

    /// <summary>Units that are known from a solution, made alike wherever a cone needs that.</summary>
    public Scales FromSolution(double[] rowScales, double[] columnScales, double objective) =>
        Settle(rows.Nearest(rowScales), columns.Nearest(columnScales), objective);

    /// <summary>Trusts the variables' units. The units of the rows make no difference.</summary>
    public Scales FromGivenUnits(bool discountFarBounds) =>
        Polish(Ones(program.RowCount), Ones(program.ColumnCount), discountFarBounds);

    /// <summary>Starts from units that do not depend on the given ones at all.</summary>
    private Scales FromBalancedUnits(bool discountFarBounds)
    {
        (double[] rowScales, double[] columnScales) = (Ones(program.RowCount), Ones(program.ColumnCount));
        (double[] rowFactors, double[] columnFactors) = new LogarithmicBalance(matrix, rows, columns).Solve();
        rows.Apply(rowFactors, rowScales);
        columns.Apply(columnFactors, columnScales);
        return Polish(rowScales, columnScales, discountFarBounds);
    }

    private static double[] Ones(int count)
    {
        var ones = new double[count];
        Array.Fill(ones, 1);
        return ones;
    }

    /// <summary>
    /// The size that the constants suggest for the solution, or the costs for the multipliers: the largest that a
    /// constraint demands, or the median that constraints allow if that is larger.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private static double Level(ScaleGroups groups, double[] scales, double[] coefficientSizes, bool discountFarBounds)
    {
        double[] sizes = DataSizes(groups, scales, 1),
            norms = groups.Largest(coefficientSizes),
            all = groups.Largest(sizes);
        for (int i = 0; i < sizes.Length; i++)
        {
            sizes[i] = groups.IsSlack[i] && discountFarBounds ? 0 : sizes[i];
        }

        double[] demands = groups.Largest(sizes);
        var ratios = new List<double>();
        double demand = 0;
        for (int group = 0; group < groups.Count; group++)
        {
            if (norms[group] > 0 && all[group] > 0)
            {
                ratios.Add(all[group] / norms[group]);
                demand = Math.Max(demand, demands[group] / norms[group]);
            }
        }

        ratios.Sort();
        int near = 1;
        while (near < ratios.Count && ratios[near] <= FarRatio * Math.Max(demand, ratios[near - 1]))
        {
            near++;
        }

        // Where nothing is demanded and every bound is far, the units as they stand are the only clue.
        double least = demand > 0 ? demand : 1;
        bool allFar = ratios.Count == 0 || ratios[0] > FarRatio * least;
        return Math.Clamp(allFar ? least : Math.Max(demand, ratios[(near - 1) / 2]), 1 / LargestUnit, LargestUnit);
    }

    [MethodImpl(Compile.Hot)]
    private static double[] DataSizes(ScaleGroups groups, double[] scales, double factor)
    {
        var sizes = new double[scales.Length];
        for (int i = 0; i < sizes.Length; i++)
        {
            sizes[i] = Math.Abs(factor * scales[i] * groups.Data[i]);
        }

        return sizes;
    }

    /// <summary>
    /// Divides by the sizes, counting a multiple of the data too, and says whether any scale moved much.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private static bool Normalise(ScaleGroups groups, double[] scales, double[] sizes, double dataFactor)
    {
        for (int i = 0; i < sizes.Length; i++)
        {
            sizes[i] = double.MaxNative(sizes[i], Math.Abs(dataFactor * scales[i] * groups.Data[i]));
        }

        double[] factors = groups.Largest(sizes);
        bool moved = false;
        for (int group = 0; group < factors.Length; group++)
        {
            factors[group] = factors[group] > LeastSize ? 1 / Math.Sqrt(factors[group]) : 1;
            moved |= factors[group] is < 1 / SettledFactor or > SettledFactor;
        }

        groups.Apply(factors, scales);
        return moved;
    }

    private Scales Polish(double[] rowScales, double[] columnScales, bool discountFarBounds)
    {
        double level = Level(rows, rowScales, RowSizes(rowScales, columnScales), discountFarBounds);
        columnScales = Array.ConvertAll(columnScales, scale => scale * level);
        Normalise(rows, rowScales, RowSizes(rowScales, columnScales), 1);
        double objective = 1 / Level(columns, columnScales, ColumnSizes(rowScales, columnScales), discountFarBounds);
        return Settle(rowScales, columnScales, objective);
    }

    private Scales Settle(double[] rowScales, double[] columnScales, double objective)
    {
        for (int pass = 0; pass < MaxPasses; pass++)
        {
            Normalise(columns, columnScales, ColumnSizes(rowScales, columnScales), objective);
            if (!Normalise(rows, rowScales, RowSizes(rowScales, columnScales), 1))
            {
                break;
            }
        }

        (double[] rayRows, double[] rayColumns) = ([.. rowScales], [.. columnScales]);
        Normalise(rows, rayRows, RowSizes(rowScales, columnScales), 0);
        Normalise(columns, rayColumns, ColumnSizes(rowScales, columnScales), 0);
        var scales = new Scales(rowScales, columnScales, objective, rayRows, rayColumns);
        return scales with { Sizes = EntrySizes.Of(matrix, rows, columns, scales) };
    }

    [MethodImpl(Compile.Hot)]
    private double[] RowSizes(double[] rowScales, double[] columnScales)
    {
        (int[] starts, int[] indices, double[] values) = (matrix.Starts, matrix.Columns, matrix.Values);
        var sizes = new double[rowScales.Length];
        for (int row = 0, at = 0; row < sizes.Length; row++)
        {
            double largest = 0;
            for (int end = starts[row + 1]; at < end; at++)
            {
                largest = double.MaxNative(largest, Math.Abs(values[at]) * columnScales[indices[at]]);
            }

            sizes[row] = largest * rowScales[row];
        }

        return sizes;
    }

    [MethodImpl(Compile.Hot)]
    private double[] ColumnSizes(double[] rowScales, double[] columnScales)
    {
        (int[] starts, int[] indices, double[] values) = (matrix.Starts, matrix.Columns, matrix.Values);
        var sizes = new double[columnScales.Length];
        for (int row = 0, at = 0; row < rowScales.Length; row++)
        {
            for (int end = starts[row + 1]; at < end; at++)
            {
                int column = indices[at];
                sizes[column] = double.MaxNative(
                    sizes[column],
                    Math.Abs(values[at]) * rowScales[row] * columnScales[column]
                );
            }
        }

        return sizes;
    }
}

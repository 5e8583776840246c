using MfRisFunctional.Nonlinear.Expressions;

namespace MfRisFunctional.Nonlinear.Searching;

/// <summary>
/// Every entry of every limit as an excess in relative terms. Where both sides are positive that is the logarithm of their
/// ratio, which grows without bound as a quantity that is needed vanishes. Otherwise it is their difference over the change
/// that a fair move makes.
/// </summary>
internal sealed class LimitGauges
{
    // A needed quantity that is zero or negative counts as about this share of what is needed.
    private const double Faintest = 1e-9;

    private readonly Row[] rows;
    private readonly double[] scales,
        lesserSlopes,
        greaterSlopes;

    /// <param name="limits">Real limits, the equalities last.</param>
    /// <param name="tape">A tape that computes their sides.</param>
    public LimitGauges(Limit[] limits, Tape tape)
    {
        rows = [.. limits.SelectMany(limit => RowsOf(limit, tape[limit.Lesser], tape[limit.Greater]))];
        scales = tape.Recorder.Keep(rows.Length);
        lesserSlopes = new double[rows.Length];
        greaterSlopes = new double[rows.Length];
        Equalities = rows.Count(row => row.IsEquality);
    }

    public int Count => rows.Length;

    public int Equalities { get; }

    public bool NeedsProbes => rows.Any(row => !row.IsRatio);

    public bool IsEquality(int row) => rows[row].IsEquality;

    public double Difference(int row) => rows[row].Lesser - rows[row].Greater;

    /// <summary>How many factors of e the sides lie apart, on average. A needed quantity that has vanished is far off.</summary>
    public double Mismatch() =>
        rows.Where(row => row.Lesser != 0 && (row.Greater != 0 || row.GreaterSlot.Varies))
            .Select(row => Math.Abs(Math.Log(row.Greater == 0 ? Faintest : Math.Abs(row.Lesser / row.Greater))))
            .DefaultIfEmpty(0)
            .Average();

    /// <summary>Learns from the last point, a random one, which sides can be negative.</summary>
    public void Observe()
    {
        foreach (Row row in rows)
        {
            row.IsRatio &= !(row.Lesser < 0 || row.Greater < 0);
        }
    }

    public void Reset() => Array.Clear(scales);

    /// <summary>Takes a new scale for a difference, and returns the factor by which that changes its slope.</summary>
    public double Rescale(int row, double change)
    {
        double old = scales[row];
        bool isKnown = change > 1e-290 && double.IsFinite(change);
        if (old == 0)
        {
            double size = Math.Max(Math.Abs(rows[row].Lesser), Math.Abs(rows[row].Greater));
            scales[row] =
                isKnown ? change
                : size > 0 ? size
                : 1;
        }
        else if (isKnown && !rows[row].IsRatio && (change > 3 * old || change < old / 3))
        {
            scales[row] = change;
        }

        return old == 0 ? 1 : old / scales[row];
    }

    [MethodImpl(Kernel.Hot)]
    public double Excess(int row)
    {
        double lesser = rows[row].Lesser,
            greater = rows[row].Greater;
        if (!rows[row].IsRatio)
        {
            lesserSlopes[row] = 1 / scales[row];
            greaterSlopes[row] = -lesserSlopes[row];
            return (lesser - greater) * lesserSlopes[row];
        }

        if (lesser > greater)
        {
            return Shortfall(lesser, greater, out lesserSlopes[row], out greaterSlopes[row]);
        }

        if (rows[row].IsEquality)
        {
            double shortfall = Shortfall(greater, lesser, out double perGreater, out double perLesser);
            lesserSlopes[row] = -perLesser;
            greaterSlopes[row] = -perGreater;
            return -shortfall;
        }

        lesserSlopes[row] = 1 / greater;
        greaterSlopes[row] = -lesser / greater / greater;
        return (lesser / greater) - 1;
    }

    /// <summary>Adds a multiple of the last excess's derivative to the gradients of a row's sides.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Seed(int row, double factor)
    {
        Row own = rows[row];
        if (own.LesserSlot.Varies)
        {
            own.LesserSlot.Gradient[own.LesserAt] += factor * lesserSlopes[row];
        }

        if (own.GreaterSlot.Varies)
        {
            own.GreaterSlot.Gradient[own.GreaterAt] += factor * greaterSlopes[row];
        }
    }

    // ln(needed/had), which keeps a slope where nothing is had.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Shortfall(double needed, double had, out double perNeeded, out double perHad)
    {
        double ratio = had / needed,
            root = Math.Sqrt((ratio * ratio) + (4 * Faintest * Faintest));
        perNeeded = ratio / (root * needed);
        perHad = -1 / (root * needed);
        return -Math.Log(ratio > 0 ? (ratio + root) / 2 : 2 * Faintest * Faintest / (root - ratio));
    }

    // Entries that hold wherever the variables lie, such as a rate of at least 0, are left out.
    private static IEnumerable<Row> RowsOf(Limit limit, Slot lesser, Slot greater)
    {
        for (int index = 0; index < limit.Shape.Rows * limit.Shape.Columns; index++)
        {
            int lesserAt = limit.IndexIn(lesser.Source, index),
                greaterAt = limit.IndexIn(greater.Source, index);
            double low = lesser.Varies ? lesser.Source.Floor : lesser.Value[lesserAt].Real,
                high = greater.Varies ? greater.Source.Floor : greater.Value[greaterAt].Real;
            if (limit.IsEquality || lesser.Varies || !(low <= high))
            {
                yield return new Row(lesser, lesserAt, greater, greaterAt, limit.IsEquality)
                {
                    IsRatio =
                        (low > 0 || (high > 0 && !greater.Varies)) && (!limit.IsEquality || Math.Min(low, high) >= 0),
                };
            }
        }
    }

    private sealed record Row(Slot LesserSlot, int LesserAt, Slot GreaterSlot, int GreaterAt, bool IsEquality)
    {
        public bool IsRatio { get; set; }

        public double Lesser => LesserSlot.Value[LesserAt].Real;

        public double Greater => GreaterSlot.Value[GreaterAt].Real;
    }
}

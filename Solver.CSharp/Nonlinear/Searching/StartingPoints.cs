using MfRisFunctional.Nonlinear.Expressions;

namespace MfRisFunctional.Nonlinear.Searching;

/// <summary>Sets the atlas's position to where a descent should start.</summary>
internal sealed class StartingPoints(Merit merit, SeededRandom random)
{
    private const int SurveyDraws = 8,
        MostAttempts = 200;

    // The size of an unbounded variable is sought among the powers of ten up to this one, either way.
    private const int WidestDecade = 18;

    private const double Uneven = 0.5;

    private readonly Atlas atlas = merit.Atlas;

    /// <summary>Learns the sizes of unbounded variables and the signs of the limits' sides. Says whether any point is defined.</summary>
    public bool Survey()
    {
        UnboundedChart[] unbounded = [.. atlas.Pages.Select(page => page.Chart).OfType<UnboundedChart>()];
        for (int pass = 0; pass < Math.Min(2, unbounded.Length); pass++)
        {
            Array.ForEach(unbounded, ChooseMagnitude);
        }

        int defined = 0;
        for (; defined < SurveyDraws && Draw(); defined++)
        {
            merit.Gauges.Observe();
        }

        return defined > 0;
    }

    /// <summary>A random point at which the program is finite, if one is found.</summary>
    public bool Draw()
    {
        merit.Tape.Smoothing.Level = 0;
        for (int attempt = 0; attempt < MostAttempts; attempt++)
        {
            atlas.Draw(random);
            if (merit.IsDefined(atlas.Position))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Given values, with the other variables drawn.</summary>
    public void Place(IReadOnlyDictionary<string, Expression> values)
    {
        Draw();
        foreach (Page page in atlas.Pages.Where(page => values.ContainsKey(page.Variable.Name)))
        {
            page.Chart.Locate(NonlinearProgram.Fit(page.Variable, values[page.Variable.Name]).Entries.AsSpan(), atlas[page]);
        }
    }

    /// <summary>Makes the columns of each matrix uneven in size, since optima often differ in which of them are strong.</summary>
    public void Unbalance()
    {
        atlas.Map(atlas.Position);
        foreach (Page page in atlas.Pages.Where(page => page.Chart is BallChart or UnboundedChart && random.Uniform() < Uneven))
        {
            Reweigh(page, _ => Math.Exp(-4 * random.Uniform()));
        }
    }

    /// <summary>Leaves a local optimum, but keeps part of it.</summary>
    public int Kick()
    {
        Complex[][] kept = Values();
        atlas.Draw(random);
        Complex[][] fresh = Values();
        int kind = (int)(random.Uniform() * 4);
        int chosen = Pick(atlas.Pages.Length);
        for (int index = 0; index < kept.Length; index++)
        {
            Page page = atlas.Pages[index];
            Complex[] value = kept[index];
            int columns = page.Slot.Columns, first = Pick(columns), second = Pick(columns);
            double size = Math.Sqrt(Vectors.Power(value) / Vectors.Power(fresh[index]));
            size = size > 0 && double.IsFinite(size) ? size : 1;
            for (int entry = 0; entry < value.Length; entry++)
            {
                Complex drawn = size * fresh[index][entry];
                bool isMatrix = columns > 1 && page.Slot.Rows != 1 && page.Chart is not UnitaryChart;
                value[entry] = kind switch
                {
                    0 => index == chosen && kept.Length > 1 ? drawn : (0.9 * value[entry]) + (0.1 * drawn),
                    1 => (0.5 * value[entry]) + (0.5 * drawn),
                    2 => !isMatrix ? (0.8 * value[entry]) + (0.2 * drawn) : entry % columns == first ? 2 * drawn : (0.95 * value[entry]) + (0.05 * drawn),
                    _ => !isMatrix ? (0.8 * value[entry]) + (0.2 * drawn) : entry % columns == first ? 2 * drawn : entry % columns == second ? 0.01 * value[entry] : (0.95 * value[entry]) + (0.05 * drawn),
                };
            }

            page.Chart.Locate(value, atlas[page]);
            Vectors.Scale(atlas[page], page.Chart is BallChart ? 0.9 : 1);
        }

        return kind;
    }

    private int Pick(int count) => (int)(random.Uniform() * count);

    private Complex[][] Values()
    {
        atlas.Map(atlas.Position);
        return Array.ConvertAll(atlas.Pages, page => (Complex[])page.Slot.Value.Clone());
    }

    private void Reweigh(Page page, Func<int, double> weight)
    {
        Complex[] value = page.Slot.Value;
        double[] weights = [.. Enumerable.Range(0, page.Slot.Columns).Select(weight)];
        double largest = weights.Max();
        for (int entry = 0; entry < value.Length; entry++)
        {
            value[entry] *= weights[entry % weights.Length] / largest;
        }

        page.Chart.Locate(value, atlas[page]);
    }

    // Of the sizes that bring the limits' sides about as close as any does, the one nearest to 1.
    private void ChooseMagnitude(UnboundedChart chart)
    {
        const int Draws = 3;
        double Mismatch(int decade)
        {
            chart.Magnitude = Math.Pow(10, decade);
            double sum = 0;
            for (int draw = 0; draw < Draws; draw++)
            {
                atlas.Draw(random.Branch(draw));
                sum += merit.IsDefined(atlas.Position) ? merit.Gauges.Mismatch() : 1e3;
            }

            return sum / Draws;
        }

        (int Decade, double Mismatch)[] tried = [.. Enumerable.Range(-WidestDecade, (2 * WidestDecade) + 1).Select(decade => (decade, Mismatch(decade)))];
        double near = tried.Min(size => size.Mismatch) + (1.0 / Math.Max(1, merit.Gauges.Count));
        chart.Magnitude = Math.Pow(10, tried.Where(size => !(size.Mismatch > near)).MinBy(size => Math.Abs(size.Decade)).Decade);
    }
}

using MfRisFunctional.Nonlinear.Expressions;

namespace MfRisFunctional.Nonlinear.Searching;

/// <summary>Sets the atlas's position to where a descent should start.</summary>
internal sealed class StartingPoints(Merit merit, SeededRandom random)
{
    private const int SurveyDraws = 8,
        MostAttempts = 200;

    // The size of an unbounded variable is sought among the powers of ten up to this one, either way.
    private const int WidestDecade = 18;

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
            page.Chart.Locate(
                NonlinearProgram.Fit(page.Variable, values[page.Variable.Name]).Entries.AsSpan(),
                atlas[page]
            );
        }
    }

    /// <summary>Makes the columns of each matrix uneven in size, since optima often differ in which of them are strong.</summary>
    public void Unbalance()
    {
        atlas.Map(atlas.Position);
        foreach (Page page in atlas.Pages.Where(page => page.HasColumns))
        {
            Complex[] value = page.Slot.Value;
            double[] weights = [.. Enumerable.Range(0, page.Slot.Columns).Select(_ => Math.Exp(-4 * random.Uniform()))];
            double largest = weights.Max();
            for (int entry = 0; entry < value.Length; entry++)
            {
                value[entry] *= weights[entry % weights.Length] / largest;
            }

            page.Chart.Locate(value, atlas[page]);
        }
    }

    /// <summary>Leaves a local optimum, but keeps part of it: redraws one variable, blurs all, or revives a column.</summary>
    public void Vary()
    {
        Complex[][] kept = Values();
        atlas.Draw(random);
        Complex[][] drawn = Values();
        double kind = random.Uniform(),
            blur = 0.2 + (0.4 * random.Uniform());
        bool revives = kind > 0.5 && atlas.Pages.Any(page => page.HasColumns);
        int redrawn = kind < 0.25 && kept.Length > 1 ? Pick(kept.Length) : -1;
        foreach ((int index, Page page) in atlas.Pages.Index())
        {
            Complex[] value = kept[index];
            double size = Math.Sqrt(Vectors.Power(value) / Vectors.Power(drawn[index])),
                share = index == redrawn ? 1
                : redrawn >= 0 || revives ? 0.3 * blur
                : blur;
            if (revives && page.HasColumns)
            {
                Revive(value, page.Slot.Columns, mutesAnother: kind > 0.8);
                share /= 4;
            }

            Vectors.Scale(value, 1 - share);
            Vectors.AddScaled(value, share * (size > 0 && double.IsFinite(size) ? size : 1), drawn[index]);
            page.Chart.Locate(value, atlas[page]);
        }
    }

    private int Pick(int count) => (int)(random.Uniform() * count);

    private Complex[][] Values()
    {
        atlas.Map(atlas.Position);
        return Array.ConvertAll(atlas.Pages, page => (Complex[])page.Slot.Value.Clone());
    }

    // A column that has died away was left pointing where it harms the others least, so it keeps its direction.
    private void Revive(Complex[] value, int columns, bool mutesAnother)
    {
        var powers = new double[columns];
        for (int entry = 0; entry < value.Length; entry++)
        {
            powers[entry % columns] += value[entry].Power();
        }

        int[] weakestFirst = [.. Enumerable.Range(0, columns).OrderBy(column => powers[column])];
        int revived = weakestFirst[Math.Min(Pick(columns), Pick(columns))],
            muted = mutesAnother ? weakestFirst[Math.Max(Pick(columns), Pick(columns))] : -1;
        double growth = powers[revived] > 1e-200 ? Math.Sqrt(2 * powers.Max() / powers[revived]) : 1;
        for (int entry = 0; entry < value.Length; entry++)
        {
            value[entry] *=
                entry % columns == muted ? 0.01
                : entry % columns == revived ? growth
                : 1;
        }
    }

    // Of the sizes that bring the limits' sides about as close as any does, the one nearest to 1. Where the limits tell
    // nothing, it must be one at which the objective feels the variable, or a descent would find no slope.
    private void ChooseMagnitude(UnboundedChart chart)
    {
        static bool Differ(double one, double next) => Math.Abs(next - one) > 0.1 * Math.Abs(one);
        Trial[] tried =
        [
            .. Enumerable.Range(-WidestDecade, (2 * WidestDecade) + 1).Select(decade => Try(chart, decade)),
        ];
        double near = tried.Min(size => size.Mismatch) + (1.0 / Math.Max(1, merit.Gauges.Count));
        Trial[] fitting = [.. tried.Where(size => !(size.Mismatch > near))];
        Trial[] felt =
        [
            .. fitting
                .Zip(fitting.Skip(1))
                .Where(pair => Differ(pair.First.Objective, pair.Second.Objective))
                .Select(pair => pair.First),
        ];
        Trial[] choices = fitting.Length == tried.Length && felt.Length > 0 ? felt : fitting;
        chart.Magnitude = Math.Pow(10, choices.MinBy(size => Math.Abs(size.Decade)).Decade);
    }

    private Trial Try(UnboundedChart chart, int decade)
    {
        const int Draws = 3;
        chart.Magnitude = Math.Pow(10, decade);
        double mismatch = 0,
            objective = 0;
        for (int draw = 0; draw < Draws; draw++)
        {
            atlas.Draw(random.Branch(draw));
            mismatch += merit.IsDefined(atlas.Position) ? merit.Gauges.Mismatch() : 1e3;
            objective += merit.Goal.Value;
        }

        return new Trial(decade, mismatch / Draws, objective / Draws);
    }

    /// <summary>What random points give, on average, when a variable's size is this power of ten.</summary>
    private readonly record struct Trial(int Decade, double Mismatch, double Objective);
}

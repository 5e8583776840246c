namespace MfRisFunctional.Nonlinear.Expressions;

/// <summary>One free variable's chart, and the place of its coordinates among those of all.</summary>
internal sealed record Page(Slot Slot, Chart Chart, Range Range)
{
    public Unknown Variable => Slot.Source.Variable!;

    /// <summary>Whether it is a matrix whose columns can each grow or die away.</summary>
    public bool HasColumns => Slot.Columns > 1 && Chart is BallChart or UnboundedChart;
}

/// <summary>The charts of all free variables of a tape, and a point in their coordinates.</summary>
internal sealed class Atlas
{
    public Atlas(Tape tape)
    {
        List<Page> pages = [];
        int size = 0;
        foreach (Slot slot in tape.FreeVariables)
        {
            Chart chart = slot.Source.Variable!.Set.CreateChart(tape.Recorder);
            pages.Add(new Page(slot, chart, size..(size + chart.Size)));
            size += chart.Size;
        }

        Pages = [.. pages];
        Position = tape.Recorder.Keep(size);
    }

    public Page[] Pages { get; }

    public double[] Position { get; }

    public int Size => Position.Length;

    /// <summary>A page's part of the position.</summary>
    public Span<double> this[Page page] => Position.AsSpan(page.Range);

    /// <summary>Writes the variables' values at these coordinates to the tape.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Map(ReadOnlySpan<double> at)
    {
        foreach (Page page in Pages)
        {
            page.Chart.Map(at[page.Range], page.Slot.Value);
        }
    }

    /// <summary>Reads the tape's gradient, as one in the coordinates that were last mapped.</summary>
    [MethodImpl(Kernel.Hot)]
    public void PullBack(ReadOnlySpan<double> at, Span<double> gradient)
    {
        foreach (Page page in Pages)
        {
            page.Chart.PullBack(at[page.Range], page.Slot.Value, page.Slot.Gradient, gradient[page.Range]);
        }
    }

    public void Draw(SeededRandom random)
    {
        foreach (Page page in Pages)
        {
            page.Chart.Draw(random, this[page]);
        }
    }

    public void Loosen()
    {
        foreach (Page page in Pages)
        {
            page.Chart.Normalise(this[page]);
            page.Chart.Loosen(this[page]);
        }
    }

    /// <summary>Normalises the position, and says for each coordinate what change would be large.</summary>
    public void Survey(Span<double> reach)
    {
        foreach (Page page in Pages)
        {
            page.Chart.Normalise(this[page]);
            page.Chart.Reach(this[page], reach[page.Range]);
        }
    }

    /// <summary>The values at the position, by name, or null if one is not finite.</summary>
    public Dictionary<string, Expression>? Values()
    {
        Map(Position);
        return Pages.All(page => page.Slot.Value.All(Complex.IsFinite))
            ? Pages.ToDictionary(
                page => page.Variable.Name,
                page => Expression.Constant(page.Slot.Rows, page.Slot.Columns, page.Slot.Value)
            )
            : null;
    }
}

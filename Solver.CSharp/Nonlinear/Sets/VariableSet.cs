using System.Runtime.InteropServices;

namespace MfRisFunctional.Nonlinear.Expressions;

/// <summary>A variable. Two are the same only if they are one object.</summary>
public sealed class Unknown
{
    internal Unknown(string name, Extent shape, VariableSet set)
    {
        Name = name;
        Rows = shape.Rows;
        Columns = shape.Columns;
        IsVector = shape.IsVector;
        Set = set;
    }

    /// <summary>The name under which its value is given and returned.</summary>
    public string Name { get; }

    /// <summary>The number of rows.</summary>
    public int Rows { get; }

    /// <summary>The number of columns.</summary>
    public int Columns { get; }

    /// <summary>Whether it was declared with a length alone. It is then a column.</summary>
    public bool IsVector { get; }

    /// <summary>Whether its entries are real.</summary>
    public bool IsReal => Set.IsReal;

    internal VariableSet Set { get; }

    /// <summary>How a constant lies outside the variable's set, as words that follow its name, or null if it is inside.</summary>
    /// <exception cref="ArgumentException">It has another shape.</exception>
    public string? Breach(Expression value) => Set.Breach(NonlinearProgram.Fit(this, value).Entries.AsSpan());
}

/// <summary>Where a variable's entries may lie.</summary>
internal abstract class VariableSet
{
    /// <summary>How far, in relative terms, a value may lie outside.</summary>
    public const double Tolerance = 1e-6;

    /// <summary>A text that is equal only for equal sets.</summary>
    public abstract string Key { get; }

    public virtual bool IsReal => false;

    /// <summary>No entry is below this.</summary>
    public virtual double Floor => double.NegativeInfinity;

    /// <summary>Says how a value lies outside, if it does. It uses no chart, so that a fault in one cannot hide itself.</summary>
    public abstract string? Breach(ReadOnlySpan<Complex> value);

    public abstract Chart CreateChart(Recorder recorder);

    protected static string? FirstBreach(
        ReadOnlySpan<Complex> value,
        Func<Complex, bool> isAllowed,
        FormattableString rule
    )
    {
        for (int index = 0; index < value.Length; index++)
        {
            if (!isAllowed(value[index]))
            {
                Complex entry = value[index];
                string sign = entry.Imaginary < 0 ? "" : "+",
                    imaginary = entry.Imaginary == 0 ? "" : FormattableString.Invariant($"{sign}{entry.Imaginary:G7}i");
                return FormattableString.Invariant(
                    $"has the entry {entry.Real:G7}{imaginary}, which is not {FormattableString.Invariant(rule)}"
                );
            }
        }

        return null;
    }
}

/// <summary>A smooth map from unconstrained coordinates onto a set.</summary>
internal abstract class Chart
{
    /// <summary>The number of coordinates.</summary>
    public abstract int Size { get; }

    public abstract void Map(ReadOnlySpan<double> at, Span<Complex> value);

    /// <summary>Turns the gradient in the value, after the last <see cref="Map"/>, into that in the coordinates.</summary>
    public abstract void PullBack(
        ReadOnlySpan<double> at,
        ReadOnlySpan<Complex> value,
        ReadOnlySpan<Complex> slope,
        Span<double> gradient
    );

    /// <summary>The coordinates of a point of the set near a value.</summary>
    public abstract void Locate(ReadOnlySpan<Complex> value, Span<double> at);

    public abstract void Draw(SeededRandom random, Span<double> at);

    /// <summary>For each coordinate, the change that would be large if all changed so.</summary>
    public abstract void Reach(ReadOnlySpan<double> at, Span<double> reach);

    /// <summary>Moves to better conditioned coordinates of the same value.</summary>
    public virtual void Normalise(Span<double> at) { }

    /// <summary>Moves normalised coordinates a little off the set's bounds, where the chart has no slope to lead away.</summary>
    public virtual void Loosen(Span<double> at) { }

    /// <summary>The same for coordinates whose squares matter.</summary>
    protected static void LoosenSquares(Span<double> at, double largest)
    {
        double least = Math.Min(0.02 * Math.Sqrt(Vectors.Dot(at, at) / at.Length), largest);
        foreach (ref double coordinate in at)
        {
            coordinate = Math.Clamp(Math.Abs(coordinate), least, largest);
        }
    }

    protected static ReadOnlySpan<Complex> Pairs(ReadOnlySpan<double> at) => MemoryMarshal.Cast<double, Complex>(at);

    protected static Span<Complex> Pairs(Span<double> at) => MemoryMarshal.Cast<double, Complex>(at);
}

/// <summary>
/// The chart of a set that falls into pieces. Each element, a few neighbouring entries, is either released to a smooth
/// set that holds all its pieces, or pinned to one of them.
/// </summary>
internal abstract class PiecewiseChart : Chart
{
    /// <summary>The number of elements that have pieces.</summary>
    public abstract int Elements { get; }

    /// <summary>The entries of one element.</summary>
    public abstract int Width { get; }

    public abstract bool IsPinned(int element);

    /// <summary>The allowed state nearest to a state.</summary>
    public abstract void Nearest(ReadOnlySpan<Complex> state, Span<Complex> nearest);

    /// <summary>Adds the entries of the states to try in place of an allowed one.</summary>
    public abstract void AddNeighbours(ReadOnlySpan<Complex> state, List<Complex> neighbours);

    /// <summary>Moves an element to an allowed state, and keeps it to that state's piece.</summary>
    public abstract void Pin(int element, ReadOnlySpan<Complex> state, Span<double> at);

    /// <summary>Lets an element leave its piece, from this state.</summary>
    public abstract void Release(int element, ReadOnlySpan<Complex> state, Span<double> at);
}

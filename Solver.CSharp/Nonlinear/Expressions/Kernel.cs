namespace MfRisFunctional.Nonlinear.Expressions;

/// <summary>What an expression does to its inputs.</summary>
/// <param name="Name">How errors show it: a function's name, an infix sign, or a suffix in brackets.</param>
/// <param name="Detail">Whatever else tells it from other operations, for sharing and for digests.</param>
/// <param name="Bind">Makes the code that computes it.</param>
/// <param name="Kind">What rewriting rules recognise it by.</param>
internal sealed record Operation(string Name, string Detail, Func<Site, Kernel> Bind, object? Kind = null);

/// <summary>The place of one operation on a tape.</summary>
internal sealed record Site(Slot Output, Slot[] Inputs, Smoothing Smoothing, Recorder Recorder);

/// <summary>
/// An operation bound to its buffers. A gradient is ∂/∂Re + i ∂/∂Im of the final real value. Of a real expression's
/// gradient only the real part means anything.
/// </summary>
internal abstract class Kernel
{
    /// <summary>Optimise on the first call: in a script, a search ends before the runtime would promote the method.</summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    public abstract void Forward();

    /// <summary>Adds to the gradient of each input that varies. It follows a call of <see cref="Forward"/>.</summary>
    public abstract void Backward();
}

/// <summary>A kernel with corners, which a search rounds off.</summary>
internal abstract class CorneredKernel : Kernel
{
    /// <summary>Whether <see cref="Observe"/> needs more than the point itself.</summary>
    public virtual bool NeedsProbes => false;

    /// <summary>Forgets the last descent.</summary>
    public abstract void Reset();

    /// <summary>Learns how large its values are: from the point of a descent, which is probe 0, and from probes around it.</summary>
    public abstract void Observe(int probe);

    /// <summary>Moves the rounding so that it errs less at the last point, and returns its relative error there.</summary>
    public virtual double Tighten() => 0;
}

/// <summary>How far a tape may depart from the expressions as written.</summary>
internal sealed class Smoothing
{
    /// <summary>From 1 for the widest rounding of corners, down to 0 for none.</summary>
    public double Level { get; set; }

    public bool IsExact => Level == 0;
}

/// <summary>An expression's entries, row by row, and their gradient.</summary>
internal sealed class Slot(Expression source, bool varies)
{
    private Complex[] gradients = [];
    private int offset;

    public Expression Source => source;

    public int Rows { get; } = source.Rows;

    public int Columns { get; } = source.Columns;

    /// <summary>Whether it depends on a variable that is free. Only then has it a gradient.</summary>
    public bool Varies { get; } = varies;

    public Complex[] Value { get; } = source.IsConstant ? [.. source.Entries] : new Complex[source.Count];

    public Span<Complex> Gradient
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(gradients, offset, Value.Length);
    }

    /// <summary>All gradients share one array, so that one call clears them.</summary>
    public void PlaceGradient(Complex[] shared, int start)
    {
        gradients = shared;
        offset = start;
    }
}

/// <summary>Holds every number that a descent changes, so that it can be set aside and resumed.</summary>
internal sealed class Recorder
{
    private readonly List<double[]> parts = [];
    private int length;

    public double[] Keep(int count) => Keep(new double[count]);

    public double[] Keep(double[] part)
    {
        parts.Add(part);
        length += part.Length;
        return part;
    }

    public double[] Save()
    {
        var saved = new double[length];
        int start = 0;
        foreach (double[] part in parts)
        {
            part.CopyTo(saved, start);
            start += part.Length;
        }

        return saved;
    }

    public void Restore(double[] saved)
    {
        int start = 0;
        foreach (double[] part in parts)
        {
            saved.AsSpan(start, part.Length).CopyTo(part);
            start += part.Length;
        }
    }
}

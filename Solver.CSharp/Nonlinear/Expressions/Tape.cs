namespace MfRisFunctional.Nonlinear.Expressions;

/// <summary>Expressions compiled into a list of kernels over buffers that are allocated once.</summary>
internal sealed class Tape
{
    public const int MostEntries = 1 << 26;

    private readonly Graph graph;
    private readonly Slot[] slots;
    private readonly Kernel[] varying;
    private readonly Complex[] gradients;

    /// <param name="roots">What to compute.</param>
    /// <param name="held">A variable's value, or the default for one that is free. What depends on none that is free is computed here.</param>
    public Tape(IEnumerable<Expression> roots, Func<Unknown, ImmutableArray<Complex>> held)
    {
        graph = new Graph(roots);
        long entries = graph.Nodes.Sum(node => (long)node.Count);
        Demand.That(
            entries <= MostEntries,
            $"The expressions have {entries:N0} entries in all, above the limit of {MostEntries:N0}. The largest is {graph.Nodes.MaxBy(node => node.Count)?.Described}."
        );
        slots = new Slot[graph.Nodes.Count];
        List<Kernel> kernels = [];
        for (int index = 0; index < slots.Length; index++)
        {
            Expression node = graph.Nodes[index];
            Slot[] inputs = Array.ConvertAll(node.Inputs, input => this[input]);
            ImmutableArray<Complex> given = node.Variable is null ? [] : held(node.Variable);
            Slot slot = slots[index] = new Slot(node, given.IsDefault || inputs.Any(input => input.Varies));
            given.AsSpan().CopyTo(slot.Value);
            if (node.Operation is not null && slot.Varies)
            {
                kernels.Add(node.Operation.Bind(new Site(slot, inputs, Smoothing, Recorder)));
            }
            else
            {
                node.Operation?.Bind(new Site(slot, inputs, new Smoothing(), new Recorder())).Forward();
            }
        }

        varying = [.. kernels];
        Corners = [.. kernels.OfType<CorneredKernel>()];
        gradients = new Complex[slots.Where(slot => slot.Varies).Sum(slot => slot.Value.Length)];
        int start = 0;
        foreach (Slot slot in slots.Where(slot => slot.Varies))
        {
            slot.PlaceGradient(gradients, start);
            start += slot.Value.Length;
        }
    }

    public Smoothing Smoothing { get; } = new();

    public Recorder Recorder { get; } = new();

    public CorneredKernel[] Corners { get; }

    public IEnumerable<Kernel> Kernels => varying;

    public IEnumerable<Slot> FreeVariables => slots.Where(slot => slot is { Varies: true, Source.Variable: not null });

    public Slot this[Expression node] => slots[graph[node]];

    /// <summary>An expression as written, at these values of its variables.</summary>
    public static Expression Evaluate(Expression root, Func<Unknown, ImmutableArray<Complex>> values) =>
        new Tape([root], values).Result(root);

    /// <summary>The last value of an expression, which must be finite.</summary>
    public Expression Result(Expression node) =>
        Blame(node) is { } fault
            ? throw Demand.Broken($"{fault}.")
            : Expression.Constant(node.Rows, node.Columns, this[node].Value);

    /// <summary>If an expression's last value is not finite, says which of its parts was the first to fail.</summary>
    public string? Blame(Expression node)
    {
        static int Fault(Slot slot) => Array.FindIndex(slot.Value, value => !Complex.IsFinite(value));
        if (Fault(this[node]) < 0)
        {
            return null;
        }

        Expression culprit = node;
        while (culprit.Inputs.FirstOrDefault(input => Fault(this[input]) >= 0) is { } earlier)
        {
            culprit = earlier;
        }

        int index = Fault(this[culprit]);
        string kind = double.IsInfinity(this[culprit].Value[index].Real) ? "infinite" : "not a number";
        return $"{culprit} is {kind}{Expression.Place(index, culprit.Rows, culprit.Columns)}";
    }

    [MethodImpl(Kernel.Hot)]
    public void Forward()
    {
        foreach (Kernel kernel in varying)
        {
            kernel.Forward();
        }
    }

    public void ClearGradients() => Array.Clear(gradients);

    /// <summary>Carries the gradients that were written to the roots back to the variables.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Backward()
    {
        for (int index = varying.Length - 1; index >= 0; index--)
        {
            varying[index].Backward();
        }
    }
}

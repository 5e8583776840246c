using System.Text;

namespace MfRisFunctional.Nonlinear.Expressions;

/// <summary>An objective, named limits, and what is known of the variables. Each change gives a new program.</summary>
public sealed record NonlinearProgram
{
    /// <summary>A program without limits.</summary>
    /// <exception cref="ArgumentException">The objective is not one real number.</exception>
    public NonlinearProgram(Expression objective, bool maximises)
    {
        Objective = Checked(objective);
        Maximises = maximises;
    }

    /// <summary>What is optimised.</summary>
    public Expression Objective { get; private init; }

    /// <summary>Whether higher is better.</summary>
    public bool Maximises { get; private init; }

    /// <summary>The limits, in the order given.</summary>
    public ImmutableList<(string Name, Limit Limit)> Limits { get; private init; } = [];

    /// <summary>The variables of the objective and the limits.</summary>
    /// <exception cref="ArgumentException">Two share a name, or one that is held is not among them.</exception>
    public IReadOnlyList<Unknown> Variables
    {
        get
        {
            Unknown[] used = [.. new Graph(Roots).Variables];
            foreach ((Unknown held, _) in Held)
            {
                Demand.That(
                    used.Any(variable => variable.Name == held.Name),
                    $"The problem has no variable named {held.Name} to fix."
                );
            }

            return used;
        }
    }

    /// <summary>The variables that keep a value, in the order given.</summary>
    public ImmutableList<(Unknown Variable, Expression Value)> Held { get; private init; } = [];

    internal ImmutableList<IReadOnlyDictionary<string, Expression>> Starts { get; private init; } = [];

    internal IEnumerable<Expression> Roots =>
        Limits.SelectMany(named => new[] { named.Limit.Lesser, named.Limit.Greater }).Prepend(Objective);

    /// <summary>The same limits under another objective.</summary>
    public NonlinearProgram WithObjective(Expression objective, bool maximises) =>
        this with
        {
            Objective = Checked(objective),
            Maximises = maximises,
        };

    /// <summary>Adds a limit under a new name.</summary>
    public NonlinearProgram WithLimit(string name, Limit limit)
    {
        Demand.That(!string.IsNullOrWhiteSpace(name), $"A limit needs a name.");
        Demand.That(
            Limits.All(named => named.Name != name),
            $"There is already a limit named \"{name}\". Give each its own name."
        );
        return this with { Limits = Limits.Add((name, limit)) };
    }

    /// <summary>Drops the limit of this name.</summary>
    public NonlinearProgram WithoutLimit(string name)
    {
        Demand.That(
            Limits.Any(named => named.Name == name),
            $"There is no limit named \"{name}\". The limits are: {string.Join(", ", Limits.Select(named => named.Name).DefaultIfEmpty("none"))}."
        );
        return this with { Limits = Limits.RemoveAll(named => named.Name == name) };
    }

    /// <summary>Holds the variable of that name at a value, which need not lie in its set. One number stands for all entries.</summary>
    public NonlinearProgram Holding(Expression variable, Expression value)
    {
        Unknown unknown = variable.Variable
            ?? throw Demand.Broken($"Only a variable can be fixed, and {variable} is not one.");
        Expression filled = value.Count == 1 ? Rearrangement.Repeat(value, (unknown.Rows, unknown.Columns)) : value;
        return this with
        {
            Held = Held.RemoveAll(held => held.Variable.Name == unknown.Name).Add((unknown, Fit(unknown, filled))),
        };
    }

    /// <summary>Adds a start: values by the variables' names. Variables that it leaves out are drawn.</summary>
    public NonlinearProgram StartingFrom(IReadOnlyDictionary<string, Expression> values) =>
        this with
        {
            Starts = Starts.Add(values.ToImmutableSortedDictionary(StringComparer.Ordinal)),
        };

    /// <summary>A digest of everything that a search depends on, but for its options and its version.</summary>
    public string Digest()
    {
        Expression[] starts = [.. Starts.SelectMany(start => start.Values)];
        var graph = new Graph([.. Roots, .. Held.Select(held => held.Value), .. starts]);
        string[] lines =
        [
            .. graph.Keys,
            $"{Maximises} {graph[Objective]}",
            .. Limits.Select(named =>
                $"limit {named.Name.Length} {named.Name} {named.Limit.IsEquality} {graph[named.Limit.Lesser]} {graph[named.Limit.Greater]}"
            ),
            .. Held.Select(held => $"held {held.Variable.Name} {graph[held.Value]}"),
            .. Starts.Select(start =>
                "start " + string.Join(' ', start.Select(value => $"{value.Key}={graph[value.Value]}"))
            ),
            .. OwnFunction.Samples(graph),
        ];
        return Graph.Hash<byte>(Encoding.UTF8.GetBytes(string.Join('\n', lines)));
    }

    /// <summary>The problem of meeting the limits.</summary>
    internal NonlinearProgram LimitsAlone()
    {
        NonlinearProgram alone = this with { Objective = Expression.Constant(0), Starts = [] };
        string[] names = [.. new Graph(alone.Roots).Variables.Select(variable => variable.Name)];
        return alone with { Held = Held.RemoveAll(held => !names.Contains(held.Variable.Name)) };
    }

    /// <summary>A given value in its variable's shape. A vector may be a row or a column.</summary>
    internal static Expression Fit(Unknown variable, Expression value)
    {
        Demand.That(
            value.IsConstant,
            $"The value of {variable.Name} must be a constant, but {value} holds a variable."
        );
        bool areVectors =
            value.IsVector
            && (variable.Rows == 1 || variable.Columns == 1)
            && value.Count == variable.Rows * variable.Columns;
        Demand.That(
            areVectors || (value.Rows == variable.Rows && value.Columns == variable.Columns),
            $"{variable.Name} is {variable.Rows}×{variable.Columns}, but was given a value of {value.Shape}."
        );
        Demand.That(value.IsReal || !variable.IsReal, $"{variable.Name} is real, but was given a complex value.");
        return Expression.Constant(variable.Rows, variable.Columns, value.Entries.AsSpan(), variable.Name);
    }

    /// <summary>The entries of a held variable, or the default for one that is free.</summary>
    internal ImmutableArray<Complex> HeldEntries(Unknown variable) =>
        Held.Find(held => held.Variable.Name == variable.Name).Value is { } value
            ? Fit(variable, value).Entries
            : default;

    private static Expression Checked(Expression objective)
    {
        objective.RequireReal("The objective");
        Demand.That(
            objective.Count == 1,
            $"The objective must be one number, but is {objective.Described}. Take its sum, or its least entry."
        );
        return objective;
    }
}

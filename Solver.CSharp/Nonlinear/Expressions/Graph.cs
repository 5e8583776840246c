using System.Runtime.InteropServices;
using System.Security.Cryptography;
using static System.FormattableString;

namespace MfRisFunctional.Nonlinear.Expressions;

/// <summary>The distinct expressions under some roots, each after its inputs. Equal ones share a number.</summary>
internal sealed class Graph
{
    private readonly Dictionary<Expression, int> numbers = [];
    private readonly Dictionary<string, int> byKey = [];
    private readonly Dictionary<string, Unknown> byName = [];

    public Graph(IEnumerable<Expression> roots)
    {
        // A sum built term by term is as deep as it is long, so the walk keeps a stack of its own.
        var pending = new Stack<(Expression Node, int Next)>();
        foreach (Expression root in roots)
        {
            pending.Push((root, 0));
            while (pending.TryPop(out (Expression Node, int Next) top))
            {
                if (numbers.ContainsKey(top.Node))
                {
                    continue;
                }

                if (top.Next < top.Node.Inputs.Length)
                {
                    pending.Push((top.Node, top.Next + 1));
                    pending.Push((top.Node.Inputs[top.Next], 0));
                }
                else
                {
                    Add(top.Node);
                }
            }
        }
    }

    public List<Expression> Nodes { get; } = [];

    /// <summary>For each node, a text that is equal only for equal nodes of equal graphs.</summary>
    public List<string> Keys { get; } = [];

    public IEnumerable<Unknown> Variables => Nodes.Select(node => node.Variable).OfType<Unknown>();

    public int this[Expression node] => numbers[node];

    public static string Hash<T>(ReadOnlySpan<T> values)
        where T : struct => Convert.ToHexStringLower(SHA256.HashData(MemoryMarshal.AsBytes(values)));

    private void Add(Expression node)
    {
        if (node.Variable is { } variable)
        {
            Demand.That(
                byName.TryAdd(variable.Name, variable) || byName[variable.Name] == variable,
                $"Two variables are named {variable.Name}. Declare each once, under a name of its own."
            );
        }

        string key = node switch
        {
            { Variable: { } own } => Invariant($"variable {own.Name.Length} {own.Name} {node.Shape} {own.Set.Key}"),
            { Operation: { } operation } =>
                $"{operation.Name} {operation.Detail} {node.Shape} {string.Join(' ', node.Inputs.Select(input => numbers[input]))}",
            _ => $"constant {node.Shape} {Hash(node.Entries.AsSpan())}",
        };
        key += node.Operation?.Kind is OwnFunction.Identity ? Invariant($" #{Nodes.Count}") : "";
        if (byKey.TryAdd(key, Nodes.Count))
        {
            Nodes.Add(node);
            Keys.Add(key);
        }

        numbers[node] = byKey[key];
    }
}

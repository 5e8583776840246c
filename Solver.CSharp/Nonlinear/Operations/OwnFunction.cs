using static System.FormattableString;

namespace MfRisFunctional.Nonlinear.Expressions;

/// <summary>A user's real function of each row of a real matrix, with its gradient.</summary>
internal sealed class OwnFunction(Site site, Func<double[], double> value, Func<double[], double[]> gradient) : Kernel
{
    // A wrong derivative is wrong by far more than this, and differences of a smooth function by far less.
    private const double Tolerance = 1e-3;

    private readonly Slot output = site.Output,
        input = site.Inputs[0];
    private readonly double[] point = new double[site.Inputs[0].Columns];

    private string Name => output.Source.Operation!.Name;

    public static Expression Of(
        string name,
        int version,
        Func<double[], double> value,
        Func<double[], double[]> gradient,
        Expression rows
    )
    {
        Demand.That(
            name.Length > 0 && char.IsLetter(name[0]),
            $"A function's name must start with a letter, but is \"{name}\"."
        );
        rows.RequireReal($"The argument of {name}");
        var operation = new Operation(
            name,
            Invariant($"own {version}"),
            site => new OwnFunction(site, value, gradient),
            new Identity(value)
        );
        return Expression.Of(operation, [rows], (rows.Rows, 1), isReal: true);
    }

    /// <summary>For a digest, each own function's values at a few arguments, which catch most changes that kept the version.</summary>
    public static IEnumerable<string> Samples(Graph graph)
    {
        foreach (Expression node in graph.Nodes)
        {
            if (node.Operation?.Kind is Identity identity)
            {
                var tape = new Tape(node.Inputs, _ => default);
                var atlas = new Atlas(tape);
                atlas.Draw(new SeededRandom(0));
                atlas.Map(atlas.Position);
                tape.Forward();
                IEnumerable<double[]> rows = tape[node.Inputs[0]]
                    .Value.Select(entry => entry.Real)
                    .Chunk(Math.Max(1, node.Inputs[0].Columns));
                yield return string.Join(' ', rows.Select(row => Invariant($"{identity.Value(row):G8}")));
            }
        }
    }

    public override void Forward()
    {
        for (int row = 0; row < input.Rows; row++)
        {
            output.Value[row] = value(Read(row));
        }
    }

    public override void Backward()
    {
        for (int row = 0; row < input.Rows; row++)
        {
            double factor = output.Gradient[row].Real;
            double[] slopes = factor == 0 ? [] : Slopes(row);
            for (int column = 0; column < slopes.Length; column++)
            {
                input.Gradient[(row * point.Length) + column] += factor * slopes[column];
            }
        }
    }

    /// <summary>Says how the derivative differs from finite differences at the last point, if it does at every step size.</summary>
    public string? Discrepancy()
    {
        const int MostChecked = 64;
        for (int index = 0; index < Math.Min(input.Value.Length, MostChecked); index++)
        {
            (int row, int column) = Math.DivRem(index, point.Length);
            double given = Slopes(row)[column],
                at = input.Value[index].Real,
                rounding = 1e-14 * Math.Abs(output.Value[row].Real),
                measured = 0;
            bool differs = true;
            for (double share = 1e-3; differs && share > 1e-8; share /= 100)
            {
                double step = share * (at == 0 ? 1 : Math.Abs(at));
                measured = (Moved(row, column, step) - Moved(row, column, -step)) / (2 * step);
                differs =
                    double.IsFinite(measured)
                    && !(Math.Abs(measured - given) <= (Tolerance * Math.Abs(measured)) + (rounding / step));
            }

            if (differs)
            {
                return Invariant(
                    $"The derivative of {Name} is given as {given:G6} where its argument is {at:G6}, but its values change at the rate {measured:G6}."
                );
            }
        }

        return null;
    }

    private double Moved(int row, int column, double step)
    {
        Read(row)[column] += step;
        return value(point);
    }

    private double[] Slopes(int row)
    {
        double[] slopes = gradient(Read(row));
        return slopes.Length == point.Length
            ? slopes
            : throw Demand.Broken(
                $"The gradient of {Name} has {slopes.Length} entries, but its argument has {point.Length}."
            );
    }

    private double[] Read(int row)
    {
        for (int column = 0; column < point.Length; column++)
        {
            point[column] = input.Value[(row * point.Length) + column].Real;
        }

        return point;
    }

    /// <summary>Marks an operation that is never shared: two closures of one name may hold different numbers.</summary>
    internal sealed record Identity(Func<double[], double> Value);
}

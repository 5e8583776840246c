namespace MfRisFunctional.Conic.Tests;

/// <summary>Random programs over random mixes of cones, built around an answer that is chosen first.</summary>
internal sealed class Planted
{
    private readonly Random random;
    private readonly PlacedCone[] variables;
    private readonly PlacedCone[] constraints;
    private readonly double[,] matrix;

    public Planted(int seed, int largestSize = 6)
    {
        random = new Random(seed);
        (variables, constraints) = (RandomCones(largestSize), RandomCones(largestSize));
        matrix = new double[constraints[^1].End, variables[^1].End];
        double density = random.Next(2) == 0 ? 1 : 0.3;
        ForEachEntry((row, column) => matrix[row, column] = random.NextDouble() < density ? random.Symmetric() : 0);
    }

    /// <summary>A program with complementary primal and dual points, and their common objective.</summary>
    public (ConicProgram Program, double Optimum) WithOptimum()
    {
        (double[] x, double[] reduced) = Complementary(variables);
        (double[] slack, double[] y) = Complementary(constraints);
        double[] costs = CostsFor(y, reduced);
        return (Build(ConstantsFor(x, slack), costs), Dot(costs, x));
    }

    /// <summary>
    /// A program with multipliers y inside the dual cone, −Aᵀy inside the variables' dual cone, and bᵀy = −1.
    /// </summary>
    public ConicProgram? Infeasible()
    {
        (double[] y, double[] reduced) = (Interior(constraints, dual: true), Interior(variables, dual: true));
        double[] excess = CostsFor(y, reduced),
            constants = RandomVector(y.Length);
        double squares = Dot(y, y),
            gap = Dot(constants, y) + 1;
        ForEachEntry((row, column) => matrix[row, column] -= y[row] * excess[column] / squares);
        return squares == 0
            ? null
            : Build([.. constants.Zip(y, (b, weight) => b - (gap * weight / squares))], RandomVector(reduced.Length));
    }

    /// <summary>A feasible program with a ray inside its cones that costs −1.</summary>
    public ConicProgram? Unbounded()
    {
        (double[] ray, double[] image) = (Interior(variables, dual: false), Interior(constraints, dual: false));
        double[] missing = ConstantsFor(ray, image),
            costs = RandomVector(ray.Length);
        double squares = Dot(ray, ray),
            gap = Dot(costs, ray) + 1;
        ForEachEntry((row, column) => matrix[row, column] += missing[row] * ray[column] / squares);
        double[] constants = ConstantsFor(Interior(variables, dual: false), Interior(constraints, dual: false));
        return squares == 0 ? null : Build(constants, [.. costs.Zip(ray, (c, weight) => c - (gap * weight / squares))]);
    }

    /// <summary>
    /// The same program with each linear row, cone and variable in units of its own, up to so many powers of ten away.
    /// </summary>
    public static ConicProgram Rescaled(ConicProgram program, Random random, double rowDecades, double columnDecades)
    {
        double[] rows = Units(program.Constraints, rowDecades),
            columns = Units(program.Variables, columnDecades);
        return new Scaling.Scales(rows, columns, 1, rows, columns).Apply(program);

        double[] Units(PlacedCone[] cones, double decades) =>
            [
                .. cones.SelectMany(placed =>
                    Enumerable.Repeat(Math.Pow(10, decades * random.Next(-2, 3) / 2), placed.Cone.Dimension)
                ),
            ];
    }

    /// <summary>The same program with its constraints shuffled, and about half of them stated twice.</summary>
    public static ConicProgram ShuffledAndRepeated(ConicProgram program, Random random)
    {
        PlacedCone[] cones = [.. program.Constraints, .. program.Constraints.Where(_ => random.Next(2) == 0)];
        random.Shuffle(cones);
        int[] rows = [.. cones.SelectMany(placed => Enumerable.Range(placed.Start, placed.Cone.Dimension))];
        SparseRows old = program.Coefficients;
        List<Triplet> entries =
        [
            .. rows.SelectMany(
                (row, k) =>
                    Enumerable
                        .Range(old.Starts[row], old.ColumnsOf(row).Length)
                        .Select(at => new Triplet(k, old.Columns[at], old.Values[at]))
            ),
        ];
        return program with
        {
            Constraints = PlacedCone.Place(cones.Select(placed => placed.Cone)),
            Coefficients = SparseRows.FromTriplets(rows.Length, program.ColumnCount, entries),
            Constants = [.. rows.Select(row => program.Constants[row])],
        };
    }

    /// <summary>What is left of an entry that should have cancelled would make a different program of it.</summary>
    private static double Cleaned(double entry) => Math.Abs(entry) < 1e-14 ? 0 : entry;

    private static double Dot(double[] a, double[] b) => a.Zip(b, (x, y) => x * y).Sum();

    private PlacedCone[] RandomCones(int largestSize) =>
        PlacedCone.Place(
            Enumerable
                .Range(0, random.Next(1, 6))
                .Select(_ =>
                {
                    var kind = (ConeKind)random.Next((int)ConeKind.Hermitian + 1);
                    return new Cone(
                        kind,
                        kind is ConeKind.Exponential or ConeKind.DualExponential
                            ? 3
                            : random.Next(kind == ConeKind.Rotated ? 2 : 1, largestSize + 1)
                    );
                })
        );

    private double[] RandomVector(int length) => [.. Enumerable.Range(0, length).Select(_ => random.Symmetric())];

    private double[] Interior(PlacedCone[] cones, bool dual) =>
        [
            .. cones.SelectMany(placed =>
                random.Pair(placed.Cone, dual ? Inside.Dual : Inside.Primal) is var pair && dual
                    ? pair.Dual
                    : pair.Primal
            ),
        ];

    private (double[] Primal, double[] Dual) Complementary(PlacedCone[] cones)
    {
        (double[] Primal, double[] Dual)[] pairs =
        [
            .. cones.Select(placed => random.Pair(placed.Cone, (Inside)random.Next(3))),
        ];
        return ([.. pairs.SelectMany(pair => pair.Primal)], [.. pairs.SelectMany(pair => pair.Dual)]);
    }

    private void ForEachEntry(Action<int, int> visit)
    {
        for (int at = 0; at < matrix.Length; at++)
        {
            visit(at / matrix.GetLength(1), at % matrix.GetLength(1));
        }
    }

    private double[] ConstantsFor(double[] x, double[] slack)
    {
        double[] constants = [.. slack];
        ForEachEntry((row, column) => constants[row] -= matrix[row, column] * x[column]);
        return constants;
    }

    private double[] CostsFor(double[] y, double[] reduced)
    {
        double[] costs = [.. reduced];
        ForEachEntry((row, column) => costs[column] += matrix[row, column] * y[row]);
        return costs;
    }

    private ConicProgram Build(double[] constants, double[] costs)
    {
        var entries = new List<Triplet>();
        ForEachEntry((row, column) => entries.Add(new Triplet(row, column, Cleaned(matrix[row, column]))));
        return new ConicProgram
        {
            Variables = variables,
            Constraints = constraints,
            Coefficients = SparseRows.FromTriplets(constants.Length, costs.Length, entries),
            Constants = [.. constants.Select(Cleaned)],
            Costs = costs,
        };
    }
}

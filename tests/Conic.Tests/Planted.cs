using System.Numerics;
using static MfRisFunctional.Conic.Tests.Support;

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

    /// <summary>A program with multipliers y inside the dual cone, −Aᵀy inside the variables' dual cone, and bᵀy = −1.</summary>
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

    /// <summary>The same program with each linear row, cone and variable in units of its own, up to so many powers of ten away.</summary>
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

    private static double[] Pack(Cone cone, Complex[,] values, double offDiagonal) =>
        [
            .. Enumerable
                .Range(0, cone.Dimension)
                .Select(cone.Entry)
                .Select(entry =>
                    (entry.IsDiagonal ? 1 : offDiagonal)
                    * (
                        entry.Imaginary
                            ? values[entry.Row, entry.Column].Imaginary
                            : values[entry.Row, entry.Column].Real
                    )
                ),
        ];

    private static double[] Rotate(double[] x) =>
        [(x[0] + x[1]) / Math.Sqrt(2), (x[0] - x[1]) / Math.Sqrt(2), .. x[2..]];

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

    private double Positive() => 0.2 + random.NextDouble();

    private double[] Interior(PlacedCone[] cones, bool dual) =>
        [
            .. cones.SelectMany(placed =>
                Pair(placed.Cone, dual ? Side.Dual : Side.Primal) is var pair && dual ? pair.Dual : pair.Primal
            ),
        ];

    private (double[] Primal, double[] Dual) Complementary(PlacedCone[] cones)
    {
        (double[] Primal, double[] Dual)[] pairs = [.. cones.Select(placed => Pair(placed.Cone, (Side)random.Next(3)))];
        return ([.. pairs.SelectMany(pair => pair.Primal)], [.. pairs.SelectMany(pair => pair.Dual)]);
    }

    /// <summary>Strictly complementary points of a cone and its dual: one inside and the other zero, or both on the boundary.</summary>
    private (double[] Primal, double[] Dual) Pair(Cone cone, Side inside)
    {
        double primal = inside == Side.Dual ? 0 : Positive(),
            dual = inside == Side.Primal ? 0 : Positive(),
            margin = inside == Side.Neither ? 0 : Positive();
        switch (cone.Kind)
        {
            case ConeKind.Free:
                return ([random.Symmetric()], [0]);
            case ConeKind.NonNegative:
                return ([primal], [primal == 0 ? dual : 0]);
            case ConeKind.NonPositive:
                return ([-primal], [primal == 0 ? -dual : 0]);
            case ConeKind.SecondOrder:
                double[] tail = RandomVector(cone.Size - 1);
                double head = Math.Sqrt(Dot(tail, tail)) + margin;
                return (
                    [primal * head, .. tail.Select(entry => primal * entry)],
                    [dual * head, .. tail.Select(entry => -dual * entry)]
                );
            case ConeKind.Rotated:
                (double[] x, double[] y) = Pair(cone with { Kind = ConeKind.SecondOrder }, inside);
                return (Rotate(x), Rotate(y));
            case ConeKind.Exponential:
                double t = random.Symmetric();
                return (
                    [primal * (Math.Exp(t) + margin), primal, primal * t],
                    [dual * (Math.Exp(-t) + margin), dual * (t - 1), -dual]
                );
            case ConeKind.Zero or ConeKind.DualExponential:
                (double[] first, double[] second) = Pair(cone.Dual, inside == Side.Neither ? inside : 1 - inside);
                return (second, first);
            default:
                int rank =
                    inside == Side.Primal ? cone.Size
                    : inside == Side.Dual ? 0
                    : random.Next(cone.Size + 1);
                Complex[,] basis = MathNet
                    .Numerics.LinearAlgebra.Matrix<Complex>.Build.DenseOfArray(
                        random.Matrix(cone.Size, cone.Size, cone.IsComplex)
                    )
                    .GramSchmidt()
                    .Q.ToArray();
                return (Pack(cone, Span(basis, k => k < rank), 1), Pack(cone, Span(basis, k => k >= rank), 2));
        }
    }

    private Complex[,] Span(Complex[,] basis, Func<int, bool> used)
    {
        double[] weights = [.. Enumerable.Range(0, basis.GetLength(0)).Select(k => used(k) ? Positive() : 0)];
        return Times(
            Solution.Tabulate(weights.Length, weights.Length, (i, k) => basis[i, k] * weights[k]),
            Adjoint(basis)
        );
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

    private enum Side
    {
        Primal,
        Dual,
        Neither,
    }
}

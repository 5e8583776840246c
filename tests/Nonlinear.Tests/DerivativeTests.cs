namespace MfRisFunctional.Nonlinear.Tests;

/// <summary>One harness of finite differences for every operation and every set.</summary>
public class DerivativeTests
{
    private static readonly Expression A = Free("A", 3, 4),
        B = Free("B", 3, 4),
        S = Free("S", 4, 4),
        X = Positive("X", 3, 4),
        Signed = Variables.Between("Y", new Extent(3, 4), -2, 2);

    private static readonly Dictionary<string, Expression> Cases = new([.. Operations(), .. Sets()]);

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void GradientsMatchCentralDifferences(string name)
    {
        var function = new Differentiator(Mixed(Cases[name]));
        foreach (double level in (double[])[0, 0.3, 1])
        {
            double[] point = function.Draw((long)(10 * level));
            function.Smooth(level, point);
            Assert.InRange(function.Error(point), 0, 1e-6);
        }
    }

    [Fact]
    public void TheHarnessCoversEveryKernelAndEveryChart()
    {
        static Type Plain(object part) =>
            part.GetType().IsGenericType ? part.GetType().GetGenericTypeDefinition() : part.GetType();
        Type[] covered =
        [
            .. Cases
                .Values.Select(root => new Tape([root], _ => default))
                .SelectMany(tape => tape.Kernels.Concat<object>(new Atlas(tape).Pages.Select(page => page.Chart)))
                .Select(Plain),
        ];
        IEnumerable<Type> all = typeof(Kernel)
            .Assembly.GetTypes()
            .Where(type => !type.IsAbstract && (type.IsSubclassOf(typeof(Kernel)) || type.IsSubclassOf(typeof(Chart))));
        Assert.Empty(all.Except(covered));
    }

    [Fact]
    public void TheHarnessNoticesAWrongDerivative() =>
        Assert.True(
            new Differentiator(
                Total(Own("cube", 1, x => x[0] * x[0] * x[0], x => [2 * x[0] * x[0]], Positive("x", 3, 1)))
            ).Error(0) > 0.1
        );

    [Fact]
    public void AnEvaluationAllocatesNothing()
    {
        var function = new Differentiator(
            Cases
                .Where(entry => entry.Key is not ("eigenvalues" or "own"))
                .Select(entry => Mixed(entry.Value))
                .Aggregate(Add)
        );
        double[] point = function.Draw(0),
            gradient = new double[point.Length];
        function.Smooth(0.3, point);
        function.Evaluate(point, gradient);
        long before = GC.GetAllocatedBytesForCurrentThread();
        function.Evaluate(point, gradient);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Fact]
    public void ChartsStayInTheirSetsAndFindTheirOwnValuesAgain()
    {
        foreach (
            Expression variable in Sets().Select(entry => entry.Value).Where(set => set.Variable!.Set is not FiniteSet)
        )
        {
            var atlas = new Atlas(new Tape([variable], _ => default));
            atlas.Draw(new SeededRandom(5));
            Expression value = atlas.Values()!.Values.Single();
            Assert.Null(variable.Variable!.Breach(value));
            atlas.Draw(new SeededRandom(6));
            atlas.Pages[0].Chart.Locate(value.Entries.AsSpan(), atlas.Position);
            Assert.InRange(Squares(Subtract(atlas.Values()!.Values.Single(), value)).Entries[0].Real, 0, 1e-18);
        }
    }

    // A real number in which every real and imaginary part has a weight of its own.
    private static Expression Mixed(Expression result) =>
        Real(Total(Times(Random(result.Rows, result.Columns, 7), result)));

    private static IEnumerable<KeyValuePair<string, Expression>> Operations()
    {
        (string Name, Expression Value)[] operands =
        [
            ("complex", B),
            ("real", X),
            ("row", Free("row", 1, 4)),
            ("real column", Positive("column", 3, 1)),
            ("number", Free("number", 1, 1)),
            ("constant", Random(3, 4, 1)),
        ];
        foreach (Sign sign in Enum.GetValues<Sign>())
        {
            foreach ((string name, Expression operand) in operands)
            {
                yield return new($"complex {sign} {name}", Arithmetic.Of(sign, A, operand));
                yield return new($"{name} {sign} a real", Arithmetic.Of(sign, operand, Power(X, 2)));
            }

            yield return new($"{sign} of one operand", Add(A, Arithmetic.Of(sign, A, A)));
        }

        foreach (EntryFunction function in Enum.GetValues<EntryFunction>())
        {
            yield return new($"{function} of a real", Add(X, Apply(function, X)));
            if (function <= EntryFunction.Exp)
            {
                yield return new($"{function} of a complex", Apply(function, A));
            }
        }

        foreach (Over over in Enum.GetValues<Over>())
        {
            yield return new($"sum {over}", Sum(A, over));
            yield return new($"squares {over}", SumSquares(A, over));
            yield return new($"least {over}", Least(X, over));
            yield return new($"largest {over}", Largest(X, over));
            yield return new($"least signed {over}", Least(Signed, over));
            yield return new($"largest signed {over}", Largest(Signed, over));
        }

        Expression definite = Add(Multiply(S, Adjoint(S)), Identity(4));
        yield return new("abs", Add(Abs(A), Abs(Signed)));
        yield return new("powers", Add(Power(X, 1.6), Add(Power(Signed, 3), Power(X, -2))));
        yield return new("minimum and maximum", Add(Minimum(X, Signed), Maximum(Signed, Number(0))));
        yield return new("product", Multiply(A, S));
        yield return new("wide product", Multiply(Free("tall", 5, 2), Free("wide", 2, 9)));
        yield return new("product with constants", Multiply(Random(2, 3, 1), Multiply(X, Random(4, 1, 2))));
        yield return new(
            "product with diagonals",
            Multiply(Diag(Free("left", 3, 1)), Multiply(A, Adjoint(Diag(Free("right", 4, 1)))))
        );
        yield return new("slices", Select(Reshape(A, 2, 6), [1, 1, 0], [4, 2]));
        yield return new("stacks", BlockDiag([Stack([A, Random(1, 4, 1), X]), Beside([B, A]), Diag(Diagonal(S))]));
        yield return new("kron", Kronecker(A, Free("small", 2, 2)));
        yield return new("inverse", Inverse(S));
        yield return new("logDet", Add(LogDet(S), LogDet(definite)));
        yield return new("eigenvalues", EigenvaluesOf(S));
        yield return new("cholesky", Cholesky(Add(definite, Times(Number(0.1), S))));
        yield return new(
            "own",
            Own("mix", 1, x => x[0] * Math.Sin(x[3]), x => [Math.Sin(x[3]), 0, 0, x[0] * Math.Cos(x[3])], X)
        );
    }

    private static IEnumerable<KeyValuePair<string, Expression>> Sets()
    {
        var shape = new Extent(4, 3);
        Expression[] variables =
        [
            Variables.Free("free", shape),
            Variables.Between("interval", shape, -1, 3),
            Variables.Between("above", shape, 2, double.PositiveInfinity),
            Variables.Between("below", shape, double.NegativeInfinity, 2),
            Variables.Between("real", shape, double.NegativeInfinity, double.PositiveInfinity),
            Variables.WithPower("ball", shape, shape, [2], isSpent: false),
            Variables.WithPower("blocks", shape, new Extent(2, 3), [2, 0.5], isSpent: false),
            Variables.WithPower("spheres", shape, new Extent(4, 1), [2], isSpent: true),
            Variables.OnUnitCircle("circle", shape),
            Variables.Periodic("angles", shape),
            Variables.AddingToOne("shares", shape),
            Variables.Unitary("unitary", 6, 3, isSymmetric: false),
            Variables.Unitary("symmetric", 8, 4, isSymmetric: true),
            Variables.WithPhaseBits("bits", shape, 2),
            Variables.OneOf("levels", shape, [0, 1, 4]),
            Variables.OneOf("states", shape, [0, 1, Complex.ImaginaryOne]),
        ];
        return variables.Select(variable => KeyValuePair.Create($"the set {variable}", variable));
    }
}

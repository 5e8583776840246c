using Dense = MathNet.Numerics.LinearAlgebra.Matrix<System.Numerics.Complex>;

namespace MfRisFunctional.Nonlinear.Tests;

public class ExpressionTests
{
    [Theory]
    [InlineData(1, 1.0)]
    [InlineData(2, 1e-11)]
    [InlineData(5, 1.0)]
    [InlineData(40, 1e-11)]
    public void LinearAlgebraAgreesWithALibrary(int order, double size)
    {
        Expression a = Random(order, order, 1, size),
            b = Random(order, 3, 2),
            definite = Multiply(a, Adjoint(a));
        Same(Of(a) * Of(b), Multiply(a, b));
        Same(Of(a).Solve(Of(b)), Multiply(Inverse(a), b));
        Same(Of(a).KroneckerProduct(Of(b)), Kronecker(a, b));
        Same(Of(b).ConjugateTranspose(), Adjoint(b));
        Same(Of(a).DiagonalStack(Of(b)), BlockDiag([a, b]));
        Same(Dense.Build.DenseOfColumnMajor(3, order, Of(b).ToColumnMajorArray()), Reshape(b, 3, order));
        Same(Of(definite).Cholesky().Factor, Cholesky(definite));
        double[] singular = [.. (Of(a) / size).Svd().S.Select(value => size * value.Real).Order()];
        Same(Of(Column([.. singular.Select(value => value * value)])), EigenvaluesOf(definite));
        Near(singular.Sum(Math.Log), LogDet(a).Entries[0].Real, 1e-10);
    }

    [Fact]
    public void ErrorsNameTheExpression()
    {
        Expression w = Free("W", 4, 3),
            u = Free("u", 4, 1);
        Refuses("W (4×3) * u (4×1)", () => Multiply(w, u));
        Refuses("u (4×1) + transpose(u) (1×4)", () => Add(u, Transpose(u)));
        Refuses("sum(W) is complex", () => new NonlinearProgram(Total(w), true));
        Refuses("abs2(u) (4×1)", () => new NonlinearProgram(Apply(EntryFunction.Abs2, u), true));
        Refuses("W (4×3) has no column 3", () => Select(w, [0], [3]));
        Refuses("log must be real, but u is complex", () => Apply(EntryFunction.Log, u));
        Refuses("log(-1) is not a number", () => Apply(EntryFunction.Log, Number(-1)));
        Refuses("inverse needs a square matrix, but was given W (4×3)", () => Inverse(w));
        Refuses("16,777,216 entries", () => Multiply(Free("x", 5000, 1), Free("y", 1, 5000)));
        Refuses("Two variables are named W", () => Search.Run(new(Add(Squares(w), Squares(Free("W", 4, 3))), false)));
        Expression negative = Subtract(Number(-1), Apply(EntryFunction.Abs2, u)).Named("room");
        Refuses("In the objective, sqrt(room) is not a number at [0]", () =>
            Search.Run(new(Total(Apply(EntryFunction.Sqrt, negative)), true))
        );
        Refuses("The derivative of twice is given as 3", () =>
            Search.Run(new(Own("twice", 1, x => 2 * x[0], _ => [3], Positive("x", 1, 1)), true))
        );
    }

    [Fact]
    public void EqualPartsAreComputedOnceAndConstantsNever()
    {
        Expression x = Free("x", 3, 1),
            y = Free("y", 3, 3);
        Expression Part() => Squares(Multiply(Multiply(Inverse(y), Inverse(Random(3, 3, 1))), x));
        var tape = new Tape([Add(Part(), Part())], variable =>
            variable.Name == "y" ? Random(3, 3, 2).Entries : default
        );
        Assert.Equal(3, tape.Kernels.Count());
    }

    [Fact]
    public void ALongSumNeedsNoDeepStack()
    {
        Expression x = Positive("x", 1, 1),
            sum = Enumerable.Repeat(x, 50_000).Aggregate(Add);
        Assert.Equal(50_000, Tape.Evaluate(sum, _ => [1]).Entries[0].Real);
    }

    [Fact]
    public void ADigestChangesWithEverythingThatASearchDependsOn()
    {
        static NonlinearProgram Program(
            double high = 2,
            double bound = 1,
            double slope = 2,
            int version = 1,
            bool maximises = true,
            int entry = 0
        )
        {
            Expression x = Variables.Between("x", Length(2), 0, high);
            return new NonlinearProgram(
                Total(Own("line", version, z => slope * z[0], _ => [slope], x)),
                maximises
            ).WithLimit("cap", Limit.AtMost(Select(x, [entry], [0]), Number(bound)));
        }

        NonlinearProgram plain = Program();
        Expression variable = Expression.Of(plain.Variables[0]);
        NonlinearProgram[] all =
        [
            plain,
            Program(high: 3),
            Program(bound: Math.BitIncrement(1)),
            Program(slope: 3),
            Program(version: 2),
            Program(maximises: false),
            Program(entry: 1),
            plain.WithoutLimit("cap"),
            plain.Holding(variable, Number(1)),
            plain.Holding(variable, Number(0)),
            plain.StartingFrom(new Dictionary<string, Expression> { ["x"] = Column(1, 1) }),
            plain.StartingFrom(new Dictionary<string, Expression> { ["x"] = Column(1, 0) }),
        ];
        Assert.Equal(plain.Digest(), Program().Digest());
        Assert.Distinct(all.Select(program => program.Digest()));
    }

    [Fact]
    public void TheCheckNamesWhatIsMissedAtAnyScale()
    {
        Expression p = Variables.Between("p", Length(2), 0, 1e-9);
        NonlinearProgram program = new NonlinearProgram(Total(p), true).WithLimit(
            "leak",
            Limit.AtMost(p, Number(1e-11))
        );
        Assessment At(params double[] values) =>
            Assessment.Of(program, new Dictionary<string, Expression> { ["p"] = Column(values) });
        Assert.True(At(0, 1.0000005e-11).Feasible);
        Assert.Equal(
            ["The limit \"leak\" is missed at [1]: 1.00001E-11 is above 1E-11."],
            At(0, 1.00001e-11).Breaches.ToArray()
        );
        Assert.Equal(["p has the entry -1E-13, which is not from 0 to 1E-09."], At(-1e-13, 0).Breaches.ToArray());
        Near(4e-12, At(6e-12, 0).Limits[0].Slacks[0], 1e-12);
        Refuses("p is 2×1, but was given a value of 3×1", () => At(0, 0, 0));
    }

    [Fact]
    public void EachSetRefusesAValueOutsideIt()
    {
        Expression half = Filled(2, 2, 0.6),
            turn = Expression.Constant(2, 2, [0, 1, -1, 0]);
        var shape = new Extent(2, 2);
        Assert.NotNull(Variables.WithPower("x", shape, new Extent(1, 2), [1, 0.7], false).Variable!.Breach(half));
        Assert.NotNull(Variables.WithPower("x", shape, new Extent(1, 2), [1], true).Variable!.Breach(half));
        Assert.NotNull(Variables.OnUnitCircle("x", shape).Variable!.Breach(half));
        Assert.NotNull(Variables.WithPhaseBits("x", shape, 1).Variable!.Breach(turn));
        Assert.NotNull(Variables.AddingToOne("x", shape).Variable!.Breach(half));
        Assert.NotNull(Variables.Unitary("x", 2, 2, false).Variable!.Breach(half));
        Assert.NotNull(Variables.Unitary("x", 2, 1, false).Variable!.Breach(turn));
        Assert.NotNull(Variables.Unitary("x", 2, 2, true).Variable!.Breach(turn));
        Assert.Null(Variables.Unitary("x", 2, 2, false).Variable!.Breach(turn));
    }

    private static Dense Of(Expression constant) =>
        Dense.Build.DenseOfRowMajor(constant.Rows, constant.Columns, constant.Entries);

    private static void Same(Dense expected, Expression actual) =>
        Assert.InRange((expected - Of(actual)).FrobeniusNorm() / expected.FrobeniusNorm(), 0, 1e-9);
}

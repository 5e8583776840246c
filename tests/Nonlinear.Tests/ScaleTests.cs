namespace MfRisFunctional.Nonlinear.Tests;

/// <summary>Problems whose variables or constants are far from 1, with nothing in their sets to say so.</summary>
public class ScaleTests
{
    public static TheoryData<double> Scales => [1e-15, 1e-6, 1, 1e9, 1e12];

    [Theory]
    [MemberData(nameof(Scales))]
    public void AConstantInASumIsNotLostBesideZero(double scale)
    {
        Expression x = AnyReal("x"),
            excess = Subtract(x, Number(scale));
        Limit[] forms =
        [
            Limit.AtMost(excess, Number(0)),
            Limit.Equal(Times(Number(1e6), excess), Number(0)),
            Limit.AtMost(Number(0), Divide(excess, Column(-2, -3))),
            Limit.AtMost(Add(Add(x, Number(-2 * scale)), x), Number(0)),
        ];
        foreach (Limit form in forms)
        {
            Assert.True(Holds(form, x, Number(scale * (1 + 1e-10))));
            Assert.False(Holds(form, x, Number(scale * 1.0001)));
        }
    }

    [Theory]
    [MemberData(nameof(Scales))]
    public void EquationsWithoutASolutionAreNotCalledFeasible(double scale)
    {
        Expression w = Free("w", 2, 1),
            residual = Subtract(Multiply(Random(3, 2, 1), w), Random(3, 1, 2, scale));
        var program = new NonlinearProgram(Squares(w), false).WithLimit("fit", Limit.Equal(residual, Number(0)));
        Assert.False(Search.Run(program, effort: 0.2).Best.Feasible);
    }

    [Fact]
    public void LargeTermsMayCancelToTheirRounding()
    {
        Expression x = Free("x", 1, 1);
        Limit Balance(double share) => Limit.Equal(Subtract(x, Times(Number(share), Abs(x))), Number(0));
        Assert.True(Holds(Balance(1 + 1e-14), x, Number(1e9)));
        Assert.False(Holds(Balance(1 + 1e-7), x, Number(1e9)));
    }

    [Theory]
    [MemberData(nameof(Scales))]
    public void ACombinerInNoLimitFindsItsOwnSize(double scale)
    {
        Expression h = Random(1, 8, 1, 1 / scale),
            m = Free("m", 8, 1),
            error = Add(Squares(Subtract(Multiply(h, m), Number(1))), Divide(Squares(m), Number(scale * scale)));
        double snr = Squares(h).Entries[0].Real * scale * scale;
        Near(1 / (1 + snr), Search.Run(new(error, false)).Best.Objective, 1e-6);
    }

    [Theory]
    [MemberData(nameof(Scales))]
    public void AnObjectiveDoesNotEscapePastALimitThatHasNoSlopeThere(double scale)
    {
        Expression x = Variables.Between("x", Length(1), 0, double.PositiveInfinity),
            gap = Subtract(Number(1), Divide(x, Number(scale))),
            room = Squares(Add(gap, Abs(gap)));
        var program = new NonlinearProgram(x, true).WithLimit("room", Limit.AtMost(Number(1), room));
        Assessment best = Search.Run(program).Best;
        Assert.True(best.Feasible);
        Near(scale / 2, best.Objective, 1e-5);
    }

    [Fact]
    public void AnUpperBoundOnALogarithmKeepsItsOperandPositive()
    {
        Expression x = Variables.Between("x", Length(1), -1, 1);
        Limit limit = Limit.AtMost(Apply(EntryFunction.Log, x), Number(0));
        var program = new NonlinearProgram(x, false).WithLimit("log", limit);
        Assert.InRange(Search.Run(program).Best.Objective, double.Epsilon, 1e-6);
    }

    [Fact]
    public void ARateWithoutABudgetIsNotCalledConverged()
    {
        Expression snr = Divide(Squares(Multiply(Random(1, 16, 1, 1e-6), Free("w", 16, 1))), Number(1e-11));
        Assert.False(Search.Run(new(Apply(EntryFunction.Log1p, snr), true)).Converged);
    }

    private static Expression AnyReal(string name) =>
        Variables.Between(name, Length(1), double.NegativeInfinity, double.PositiveInfinity);

    private static bool Holds(Limit limit, Expression variable, Expression value) =>
        Assessment
            .Of(
                new NonlinearProgram(Squares(variable), false).WithLimit("limit", limit),
                new Dictionary<string, Expression> { [variable.Variable!.Name] = value }
            )
            .Feasible;
}

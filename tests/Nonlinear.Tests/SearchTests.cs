namespace MfRisFunctional.Nonlinear.Tests;

/// <summary>Problems with known optima, in the forms and at the scales in which users write them.</summary>
public class SearchTests
{
    public static TheoryData<double> Scales => [1e-11, 1, 1e8];

    [Theory]
    [MemberData(nameof(Scales))]
    public void ALeastPowerIsFoundHoweverItsLimitIsWritten(double noise)
    {
        Expression h = Random(1, 4, 1, 1e-3),
            w = Free("w", 4, 1),
            power = Squares(w),
            received = Squares(Multiply(h, w)),
            snr = Divide(received, Number(noise));
        Expression Decibels(Expression ratio) => Times(Number(10 / Math.Log(10)), Apply(EntryFunction.Log, ratio));
        Limit[] forms =
        [
            Limit.AtMost(Number(3 * noise), received),
            Limit.AtMost(Number(0), Subtract(received, Number(3 * noise))),
            Limit.AtMost(Number(Math.Log(4)), Apply(EntryFunction.Log, Add(Number(1), snr))),
            Limit.AtMost(Number(0), Decibels(Divide(snr, Number(3)))),
            Limit.AtMost(Number(0.75), Divide(snr, Add(snr, Number(1)))),
            Limit.AtMost(Divide(Number(3), snr), Number(1)),
            Limit.Equal(snr, Number(3)),
            Limit.AtMost(Number(Math.Sqrt(3 * noise)), Real(Multiply(h, w))),
            Limit.AtMost(Number(3 * noise), Real(Multiply(Multiply(Adjoint(w), Multiply(Adjoint(h), h)), w))),
            Limit.AtMost(Add(Real(Multiply(Number(0), Total(w))), Number(3 * noise)), received),
        ];
        foreach (Expression objective in (Expression[])[power, Decibels(power)])
        {
            foreach (Limit form in forms)
            {
                Assessment best = Solved(new NonlinearProgram(objective, false).WithLimit("need", form));
                Near(3 * noise / Squares(h).Entries[0].Real, best.Numbers(power)[0], 1e-5);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Scales))]
    public void ALeastValueIsRaisedDirectlyOrThroughOneMoreVariable(double scale)
    {
        Expression shares = Variables.AddingToOne("x", Length(3)),
            values = Times(shares, Column(scale, 2 * scale, 4 * scale)),
            level = Variables.Between("t", Length(1), double.NegativeInfinity, double.PositiveInfinity);
        double expected = scale / 1.75;
        Near(expected, Solved(new(Least(values, Over.All), true)).Objective, 1e-5);
        Near(expected - scale, Solved(new(Least(Subtract(values, Number(scale)), Over.All), true)).Objective, 1e-5);
        Near(
            expected,
            Solved(new NonlinearProgram(level, true).WithLimit("below", Limit.AtMost(level, values))).Objective,
            1e-5
        );
    }

    [Theory]
    [MemberData(nameof(Scales))]
    public void ANullIsKeptAsAnEqualityOrAsAZeroLimit(double scale)
    {
        Expression h = Random(1, 4, 1, scale),
            g = Random(1, 4, 2, scale),
            w = Variables.WithPower("w", Length(4), Length(4), [1], false),
            leak = Multiply(g, w);
        double expected = Subtract(Squares(h), Divide(Squares(Multiply(h, Adjoint(g))), Squares(g))).Entries[0].Real;
        Limit[] forms =
        [
            Limit.Equal(leak, Number(0)),
            Limit.AtMost(Squares(leak), Number(0)),
            Limit.AtMost(Times(Squares(leak), Column(1, 0)), Number(0)),
        ];
        foreach (Limit form in forms)
        {
            Near(
                expected,
                Solved(new NonlinearProgram(Squares(Multiply(h, w)), true).WithLimit("null", form)).Objective,
                1e-4
            );
        }
    }

    [Fact]
    public void ASumOfModuliEndsAtItsCorner()
    {
        Expression x = Free("x", 5, 1),
            target = Random(5, 1, 3);
        double expected = target.Entries.Sum(entry => entry.Magnitude < 0.5 ? entry.Power() : entry.Magnitude - 0.25);
        Near(expected, Solved(new(Add(Squares(Subtract(x, target)), Total(Abs(x))), false)).Objective, 1e-5);
    }

    [Theory]
    [InlineData(1, 12)]
    [InlineData(2, 7)]
    public void PhaseBitsReachTheBestOfAllChoices(int bits, int count)
    {
        for (ulong seed = 0; seed < 3; seed++)
        {
            Expression paths = Random(3, count, seed),
                u = Variables.WithPhaseBits("u", Length(count), bits);
            Complex Phase(int choice, int element) =>
                Complex.FromPolarCoordinates(1, Math.Tau * (choice >> (bits * element)) / (1 << bits));
            double Power(int choice) =>
                paths
                    .Entries.Chunk(count)
                    .Sum(row =>
                        row.Select((path, element) => path * Phase(choice, element)).Aggregate(Complex.Add).Power()
                    );
            double expected = Enumerable.Range(0, 1 << (bits * (count - 1))).Max(Power);
            Near(expected, Solved(new(Squares(Multiply(paths, u)), true)).Objective, 1e-9);
        }
    }

    [Fact]
    public void AKnapsackIsFilledAsWellAsByTryingAll()
    {
        const int Count = 14;
        for (ulong seed = 0; seed < 4; seed++)
        {
            var random = new SeededRandom(seed);
            double[] weights = [.. Enumerable.Range(0, Count).Select(_ => 1 + random.Uniform())],
                worths = [.. weights.Select(weight => weight + random.Uniform())];
            static double Chosen(double[] values, int choice) =>
                values.Where((_, item) => (choice >> item) % 2 == 1).Sum();
            double expected = Enumerable
                .Range(0, 1 << Count)
                .Where(choice => Chosen(weights, choice) <= 9)
                .Max(choice => Chosen(worths, choice));
            Expression x = Variables.OneOf("x", Length(Count), [0, 1]);
            NonlinearProgram program = new NonlinearProgram(Total(Times(x, Column(worths))), true).WithLimit(
                "weight",
                Limit.AtMost(Total(Times(x, Column(weights))), Number(9))
            );
            Near(expected, Solved(program).Objective, 5e-3);
        }
    }

    [Fact]
    public void ACountIsKeptExactlyAmongManyChoices()
    {
        double[] worths = [.. Random(150, 1, 4).Entries.Select(entry => entry.Magnitude)];
        Expression x = Variables.OneOf("x", Length(150), [0, 1]);
        NonlinearProgram program = new NonlinearProgram(Total(Times(x, Column(worths))), true).WithLimit(
            "count",
            Limit.AtMost(Total(x), Number(100))
        );
        Near(worths.OrderDescending().Take(100).Sum(), Solved(program).Objective, 1e-3);
    }

    [Fact]
    public void AnImpossibleLimitIsNamedAndApproached()
    {
        Expression x = Variables.WithPower("x", Length(3), Length(3), [1], false);
        SearchResult result = Search.Run(
            new NonlinearProgram(Apply(EntryFunction.Log, Squares(x)), false).WithLimit(
                "too much",
                Limit.AtMost(Number(2), Squares(x))
            )
        );
        Assert.Equal(["The limit \"too much\" is missed: 1 is below 2."], result.Best.Breaches.ToArray());
        Assert.All(result.Starts, start => Assert.Equal(StartEnding.MissedLimits, start.Ending));
    }

    [Fact]
    public void AnUnboundedObjectiveIsNotCalledConverged()
    {
        Assert.False(Search.Run(new(Real(Free("x", 1, 1)), true), effort: 0.1).Converged);
        Assert.False(Search.Run(new(Apply(EntryFunction.Log, Squares(Free("x", 3, 1))), false), effort: 0.1).Converged);
    }

    [Fact]
    public void AnObjectiveNeedOnlyBeFiniteWithinTheLimits()
    {
        Expression x = Variables.AddingToOne("x", Length(8)),
            gains = Apply(EntryFunction.Log, Subtract(x, Number(0.12)));
        NonlinearProgram program = new NonlinearProgram(Total(gains), true).WithLimit(
            "least",
            Limit.AtMost(Number(0.12), x)
        );
        Near(8 * Math.Log(0.005), Solved(program).Objective, 1e-6);
    }

    [Fact]
    public void AGivenStartFindsWhatNoRandomOneWould()
    {
        Expression x = Variables.Between("x", Length(6), 0, 1),
            needle = Apply(EntryFunction.Sqrt, Subtract(Number(1e-4), Squares(Subtract(x, Number(0.3)))));
        var program = new NonlinearProgram(needle, true);
        Refuses("give it as a start", () => Search.Run(program));
        Near(
            0.01,
            Solved(program.StartingFrom(new Dictionary<string, Expression> { ["x"] = Filled(6, 1, 0.302) })).Objective,
            1e-6
        );
    }

    [Fact]
    public void AHeldVariableKeepsItsValue()
    {
        Expression x = Positive("x", 2, 1),
            y = Positive("y", 2, 1);
        Assessment best = Solved(new NonlinearProgram(Squares(Subtract(x, y)), false).Holding(y, Column(1, 3)));
        Assert.Equal([1, 3], best.Numbers(y));
        Near(1, best.Objective, 1e-7);
    }

    [Fact]
    public void TheSeedDecidesTheResult()
    {
        Expression u = Variables.OnUnitCircle("u", Length(12));
        var program = new NonlinearProgram(
            Least(Apply(EntryFunction.Abs2, Multiply(Random(8, 12, 1), u)), Over.All),
            true
        );
        double[] Run(long seed) => Search.Run(program, seed, effort: 0.2).Best.Numbers(u);
        double[][] results = [.. ((long[])[1, 1, 2]).AsParallel().AsOrdered().Select(Run)];
        Assert.Equal(results[0], results[1]);
        Assert.NotEqual(results[0], results[2]);
    }

    [Fact]
    public void ASearchShowsProgressAndCanBeCancelled()
    {
        using var source = new CancellationTokenSource();
        List<int> seen = [];
        void Observe(SearchProgress progress)
        {
            seen.Add(progress.Starts);
            if (progress.Starts == 3)
            {
                source.Cancel();
            }
        }

        Assert.Throws<OperationCanceledException>(() =>
            Search.Run(new(Squares(Positive("x", 3, 1)), true), 0, 1, Observe, source.Token)
        );
        Assert.Equal([1, 2, 3], seen);
    }

    private static Assessment Solved(NonlinearProgram program)
    {
        Assessment best = Search.Run(program).Best;
        Assert.Empty(best.Breaches);
        return best;
    }
}

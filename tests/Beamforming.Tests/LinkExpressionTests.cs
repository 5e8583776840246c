using MfRisFunctional.Nonlinear.Expressions;
using MfRisFunctional.Nonlinear.Searching;
using static MfRisFunctional.Nonlinear.Expressions.Algebra;

namespace MfRisFunctional.Beamforming.Tests;

/// <summary>The guarantees as operations, and the built-in system written with them.</summary>
public class LinkExpressionTests
{
    private const double Outage = 0.05;

    private static readonly Dictionary<string, Problem> Systems = new()
    {
        ["spare antennas"] = Problems.Drawn(5, 7, 1, 2) with { Errors = Problems.Errors(2), Weights = [2, 1, 0.5] },
        ["crowded, max-min"] = Problems.Drawn(2, 3, 2, 2) with { Objective = DesignObjective.MaxMinRate },
        ["physical"] = Problems.Drawn(3, 5, 1, 1) with { Cascade = ErrorSource.Physical, Errors = Problems.Errors(2) },
        ["no errors"] = Problems.Small() with { Errors = Problems.Errors(0) },
        ["no surface"] = Problems.Small() with
        {
            Scheme = SurfaceScheme.NoSurface,
            Objective = DesignObjective.SumRate,
        },
        ["one side, least power"] = Problems.Small() with
        {
            Scheme = SurfaceScheme.Active,
            Objective = DesignObjective.LeastPower,
        },
        ["two bits"] = Problems.Small() with { PhaseBits = 2 },
        ["coupled"] = Problems.Small() with { Protocol = SurfaceProtocol.Coupled },
        ["mode switching, full amplitude"] = Problems.Small() with
        {
            Scheme = SurfaceScheme.Star,
            Protocol = SurfaceProtocol.ModeSwitching,
            Amplitude = SurfaceAmplitude.Full,
        },
    };

    public static TheoryData<string, UncertaintyModel> SystemRows => Cases.UnderEachModel(Systems.Keys);

    public static TheoryData<string, UncertaintyModel> ReferenceRows => Cases.UnderEachModel(ReferenceCase.Names);

    /// <summary>Gaussian or a ball, high or low, then the antennas, the wanted beams and the interfering ones.</summary>
    public static TheoryData<bool, bool, int, int, int> Bounds
    {
        get
        {
            var rows = new TheoryData<bool, bool, int, int, int>();
            foreach (
                (int antennas, int wanted, int others) in (ReadOnlySpan<(int, int, int)>)
                    [(2, 1, 3), (4, 1, 1), (3, 2, 2), (3, 1, 0)]
            )
            {
                for (int kind = 0; kind < 4; kind++)
                {
                    rows.Add(kind / 2 == 1, kind % 2 == 1, antennas, wanted, others);
                }
            }

            return rows;
        }
    }

    [Theory]
    [MemberData(nameof(Bounds))]
    public void GuaranteesHaveTheirGradients(bool isGaussian, bool isHigh, int antennas, int wanted, int others)
    {
        Expression channels = Variables.Free("g", new Extent(2, antennas)),
            signal = Variables.Free("S", new Extent(antennas, wanted)),
            rest = others > 0 ? Variables.Free("I", new Extent(antennas, others)) : Filled(antennas, 0, 0),
            noise = Variables.Between("noise", new Extent(2, 1), 0.1, 1);
        ErrorBound bound = Bound(isGaussian, isHigh, Variables.Between("size", new Extent(2, 1), 0.02, 0.3));
        Expression both = Add(
            LinkQuantities.StreamSinrs(bound, noise, channels, signal, rest),
            LinkQuantities.Powers(bound, channels, signal)
        );
        AssertGradient(Sum(both, Over.All));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void ABallThatCancelsTheSignalStillGivesASearchASlope(int beams)
    {
        Expression beam = Variables.WithPower("w", new Extent(6, beams), new Extent(6, beams), [1], false),
            channel = Drawn(1, 6, new SeededRandom(1));
        double size = Math.Sqrt(Vectors.Power(channel.Entries.AsSpan()));
        Expression power = LinkQuantities.Powers(
            ErrorBound.Ball(Expression.Constant(0.95 * size), isHigh: false),
            channel,
            beam
        );
        var function = new Differentiator(power);
        double[] point = function.Draw(0);
        Assert.Equal(0, function.Evaluate(point, new double[point.Length]), 1e-12);
        function.Smooth(1e-2, point);
        Assert.InRange(function.Error(point), double.Epsilon, 1e-3);
        Assert.Equal(1, Search.Run(new(power, true)).Best.Objective / Math.Pow(0.05 * size, 2), 1e-5);
    }

    [Theory]
    [MemberData(nameof(Bounds))]
    public void GuaranteesAgreeWithSampling(bool isGaussian, bool isHigh, int antennas, int wanted, int others)
    {
        const int Samples = 40_000;
        const double Noise = 1e-11;
        var random = new SeededRandom(2);
        Expression channel = Times(Drawn(1, antennas, random), Expression.Constant(1e-5)),
            signal = Add(Drawn(antennas, wanted, random), Times(Adjoint(channel), Expression.Constant(1e5))),
            rest = Drawn(antennas, others, random);
        double size = isGaussian ? 4e-12 : 3e-6;
        ErrorBound bound = Bound(isGaussian, isHigh, Expression.Constant(size));
        Func<ErrorBound?, Expression, Expression>[] quantities =
        [
            (errors, rows) => LinkQuantities.StreamSinrs(errors, Expression.Constant(Noise), rows, signal, rest),
            (errors, rows) => LinkQuantities.Powers(errors, rows, signal),
        ];
        Expression drawn = Drawn(Samples, antennas, random);
        Expression lengths = isGaussian
            ? Expression.Constant(Math.Sqrt(size))
            : Divide(Expression.Constant(size), Apply(EntryFunction.Sqrt, SumSquares(drawn, Over.EachRow)));
        foreach (Func<ErrorBound?, Expression, Expression> quantity in quantities)
        {
            double promised = quantity(bound, channel).Entries[0].Real;
            int passing = quantity(null, Add(channel, Times(drawn, lengths)))
                .Entries.Count(value => isHigh ? value.Real > promised : value.Real < promised);
            Assert.Equal(isGaussian ? Outage : 0, (double)passing / Samples, isGaussian ? 0.004 : 0);
            if (!isGaussian)
            {
                // Samples seldom come near the worst error, so a search over the ball shows that it is reached.
                Expression error = Variables.WithPower(
                    "e",
                    new Extent(1, antennas),
                    new Extent(1, antennas),
                    [size * size],
                    false
                );
                Assert.Equal(
                    1,
                    Search.Run(new(quantity(null, Add(channel, error)), isHigh)).Best.Objective / promised,
                    1e-6
                );
            }
        }
    }

    [Theory]
    [MemberData(nameof(Bounds))]
    public void AChannelWithExactNullsGetsTheValueOfOneBesideIt(
        bool isGaussian,
        bool isHigh,
        int antennas,
        int wanted,
        int others
    )
    {
        var random = new SeededRandom(3);
        Expression Axes(int first, int count) =>
            Expression.Filled(antennas, count, (row, column) => row == (first + column) % antennas ? 1 + column : 0);
        ErrorBound bound = Bound(isGaussian, isHigh, Expression.Constant(0.4));
        Expression nudge = Times(Drawn(1, antennas, random), Expression.Constant(1e-9));
        foreach (int axis in Enumerable.Range(-1, antennas + 1))
        {
            Expression channel = Expression.Filled(1, antennas, (_, column) => column == axis ? 1 : 0);
            double Sinr(Expression row) =>
                LinkQuantities
                    .StreamSinrs(bound, Expression.Constant(0.1), row, Axes(0, wanted), Axes(wanted, others))
                    .Entries[0]
                    .Real;
            Check.Close(Sinr(Add(channel, nudge)), Sinr(channel), 1e-6);
        }
    }

    [Fact]
    public void AnUnknownEavesdropperIsHeldDownByArtificialNoise()
    {
        Expression signal = Variables.Free("S", new Extent(3, 1)),
            rest = Variables.Free("I", new Extent(3, 3));
        Expression Highest(Expression wanted, Expression interfering) =>
            LinkQuantities.StreamSinrs(
                ErrorBound.Ball(Expression.Constant(2), isHigh: true),
                Expression.Constant(1),
                Filled(1, 3, 0),
                wanted,
                interfering
            );
        Check.Close(3 * 4 / (4 + 1.0), Highest(Filled(3, 1, 1), Identity(3)).Entries[0].Real, 1e-9);
        AssertGradient(Highest(signal, rest));
    }

    [Fact]
    public void BothEndsAreFoundFromAColdStartAtAnyScale()
    {
        var random = new SeededRandom(4);
        int Count(int most) => 1 + (int)(most * random.Uniform());
        Expression Scale(double low, double high) =>
            Expression.Constant(Math.Pow(10, low + ((high - low) * random.Uniform())));
        for (int trial = 0; trial < 400; trial++)
        {
            int antennas = Count(5);
            Expression channel = Drawn(1, antennas, random),
                signal = Times(Drawn(antennas, Count(2), random), Scale(-3, 1)),
                rest = Drawn(antennas, Count(4) - 1, random),
                noise = Scale(-6, 2),
                size = Scale(-12, 0.5);
            double Sinr(ErrorBound? bound) =>
                LinkQuantities.StreamSinrs(bound, noise, channel, signal, rest).Entries[0].Real;
            double[] balls =
            [
                Sinr(ErrorBound.Ball(size, false)),
                Sinr(null) * (1 + 1e-7),
                Sinr(ErrorBound.Ball(size, true)) * (1 + 2e-7),
            ];
            Assert.Equal(balls.Order(), balls);
            Check.AtLeast(
                Sinr(ErrorBound.Gaussian(size, 1e-3, false)) * (1 - 1e-6),
                Sinr(ErrorBound.Gaussian(size, 1e-3, true))
            );

            // The value that is exceeded three times in ten is the one that is undershot seven times in ten.
            Check.Close(Sinr(ErrorBound.Gaussian(size, 0.7, false)), Sinr(ErrorBound.Gaussian(size, 0.3, true)), 1e-5);
        }
    }

    [Fact]
    public void TheSearchFindsTheOptimumThatServesEveryUser()
    {
        Problem problem = Problems.Drawn(6, 32, 3, 3) with
        {
            Scheme = SurfaceScheme.Star,
            Uncertainty = UncertaintyModel.Perfect,
        };
        double joint = Check.Merit(problem, Designer.Joint(problem, new JointOptions()));
        Check.AtLeast(0.999 * joint, Search.Run(new SystemExpressions(problem).Program).Best.Objective);
    }

    [Theory]
    [MemberData(nameof(SystemRows))]
    public void TheSystemHasItsGradientAndItsSearchPassesTheScore(string name, UncertaintyModel model)
    {
        Problem problem = Systems[name] with { Uncertainty = model, MinRates = [0.01] };
        var system = new SystemExpressions(problem);
        AssertGradient(Add(Sum(system.Rates, Over.All), Times(system.SurfacePower, Expression.Constant(1e3))));
        Assessment found = Search.Run(system.Program, effort: 0.05).Best;
        Score score = Scoring.Evaluate(problem, DesignOf(system, found), Scoring.ExactGuarantee(model));
        Assert.Empty(score.Violations);
        Assert.Empty(found.Breaches);
        AssertAgrees(score, system, found);
    }

    [Theory]
    [MemberData(nameof(ReferenceRows))]
    public void TheSystemEvaluatesAReferenceDesignAsTheScoreDoes(string name, UncertaintyModel model)
    {
        var reference = new ReferenceCase(name);
        Problem problem = reference.Problem with { Uncertainty = model };
        Design design = reference.Design;
        var system = new SystemExpressions(problem);
        var values = new Dictionary<string, Expression>
        {
            ["W"] = Expression.Constant(design.Beams.Rows, design.Beams.Columns, design.Beams.Entries),
            ["u"] = Expression.Filled(design.Reflect.Length, 2, (element, side) =>
                (side == 0 ? design.Reflect : design.Refract)[element]
            ),
        };
        Assessment assessment = Assessment.Of(system.Program, values);
        Score score = Scoring.Evaluate(problem, design, Scoring.ExactGuarantee(model));
        Assert.Equal(score.Feasible, assessment.Feasible);
        AssertAgrees(score, system, assessment);
    }

    [Theory]
    [InlineData("small", UncertaintyModel.Bounded)]
    [InlineData("small", UncertaintyModel.Statistical)]
    [InlineData("default-1", UncertaintyModel.Perfect)]
    public void TheSearchReachesTheBestKnownEfficiency(string name, UncertaintyModel model)
    {
        var reference = new ReferenceCase(name);
        Assessment found = Search
            .Run(new SystemExpressions(reference.Problem with { Uncertainty = model }).Program)
            .Best;
        Assert.True(found.Feasible);
        Assert.InRange(found.Objective / reference.BestKnown(Scoring.ExactGuarantee(model)), 0.9995, 1.05);
    }

    private static ErrorBound Bound(bool isGaussian, bool isHigh, Expression size) =>
        isGaussian ? ErrorBound.Gaussian(size, Outage, isHigh) : ErrorBound.Ball(size, isHigh);

    private static Expression Drawn(int rows, int columns, SeededRandom random) =>
        Expression.Filled(rows, columns, (_, _) => random.Gaussian());

    private static Design DesignOf(SystemExpressions system, Assessment assessment)
    {
        Expression beams = assessment.Evaluate(system.Beams);
        Complex[][] elements = [.. assessment.Evaluate(system.Surface).Entries.Chunk(2)];
        return new Design(
            ComplexMatrix.Create(beams.Rows, beams.Columns, (row, column) =>
                beams.Entries[(row * beams.Columns) + column]
            ),
            elements.Select(element => element[0]),
            elements.Select(element => element[1])
        );
    }

    private static void AssertGradient(Expression number)
    {
        var function = new Differentiator(number);
        for (int seed = 0; seed < 2; seed++)
        {
            Assert.InRange(function.Error(seed), 0, 2e-4);
        }
    }

    private static void AssertAgrees(Score score, SystemExpressions system, Assessment assessment)
    {
        Assert.Equal(score.Rates, assessment.Evaluate(system.Rates).Entries.Select(rate => rate.Real), (left, right) =>
            Math.Abs(left - right) < 1e-6
        );
        Assert.Equal(
            score.SurfacePowerWatts,
            assessment.Evaluate(system.SurfacePower).Entries[0].Real,
            1e-8 * score.SurfacePowerWatts
        );
        Assert.Equal(score.Objective, assessment.Objective, 1e-6 * score.Objective);
    }
}

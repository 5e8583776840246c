namespace MfRisFunctional.Beamforming.Tests;

/// <summary>A quick slice of the laws. The benchmarks named `laws` run thousands.</summary>
public class LawTests
{
    // A stretch of seeds, and then ladders on which a penalty alone collapses or finds nothing.
    public static TheoryData<int> Ladders =>
        [.. Enumerable.Range(0, 24), 96, 162, 318, 369, 412, 423, 530, 780, 922, 1461, 2325, 2374, 100004];

    public static TheoryData<int> Seeds => new(Enumerable.Range(0, 12));

    public static TheoryData<int> Draws => new(Enumerable.Range(0, 3));

    [Theory]
    [MemberData(nameof(Ladders))]
    public void LooserLimitsNeverCost(int seed) => Holds(Ladder.Climb(seed, SurfaceKinds.Continuous, Joint), 0.01);

    // One favoured user of three sits exactly on the counting bound, where the optima differ by up to 3%.
    [Fact]
    public void OnTheCountingBoundTheyCostLittle() => Holds(Ladder.Climb(201351, SurfaceKinds.Continuous, Joint), 0.02);

    // Under large errors only one user can be strong, and each of two is best on a surface of their own.
    [Fact]
    public void TheStrongestUserIsChosenWithTheirOwnSurface() =>
        Holds(Ladder.Climb(201092, SurfaceKinds.Continuous, Joint), 0.002);

    // The max-min design alone decides where the first starts end far outside, so it must not give up a reachable rate.
    [Theory]
    [MemberData(nameof(Draws))]
    public void UnderLargeErrorsTheVerdictTurnsAtTheMaxMinRate(int draw)
    {
        Problem problem = Problems.Drawn(4, 16, 2, 2, draw) with { Errors = Problems.Errors(20) };
        double rate = Check
            .Joint(problem with { Objective = DesignObjective.MaxMinRate, MinRates = [0] })
            .Score.Objective;
        Check.Joint(problem with { MinRates = [0.99 * rate] });
        DesignNotFound missed = Assert.IsType<DesignNotFound>(Joint(problem with { MinRates = [1.5 * rate] }));
        Check.Close(rate, missed.BestSmallestRate, 1e-3);
    }

    [Theory]
    [InlineData(1, 0.06)]
    [InlineData(2, 0.01)]
    [InlineData(4, 0.01)]
    public void OnRestrictedSurfacesTheyCostLittle(int seed, double most) =>
        Holds(Ladder.Climb(seed, SurfaceKinds.Restricted, Joint), most);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void NoBaselineWins(int seed)
    {
        var leads = Rivals.BaselineLeads(Ladder.Level(seed, SurfaceKinds.Continuous), seed).ToList();
        Assert.All(leads, rival => Assert.True(rival.Lead < 1e-3, $"{rival}"));
    }

    [Fact]
    public void ConvexScenariosReachTheConicOptimum()
    {
        double[] excesses =
        [
            .. Enumerable.Range(0, 60).Select(Rivals.ConvexExcess).Where(excess => !double.IsNaN(excess)),
        ];
        Assert.InRange(excesses.Length, 45, 60);

        // Near the counting bound, the score's tolerance on the rates is worth a little power.
        Assert.All(excesses, excess => Assert.InRange(excess, -5e-3, 3e-4));
    }

    // Two favoured users and four at 1 bit/s/Hz sit exactly on the counting bound of four antennas.
    [Theory]
    [MemberData(nameof(Draws))]
    public void OnTheCountingBoundALargerBudgetNeverCosts(int draw)
    {
        foreach (
            DesignObjective objective in (DesignObjective[])[DesignObjective.EnergyEfficiency, DesignObjective.SumRate]
        )
        {
            double[] values =
            [
                .. ((double[])[10, 31.6, 100]).Select(watts =>
                    Check.Joint(Crowded(watts, draw) with { Objective = objective }).Score.Objective
                ),
            ];
            Check.AtLeast(objective == DesignObjective.SumRate ? 28.5 : 1.63, values[0]);
            Assert.All(values.Zip(values.Skip(1)), pair => Check.AtLeast(0.98 * pair.First, pair.Second));
        }
    }

    // Six users cannot all reach log₂ 3 = 1.585 with four antennas, and the power grows without bound toward it.
    [Theory]
    [MemberData(nameof(Draws))]
    public void JustUnderTheCountingBoundTheLeastPowerIsTheConicOptimum(int draw)
    {
        foreach (double rate in (double[])[1.5, 1.58, 1.584])
        {
            Problem problem = Crowded(100, draw) with
            {
                Scheme = SurfaceScheme.NoSurface,
                Objective = DesignObjective.LeastPower,
                MinRates = [rate],
            };
            FeasibleDesign found = Check.Joint(problem);
            Check.Close(
                LeastPowerProgram.ByConicSolver(problem, Jagged.Zeros(2, 32)),
                found.Score.TransmitPowerWatts,
                1e-3
            );
            Assert.False(found.StoppedAtLimit);
        }
    }

    // A matched beam to one user leaks to nobody, so its rate grows with the SNR, while the errors cap shared beams.
    [Theory]
    [MemberData(nameof(Draws))]
    public void WhereErrorsCapSharedBeamsOneUserIsServedAlone(int draw)
    {
        Problem problem = Problems.Drawn(4, 8, 2, 1, draw) with
        {
            Scheme = SurfaceScheme.NoSurface,
            Uncertainty = UncertaintyModel.Bounded,
            Objective = DesignObjective.SumRate,
            MinRates = [0],
            Power = new PowerModel { UserNoiseWatts = 1e-20 },
        };
        var system = new SystemModel(problem);
        double amplitude = system
            .Direct.Zip(system.Errors, (row, errors) => Math.Sqrt(Vectors.Power(row)) - errors.Direct.Radius)
            .Max();
        Check.Close(Math.Log2(1 + (amplitude * amplitude / 1e-20)), Check.Joint(problem).Score.Objective, 1e-4);
    }

    [Fact]
    public void ASearchThatRanOutSaysSo()
    {
        Problem problem = Problems.Small();
        Assert.True(
            Check.Paper(problem, new PaperOptions { Start = PaperStart.Random, MaxIterations = 1 }).StoppedAtLimit
        );
        Assert.False(Check.Paper(problem).StoppedAtLimit);
        Assert.False(Check.Joint(problem).StoppedAtLimit);

        var system = new SystemModel(problem);
        var polishing = new Polishing(new Descent(system, problem.Uncertainty, BeamRule.Free, default));
        var run = new Run(Point.Of(system, Check.Joint(problem).Design), AugmentedLagrangian.Of(system));
        Assert.True(polishing.Replay(polishing.Take(run, isSettled: false)).Conclude(default).StoppedAtLimit);
    }

    private static DesignResult Joint(Problem problem) => Designer.Joint(problem, new JointOptions());

    private static Problem Crowded(double watts, int draw) =>
        Problems.Drawn(4, 32, 3, 3, draw) with
        {
            Uncertainty = UncertaintyModel.Perfect,
            Power = new PowerModel { TotalWatts = watts },
        };

    private static void Holds(Rung[] rungs, double most) =>
        Assert.All(rungs, rung => Assert.True(rung.HasDesign && rung.Shortfall < most, $"{rung}"));
}

namespace MfRisFunctional.Beamforming.Tests;

public class JointTests
{
    // Just under what is reached, under statistical, bounded and no errors.
    private static readonly Dictionary<string, double[]> UnusualFloors = new()
    {
        ["more users than antennas"] = [1.03, 0.9946, 1.111],
        ["empty reflection side"] = [1.497, 1.373, 1.579],
        ["empty refraction side"] = [1.564, 1.416, 1.812],
        ["one user"] = [1.002, 0.9991, 1.005],
        ["one antenna"] = [0.9691, 0.9657, 0.9737],
        ["one element"] = [1.369, 1.266, 1.538],
        ["blocked direct links"] = [0.8429, 0.831, 0.8466],
        ["a user out of reach"] = [1.002, 0.9986, 1.004],
        ["zero errors"] = [1.632, 1.632, 1.632],
        ["tiny errors"] = [1.632, 1.632, 1.632],
        ["no minimum rate"] = [1.463, 1.325, 1.632],
        ["a minimum rate each"] = [1.463, 1.324, 1.632],
        ["sum rate"] = [19.87, 17.99, 22.16],
        ["binding surface budget"] = [1.813, 1.459, 2.037],
        ["active"] = [1.408, 1.289, 1.577],
        ["star"] = [1.373, 1.266, 1.615],
        ["single function"] = [1.371, 1.264, 1.613],
        ["no surface"] = [1.369, 1.263, 1.611],
    };

    public static TheoryData<string, UncertaintyModel> References => Cases.UnderEachModel(ReferenceCase.Names);

    public static TheoryData<string, UncertaintyModel> Unusual => Cases.UnderEachModel(Problems.Unusual.Keys);

    [Theory]
    [MemberData(nameof(References))]
    public void ReachesTheBestKnownEfficiency(string name, UncertaintyModel model)
    {
        var reference = new ReferenceCase(name);
        FeasibleDesign found = Check.Joint(reference.Problem with { Uncertainty = model });
        Check.AtLeast(0.9995 * reference.BestKnown(found.Guarantee), found.Score.EnergyEfficiency);
    }

    // The errors leave room for one strong user, and the obvious choice of that user is 3% worse.
    // The surrogate holds one user at the minimum rate, and the guarantee does 2% better with two.
    [Theory]
    [InlineData(6, 1.465)]
    [InlineData(25, 1.394)]
    public void HoldsOneUserMoreThanTheSurrogateWould(int draw, double least) =>
        Check.AtLeast(
            least,
            Check
                .Joint(
                    Problems.Drawn(6, 32, 3, 3, draw) with
                    {
                        MaxGain = 10,
                        Errors = new ErrorLevels { Scaling = ErrorScaling.Total },
                    }
                )
                .Score.EnergyEfficiency
        );

    [Fact]
    public void FavoursTheRightUserUnderLargeBoundedErrors()
    {
        var reference = new ReferenceCase("one-favoured");
        FeasibleDesign found = Check.Joint(reference.Problem with { Uncertainty = UncertaintyModel.Bounded });
        Check.AtLeast(0.9995 * reference.BestKnown(Guarantee.WorstCase), found.Score.EnergyEfficiency);
    }

    [Theory]
    [MemberData(nameof(Unusual))]
    public void HandlesUnusualProblems(string name, UncertaintyModel model) =>
        Check.AtLeast(
            UnusualFloors[name][(int)model],
            Check.Joint(Problems.Unusual[name] with { Uncertainty = model }).Score.Objective
        );

    // A matched beam gives the SNR a·p. The best p for ln(1 + a p)/(ξ p + c) is (x − 1)/a, where x (ln x − 1) = a c/ξ − 1.
    [Theory]
    [InlineData(UncertaintyModel.Perfect, 100)]
    [InlineData(UncertaintyModel.Perfect, 0.1)]
    [InlineData(UncertaintyModel.Bounded, 100)]
    [InlineData(UncertaintyModel.Statistical, 100)]
    public void OneUserWithoutASurfaceGetsTheClosedForm(UncertaintyModel model, double budget)
    {
        Problem problem = Problems.Drawn(4, 1, 1, 0) with
        {
            Scheme = SurfaceScheme.NoSurface,
            Uncertainty = model,
            Power = new PowerModel { TotalWatts = budget },
        };
        var system = new SystemModel(problem);
        (double norm, LinkError error) = (Math.Sqrt(Vectors.Power(system.Direct[0])), system.Errors[0].Direct);

        // At this SNR the Rice law is Gaussian to 1e-4, and 1.645 is its 5% point.
        double loss =
            model == UncertaintyModel.Bounded ? error.Radius
            : model == UncertaintyModel.Statistical ? 1.645 * Math.Sqrt(error.Variance / 2)
            : 0;
        double a = Math.Pow(norm - loss, 2) / 1e-11,
            c = 14.01,
            x = 1e3;
        for (int iteration = 0; iteration < 100; iteration++)
        {
            x = ((a * c / 1.1) - 1) / (Math.Log(x) - 1);
        }

        double power = Math.Min(budget, (x - 1) / a);
        Score score = Check.Joint(problem).Score;
        Check.Close(Math.Log2(1 + (a * power)) / ((1.1 * power) + c), score.EnergyEfficiency, 2e-5);
        Check.Close(power, score.TransmitPowerWatts, 0.01);
    }

    [Theory]
    [MemberData(nameof(Cases.Models), MemberType = typeof(Cases))]
    public void LooseningALimitNeverCosts(UncertaintyModel model)
    {
        for (int draw = 0; draw < 2; draw++)
        {
            Problem problem = Problems.Drawn(4, 12, 2, 2, draw) with { Uncertainty = model };
            void Rises(Func<double, Problem> at, params double[] settings)
            {
                double[] values = Array.ConvertAll(settings, setting =>
                    Check.Joint(at(setting)).Score.EnergyEfficiency
                );
                Assert.All(values.Zip(values.Skip(1)), pair => Check.AtLeast(0.99 * pair.First, pair.Second));
                Check.AtLeast(values[0], values[^1]);
            }

            Rises(watts => problem with { Power = new PowerModel { TotalWatts = watts } }, 0.03, 1, 3, 100);
            Rises(gain => problem with { MaxGain = gain }, 1, 1e3, 1e6, 1e9);
            Rises(factor => problem with { Errors = Problems.Errors(factor) }, 4, 2, 1.9, 0.1);
        }
    }

    // Here the optima differ by several percent in whom the surface points at.
    [Theory]
    [InlineData(2)]
    [InlineData(10)]
    public void AGainLimitBeyondTheBudgetCostsNothingUnderBoundedErrors(int draw)
    {
        Problem problem = Problems.Drawn(6, 32, 3, 3, draw) with { Uncertainty = UncertaintyModel.Bounded };
        Check.AtLeast(
            0.995 * Check.Joint(problem with { MaxGain = 1e5 }).Score.Objective,
            Check.Joint(problem with { MaxGain = 1e7 }).Score.Objective
        );
    }

    // In these draws a weak penalty lets the iterates swing across the minimum rates.
    [Theory]
    [InlineData(5)]
    [InlineData(9)]
    public void UsersHeldAtTheirMinimumRateGetNoMore(int draw)
    {
        Problem problem = Problems.Drawn(6, 32, 3, 3, draw) with
        {
            Uncertainty = UncertaintyModel.Bounded,
            Scheme = SurfaceScheme.NoSurface,
        };
        Assert.InRange(Check.Joint(problem).Score.Rates.Min(), 0.99999, 1.001);
    }

    [Fact]
    public void WithoutASurfaceItsSizeDoesNotMatter()
    {
        Complex[,] Beams(int elements) =>
            Check
                .Joint(Problems.Drawn(3, elements, 2, 1) with { Scheme = SurfaceScheme.NoSurface })
                .Design.Beams.ToArray();
        Assert.Equal(Beams(2), Beams(9));
    }

    [Fact]
    public void WeightsShiftTheRatesButNotTheReportedEfficiency()
    {
        Problem problem = Problems.Small();
        Score plain = Check.Joint(problem).Score,
            weighted = Check.Joint(problem with { Weights = [1, 8] }).Score;
        Check.AtLeast(plain.Rates[1] + 0.3, weighted.Rates[1]);
        Check.Close(weighted.Rates.Sum() / weighted.TotalPowerWatts, weighted.EnergyEfficiency, 1e-12);
    }

    [Fact]
    public void TheSumRateSpendsPowerThatEfficiencySaves()
    {
        Problem problem = Problems.Small() with
        {
            Uncertainty = UncertaintyModel.Perfect,
            Power = new PowerModel { TotalWatts = 100 },
        };
        Check.Close(
            50,
            Check.Joint(problem with { Objective = DesignObjective.SumRate }).Score.TransmitPowerWatts,
            1e-4
        );
        Assert.InRange(Check.Joint(problem).Score.TransmitPowerWatts, 0.1, 5);
    }

    [Fact]
    public void TheSurfacesBudgetBindsWhenTheGainLimitDoesNot()
    {
        Problem problem = new ReferenceCase("power-limited").Problem;
        Check.Close(problem.Power.TotalWatts / 2, Check.Joint(problem).Score.SurfacePowerWatts, 1e-3);
    }

    [Fact]
    public void AGivenStartIsNeverLostAndAUselessOneDoesNoHarm()
    {
        var reference = new ReferenceCase("large-errors");
        Problem problem = reference.Problem with { Uncertainty = UncertaintyModel.Bounded };
        FeasibleDesign first = Check.Joint(problem);
        var silent = new Design(ComplexMatrix.Create(6, 6, (_, _) => 0), new Complex[32], new Complex[32]);
        DesignResult second = Designer.Joint(
            problem,
            new JointOptions { Starts = [silent, reference.Design, first.Design] }
        );
        Check.AtLeast(first.Score.Objective, Check.Confirmed(problem, second).Score.Objective);
    }

    [Theory]
    [MemberData(nameof(Cases.Models), MemberType = typeof(Cases))]
    public void EveryThreadGetsTheSameDesign(UncertaintyModel model)
    {
        Problem problem = Problems.Small(3) with { Uncertainty = model };
        Complex[,] expected = Check.Joint(problem).Design.Beams.ToArray();
        Parallel.For(0, 3, _ => Assert.Equal(expected, Check.Joint(problem).Design.Beams.ToArray()));
    }

    [Fact]
    public void CancellationStopsTheSearch() =>
        Assert.Throws<OperationCanceledException>(() =>
            Designer.Joint(Problems.Small(), new JointOptions(), new CancellationToken(canceled: true))
        );
}

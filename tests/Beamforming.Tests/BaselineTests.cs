namespace MfRisFunctional.Beamforming.Tests;

public class BaselineTests
{
    private static readonly JointOptions Options = new();

    public static TheoryData<int> Seeds => new(Enumerable.Range(0, 24));

    [Theory]
    [MemberData(nameof(Seeds))]
    public void NoBaselineBeatsTheJointMethod(int seed)
    {
        Problem problem = Problems.Varied(seed);
        double joint = Check.Merit(problem, Designer.Joint(problem, Options));
        DesignResult[] baselines =
        [
            Designer.RandomSurface(problem, 1, seed),
            Designer.ZeroForcing(problem, Options),
            Designer.NonRobust(problem, Options),
        ];
        Assert.True(joint > 0);
        Assert.All(baselines[..2], baseline => Check.Confirmed(problem, baseline));

        // A design for exact estimates may miss its rates under errors, but it must exist.
        Assert.True(baselines[2] is FeasibleDesign || problem.Uncertainty != UncertaintyModel.Perfect);
        Assert.All(baselines[2].Rejected?.Score.Rates ?? [], rate => Check.AtLeast(0.5, rate));
        Assert.All(baselines, baseline =>
        {
            Assert.Equal(Scoring.ExactGuarantee(problem.Uncertainty), baseline.Guarantee);
            Check.AtLeast(Check.Merit(problem, baseline) / 1.0002, joint);
        });
    }

    // Without a direct link the optima differ in which user gets the line of sight, and zero-forcing nearly reaches them.
    [Fact]
    public void ZeroForcingFindsNoBetterStrongestUser()
    {
        var planar = new Deployment { SurfaceArray = new UniformArray { Orientation = ArrayOrientation.XZ } };
        Problem problem = new Problem(RicianChannels.Draw(planar, 1, 2)).WithoutDirectLink(_ => true) with
        {
            Objective = DesignObjective.SumRate,
            MinRates = [0],
        };
        Check.AtLeast(
            Check.Confirmed(problem, Designer.ZeroForcing(problem, Options)).Score.Objective,
            Check.Joint(problem).Score.Objective
        );
    }

    // Zero-forcing leaves separate channels of gains a_k, whose best sum rate is water-filling, p_k = level − σ²/a_k.
    [Fact]
    public void ZeroForcingNullsTheOthersAndFillsWater()
    {
        Problem problem = Problems.Drawn(3, 1, 2, 1) with
        {
            Scheme = SurfaceScheme.NoSurface,
            Uncertainty = UncertaintyModel.Perfect,
            Objective = DesignObjective.SumRate,
            MinRates = [0],
            Power = new PowerModel { TotalWatts = 0.05 },
        };
        var channels = MathNet.Numerics.LinearAlgebra.Complex.DenseMatrix.OfArray(problem.Channels.Direct.ToArray());
        double[] floors = [.. channels.Inverse().ColumnNorms(2).Select(norm => 1e-11 * norm * norm)];
        double level = (0.05 + floors.Sum()) / 3;
        FeasibleDesign found = Check.Confirmed(problem, Designer.ZeroForcing(problem, Options));
        Check.AtLeast(floors.Max(), level);
        Check.Close(floors.Sum(floor => Math.Log2(level / floor)), found.Score.Objective, 1e-5);
        var received =
            channels * MathNet.Numerics.LinearAlgebra.Complex.DenseMatrix.OfArray(found.Design.Beams.ToArray());
        Check.Close(received.FrobeniusNorm(), received.Diagonal().L2Norm(), 1e-12);
    }

    [Fact]
    public void ZeroForcingIsRefusedWhereNoSuchBeamsExist()
    {
        string Refusal(Problem problem) =>
            Assert.Throws<ArgumentException>(() => Designer.ZeroForcing(problem, Options)).Message;
        Assert.Contains("N = 2 and K = 3", Refusal(Problems.Drawn(2, 4, 2, 1)));
        Assert.Contains(
            "linearly dependent",
            Refusal(
                Problems.Drawn(3, 1, 1, 1).WithoutDirectLink(_ => true) with
                {
                    MinRates = [0.1],
                    Objective = DesignObjective.LeastPower,
                }
            )
        );
    }

    [Fact]
    public void ARandomSurfaceIsSeededEvenAndPairedAcrossSizes()
    {
        Design Drawn(int elements, long seed, int draw) =>
            Assert.IsType<FeasibleDesign>(Designer.RandomSurface(Problems.Drawn(3, elements, 1, 1), seed, draw)).Design;
        Design design = Drawn(6, 1, 0);
        Assert.All(design.Reflect.Concat(design.Refract), coefficient => Check.Close(500, coefficient.Power(), 1e-9));
        Assert.Equal(design.Reflect, Drawn(9, 1, 0).Reflect.Take(6));
        Assert.NotEqual(design.Reflect[0], Drawn(6, 2, 0).Reflect[0]);
        Assert.NotEqual(design.Reflect[0], Drawn(6, 1, 1).Reflect[0]);
    }

    [Theory]
    [InlineData(SurfaceProtocol.ModeSwitching, 0)]
    [InlineData(SurfaceProtocol.Coupled, 1)]
    [InlineData(SurfaceProtocol.Coupled, 2)]
    public void BaselinesKeepToTheHardware(SurfaceProtocol protocol, int bits)
    {
        Problem problem = Problems.Small() with { Protocol = protocol, PhaseBits = bits };
        Design random = Check.Confirmed(problem, Designer.RandomSurface(problem, 1, 0)).Design;
        Check.Close(Vectors.Power(random.Reflect.AsSpan()), Vectors.Power(random.Refract.AsSpan()), 1e-9);
        Check.Confirmed(problem, Designer.ZeroForcing(problem, Options));
        Check.Confirmed(problem, Designer.NonRobust(problem, Options));
    }

    // A design that just meets its rates on the estimates misses them about half the time.
    [Fact]
    public void ANonRobustDesignThatMissesIsKeptAndShowsItsOutage()
    {
        Problem problem = Problems.Small() with { Objective = DesignObjective.LeastPower };
        DesignNotFound missed = Assert.IsType<DesignNotFound>(Designer.NonRobust(problem, Options));
        Design trusting = Check.Joint(problem with { Uncertainty = UncertaintyModel.Perfect }).Design;
        Assert.Equal(trusting.Beams.ToArray(), missed.Rejected!.Design.Beams.ToArray());
        Assert.Contains("assumed exact estimates", missed.Advice);
        Assert.All(Scoring.MissProbabilities(problem, trusting, [1]), outage => Assert.InRange(outage, 0.48, 0.53));
        Assert.All(Scoring.MissProbabilities(problem, Check.Joint(problem).Design, [1]), outage =>
            Assert.InRange(outage, 0.0499, 0.0501)
        );
    }

    [Fact]
    public void ABaselineKeepsItsDesignWhereNoneCanBeFeasible()
    {
        DesignResult result = Designer.NonRobust(Problems.Small() with { MinRates = [25] }, Options);
        Assert.False(Assert.IsType<ProvedInfeasible>(result).Rejected!.Score.Feasible);
    }
}

namespace MfRisFunctional.Beamforming.Tests;

public class HardwareTests
{
    // Each row under one model in turn. The benchmark `hardware` runs them all.
    public static TheoryData<int> Rows => new(Enumerable.Range(0, HardwareCase.All.Length));

    public static TheoryData<int> Seeds => new(Enumerable.Range(0, 12));

    [Theory]
    [MemberData(nameof(Rows))]
    public void ReachesTheReferenceSearch(int row)
    {
        var model = (UncertaintyModel)(row % 3);
        HardwareCase reference = HardwareCase.All[row];
        Check.AtLeast(
            0.999 * reference.Efficiencies[model],
            Check.Joint(reference.Under(model)).Score.EnergyEfficiency
        );
    }

    [Theory]
    [InlineData(1, 2)]
    [InlineData(3, 1.5)]
    public void OneBitLeastPowerIsTheBestOfAllSurfaces(int users, double rate)
    {
        for (int draw = 0; draw < 4; draw++)
        {
            Problem problem = Problems.Drawn(4, 10, users, 0, draw).WithoutDirectLink(_ => true) with
            {
                Scheme = SurfaceScheme.SingleFunctional,
                PhaseBits = 1,
                Amplitude = SurfaceAmplitude.Full,
                Uncertainty = UncertaintyModel.Perfect,
                Objective = DesignObjective.LeastPower,
                MinRates = [rate],
                Power = new PowerModel { TotalWatts = 1e6 },
            };
            var system = new SystemModel(problem);

            // Changing every sign changes nothing, so the last element keeps one.
            double best = Enumerable
                .Range(0, 512)
                .Min(signs =>
                    LeastPowerProgram.ByDuality(
                        system,
                        Jagged.Create(2, 10, (side, element) => side == 0 ? (2 * ((signs >> element) & 1)) - 1 : 0)
                    )
                );
            Check.Close(best, Check.Joint(problem).Score.TransmitPowerWatts, 1e-4);
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void ARestrictedSurfaceNeverBeatsAFreerOne(int seed)
    {
        Problem free = Problems.Varied(seed);
        Problem[] chain = (seed % 3) switch
        {
            0 => [free, free with { PhaseBits = 2 }, free with { PhaseBits = 1, Amplitude = SurfaceAmplitude.Full }],
            1 =>
            [
                free,
                free with
                {
                    Protocol = SurfaceProtocol.Coupled,
                },
                free with
                {
                    Protocol = SurfaceProtocol.ModeSwitching,
                },
            ],
            _ =>
            [
                free,
                free with
                {
                    Amplitude = SurfaceAmplitude.Full,
                },
                free with
                {
                    Amplitude = SurfaceAmplitude.Full,
                    Protocol = SurfaceProtocol.Coupled,
                    PhaseBits = 3,
                },
            ],
        };
        double[] merits = Array.ConvertAll(chain, problem =>
            Check.Merit(problem, Designer.Joint(problem, new JointOptions()))
        );
        Assert.All(merits, merit => Assert.True(merit > 0));
        Assert.All(merits.Zip(merits.Skip(1)), pair => Check.AtLeast(pair.Second / 1.002, pair.First));
    }

    // These read the coefficients directly, and not through the score's checks.
    [Fact]
    public void DesignsKeepToTheirHardware()
    {
        Design Designed(SurfaceProtocol protocol, int bits) =>
            Check
                .Joint(
                    Problems.Small() with
                    {
                        Protocol = protocol,
                        PhaseBits = bits,
                        Amplitude = SurfaceAmplitude.Full,
                    }
                )
                .Design;
        Design coupled = Designed(SurfaceProtocol.Coupled, 3),
            switching = Designed(SurfaceProtocol.ModeSwitching, 0);
        Assert.All(coupled.Reflect.Zip(coupled.Refract), pair =>
        {
            Check.Close(1000, pair.First.Power() + pair.Second.Power(), 1e-9);
            Assert.Equal(0, (pair.First * pair.Second.Conjugate()).Real, 1e-9);
            Assert.Equal(0, Complex.Pow(pair.First / 30, 8).Imaginary, 1e-9);
            Check.AtLeast(0, Complex.Pow(pair.First, 8).Real);
        });
        Assert.All(switching.Reflect.Zip(switching.Refract), pair =>
            Assert.Equal(Complex.Zero, pair.First * pair.Second)
        );
    }

    [Fact]
    public void TheScoreNamesEachBrokenLimit()
    {
        Problem problem = Problems.Drawn(2, 2, 1, 1) with { Scheme = SurfaceScheme.Star, MinRates = [0] };
        var design = new Design(ComplexMatrix.Create(2, 2, (_, _) => 0.1), [new(0, 1), 0.6], [0, new(0.3, 0.3)]);
        string Violations(Problem limited) =>
            string.Join("\n", Scoring.Evaluate(limited, design, Guarantee.Perfect).Violations);
        Assert.Empty(Violations(problem with { PhaseBits = 3 }));
        Assert.Equal(
            "1 of 2 elements have a phase in u_refract that the phase bits do not allow: a multiple of 90°; element 2 has 45°.",
            Violations(problem with { PhaseBits = 2 })
        );
        Assert.Contains("u_reflect", Violations(problem with { PhaseBits = 1 }));
        Assert.Matches(
            "^1 of 2 .* mode-switching .* element 2 ",
            Violations(problem with { Protocol = SurfaceProtocol.ModeSwitching })
        );
        Assert.Matches(
            "^1 of 2 .* coupled .* 45° apart",
            Violations(problem with { Protocol = SurfaceProtocol.Coupled })
        );
        Assert.Matches(
            "^1 of 2 .* full amplitude.* 0.54",
            Violations(problem with { Amplitude = SurfaceAmplitude.Full })
        );
    }

    // A small element counts as much under this protocol as under the others: by how far it would have to move.
    [Theory]
    [InlineData(1e-1, 15)]
    [InlineData(1e-3, 15)]
    [InlineData(1e-5, 15)]
    [InlineData(1e-7, 0)]
    public void OneLargeElementDoesNotExcuseUncoupledPhases(double size, int broken)
    {
        var set = new AllowedSet(Problems.Drawn(2, 16, 1, 1) with { Protocol = SurfaceProtocol.Coupled });
        Complex[][] surface = Jagged.Create(2, 16, (side, element) =>
            element > 0
                ? Complex.FromPolarCoordinates(20 * size, element)
                : 20 * Complex.Pow(Complex.ImaginaryOne, side)
        );
        Assert.Equal(
            broken > 0 ? [$"{broken} of 16 elements break the coupled protocol"] : [],
            set.Violations(surface).Select(sentence => sentence.Split(',')[0])
        );
    }

    [Fact]
    public void AProjectionIsAllowedAndNoAllowedStateIsNearer()
    {
        var random = new SeededRandom(4);
        for (int trial = 0; trial < 240; trial++)
        {
            var set = new AllowedSet(
                Problems.Drawn(1, 1, 1, 1) with
                {
                    Scheme = SurfaceScheme.Star,
                    Protocol = (SurfaceProtocol)(trial % 3),
                    PhaseBits = trial % 4,
                    Amplitude = (SurfaceAmplitude)(trial / 12 % 2),
                }
            );
            Complex[][] Any() => Jagged.Create(2, 1, (_, _) => random.Gaussian());
            Complex[][] given = Any();
            double Distance(Complex[][] other) =>
                (given[0][0] - other[0][0]).Power() + (given[1][0] - other[1][0]).Power();
            Assert.Empty(set.Violations(set.Project(given)));
            Check.AtLeast(
                Distance(set.Project(given)) - 1e-9,
                Enumerable.Range(0, 40).Min(_ => Distance(set.Project(Any())))
            );
        }
    }

    [Fact]
    public void AtFullAmplitudeTheBeamsKeepTheSurfaceWithinItsBudget()
    {
        Problem problem = Problems.Small() with { Amplitude = SurfaceAmplitude.Full, MaxGain = 1e8 };
        Score score = Check.Joint(problem).Score;
        Check.Close(0.5, score.SurfacePowerWatts, 1e-3);
        Assert.InRange(score.TransmitPowerWatts, 0, 0.4);
    }
}

using System.Collections.Immutable;

namespace MfRisFunctional.Beamforming.Tests;

public class VerdictTests
{
    [Theory]
    [MemberData(nameof(Cases.Models), MemberType = typeof(Cases))]
    public void ARateBeyondALoneUserIsProvedInfeasible(UncertaintyModel model) =>
        Assert.Contains(
            "User 2 cannot reach 25",
            Proof(Problems.Small() with { Uncertainty = model, MinRates = [1, 25] })
        );

    [Theory]
    [MemberData(nameof(Cases.Models), MemberType = typeof(Cases))]
    public void TooManyUsersAreProvedInfeasible(UncertaintyModel model) =>
        Assert.Contains("2 antenna", Proof(Problems.Drawn(2, 4, 3, 2) with { Uncertainty = model }));

    [Fact]
    public void ThePrintedReadingsBoundedProblemIsProvedInfeasible()
    {
        Problem problem = Problems.Drawn(6, 32, 3, 3) with
        {
            Errors = Problems.Printed,
            Uncertainty = UncertaintyModel.Bounded,
        };
        Assert.Contains("no transmit power is enough", Proof(problem));
        Assert.IsType<ProvedInfeasible>(Designer.Paper(problem, new PaperOptions()));
    }

    // Without a surface and without errors the relaxation is exact, so proofs and designs must meet at one rate.
    [Theory]
    [InlineData(3, 2, 1)]
    [InlineData(2, 2, 1)]
    [InlineData(4, 3, 3)]
    public void ProofsBeginWhereDesignsEnd(int antennas, int reflect, int refract)
    {
        Problem problem = Problems.Drawn(antennas, 1, reflect, refract) with
        {
            Scheme = SurfaceScheme.NoSurface,
            Uncertainty = UncertaintyModel.Perfect,
        };
        (double designed, double refuted) = (1, 20);
        while (refuted - designed > 0.005)
        {
            double rate = (designed + refuted) / 2;
            var system = new SystemModel(problem with { MinRates = [rate] });
            bool proved = (Proofs.ByBounds(system) ?? RelaxationProof.Find(system, default)) is not null;
            (designed, refuted) = proved ? (designed, rate) : (rate, refuted);
        }

        Check.Joint(problem with { MinRates = [designed - 0.01] });
        Assert.Matches("need at least|antenna", Proof(problem with { MinRates = [refuted] }));
    }

    [Fact]
    public void NoProofRefutesTheRatesOfAnActualDesign()
    {
        for (int seed = 0; seed < 45; seed++)
        {
            Problem problem = Problems.Drawn(1 + (seed % 4), 1 + (seed % 7), 1 + (seed % 3), seed / 2 % 3, seed) with
            {
                Scheme = (SurfaceScheme)(seed % 5),
                Uncertainty = (UncertaintyModel)(seed % 3),
                Errors = seed % 4 == 1 ? Problems.Printed with { Outage = 0.6 } : Problems.Errors(seed % 7),
                MaxGain = Math.Pow(10, seed % 11),
                MinRates = [0],
                PhaseBits = seed / 3 % 3,
                Protocol = (SurfaceProtocol)(seed / 5 % 3),
                Amplitude = seed % 4 == 2 && seed % 11 < 8 ? SurfaceAmplitude.Full : SurfaceAmplitude.Free,
                Cascade = seed % 6 == 0 ? ErrorSource.Physical : ErrorSource.Independent,
                Objective = seed % 2 == 0 ? DesignObjective.MaxMinRate : DesignObjective.EnergyEfficiency,
            };
            var system = new SystemModel(problem with { MinRates = Check.Joint(problem).Score.Rates });
            Assert.Null(Proofs.ByBounds(system));
            Assert.Null(RelaxationProof.Find(system, default));
        }
    }

    // With frequent outages allowed, a large error raises the promise above the estimate's, and the proof must know its size.
    [Fact]
    public void NoProofRefutesRatesThatPhysicalErrorsLend()
    {
        Problem problem = Problems.Drawn(4, 4, 1, 0).WithoutDirectLink(_ => true) with
        {
            Scheme = SurfaceScheme.SingleFunctional,
            Cascade = ErrorSource.Physical,
            Errors = new ErrorLevels { DeltaSurfaceToUser = 30, Outage = 0.9 },
            MinRates = [0],
        };
        ImmutableArray<double> rates = Check.Joint(problem).Score.Rates;
        Assert.Null(Proofs.ByBounds(new SystemModel(problem with { MinRates = rates })));
        Assert.NotNull(Proofs.ByBounds(new SystemModel(problem with { MinRates = [rates[0] + 4] })));
    }

    [Fact]
    public void AFullAmplitudeWhoseNoiseAloneBreaksTheBudgetIsProvedInfeasible() =>
        Assert.Contains(
            "amplified noise alone",
            Proof(Problems.Small() with { Amplitude = SurfaceAmplitude.Full, MaxGain = 1e11 })
        );

    [Theory]
    [InlineData(true, 3, 12, 7)]
    [InlineData(false, 3, 12, 7)]
    [InlineData(true, 1, 0.9995, 0.99)]
    public void WithoutAProofTheVerdictIsNotFoundAndItsAdviceWorks(
        bool joint,
        int antennas,
        double rate,
        double reached
    )
    {
        DesignResult Search(Problem problem) =>
            joint ? Designer.Joint(problem, new JointOptions()) : Designer.Paper(problem, new PaperOptions());
        Problem demanding = Problems.Drawn(antennas, 6, 1, 1) with { MinRates = [rate] };
        DesignNotFound verdict = Assert.IsType<DesignNotFound>(Search(demanding));
        Assert.InRange(verdict.BestSmallestRate, reached, rate);
        Assert.Contains("lower the minimum rate to", verdict.Advice);
        Problem relaxed = demanding with { MinRates = [0.99 * verdict.BestSmallestRate] };
        Check.Confirmed(relaxed, Search(relaxed));
    }

    private static string Proof(Problem problem) =>
        Assert.IsType<ProvedInfeasible>(Designer.Joint(problem, new JointOptions())).Proof;
}

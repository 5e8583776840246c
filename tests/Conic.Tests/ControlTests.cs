using System.Numerics;
using static MfRisFunctional.Conic.Tests.Support;

namespace MfRisFunctional.Conic.Tests;

/// <summary>Limits, cancellation, threads, allocation and the size of the linear system.</summary>
public class ControlTests
{
    [Fact]
    public void AnIterationLimitGivesTheBestPointWithAnHonestStatus()
    {
        (ConicProgram program, double optimum) = new Planted(3).WithOptimum();
        ConicResult[] results =
        [
            .. Enumerable
                .Range(0, program.Solve().Iterations)
                .Select(limit => program.Solve(new SolverOptions { MaxIterations = limit })),
        ];
        Assert.All(
            results,
            (result, limit) => Assert.Equal((limit, StopReason.IterationLimit), (result.Iterations, result.StopReason))
        );
        Assert.Equal(SolveStatus.Stopped, results[1].Status);
        Assert.InRange(results[1].Gap, 1, 10);
        Assert.Equal(SolveStatus.NearOptimal, results[^1].Status);
        AssertClose(optimum, results[^1].Objective, 1e-4);
    }

    [Fact]
    public void TimeLimitAndCancellationStopBeforeTheNextIteration()
    {
        ConicProgram program = new Planted(3).WithOptimum().Program;
        ConicResult late = program.Solve(new SolverOptions { TimeLimit = TimeSpan.Zero });
        Assert.Equal((SolveStatus.Stopped, StopReason.TimeLimit, 0), (late.Status, late.StopReason, late.Iterations));

        using var source = new CancellationTokenSource();
        int seen = 0;
        ConicResult cancelled = program.Solve(
            new SolverOptions
            {
                Cancellation = source.Token,
                OnIteration = _ => (++seen == 3 ? source : null)?.Cancel(),
            }
        );
        Assert.Equal((StopReason.Cancelled, 2), (cancelled.StopReason, cancelled.Iterations));
        Assert.All(cancelled.Variables, value => Assert.True(double.IsFinite(value)));
    }

    [Fact]
    public void TheLogHasEveryIterateInTheProgramsOwnUnitsAndSense()
    {
        (var model, var log) = (new Model(), new List<IterationReport>());
        AffineMatrix x = model.RealVector(2);
        model.NormAtMost(x, 1e3);
        model.Maximize((3 * x[0]) + (4 * x[1]) + 7);
        ConicResult result = model.Solve(new SolverOptions { OnIteration = log.Add }).Result;
        Assert.Equal(Enumerable.Range(0, result.Iterations + 1), log.Select(line => line.Iteration));
        Assert.All(log, line => Assert.Equal((SolveStage.Main, line.Iteration > 0), (line.Stage, line.Step > 0)));
        AssertClose(5007, log[^1].Objective);
        Assert.True(Math.Max(log[^1].Residual, log[^1].Gap) <= 1e-8 && log[^1].Seconds <= result.Seconds);

        model.Maximize(model.Real());
        Assert.Equal(SolveStatus.Unbounded, model.Solve(new SolverOptions { OnIteration = log.Add }).Status);
        Assert.Equal((SolveStage.Feasibility, double.NaN), (log[^1].Stage, log[^1].Objective));
    }

    [Fact]
    public void OptionsOutOfRangeAreRefused()
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => new SolverOptions { Tolerance = double.NaN });
        Assert.Throws<ArgumentOutOfRangeException>(() => new SolverOptions { Threads = 0 });
        Assert.Throws<ArgumentOutOfRangeException>(() => new SolverOptions { MaxIterations = -1 });
        Assert.Throws<ArgumentOutOfRangeException>(() => new SolverOptions { TimeLimit = TimeSpan.FromSeconds(-1) });
    }

    [Fact]
    public void AnIterationAllocatesNothing()
    {
        ConicProgram[] programs =
        [
            ModelTests.FactoredModel(12, complex: true, 3, factored: true).ToProgram(),
            Theta(30),
            StructuredPrograms.MaxCut(60, complex: true, seed: 1),
            StructuredPrograms.Phases(60, users: 2, factored: true),
            .. Enumerable.Range(0, 30).Select(seed => new Planted(seed).WithOptimum().Program),
        ];
        foreach (ConicProgram program in programs)
        {
            // The runtime's own work can move the counter now and then, while an iteration's would do so every time.
            Assert.Contains(0, Enumerable.Range(0, 5).Select(_ => BytesAllocatedWhileIterating(program)));
        }

        static long BytesAllocatedWhileIterating(ConicProgram program)
        {
            var allocated = new List<long>(1000);
            program.Solve(new SolverOptions { OnIteration = Note });
            Assert.True(allocated.Count > 2 || program.Costs.All(cost => cost == 0), "Too few iterations.");
            return allocated.Count > 0 ? allocated[^1] - allocated[0] : 0;

            // A search for a feasible point has the verifier look at every iterate.
            void Note(IterationReport report)
            {
                if (report.Stage == SolveStage.Main)
                {
                    allocated.Add(GC.GetAllocatedBytesForCurrentThread());
                }
            }
        }
    }

    [Fact]
    public void AWarmStartSavesIterationsAndChangesNoAnswer()
    {
        (int cold, int warm) = (0, 0);
        for (int seed = 0; seed < 40; seed++)
        {
            var options = new SolverOptions { WarmStart = new WarmStart() };
            (ConicProgram program, double optimum) = new Planted(seed).WithOptimum();
            ConicProgram nearby = program with
            {
                Constants = [.. program.Constants.Select(constant => 1.01 * constant)],
            };
            cold += program.Solve(options).Iterations;
            ConicResult second = nearby.Solve(options);
            warm += second.Iterations;
            AssertSolved(1.01 * optimum, second);

            // The same pattern may hold a program that is nothing like the last.
            AssertSolved(
                optimum,
                Planted.Rescaled(program, new Random(seed), 12, 12).Solve(options),
                context: $"Seed {seed}."
            );
            ConicProgram opposite = program with { Constants = [.. program.Constants.Select(constant => -constant)] };
            Assert.Equal(opposite.Solve().Status, opposite.Solve(options).Status);
        }

        Assert.True(warm < 0.62 * cold, $"{warm} iterations against {cold}.");
    }

    [Fact]
    public void ThreadsChangeNoBit()
    {
        // Large enough for both the products and the stars to be shared.
        (ConicProgram program, var options) = (Theta(320), new SolverOptions { MaxIterations = 4 });
        ConicResult one = program.Solve(options),
            many = program.Solve(options with { Threads = 4 });
        Assert.Contains(one.Variables, value => value > 1);
        Assert.Equal<double>(one.Variables, many.Variables);
        Assert.Equal<double>(one.Multipliers, many.Multipliers);
    }

    [Fact]
    public void SparseMatrixInequalityGivesTheLovaszNumberOfAnOddCycle()
    {
        double cosine = Math.Cos(Math.PI / 31);
        AssertSolved(31 * cosine / (1 + cosine), Theta(31, reach: 1).Solve());
    }

    [Fact]
    public void MatrixVariablesAndMatrixInequalitiesEachTakeTheirCheapForm()
    {
        var random = new Random(1);
        var model = new Model();
        Affine t = model.Real();
        foreach (SemidefiniteVariable x in new[] { model.HermitianPsd(33), model.HermitianPsd(33) })
        {
            Complex[] channel = random.Vector(33);
            model.AtMost(x.Trace, 1);
            model.AtLeast(x.Quadratic(channel) / channel.Sum(entry => entry.Magnitude * entry.Magnitude), t);
        }

        model.Psd(t * AffineMatrix.Identity(40), 0.01 * AffineMatrix.Constant(random.Hermitian(40)));
        model.Maximize(t);
        ConicResult result = model.Solve().Result;
        AssertSolved(1, result);
        Assert.Equal(5, result.SystemOrder);
    }

    [Fact]
    public void AProgramThatNeedsTooLargeASystemIsRefused()
    {
        var model = new Model();
        model.Minimize(model.RealVector(SizeLimits.SystemOrder + 1).Sum);
        Assert.Contains("6000", Assert.Throws<ConicInputException>(model.Solve).Message, StringComparison.Ordinal);
    }

    /// <summary>The Lovász number of a ring in which each node is joined to the next few.</summary>
    private static ConicProgram Theta(int order, int reach = 3)
    {
        var model = new Model();
        (Affine t, AffineMatrix edges) = (model.Real(), model.RealMatrix(order, reach));
        Affine Edge(int from, int to) =>
            (to - from + order) % order is var step and > 0 && step <= reach ? edges[from, step - 1] : Affine.Zero;
        model.Psd(AffineMatrix.Create(order, order, (i, j) => (i == j ? t : Edge(i, j) + Edge(j, i)) - 1));
        model.Minimize(t);
        return model.ToProgram();
    }
}

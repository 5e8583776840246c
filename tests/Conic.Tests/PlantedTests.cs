using MfRisFunctional.Conic.InteriorPoint;
using static MfRisFunctional.Conic.Tests.Support;

namespace MfRisFunctional.Conic.Tests;

/// <summary>Seeded random programs whose answers were planted, over every mix of cones.</summary>
public class PlantedTests
{
    private const int Seeds = 120;

    public static TheoryData<int> Lanes => [.. InstructionSets.Select(set => (int)set)];

    [Theory]
    [MemberData(nameof(Lanes))]
    public void OptimaAreFoundInEveryFormWithEveryInstructionSet(int lanes)
    {
        Func<ConicProgram, FormChoice>[] forms = [FormChoice.Cheapest, FormChoice.Primal, FormChoice.Dual];
        for (int seed = 0; seed < Seeds; seed++)
        {
            (ConicProgram program, double optimum) = new Planted(seed, seed % 20 == 0 ? 11 : 6).WithOptimum();
            ConicResult result = program.Solve(
                new SolverOptions { InstructionSet = (LinearAlgebra.InstructionSet)lanes, Form = forms[seed % 3] }
            );
            AssertSolved(optimum, result, context: $"Seed {seed}.");
            Audit.Optimum(program, result);
        }
    }

    [Fact]
    public void InfeasibleAndUnboundedProgramsComeWithCertificates()
    {
        (int conflicts, int rays) = (0, 0);
        for (int seed = 0; seed < Seeds; seed++)
        {
            if (new Planted(seed).Infeasible() is { } infeasible)
            {
                Audit.Infeasibility(infeasible, infeasible.Solve());
                conflicts++;
            }

            if (new Planted(seed).Unbounded() is { } unbounded)
            {
                Audit.Ray(unbounded, unbounded.Solve());
                rays++;
            }
        }

        Assert.InRange(Math.Min(conflicts, rays), 115, Seeds);
    }

    [Theory]
    [InlineData(12, 0)]
    [InlineData(0, 12)]
    [InlineData(12, 12)]
    public void AnswersSurviveAChangeOfUnits(double rowDecades, double columnDecades)
    {
        for (int seed = 0; seed < Seeds; seed++)
        {
            SolveStatus status = AssertAnswersSurvive(seed, program =>
                Planted.Rescaled(program, new Random(seed), rowDecades, columnDecades)
            );
            Assert.Equal((seed, SolveStatus.Optimal), (seed, status));
        }
    }

    [Fact]
    public void RoundingNoiseInPlaceOfZerosIsNotTakenForAChangeOfUnits()
    {
        int noisyPrograms = 0;
        for (int seed = 0; seed < Seeds; seed++)
        {
            var random = new Random(seed);
            (ConicProgram program, double optimum) = new Planted(seed).WithOptimum();
            if (program.Variables.Any(placed => placed.Cone.Kind == ConeKind.Zero))
            {
                // Beside variables that are fixed at zero, noise would be all that a row says.
                continue;
            }

            SparseRows clean = program.Coefficients;
            List<Triplet> entries =
            [
                .. from row in Enumerable.Range(0, program.RowCount).Where(row => clean.ColumnsOf(row).Length > 0)
                from column in clean.Columns.Distinct()
                let at = clean.ColumnsOf(row).IndexOf(column)
                select new Triplet(row, column, at < 0 ? 1e-17 * random.Symmetric() : clean.ValuesOf(row)[at]),
            ];
            ConicProgram noisy = program with
            {
                Coefficients = SparseRows.FromTriplets(program.RowCount, program.ColumnCount, entries),
            };
            AssertSolved(optimum, Planted.Rescaled(noisy, random, 12, 0).Solve(), context: $"Seed {seed}.");
            noisyPrograms += entries.Count > clean.Values.Length ? 1 : 0;
        }

        Assert.InRange(noisyPrograms, 35, Seeds);
    }

    [Fact]
    public void AnswersSurviveShufflingAndRepeatingConstraints()
    {
        // Repeated equalities make the linear system singular, which can cost the last digit.
        int optimal = Enumerable
            .Range(0, Seeds)
            .Select(seed =>
                AssertAnswersSurvive(seed, program => Planted.ShuffledAndRepeated(program, new Random(seed)))
            )
            .Count(status => status == SolveStatus.Optimal);
        Assert.InRange(optimal, Seeds - 2, Seeds);
    }

    /// <summary>
    /// Both formats write a Hermitian cone as its real embedding, and SDPA writes every other cone as an LMI.
    /// </summary>
    [Theory]
    [InlineData(ConicFormat.Cbf)]
    [InlineData(ConicFormat.Sdpa)]
    public void AnExportHasTheSameOptimum(ConicFormat format)
    {
        int written = 0;
        for (int seed = 0; seed < Seeds; seed++)
        {
            (ConicProgram program, double optimum) = new Planted(seed).WithOptimum();
            if (
                format == ConicFormat.Cbf
                || !program
                    .Variables.Concat(program.Constraints)
                    .Any(placed => placed.Cone.Kind is ConeKind.Exponential or ConeKind.DualExponential)
            )
            {
                program = program with { CostOffset = seed % 3, Maximizes = seed % 2 == 0 };
                double sign = program.Maximizes && format == ConicFormat.Cbf ? -1 : 1;
                AssertSolved(
                    sign * (optimum + program.CostOffset),
                    ConicFile.Parse(ConicFile.ToText(program, format), format).Solve(),
                    1e-5,
                    $"Seed {seed}."
                );
                written++;
            }
        }

        Assert.Equal(format == ConicFormat.Cbf ? Seeds : 38, written);
    }

    [Fact]
    public void TheCoverIsTheLightestOfAll()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 200; trial++)
        {
            int[] left = [.. Enumerable.Range(0, 6).Select(_ => random.Next(1, 9))],
                right = [.. Enumerable.Range(0, 7).Select(_ => random.Next(1, 9))];
            List<int>[] links =
            [
                .. left.Select(_ => Enumerable.Range(0, right.Length).Where(_ => random.Next(3) == 0).ToList()),
            ];
            int Weight(Func<int, bool> has) =>
                left.Where((_, k) => has(k)).Sum()
                + links.Where((_, k) => !has(k)).SelectMany(ends => ends).Distinct().Sum(end => right[end]);
            var cover = new VertexCover(left, [.. right], links, int.MaxValue);
            Assert.Equal(
                Enumerable.Range(0, 64).Min(set => Weight(k => ((set >> k) & 1) == 1)),
                left.Where((_, k) => cover.HasLeft(k)).Sum() + right.Where((_, k) => cover.HasRight(k)).Sum()
            );
            Assert.All(links.Where((_, k) => !cover.HasLeft(k)).SelectMany(ends => ends), end =>
                Assert.True(cover.HasRight(end))
            );
        }
    }

    private static SolveStatus AssertAnswersSurvive(int seed, Func<ConicProgram, ConicProgram> change)
    {
        (ConicProgram program, double optimum) = new Planted(seed).WithOptimum();
        ConicResult result = change(program).Solve();
        AssertNearlySolved(optimum, result, context: $"Seed {seed}.");
        Assert.True(
            new Planted(seed).Infeasible() is not { } infeasible
                || change(infeasible).Solve().Status == SolveStatus.Infeasible,
            $"Seed {seed}."
        );
        Assert.True(
            new Planted(seed).Unbounded() is not { } unbounded
                || change(unbounded).Solve().Status == SolveStatus.Unbounded,
            $"Seed {seed}."
        );
        return result.Status;
    }
}

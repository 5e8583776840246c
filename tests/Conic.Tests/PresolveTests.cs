using MfRisFunctional.Conic.InteriorPoint;
using MfRisFunctional.Conic.LinearAlgebra;
using static MfRisFunctional.Conic.Tests.Support;

namespace MfRisFunctional.Conic.Tests;

/// <summary>
/// Each use of structure happens where it should, and the answer passes the audit of the program's own data.
/// </summary>
public class PresolveTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AMatrixIsSplitIntoItsConnectedParts(bool complex)
    {
        // Sixteen parts of 40 nodes have three or two nodes each, and those of two become second-order cones.
        foreach ((int nodes, int parts, int blocks) in new[] { (110, 2, 2), (40, 16, 9), (12, 12, 1) })
        {
            ConicProgram program = StructuredPrograms.MaxCut(nodes, complex, seed: 2, parts);
            Assert.Equal(blocks, Inspect(program, embedding => embedding.Layout.Length));
            AuditWithEveryInstructionSet(program);
        }
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(3, 0)]
    [InlineData(3, 0.5)]
    public void DenseCoefficientsOfLowRankAreFactored(int users, double leakage)
    {
        const int Order = 50;
        ConicProgram dense = StructuredPrograms.Phases(Order, users, factored: false, leakage);
        int rank = users * (leakage > 0 ? 3 : 2);
        Assert.Equal(Order + (rank * rank), Inspect(dense, embedding => embedding.Layout[^1].Length));
        AuditWithEveryInstructionSet(dense);
        AssertOptimal(
            dense.Solve().Objective,
            StructuredPrograms.Phases(Order, users, factored: true, leakage).Solve()
        );
    }

    [Theory]
    [InlineData(5, true, true)]
    [InlineData(30, true, false)]
    [InlineData(33, false, true)]
    public void AFaceTakesOneFromTheDegreeForEachNormal(int nodes, bool complex, bool dense)
    {
        ConicProgram program = StructuredPrograms.WithFace(nodes, complex, dense);
        Assert.Equal(nodes - 1, Inspect(program, embedding => embedding.Degree));
        ConicResult result = program.Solve(new SolverOptions { Tolerance = 1e-7 });
        Assert.Equal(SolveStatus.Optimal, result.Status);
        Audit.Optimum(program, result);
    }

    private static T Inspect<T>(ConicProgram program, Func<Embedding, T> read)
    {
        using var workspace = new Workspace(Kernels.Best, 1);
        return read(
            new Embedding(new SaddleForm(program, FormChoice.Cheapest(program)), reducesFaces: true, workspace)
        );
    }

    private static void AuditWithEveryInstructionSet(ConicProgram program) =>
        Assert.All(
            InstructionSets,
            set =>
            {
                ConicResult result = program.Solve(new SolverOptions { InstructionSet = set });
                Assert.Equal(SolveStatus.Optimal, result.Status);
                Audit.Optimum(program, result);
            }
        );
}

using static MfRisFunctional.Conic.Tests.Support;

namespace MfRisFunctional.Conic.Tests;

/// <summary>
/// Power control as a geometric program: the least Σ p with p ≥ noise + coupling × the next user's p, round a ring. No
/// power has a ceiling. It is feasible just if the coupling is below 1.
/// </summary>
public class OpenBoundTests
{
    private static readonly Cone Exponential = new(ConeKind.Exponential, 3);

    public static TheoryData<bool, bool> Forms =>
        new()
        {
            { false, false },
            { false, true },
            { true, false },
            { true, true },
        };

    [Theory]
    [MemberData(nameof(Forms))]
    public void AnInfeasibleGeometricProgramIsProvedSo(bool isStandard, bool isDual)
    {
        for (int seed = 0; seed < 20; seed++)
        {
            var random = new Random(seed);
            ConicProgram program = Ring(random.Next(2, 6), random.Decades(-6, 1), 1 + random.Decades(-1, 0), isStandard);
            Assert.Equal(
                (seed, isDual ? SolveStatus.Unbounded : SolveStatus.Infeasible),
                (seed, (isDual ? program.Dual() : program).Solve().Status)
            );
        }
    }

    [Theory]
    [MemberData(nameof(Forms))]
    public void AFeasibleOneWithHugePowersIsSolved(bool isStandard, bool isDual)
    {
        foreach (double noise in new[] { 1, 1e6, 1e12 })
        {
            ConicProgram program = Ring(3, noise, coupling: 0.9, isStandard);
            AssertSolved(30 * noise, (isDual ? program.Dual() : program).Solve(), 1e-5, $"{noise}");
        }
    }

    private static ConicProgram Ring(int users, double noise, double coupling, bool isStandard)
    {
        var program = new DenseProgram();
        int[] logs = [.. Enumerable.Range(0, users).Select(_ => program.AddScalar(ConeKind.Free, 0))];
        for (int user = 0; user < users; user++)
        {
            (int own, int next) = (logs[user], logs[(user + 1) % users]);
            int power = program.AddScalar(ConeKind.NonNegative, 1),
                interfering = program.AddScalar(ConeKind.Free, 0),
                noisy = program.AddScalar(ConeKind.Free, 0);
            program.Add(Exponential, new(0, (power, 1)), new(1), new(0, (own, 1)));
            program.Add(Exponential, new(0, (interfering, 1)), new(1), new(Math.Log(coupling), (next, 1), (own, -1)));
            program.Add(Exponential, new(0, (noisy, 1)), new(1), new(Math.Log(noise), (own, -1)));
            program.AddInequality(new(1, (interfering, -1), (noisy, -1)));
        }

        if (isStandard)
        {
            program.AddSlackVariables();
        }

        return program.Build(1);
    }
}

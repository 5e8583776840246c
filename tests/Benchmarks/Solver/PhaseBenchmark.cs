using System.Numerics;
using MfRisFunctional.Conic;

namespace MfRisFunctional.Benchmarks;

internal sealed class PhaseBenchmark : IBenchmark
{
    private const int Antennas = 4;
    private const double TargetSpeedup = 3;

    public string Name => "phases";

    public string Description => "the semidefinite relaxation of a surface's phases, beside the peers";

    public void Run(bool quick)
    {
        Console.WriteLine(
            $"A Hermitian matrix of order M + 1 with a unit diagonal, for the largest least gain of Rayleigh channels from {Antennas} antennas.\n"
                + "We get the gains entry by entry, as the peers do. They get the real form of the dual, which has about M variables.\n"
        );
        int[] sizes = quick ? [128] : [128, 256, 512];
        IEnumerable<PeerCase> cases =
            from elements in sizes
            from users in (int[])[1, 6]
            let program = Relaxation(elements, users).Expand()
            select new PeerCase($"M = {elements}, K = {users}", program) { Theirs = program.Dual() };
        PeerRow[] rows = PeerTable.Run(cases, 1e-7, threads: 1, quick, cutOff: 2 * TargetSpeedup);
        Report.LeastSpeedup(rows, TargetSpeedup);
    }

    /// <summary>The last coordinate stands for the direct link.</summary>
    private static ConicProgram Relaxation(int elements, int users)
    {
        (var random, var model) = (new Random(elements + users), new Model());
        SemidefiniteVariable x = model.HermitianPsd(elements + 1);
        for (int m = 0; m <= elements; m++)
        {
            model.Equal(x[m, m], 1);
        }

        Complex[,] toSurface = Solution.Tabulate(elements, Antennas, (_, _) => Gaussian(random));
        Affine least = users == 1 ? Gain() : model.Real();
        for (int user = 0; users > 1 && user < users; user++)
        {
            model.AtLeast(Gain(), least);
        }

        model.Maximize(least);
        return model.ToProgram();

        Affine Gain()
        {
            Complex[] toUser = [.. Enumerable.Range(0, elements).Select(_ => Gaussian(random) / elements)];
            return x.TraceOfCongruence(
                Solution.Tabulate(
                    elements + 1,
                    Antennas,
                    (m, n) => m < elements ? toUser[m] * toSurface[m, n] : Gaussian(random) / Math.Sqrt(elements)
                )
            );
        }
    }

    private static Complex Gaussian(Random random) =>
        Complex.FromPolarCoordinates(Math.Sqrt(-Math.Log(1 - random.NextDouble())), Math.Tau * random.NextDouble());
}

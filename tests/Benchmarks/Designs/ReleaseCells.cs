using System.Diagnostics;
using MfRisFunctional.Beamforming;

namespace MfRisFunctional.Benchmarks;

/// <summary>Makes one design. Its efficiency is 0 if none was found.</summary>
internal delegate (double Seconds, double Efficiency) Designing(string method, string family, int cell, int draw);

/// <summary>The problems on which two releases are compared. They use only what release 0.2 has.</summary>
internal static class ReleaseCells
{
    public const string Grid = "grid",
        Edge = "edge",
        Large = "large",
        Huge = "huge";

    public const int GridSize = 16,
        EdgeSize = 54;

    public static (double Seconds, double Efficiency) Design(string method, string family, int cell, int draw)
    {
        Problem problem = family switch
        {
            Grid => OnGrid(cell, draw),
            Edge => NearEdge(cell, draw),
            Large => DefaultProblems.Draw(draw, Enum.GetValues<UncertaintyModel>()[cell], 32, 256, 16),
            Huge => DefaultProblems.Draw(draw, UncertaintyModel.Statistical, 64, 256, 64) with { MinRates = [0] },
            _ => throw new ArgumentOutOfRangeException(nameof(family)),
        };
        var clock = Stopwatch.StartNew();
        DesignResult result = problem.Solve(method);
        return (clock.Elapsed.TotalSeconds, (result as FeasibleDesign)?.Score.EnergyEfficiency ?? 0);
    }

    // Both error models, `cited-nmse` and `cited`, M = 32 and 64, MF-RIS and STAR-RIS: a bit of the cell each.
    private static Problem OnGrid(int cell, int draw)
    {
        bool Has(int bit) => (cell & bit) != 0;
        UncertaintyModel model = Has(8) ? UncertaintyModel.Bounded : UncertaintyModel.Statistical;
        return DefaultProblems.Draw(draw, model, elements: Has(2) ? 64 : 32) with
        {
            Errors = new ErrorLevels { Scaling = Has(4) ? ErrorScaling.Total : ErrorScaling.Nmse },
            Scheme = Has(1) ? SurfaceScheme.Star : SurfaceScheme.MultiFunctional,
        };
    }

    // The study's feasibility points: three sizes, three error levels, two scalings and three gain limits.
    private static Problem NearEdge(int cell, int draw)
    {
        (int size, int level, int gain, bool isTotal) = (cell % 3, cell / 3 % 3, cell / 9 % 3, cell >= 27);
        double[][] levels =
        [
            [0.29, 0.37, 0.45],
            [0.35, 0.45, 0.55],
            [0.51, 0.66, 0.81],
            [0.09, 0.12, 0.15],
        ];
        double delta = levels[isTotal ? 3 : gain][level];
        return DefaultProblems.Draw(draw, UncertaintyModel.Statistical, size == 1 ? 12 : 6, size == 2 ? 64 : 32) with
        {
            MaxGain = Math.Pow(10, 2 + gain),
            Errors = new ErrorLevels
            {
                Scaling = isTotal ? ErrorScaling.Total : ErrorScaling.Nmse,
                DeltaDirect = delta,
                DeltaSurfaceToUser = delta,
            },
        };
    }
}

using System.Diagnostics;
using System.Reflection;
using System.Runtime.Loader;
using MfRisFunctional.Beamforming;

namespace MfRisFunctional.Benchmarks;

/// <summary>Both builds run in this process and take turns at each design, so that they see the same noise.</summary>
internal sealed class ReleaseBenchmark : IBenchmark
{
    private const string Commit = "3dbff61",
        FolderVariable = "MFRIS_RELEASE_BUILD";

    private delegate (double Seconds, double Efficiency) Designing(string method, int cell, int draw);

    public string Name => "release";

    public string Description => "time and efficiency beside release 0.1, on one thread";

    public void Run(bool quick)
    {
        Designing ours = Cells.Design,
            theirs = Load(Environment.GetEnvironmentVariable(FolderVariable) ?? Build());
        Report.Header(
            "work",
            "designs",
            "0.1, ms",
            "now, ms",
            "time ÷ 0.1's",
            "efficiency ÷ 0.1's",
            "worst design",
            "met"
        );
        int[] grid = [.. Enumerable.Range(0, Cells.GridSize)];
        Row("joint, the grid", "joint", grid, quick ? 1 : 5, 0.5);
        Row("paper, the grid", "paper", grid, quick ? 1 : 3, 0.5);
        Row("paper, statistical, N = 12, K = 12", "paper", [Cells.Crowded], quick ? 1 : 2, 0.25);

        void Row(string work, string method, int[] cells, int draws, double targetShare)
        {
            foreach (Designing design in (Designing[])[ours, theirs])
            {
                for (var warming = Stopwatch.StartNew(); warming.Elapsed.TotalSeconds < 2;)
                {
                    design(method, 0, draws);
                    design(method, Cells.GridSize / 2, draws);
                }
            }

            var pairs = cells
                .SelectMany(cell =>
                    Enumerable
                        .Range(0, draws)
                        .Select(draw => (Old: theirs(method, cell, draw), New: ours(method, cell, draw)))
                )
                .ToArray();
            (double before, double now) = (
                pairs.Average(pair => pair.Old.Seconds),
                pairs.Average(pair => pair.New.Seconds)
            );
            double quality = pairs.Sum(pair => pair.New.Efficiency) / pairs.Sum(pair => pair.Old.Efficiency);
            Report.Row(
                work,
                $"{pairs.Length}",
                Report.Milliseconds(before),
                Report.Milliseconds(now),
                $"{now / before:F2} (target {targetShare})",
                $"{quality:F4} (target 0.999)",
                $"{pairs.Where(pair => pair.Old.Efficiency > 0).Min(pair => pair.New.Efficiency / pair.Old.Efficiency):F4}",
                now <= targetShare * before && quality >= 0.999 ? "yes" : "no"
            );
        }
    }

    // A second copy of this assembly, bound to the release's libraries.
    private static Designing Load(string folder)
    {
        Assembly copy = new ReleaseContext(Path.GetFullPath(folder)).LoadFromAssemblyPath(
            typeof(Cells).Assembly.Location
        );
        return copy.GetType(typeof(Cells).FullName!)!.GetMethod(nameof(Cells.Design))!.CreateDelegate<Designing>();
    }

    private static string Build()
    {
        string root = Path.GetFullPath(Path.Combine(AppContext.BaseDirectory, "../../../../..")),
            source = Directory.CreateTempSubdirectory("mfris-release-").FullName,
            built = Path.Combine(root, "artifacts", "release-0.1");
        string[][] commands =
        [
            ["git", "clone", "--quiet", root, source],
            ["git", "-C", source, "checkout", "--quiet", Commit],
            [
                "dotnet",
                "build",
                Path.Combine(source, "Solver.CSharp/Beamforming"),
                "-c",
                "Release",
                "-v",
                "quiet",
                "-o",
                built,
            ],
        ];
        foreach (string[] command in Directory.Exists(built) ? [] : commands)
        {
            using Process process = Process.Start(command[0], command[1..]);
            process.WaitForExit();
            if (process.ExitCode != 0)
            {
                throw new InvalidOperationException(
                    $"Release 0.1 did not build. Set {FolderVariable} to a folder with its libraries."
                );
            }
        }

        Directory.Delete(source, recursive: true);
        return built;
    }

    private sealed class ReleaseContext(string folder) : AssemblyLoadContext
    {
        protected override Assembly? Load(AssemblyName name) =>
            name.Name!.StartsWith("MfRisFunctional.", StringComparison.Ordinal)
                ? LoadFromAssemblyPath(Path.Combine(folder, name.Name + ".dll"))
                : null;
    }

    // Uses only what release 0.1 has.
    private static class Cells
    {
        /// <summary>Both error models, `cited-nmse` and `cited`, M = 32 and 64, MF-RIS and STAR-RIS: a bit of the cell each.</summary>
        public const int GridSize = 16,
            Crowded = -1;

        public static (double Seconds, double Efficiency) Design(string method, int cell, int draw)
        {
            bool Has(int bit) => (cell & bit) != 0;
            Problem problem =
                cell == Crowded
                    ? DefaultProblems.Draw(draw, UncertaintyModel.Statistical, 12, 32, 12)
                    : DefaultProblems.Draw(
                        draw,
                        Has(8) ? UncertaintyModel.Bounded : UncertaintyModel.Statistical,
                        elements: Has(2) ? 64 : 32
                    ) with
                    {
                        Errors = new ErrorLevels { Scaling = Has(4) ? ErrorScaling.Total : ErrorScaling.Nmse },
                        Scheme = Has(1) ? SurfaceScheme.Star : SurfaceScheme.MultiFunctional,
                    };
            var clock = Stopwatch.StartNew();
            DesignResult result = problem.Solve(method);
            return (clock.Elapsed.TotalSeconds, (result as FeasibleDesign)?.Score.EnergyEfficiency ?? 0);
        }
    }
}

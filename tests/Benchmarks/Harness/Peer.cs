using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace MfRisFunctional.Benchmarks;

/// <summary>
/// Another solver of SDPA files, run in a process of its own and timed by its own clock, without start-up or parsing.
/// </summary>
/// <param name="Name">Its command.</param>
/// <param name="Prepare">
/// Writes its settings for a tolerance and a number of threads into a folder, and gives its command line for a file.
/// </param>
/// <param name="Seconds">Finds its solving time in its output.</param>
/// <param name="Objective">Finds its objective in its output.</param>
/// <param name="Sign">Turns that objective into the file's.</param>
internal sealed record Peer(
    string Name,
    Func<string, string, double, int, string[]> Prepare,
    string Seconds,
    string Objective,
    double Sign
)
{
    /// <summary>The peers that are on the PATH.</summary>
    public static Peer[] Installed { get; } =
    [
        .. new Peer[]
        {
            new("csdp", Csdp.Prepare, "seconds", "objective", 1),
            new("sdpa", PrepareSdpa, "main loop time =", "objValPrimal =", 1),
            new(
                "dsdp5",
                (_, file, tolerance, _) => ["dsdp5", file, "-gaptol", $"{tolerance}"],
                "DSDP Solve Time:",
                "DSDP Solution:",
                -1
            ),
        }.Where(peer =>
            (Environment.GetEnvironmentVariable("PATH") ?? "")
                .Split(Path.PathSeparator)
                .Any(folder => File.Exists(Path.Combine(folder, peer.Name)))
        ),
    ];

    /// <summary>Settings that would keep OpenBLAS from its best kernels.</summary>
    public static string[] Handicaps { get; } = ["OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE"];

    /// <summary>
    /// Solves a file once. Both numbers are NaN if the peer gave none. The time is infinite if it ran out of patience.
    /// </summary>
    public (double Seconds, double Objective) Solve(
        string file,
        string folder,
        double tolerance,
        int threads,
        TimeSpan patience
    )
    {
        string[] command = Prepare(folder, file, tolerance, threads);
        var start = new ProcessStartInfo(command[0], command[1..])
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        Array.ForEach(Handicaps, name => start.Environment.Remove(name));
        start.Environment["OPENBLAS_NUM_THREADS"] = start.Environment["OMP_NUM_THREADS"] = $"{threads}";
        using Process process = Process.Start(start)!;
        process.BeginErrorReadLine();
        Task<string> output = process.StandardOutput.ReadToEndAsync();
        if (!process.WaitForExit(patience))
        {
            process.Kill();
            process.WaitForExit();
            return (double.PositiveInfinity, double.NaN);
        }

        return (NumberAfter(Seconds, output.Result), Sign * NumberAfter(Objective, output.Result));
    }

    private static double NumberAfter(string label, string output) =>
        double.TryParse(
            Regex.Match(output, $@"^\s*{Regex.Escape(label)}\s*(\S+)", RegexOptions.Multiline).Groups[1].Value,
            CultureInfo.InvariantCulture,
            out double value
        )
            ? value
            : double.NaN;

    /// <summary>
    /// SDPA's default settings, but for the tolerances, wider bounds on the objective, and no printing of the solution.
    /// </summary>
    private static string[] PrepareSdpa(string folder, string file, double tolerance, int threads)
    {
        string[] settings =
        [
            "100",
            $"{tolerance}",
            "1e2",
            "2",
            "-1e10",
            "1e10",
            "0.1",
            "0.2",
            "0.9",
            $"{tolerance}",
            "NOPRINT",
            "NOPRINT",
            "NOPRINT",
            "%+10.16e",
        ];
        File.WriteAllLines(Path.Combine(folder, "param.sdpa"), settings.Select(setting => setting + " ;"));
        return ["sdpa", "-ds", file, "-o", "sdpa.out", "-p", "param.sdpa", "-numThreads", $"{threads}"];
    }
}

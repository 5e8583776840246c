using MfRisFunctional.Conic;

namespace MfRisFunctional.Benchmarks;

/// <summary>A program to put beside the peers.</summary>
/// <param name="Name">Its row's name.</param>
/// <param name="Ours">What we solve.</param>
internal sealed record PeerCase(string Name, ConicProgram Ours)
{
    /// <summary>What the peers get, if not the same program. It must have the same optimum.</summary>
    public ConicProgram Theirs { get; init; } = Ours;

    /// <summary>An SDPA file to give them as it is, in place of an export.</summary>
    public string? File { get; init; }

    /// <summary>The known optimum. By default the peers are held to ours.</summary>
    public double? Optimum { get; init; }

    /// <summary>The error in the objective, relative to max(1, |optimum|), up to which an answer counts.</summary>
    public double Accuracy { get; init; } = 1e-4;
}

/// <summary>
/// A peer's time for one case, in seconds. If it was cut off, that is the least that it would have taken.
/// </summary>
internal readonly record struct PeerTime(double Seconds, bool IsRight, bool WasCutOff = false)
{
    /// <summary>
    /// Sorts the answers that count first. A peer that was cut off is given the benefit of the doubt.
    /// </summary>
    public (bool, bool, double) Rank => (!IsRight, double.IsNaN(Seconds), Seconds);
}

/// <summary>Our time and each peer's for one case, in seconds, and whether our answer was right.</summary>
internal sealed record PeerRow(double Ours, bool IsRight, PeerTime[] Peers)
{
    /// <summary>The fastest peer that was right, or the fastest of all if none was.</summary>
    public PeerTime Best =>
        Peers
            .Where(peer => double.IsFinite(peer.Seconds))
            .OrderBy(peer => peer.Rank)
            .FirstOrDefault(new PeerTime(double.NaN, false));

    public double Speedup => Best.Seconds / Ours;
}

/// <summary>
/// Solves programs here and by each installed peer, at one tolerance, and prints the times side by side.
/// </summary>
internal static class PeerTable
{
    private const double LongestRunSeconds = 240;

    /// <summary>
    /// A peer's clock leaves out its start and its reading of the file, which a cut-off cannot tell apart.
    /// </summary>
    private const double StartSeconds = 1;

    /// <summary>The peers were seen to read at least twice as fast as this.</summary>
    private const double BytesReadPerSecond = 10e6;

    /// <summary>Prints the table, and returns its rows.</summary>
    /// <param name="cases">The programs.</param>
    /// <param name="tolerance">The tolerance that all solvers get.</param>
    /// <param name="threads">The threads that all solvers get.</param>
    /// <param name="quick">Whether to take fewer repeats.</param>
    /// <param name="cutOff">The multiple of our time after which a peer is stopped, if there is one.</param>
    public static PeerRow[] Run(
        IEnumerable<PeerCase> cases,
        double tolerance,
        int threads,
        bool quick,
        double? cutOff = null
    )
    {
        Console.WriteLine(
            $"Milliseconds at a tolerance of {tolerance:0e0} on {threads} thread(s). A time in brackets gave a wrong answer."
                + " Each is the shortest of several runs, or one run for a peer that takes seconds."
                + (
                    cutOff is null
                        ? ""
                        : $" A peer is stopped (>) after {cutOff} times our time, plus an allowance for reading the file."
                            + " That bound includes its set-up, which DSDP's and SDPA's own clocks leave out."
                )
        );
        Console.WriteLine(
            Peer.Installed.Length == 0 ? "No peer is installed: on Debian, install coinor-csdp, sdpa and dsdp.\n" : ""
        );
        Report.Header([
            "program",
            "order",
            "iterations",
            "ours",
            .. Peer.Installed.Select(peer => peer.Name),
            "best peer ÷ ours",
        ]);
        DirectoryInfo folder = Directory.CreateTempSubdirectory("mfris-benchmark-");
        try
        {
            return
            [
                .. cases.Select(item =>
                    Compare(
                        item,
                        new SolverOptions { Tolerance = tolerance, Threads = threads },
                        quick ? 0.1 : 0.5,
                        cutOff,
                        folder.FullName
                    )
                ),
            ];
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static PeerRow Compare(PeerCase item, SolverOptions options, double budget, double? cutOff, string folder)
    {
        ConicResult result = item.Ours.Solve(options);
        double ours = Report.Shortest(() => item.Ours.Solve(options), budget),
            optimum = item.Optimum ?? result.Objective;
        (string File, double Sign)[] files = item.File is null ? [.. Export(item.Theirs, folder)] : [(item.File, 1)];
        var row = new PeerRow(
            ours,
            result.Status != SolveStatus.Stopped && IsRight(result.Objective),
            [.. Peer.Installed.Select(peer => files.Select(file => Time(peer, file)).MinBy(run => run.Rank))]
        );
        Report.Row([
            item.Name,
            $"{result.SystemOrder}",
            $"{result.Iterations}",
            Cell(new PeerTime(ours, row.IsRight)),
            .. row.Peers.Select(Cell),
            double.IsNaN(row.Speedup) ? "" : (row.Best.WasCutOff ? "> " : "") + Report.Figure(row.Speedup),
        ]);
        return row;

        // Peers word infeasibility in their own ways, and are given the benefit of the doubt.
        bool IsRight(double objective) =>
            double.IsInfinity(optimum)
            || Math.Abs(objective - optimum) <= item.Accuracy * Math.Max(1, Math.Abs(optimum));

        PeerTime Time(Peer peer, (string File, double Sign) form)
        {
            double limit = cutOff * ours ?? LongestRunSeconds;
            var patience = TimeSpan.FromSeconds(
                limit + StartSeconds + (new FileInfo(form.File).Length / BytesReadPerSecond)
            );
            (double seconds, double objective) = peer.Solve(
                form.File,
                folder,
                options.Tolerance,
                options.Threads,
                patience
            );
            for (int run = 1; run < 10 * budget && run * seconds < 4 * budget; run++)
            {
                seconds = Math.Min(
                    seconds,
                    peer.Solve(form.File, folder, options.Tolerance, options.Threads, patience).Seconds
                );
            }

            return double.IsInfinity(seconds)
                ? new PeerTime(limit, IsRight: true, WasCutOff: true)
                : new PeerTime(seconds, IsRight(form.Sign * objective));
        }
    }

    private static string Cell(PeerTime time) =>
        double.IsNaN(time.Seconds) ? "failed"
        : time.WasCutOff ? $"> {Report.Milliseconds(time.Seconds)}"
        : time.IsRight ? Report.Milliseconds(time.Seconds)
        : $"({Report.Milliseconds(time.Seconds)})";

    /// <summary>
    /// The peers solve a file in the form that it has. So they get the dual too where that has fewer variables, and the
    /// better time counts.
    /// </summary>
    private static IEnumerable<(string File, double Sign)> Export(ConicProgram program, string folder)
    {
        ConicProgram[] forms = program.RowCount < program.VariableCount ? [program, program.Dual()] : [program];
        foreach ((int index, ConicProgram form) in forms.Index())
        {
            string file = Path.Combine(folder, $"form{index}.dat-s");
            ConicFile.Write(form, file);
            yield return (file, form.Maximizes ? -1 : 1);
        }
    }
}

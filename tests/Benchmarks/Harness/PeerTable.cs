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

/// <summary>Our time and each peer's for one case, in seconds, and whether the peer's answer was right.</summary>
internal sealed record PeerRow(double Ours, (double Seconds, bool IsRight)[] Peers)
{
    /// <summary>How many times faster we are than the fastest peer that was right, or than the fastest of all if none was.</summary>
    public double Speedup =>
        Peers
            .Where(peer => double.IsFinite(peer.Seconds))
            .OrderBy(peer => (!peer.IsRight, peer.Seconds))
            .Select(peer => peer.Seconds)
            .FirstOrDefault(double.NaN) / Ours;
}

/// <summary>Solves programs here and by each installed peer, at one tolerance, and prints the times side by side.</summary>
internal static class PeerTable
{
    public static PeerRow[] Run(IEnumerable<PeerCase> cases, double tolerance, int threads, bool quick)
    {
        Console.WriteLine(
            $"Milliseconds at a tolerance of {tolerance:0e0} on {threads} thread(s). A time in brackets gave a wrong answer."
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

    private static PeerRow Compare(PeerCase item, SolverOptions options, double budget, string folder)
    {
        ConicResult result = item.Ours.Solve(options);
        double ours = Report.Shortest(() => item.Ours.Solve(options), budget),
            optimum = item.Optimum ?? result.Objective;
        (string File, double Sign)[] files = item.File is null ? [.. Export(item.Theirs, folder)] : [(item.File, 1)];
        var row = new PeerRow(
            ours,
            [
                .. Peer.Installed.Select(peer =>
                    files
                        .Select(file => Time(peer, file))
                        .MinBy(run => (!run.IsRight, double.IsNaN(run.Seconds), run.Seconds))
                ),
            ]
        );
        Report.Row([
            item.Name,
            $"{result.SystemOrder}",
            $"{result.Iterations}",
            Cell(ours, result.Status != SolveStatus.Stopped && IsRight(result.Objective)),
            .. row.Peers.Select(peer => Cell(peer.Seconds, peer.IsRight)),
            double.IsNaN(row.Speedup) ? "" : Report.Figure(row.Speedup),
        ]);
        return row;

        // Peers word infeasibility in their own ways, and are given the benefit of the doubt.
        bool IsRight(double objective) =>
            double.IsInfinity(optimum)
            || Math.Abs(objective - optimum) <= item.Accuracy * Math.Max(1, Math.Abs(optimum));

        (double Seconds, bool IsRight) Time(Peer peer, (string File, double Sign) form)
        {
            (double seconds, double objective) = peer.Solve(form.File, folder, options.Tolerance, options.Threads);
            for (int run = 1; run < 10 * budget && run * seconds < 4 * budget; run++)
            {
                seconds = Math.Min(seconds, peer.Solve(form.File, folder, options.Tolerance, options.Threads).Seconds);
            }

            return (seconds, IsRight(form.Sign * objective));
        }
    }

    private static string Cell(double seconds, bool right) =>
        double.IsNaN(seconds) ? "failed"
        : right ? Report.Milliseconds(seconds)
        : $"({Report.Milliseconds(seconds)})";

    /// <summary>The program, and its dual too where that has fewer variables. Each peer is credited with the better of the two.</summary>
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

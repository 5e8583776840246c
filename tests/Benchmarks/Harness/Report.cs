using System.Diagnostics;

namespace MfRisFunctional.Benchmarks;

/// <summary>Timing, and the Markdown tables that benchmarks print.</summary>
internal static class Report
{
    /// <summary>
    /// The shortest time of an action in seconds, over at least two runs and as many as fit in a budget.
    /// </summary>
    public static double Shortest(Action action, double budgetSeconds)
    {
        double shortest = double.PositiveInfinity;
        var total = Stopwatch.StartNew();
        for (int run = 0; run < 2 || total.Elapsed.TotalSeconds < budgetSeconds; run++)
        {
            long start = Stopwatch.GetTimestamp();
            action();
            shortest = Math.Min(shortest, (double)(Stopwatch.GetTimestamp() - start) / Stopwatch.Frequency);
        }

        return shortest;
    }

    public static void Header(params string[] titles)
    {
        Row(titles);
        Row([.. titles.Select((_, column) => column == 0 ? "---" : "---:")]);
    }

    public static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    /// <summary>A number to three significant digits, with no exponent.</summary>
    public static string Figure(double value) =>
        Math.Abs(value) switch
        {
            >= 100 => $"{value:N0}",
            >= 10 => $"{value:F1}",
            _ => $"{value:F2}",
        };

    public static string Milliseconds(double seconds) => Figure(1000 * seconds);

    /// <summary>A measured ratio beside the least that it should be.</summary>
    public static string Verdict(double measured, double target) =>
        $"{Figure(measured)} (target {target:N0}: {(measured >= target ? "met" : "missed")})";

    /// <summary>
    /// Prints the least lead over the fastest peer, if there are peers. A wrong answer of ours counts as none.
    /// </summary>
    public static void LeastSpeedup(PeerRow[] rows, double target)
    {
        if (Peer.Installed.Length > 0)
        {
            Console.WriteLine($"\nLeast speed-up: {Verdict(rows.Min(row => row.IsRight ? row.Speedup : 0), target)}");
        }
    }

    public static double GeometricMean(IEnumerable<double> values) => Math.Exp(values.Average(Math.Log));
}

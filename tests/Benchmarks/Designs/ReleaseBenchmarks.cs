using System.Diagnostics;

namespace MfRisFunctional.Benchmarks;

/// <summary>Both builds run in this process and take turns at each design, so that they see the same noise.</summary>
internal abstract class ReleaseComparison : IBenchmark
{
    private const double LeastEfficiency = 0.999,
        WarmingSeconds = 2;

    private readonly Lazy<Designing> release = new(ReleaseBuild.Load);

    public abstract string Name { get; }

    public abstract string Description { get; }

    public void Run(bool quick)
    {
        Report.Header(
            "work",
            "designs",
            "found, 0.2 and now",
            "0.2, ms",
            "now, ms",
            "time ÷ 0.2's",
            "efficiency ÷ 0.2's",
            "worst design",
            "met"
        );
        Compare(quick);
    }

    protected abstract void Compare(bool quick);

    protected Pair[] Pairs(string method, string family, IEnumerable<int> cells, int draws)
    {
        foreach (Designing design in (Designing[])[ReleaseCells.Design, release.Value])
        {
            for (var warming = Stopwatch.StartNew(); warming.Elapsed.TotalSeconds < WarmingSeconds;)
            {
                design(method, ReleaseCells.Grid, 0, draws);
                design(method, ReleaseCells.Grid, ReleaseCells.GridSize / 2, draws);
            }
        }

        return
        [
            .. from cell in cells
            from draw in Enumerable.Range(0, draws)
            select new Pair(release.Value(method, family, cell, draw), ReleaseCells.Design(method, family, cell, draw)),
        ];
    }

    protected static void Row(string work, Pair[] pairs, double targetShare)
    {
        double before = pairs.Average(pair => pair.Old.Seconds),
            now = pairs.Average(pair => pair.New.Seconds);
        Pair[] found = [.. pairs.Where(pair => pair.Old.Efficiency > 0)];
        double quality = found.Sum(pair => pair.New.Efficiency) / found.Sum(pair => pair.Old.Efficiency);
        bool isAsGood = !(quality < LeastEfficiency) && found.All(pair => pair.New.Efficiency > 0);
        Report.Row(
            work,
            $"{pairs.Length}",
            $"{found.Length}, {pairs.Count(pair => pair.New.Efficiency > 0)}",
            Report.Milliseconds(before),
            Report.Milliseconds(now),
            $"{now / before:F2} (target {targetShare:F2})",
            found.Length > 0 ? $"{quality:F4} (target {LeastEfficiency})" : "",
            found.Length > 0 ? $"{found.Min(pair => pair.New.Efficiency / pair.Old.Efficiency):F4}" : "",
            now <= targetShare * before && isAsGood ? "yes" : "no"
        );
    }

    protected sealed record Pair((double Seconds, double Efficiency) Old, (double Seconds, double Efficiency) New);
}

internal sealed class ReleaseBenchmark : ReleaseComparison
{
    public override string Name => "release";

    public override string Description => "time and efficiency beside release 0.2, on one thread";

    protected override void Compare(bool quick)
    {
        IEnumerable<int> grid = Enumerable.Range(0, ReleaseCells.GridSize);
        Row("joint, the grid", Pairs("joint", ReleaseCells.Grid, grid, quick ? 1 : 5), 0.5);
        Row("paper, the grid", Pairs("paper", ReleaseCells.Grid, grid, quick ? 1 : 3), 0.5);
        Pair[] edge = Pairs("joint", ReleaseCells.Edge, Enumerable.Range(0, ReleaseCells.EdgeSize), quick ? 1 : 3);
        Row("joint, feasibility levels, not found by 0.2", [.. edge.Where(pair => pair.Old.Efficiency == 0)], 1.0 / 3);
        Row("joint, feasibility levels, found by 0.2", [.. edge.Where(pair => pair.Old.Efficiency > 0)], 1);
    }
}

internal sealed class LargeReleaseBenchmark : ReleaseComparison
{
    public override string Name => "release-large";

    public override string Description => "the same for large systems";

    protected override void Compare(bool quick)
    {
        Row("joint, N = 32, M = 256, K = 16", Pairs("joint", ReleaseCells.Large, [0, 1, 2], quick ? 1 : 2), 0.25);
        if (!quick)
        {
            Row("joint, N = K = 64, M = 256, no minimum rates", Pairs("joint", ReleaseCells.Huge, [0], 1), 0.25);
        }
    }
}

using MfRisFunctional.Beamforming;
using MfRisFunctional.Beamforming.Tests;

namespace MfRisFunctional.Benchmarks;

/// <summary>Counts the designs that are worse than one for tighter limits. MFRIS_FIRST_SEED and MFRIS_SEEDS choose the ladders.</summary>
internal abstract class LawBenchmark(SurfaceKinds kinds, int seeds) : IBenchmark
{
    private const int WorstShown = 10;

    public abstract string Name { get; }

    public abstract string Description { get; }

    public void Run(bool quick)
    {
        Rung[] rungs = [.. Seeds(seeds, quick).SelectMany(seed => Ladder.Climb(seed, kinds, Design))];
        Report.Header("loosened", "problems", "designs", "1% below", "3% below", "worst %", "missed");
        foreach (IGrouping<Loosened, Rung> group in rungs.GroupBy(rung => rung.Limit).OrderBy(group => group.Key))
        {
            Summarise($"{group.Key}", [.. group]);
        }

        Summarise("all", rungs);
        Console.WriteLine();
        foreach (
            Rung rung in rungs
                .Where(rung => rung.IsMissed || rung.Shortfall > 0.01)
                .OrderByDescending(rung => rung.IsMissed ? 1 : rung.Shortfall)
                .Take(WorstShown)
        )
        {
            Console.WriteLine($"- {rung}");
        }
    }

    /// <summary>Seeds that no test uses, on all cores.</summary>
    public static ParallelQuery<int> Seeds(int count, bool quick) =>
        Enumerable
            .Range(Setting("MFRIS_FIRST_SEED") ?? 600_000, Setting("MFRIS_SEEDS") ?? (quick ? count / 10 : count))
            .AsParallel()
            .AsOrdered();

    protected virtual DesignResult Design(Problem problem) => Designer.Joint(problem, new JointOptions());

    private static int? Setting(string name) =>
        int.TryParse(Environment.GetEnvironmentVariable(name), out int value) ? value : null;

    private static void Summarise(string label, Rung[] rungs) =>
        Report.Row(
            label,
            $"{rungs.Length}",
            $"{rungs.Count(rung => rung.HasDesign)}",
            $"{rungs.Count(rung => rung.Shortfall > 0.01)}",
            $"{rungs.Count(rung => rung.Shortfall > 0.03)}",
            Report.Figure(100 * rungs.Max(rung => rung.Shortfall)),
            $"{rungs.Count(rung => rung.IsMissed)}"
        );
}

internal sealed class ContinuousLawBenchmark() : LawBenchmark(SurfaceKinds.Continuous, 1400)
{
    public override string Name => "laws";

    public override string Description => "the joint method under looser and looser limits, on continuous surfaces";
}

internal sealed class RestrictedLawBenchmark() : LawBenchmark(SurfaceKinds.Restricted, 100)
{
    public override string Name => "laws-restricted";

    public override string Description => "the same with phase bits and protocols";
}

internal sealed class PaperLawBenchmark() : LawBenchmark(SurfaceKinds.Convex, 100)
{
    public override string Name => "laws-paper";

    public override string Description => "the same for the paper's method";

    protected override DesignResult Design(Problem problem) => Designer.Paper(problem, new PaperOptions());
}

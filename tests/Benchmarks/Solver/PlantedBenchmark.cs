using MfRisFunctional.Conic;
using MfRisFunctional.Conic.Tests;

namespace MfRisFunctional.Benchmarks;

internal sealed class PlantedBenchmark : IBenchmark
{
    /// <summary>The solver was developed on the seeds below this one.</summary>
    private const int FirstSeed = 1_000_000;

    public string Name => "planted";

    public string Description => "programs with known optima, in random units, with loose bounds and in four forms";

    public void Run(bool quick)
    {
        Trial[] trials = [.. Enumerable.Range(FirstSeed, quick ? 4_000 : 40_000).Select(Solve)];
        Report.Header("programs", "count", "optimal", "near-optimal", "stopped", "wrong", "mean iterations");
        IEnumerable<IGrouping<string, Trial>> forms = trials.GroupBy(trial => $"form: {trial.Form}");
        foreach (IGrouping<string, Trial> group in trials.GroupBy(trial => trial.Family).Concat(forms))
        {
            Row(group.Key, [.. group]);
        }

        Row("all", trials);
        int[] wrong = [.. trials.Where(trial => trial.Outcome == Outcome.Wrong).Select(trial => trial.Seed)];
        double solved = 100.0 * trials.Count(trial => trial.Outcome <= Outcome.NearOptimal) / trials.Length;
        Console.WriteLine($"\nSolved, per cent: {Report.Verdict(solved, 95)}");
        Console.WriteLine($"Wrong seeds: {(wrong.Length == 0 ? "none" : string.Join(", ", wrong.Take(20)))}");
    }

    private static Trial Solve(int seed)
    {
        PlantedCase item = PlantedCase.Draw(seed);
        ConicResult result = item.Program.Solve();
        return new(seed, item.Family, item.Form, item.Judge(result), result.Iterations);
    }

    private static void Row(string name, Trial[] trials) =>
        Report.Row([
            name,
            $"{trials.Length:N0}",
            .. Enum.GetValues<Outcome>().Select(outcome => $"{trials.Count(trial => trial.Outcome == outcome):N0}"),
            Report.Figure(trials.Average(trial => trial.Iterations)),
        ]);

    private sealed record Trial(int Seed, string Family, Statement Form, Outcome Outcome, int Iterations);
}

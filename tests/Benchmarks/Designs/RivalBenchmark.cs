using MfRisFunctional.Beamforming.Tests;

namespace MfRisFunctional.Benchmarks;

internal sealed class RivalBenchmark : IBenchmark
{
    private const int Scenarios = 1000;

    public string Name => "laws-rivals";

    public string Description => "how far the baselines and the conic optimum get ahead of the joint method";

    public void Run(bool quick)
    {
        (string Rival, double Lead)[] leads =
        [
            .. LawBenchmark
                .Seeds(Scenarios, quick)
                .SelectMany(seed =>
                    Rivals
                        .BaselineLeads(Ladder.Level(seed, SurfaceKinds.Continuous), seed)
                        .Append(("conic optimum", Rivals.ConvexExcess(seed)))
                ),
        ];
        Report.Header("rival", "designs", "0.1% ahead", "1% ahead", "furthest ahead %");
        foreach (var rival in leads.Where(row => !double.IsNaN(row.Lead)).GroupBy(row => row.Rival, row => row.Lead))
        {
            Report.Row(
                rival.Key,
                $"{rival.Count()}",
                $"{rival.Count(lead => lead > 0.001)}",
                $"{rival.Count(lead => lead > 0.01)}",
                Report.Figure(100 * rival.Max())
            );
        }
    }
}

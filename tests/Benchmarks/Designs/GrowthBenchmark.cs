using MfRisFunctional.Beamforming;

namespace MfRisFunctional.Benchmarks;

internal sealed class GrowthBenchmark : IBenchmark
{
    private static readonly (int Antennas, int Elements, int Users)[] Sizes =
    [
        (6, 32, 6),
        (12, 32, 6),
        (6, 64, 6),
        (6, 128, 6),
        (12, 32, 3),
        (12, 32, 12),
    ];

    public string Name => "growth";

    public string Description => "a design's median time and peak memory as N, M and K grow";

    public void Run(bool quick)
    {
        (string Method, UncertaintyModel Model)[] kinds =
        [
            ("paper", UncertaintyModel.Bounded),
            ("paper", UncertaintyModel.Statistical),
            ("joint", UncertaintyModel.Bounded),
            ("joint", UncertaintyModel.Statistical),
        ];
        Report.Header([
            "N, M, K",
            .. kinds.Select(kind => $"{kind.Method}, {kind.Model.ToString().ToLowerInvariant()}"),
        ]);
        foreach ((int antennas, int elements, int users) in Sizes.Take(quick ? 3 : Sizes.Length))
        {
            IEnumerable<DesignCost> costs = kinds.Select(kind =>
                DesignCost.Of(new DesignJob(kind.Method, kind.Model, quick ? 1 : 3, antennas, elements, users))
            );
            Report.Row([
                $"{antennas}, {elements}, {users}",
                .. costs.Select(cost => $"{Report.Figure(cost.MedianSeconds)} s, {cost.PeakMegabytes:F0} MB"),
            ]);
        }
    }
}

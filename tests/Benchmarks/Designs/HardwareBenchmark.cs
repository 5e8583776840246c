using System.Diagnostics;
using MfRisFunctional.Beamforming;
using MfRisFunctional.Beamforming.Tests;

namespace MfRisFunctional.Benchmarks;

internal sealed class HardwareBenchmark : IBenchmark
{
    public string Name => "hardware";

    public string Description =>
        "restricted surfaces: efficiency against an independent search and the free surface, and time";

    public void Run(bool quick)
    {
        UncertaintyModel[] models = [UncertaintyModel.Perfect, UncertaintyModel.Statistical, UncertaintyModel.Bounded];
        for (var warming = Stopwatch.StartNew(); warming.Elapsed.TotalSeconds < 3;)
        {
            Array.ForEach(models, model => Efficiency(HardwareCase.All[0].Under(model)));
        }

        Report.Header(
            "case",
            "protocol",
            "bits",
            "% of the reference: perfect, outage, worst case",
            "% of the free surface",
            "longest s",
            "99% in 0.5 s"
        );
        foreach (HardwareCase row in HardwareCase.All.Take(quick ? 2 : int.MaxValue))
        {
            (double OfReference, double OfFree, double Seconds)[] runs = Array.ConvertAll(models, model =>
            {
                var clock = Stopwatch.StartNew();
                double efficiency = Efficiency(row.Under(model)),
                    seconds = clock.Elapsed.TotalSeconds,
                    free = Efficiency(new ReferenceCase(row.Case).Problem with { Uncertainty = model });
                return (100 * efficiency / row.Efficiencies[model], 100 * efficiency / free, seconds);
            });
            Report.Row(
                row.Case,
                $"{row.Protocol}",
                $"{row.PhaseBits}",
                string.Join(", ", runs.Select(run => $"{run.OfReference:F1}")),
                string.Join(", ", runs.Select(run => $"{run.OfFree:F1}")),
                Report.Figure(runs.Max(run => run.Seconds)),
                runs.All(run => run is { OfReference: >= 99, Seconds: <= 0.5 }) ? "yes" : "no"
            );
        }
    }

    private static double Efficiency(Problem problem) =>
        (problem.Solve("joint") as FeasibleDesign)?.Score.EnergyEfficiency ?? 0;
}

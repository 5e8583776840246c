using MfRisFunctional.Beamforming;

namespace MfRisFunctional.Benchmarks;

internal sealed class DesignBenchmark : IBenchmark
{
    public string Name => "designs";

    public string Description => "whole designs on one warm core, against their targets";

    public void Run(bool quick)
    {
        if (DesignCost.RanAsChild())
        {
            return;
        }

        Report.Header(["method", "errors", "N, M, K", "feasible", "median s", "longest s", "peak MB", "target", "met"]);
        foreach (UncertaintyModel model in Enum.GetValues<UncertaintyModel>())
        {
            int draws = quick ? 3 : 11;
            var joint = new DesignJob("joint", model, draws);
            Row(joint with { Method = "paper" }, "2 s, 300 MB", cost =>
                cost is { LongestSeconds: <= 2, PeakMegabytes: <= 300 }
            );
            DesignCost usual = Row(joint, "0.5 s, 200 MB", cost =>
                cost is { LongestSeconds: <= 0.5, PeakMegabytes: <= 200 }
            );
            Row(joint with { Elements = 320 }, "15 times M = 32", cost =>
                cost.MedianSeconds <= 15 * usual.MedianSeconds
            );
            Row(new DesignJob("joint", model, quick ? 1 : 3, 32, 256, 16), "60 s", cost => cost.LongestSeconds <= 60);
        }
    }

    private static DesignCost Row(DesignJob job, string target, Func<DesignCost, bool> met)
    {
        DesignCost cost = DesignCost.Of(job);
        Report.Row([
            job.Method,
            job.Model.ToString().ToLowerInvariant(),
            $"{job.Antennas}, {job.Elements}, {job.Users}",
            $"{cost.Feasible}/{job.Draws}",
            Report.Figure(cost.MedianSeconds),
            Report.Figure(cost.LongestSeconds),
            $"{cost.PeakMegabytes:F0}",
            target,
            met(cost) ? "yes" : "no",
        ]);
        return cost;
    }
}

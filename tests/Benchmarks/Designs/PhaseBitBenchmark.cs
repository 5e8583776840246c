using System.Diagnostics;
using MfRisFunctional.Beamforming;

namespace MfRisFunctional.Benchmarks;

internal sealed class PhaseBitBenchmark : IBenchmark
{
    private const double MostTimes = 6;

    public string Name => "bits";

    public string Description => "two phase bits beside free phases, on large surfaces";

    public void Run(bool quick)
    {
        Time(256, 2, 1);
        Report.Header("M", "free, ms", "two bits, ms", "time ÷ free", "efficiency ÷ free");
        foreach (int elements in quick ? [1024] : (int[])[256, 1024, 4096])
        {
            ((double Seconds, double Efficiency) free, (double Seconds, double Efficiency) bits) = (
                Time(elements, 0, 2),
                Time(elements, 2, 2)
            );
            double times = bits.Seconds / free.Seconds;
            Report.Row(
                $"{elements:N0}",
                Report.Milliseconds(free.Seconds),
                Report.Milliseconds(bits.Seconds),
                $"{Report.Figure(times)} (target {MostTimes}: {(times <= MostTimes ? "met" : "missed")})",
                $"{bits.Efficiency / free.Efficiency:F4}"
            );
        }
    }

    private static (double Seconds, double Efficiency) Time(int elements, int bits, int draws)
    {
        Problem[] problems =
        [
            .. Enumerable
                .Range(0, draws)
                .Select(draw => DefaultProblems.Draw(draw, UncertaintyModel.Statistical, elements: elements)),
        ];
        var clock = Stopwatch.StartNew();
        double efficiency = problems.Average(problem =>
            ((problem with { PhaseBits = bits }).Solve("joint") as FeasibleDesign)?.Score.EnergyEfficiency ?? 0
        );
        return (clock.Elapsed.TotalSeconds / draws, efficiency);
    }
}

using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using MfRisFunctional.Beamforming;

namespace MfRisFunctional.Benchmarks;

internal sealed class GainBenchmark : IBenchmark
{
    public string Name => "gain";

    public string Description => "the joint method's efficiency against the paper's, on the same default draws";

    public void Run(bool quick)
    {
        Report.Header([
            "errors",
            "both feasible",
            "joint at least as good",
            "gain, both scored exactly",
            "gain over the paper's own bound",
        ]);
        foreach (UncertaintyModel model in Enum.GetValues<UncertaintyModel>())
        {
            (double Joint, double Exact, double Promised)[] draws =
            [
                .. Enumerable.Range(0, quick ? 5 : 50).AsParallel().AsOrdered().Select(draw => Compare(draw, model)),
            ];
            var both = draws.Where(draw => draw is { Joint: > 0, Exact: > 0 }).ToArray();
            Report.Row([
                model.ToString().ToLowerInvariant(),
                $"{both.Length}/{draws.Length}",
                $"{draws.Count(draw => draw.Joint >= draw.Exact)}/{draws.Length}",
                MeanGain([.. both.Select(draw => draw.Joint / draw.Exact)]),
                MeanGain([.. both.Select(draw => draw.Joint / draw.Promised)]),
            ]);
        }
    }

    // A method without a design scores 0.
    private static (double Joint, double Exact, double Promised) Compare(int draw, UncertaintyModel model)
    {
        Problem problem = DefaultProblems.Draw(draw, model);
        DesignResult joint = problem.Solve("joint");
        double best = (joint as FeasibleDesign)?.Score.EnergyEfficiency ?? 0;
        return problem.Solve("paper") is FeasibleDesign paper
            ? (
                best,
                Scoring.Evaluate(problem, paper.Design, joint.Guarantee).EnergyEfficiency,
                paper.Score.EnergyEfficiency
            )
            : (best, 0, 0);
    }

    // The mean, with its 95% Student interval.
    private static string MeanGain(double[] ratios)
    {
        double gain = 100 * (ratios.Mean() - 1),
            half =
                100
                * StudentT.InvCDF(0, 1, ratios.Length - 1, 0.975)
                * ratios.StandardDeviation()
                / Math.Sqrt(ratios.Length);
        return $"{gain:F2}% ({gain - half:F2} to {gain + half:F2})";
    }
}

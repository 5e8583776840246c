using MfRisFunctional.Beamforming;
using MfRisFunctional.Conic;

namespace MfRisFunctional.Benchmarks;

internal sealed class StepBenchmark : IBenchmark
{
    /// <summary>The bounded surface step's weight on its slack.</summary>
    private const double Penalty = 1e-3;

    public string Name => "steps";

    public string Description => "the paper method's four kinds of step at the default size, beside the peers";

    public void Run(bool quick)
    {
        PeerRow[] rows = PeerTable.Run(Cases(quick), tolerance: 1e-6, threads: 1, quick);
        if (Peer.Installed.Length > 0)
        {
            Console.WriteLine(
                $"\nLeast speed-up of the four steps: {Report.Verdict(rows[..4].Min(row => row.Speedup), 5)}"
            );
            Array.ForEach(
                rows[4..],
                row => Console.WriteLine($"Speed-up over the paper's orders: {Report.Verdict(row.Speedup, 1000)}")
            );
        }
    }

    private static IEnumerable<PeerCase> Cases(bool quick)
    {
        (SystemModel bounded, Iterate point) = FirstPoint(UncertaintyModel.Bounded, Guarantee.Split);
        ConicProgram BoundedBeams(LmiForm form) =>
            new BoundedBeamStep(bounded, point, new ObjectiveGoal(bounded, point), form).Model.ToProgram();
        yield return new PeerCase("bounded beam", BoundedBeams(LmiForm.Compact));
        yield return new PeerCase(
            "bounded surface",
            new BoundedSurfaceStep(
                bounded,
                point,
                new ObjectiveGoal(bounded, point),
                LmiForm.Compact,
                Penalty
            ).Model.ToProgram()
        );

        (SystemModel gaussian, Iterate start) = FirstPoint(UncertaintyModel.Statistical, Guarantee.Bernstein);
        yield return new PeerCase(
            "statistical beam",
            new RelaxedBeamStep(gaussian, start, new ObjectiveGoal(gaussian, start)).Model.ToProgram()
        );
        yield return new PeerCase(
            "statistical surface",
            new RelaxedSurfaceStep(gaussian, start, new ObjectiveGoal(gaussian, start)).Model.ToProgram()
        );
        if (!quick)
        {
            yield return new PeerCase("bounded beam, peers at the paper's orders", BoundedBeams(LmiForm.Compact))
            {
                Theirs = BoundedBeams(LmiForm.Full),
            };
        }
    }

    private static (SystemModel System, Iterate Point) FirstPoint(UncertaintyModel model, Guarantee guarantee)
    {
        var system = new SystemModel(DefaultProblems.Draw(0, model));
        return (system, new PaperStarts(system, guarantee, default).Nominal(surfaceOn: true));
    }
}

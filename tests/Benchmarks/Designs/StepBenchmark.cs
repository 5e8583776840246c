using MfRisFunctional.Beamforming;
using MfRisFunctional.Conic;

namespace MfRisFunctional.Benchmarks;

internal sealed class StepBenchmark : IBenchmark
{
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
            Array.ForEach(rows[4..], row =>
                Console.WriteLine($"Speed-up over the paper's orders: {Report.Verdict(row.Speedup, 1000)}")
            );
        }
    }

    private static IEnumerable<PeerCase> Cases(bool quick)
    {
        (SystemModel system, Point point, Score score) = FirstPoint(UncertaintyModel.Bounded, Guarantee.Split);
        ConicProgram compact = new BoundedBeamStep(system, point, score, LmiForm.Compact).Model.ToProgram();
        yield return new PeerCase("bounded beam", compact);
        yield return new PeerCase(
            "bounded surface",
            new BoundedSurfaceStep(system, point, score, LmiForm.Compact, 1e-3).Model.ToProgram()
        );

        (SystemModel gaussian, Point start, Score bernstein) = FirstPoint(
            UncertaintyModel.Statistical,
            Guarantee.Bernstein
        );
        yield return new PeerCase(
            "statistical beam",
            new RelaxedBeamStep(gaussian, start, bernstein).Model.ToProgram()
        );
        yield return new PeerCase(
            "statistical surface",
            new RelaxedSurfaceStep(gaussian, start, bernstein).Model.ToProgram()
        );
        if (!quick)
        {
            yield return new PeerCase("bounded beam, peers at the paper's orders", compact)
            {
                Theirs = new BoundedBeamStep(system, point, score, LmiForm.Full).Model.ToProgram(),
            };
        }
    }

    private static (SystemModel System, Point Point, Score Score) FirstPoint(
        UncertaintyModel model,
        Guarantee guarantee
    )
    {
        var system = new SystemModel(DefaultProblems.Draw(0, model));
        Point point = PaperMethod.OwnStarts(system, guarantee, default).First();
        return (system, point, Scoring.Evaluate(system, point, guarantee));
    }
}

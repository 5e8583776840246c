namespace MfRisFunctional.Benchmarks;

/// <summary>These programs have no interior, so every solver takes many iterations and loses digits.</summary>
internal sealed class QapBenchmark : IBenchmark
{
    private const int Smallest = 5,
        Largest = 10;

    public string Name => "qap";

    public string Description => "SDPLIB's qap files, and generated programs of the same form, beside the peers";

    public void Run(bool quick)
    {
        IEnumerable<PeerCase> files = (SdplibFiles.Listed("expected.tsv", "harder/expected.tsv") ?? [])
            .Where(item => item.Name.StartsWith("qap", StringComparison.Ordinal))
            .DistinctBy(item => item.Name);
        IEnumerable<PeerCase> generated = Enumerable
            .Range(Smallest, Largest - Smallest + 1)
            .Select(size => new PeerCase($"generated, size {size}", AssignmentRelaxation.Of(size, seed: size)));
        PeerRow[] rows = PeerTable.Run(files.Concat(generated), 1e-7, threads: 1, quick);
        if (Peer.Installed.Length > 0)
        {
            Console.WriteLine($"\nLeast speed-up: {Report.Verdict(rows.Min(row => row.Speedup), 1)}");
        }
    }
}

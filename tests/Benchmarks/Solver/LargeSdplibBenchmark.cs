namespace MfRisFunctional.Benchmarks;

internal sealed class LargeSdplibBenchmark : IBenchmark
{
    private static readonly string[] Names = ["mcp250-1", "gpp250-1", "mcp500-1", "maxG11", "qpG11"];

    public string Name => "sdplib-large";

    public string Description =>
        "the SDPLIB problems of orders 250 to 1,600 under $MFRIS_TEST_DATA/conic, beside the peers";

    public void Run(bool quick)
    {
        if (SdplibFiles.Listed("expected.tsv", "harder/expected.tsv") is { } all)
        {
            IEnumerable<PeerCase> cases = (quick ? Names[..3] : Names).Select(name =>
                all.First(item => item.Name == name)
            );
            Report.LeastSpeedup(PeerTable.Run(cases, 1e-7, threads: 1, quick, cutOff: 10), target: 1);
        }
    }
}

namespace MfRisFunctional.Benchmarks;

internal sealed class SdplibBenchmark : IBenchmark
{
    public string Name => "sdplib";

    public string Description => "the SDPLIB problems under $MFRIS_TEST_DATA/conic, beside CSDP, SDPA and DSDP";

    public void Run(bool quick)
    {
        if (SdplibFiles.Listed("expected.tsv") is not { } cases)
        {
            return;
        }

        for (int threads = 1; threads <= (quick ? 1 : 2); threads++)
        {
            PeerRow[] rows = PeerTable.Run(cases, 1e-7, threads, quick);
            double ours = Report.GeometricMean(rows.Select(row => row.Ours));
            double[] peers =
            [
                .. Peer.Installed.Select(
                    (_, k) => Report.GeometricMean(rows.Select(row => row.Peers[k].Seconds).Where(double.IsFinite))
                ),
            ];
            Report.Row([
                "geometric mean",
                "",
                "",
                Report.Milliseconds(ours),
                .. peers.Select(Report.Milliseconds),
                peers.Length > 0 ? Report.Verdict(peers.Min() / ours, 1) : "",
            ]);
            Console.WriteLine();
        }
    }
}

using System.Globalization;
using MfRisFunctional.Conic;

namespace MfRisFunctional.Benchmarks;

internal sealed class SdplibBenchmark : IBenchmark
{
    public string Name => "sdplib";

    public string Description => "the SDPLIB problems under $MFRIS_TEST_DATA/conic, beside CSDP, SDPA and DSDP";

    public void Run(bool quick)
    {
        if (Environment.GetEnvironmentVariable("MFRIS_TEST_DATA") is not { Length: > 0 } data)
        {
            Console.WriteLine("Skipped: MFRIS_TEST_DATA is not set.");
            return;
        }

        string folder = Path.GetFullPath(Path.Combine(data, "conic"));
        PeerCase[] cases =
        [
            .. from line in File.ReadLines(Path.Combine(folder, "expected.tsv"))
            let fields = line.Split('\t')
            where fields[0].StartsWith("sdplib/", StringComparison.Ordinal)
            let file = Path.Combine(folder, fields[0])
            select new PeerCase(Path.GetFileNameWithoutExtension(file), ConicFile.Read(file))
            {
                File = file,
                Optimum = double.TryParse(fields[1], CultureInfo.InvariantCulture, out double optimum) ? optimum : null,
                Accuracy = double.Parse(fields[2], CultureInfo.InvariantCulture),
            },
        ];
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

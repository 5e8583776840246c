using System.Globalization;
using MfRisFunctional.Conic;

namespace MfRisFunctional.Benchmarks;

/// <summary>SDPLIB's files under $MFRIS_TEST_DATA/conic, with their known optima.</summary>
internal static class SdplibFiles
{
    /// <summary>The files that some tables of answers list. Without the data it says so, and returns null.</summary>
    public static PeerCase[]? Listed(params string[] tables)
    {
        if (Environment.GetEnvironmentVariable("MFRIS_TEST_DATA") is not { Length: > 0 } data)
        {
            Console.WriteLine("Skipped: MFRIS_TEST_DATA is not set.");
            return null;
        }

        return
        [
            .. from table in tables.Select(name => Path.GetFullPath(Path.Combine(data, "conic", name)))
            from fields in File.ReadLines(table).Select(line => line.Split('\t'))
            where fields[0].Contains("sdplib/", StringComparison.Ordinal)
            let file = Path.GetFullPath(fields[0], Path.GetDirectoryName(table)!)
            select new PeerCase(Path.GetFileNameWithoutExtension(file), ConicFile.Read(file))
            {
                File = file,
                Optimum = double.TryParse(fields[1], CultureInfo.InvariantCulture, out double optimum) ? optimum : null,
                Accuracy = double.Parse(fields[2], CultureInfo.InvariantCulture),
            },
        ];
    }
}

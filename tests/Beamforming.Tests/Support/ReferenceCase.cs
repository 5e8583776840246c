using System.Text.Json;

namespace MfRisFunctional.Beamforming.Tests;

/// <summary>Channels, a design, its exact scores and the best-known efficiencies, from an independent implementation.</summary>
internal sealed class ReferenceCase
{
    public static readonly string[] Names =
    [
        "small",
        "default-1",
        "default-2",
        "large-errors",
        "star",
        "power-limited",
    ];

    private readonly JsonElement root;

    public ReferenceCase(string name)
    {
        root = JsonElement.Parse(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Reference", name + ".json")));
        Problem = new Problem(new Channels(Matrix("G"), Matrix("h"), Matrix("f"), (int)Number("reflect_users")))
        {
            Scheme =
                root.GetProperty("scheme").GetString() == "star-ris"
                    ? SurfaceScheme.Star
                    : SurfaceScheme.MultiFunctional,
            MaxGain = Math.Pow(10, Number("max_gain_db") / 10),
            Power = new PowerModel { TotalWatts = Math.Pow(10, (Number("total_dbm") / 10) - 3) },
            Errors = new ErrorLevels
            {
                DeltaDirect = Number("delta_h"),
                DeltaSurfaceToUser = Number("delta_f"),
                DeltaBaseToSurface = Number("delta_g"),
            },
        };
        Design = new Design(Matrix("W"), Vector("u_reflect"), Vector("u_refract"));
    }

    public Problem Problem { get; }

    public Design Design { get; }

    public JsonElement Scores(Guarantee guarantee) => root.GetProperty("scores").GetProperty(Key(guarantee));

    public double BestKnown(Guarantee guarantee) =>
        root.GetProperty("best_known").TryGetProperty(Key(guarantee), out JsonElement value)
            ? value.GetDouble()
            : double.NaN;

    private static string Key(Guarantee guarantee) => JsonNamingPolicy.SnakeCaseLower.ConvertName(guarantee.ToString());

    private double Number(string key) => root.GetProperty(key).GetDouble();

    private T Part<T>(string key, string part) => root.GetProperty(key).GetProperty(part).Deserialize<T>()!;

    private IEnumerable<Complex> Vector(string key) =>
        Part<double[]>(key, "re").Zip(Part<double[]>(key, "im"), (re, im) => new Complex(re, im));

    private ComplexMatrix Matrix(string key)
    {
        double[][] re = Part<double[][]>(key, "re"),
            im = Part<double[][]>(key, "im");
        return ComplexMatrix.Create(re.Length, re[0].Length, (row, column) =>
            new Complex(re[row][column], im[row][column])
        );
    }
}

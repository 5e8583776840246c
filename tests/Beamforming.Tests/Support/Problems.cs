namespace MfRisFunctional.Beamforming.Tests;

/// <summary>Seeded problems and designs.</summary>
internal static class Problems
{
    public static ErrorLevels Printed { get; } =
        new()
        {
            Scaling = ErrorScaling.Total,
            DeltaDirect = Math.Sqrt(0.02),
            DeltaSurfaceToUser = 0.1,
            DeltaBaseToSurface = 0.1,
        };

    /// <summary>What researchers try next. Each has a design under every error model.</summary>
    public static Dictionary<string, Problem> Unusual { get; } =
        new()
        {
            ["more users than antennas"] = Drawn(2, 6, 2, 1) with { MinRates = [0.5] },
            ["empty reflection side"] = Drawn(3, 6, 0, 2),
            ["empty refraction side"] = Drawn(3, 6, 2, 0),
            ["one user"] = Drawn(3, 6, 1, 0),
            ["one antenna"] = Drawn(1, 6, 1, 0),
            ["one element"] = Drawn(3, 1, 1, 1),
            ["blocked direct links"] = Small().WithoutDirectLink(_ => true),
            ["a user out of reach"] = Small().WithoutDirectLink(user => user == 1) with
            {
                Scheme = SurfaceScheme.Active,
                MinRates = [1, 0],
            },
            ["zero errors"] = Small() with { Errors = Errors(0) },
            ["tiny errors"] = Small() with { Errors = Errors(1e-5) },
            ["no minimum rate"] = Small() with { MinRates = [0] },
            ["a minimum rate each"] = Small() with { MinRates = [10, 0.5] },
            ["sum rate"] = Small() with { Objective = DesignObjective.SumRate },
            ["binding surface budget"] = Small() with { MaxGain = 1e9 },
            ["active"] = Small() with { Scheme = SurfaceScheme.Active },
            ["star"] = Small() with { Scheme = SurfaceScheme.Star },
            ["single function"] = Small() with { Scheme = SurfaceScheme.SingleFunctional },
            ["no surface"] = Small() with { Scheme = SurfaceScheme.NoSurface },
        };

    public static Problem Drawn(int antennas, int elements, int reflect, int refract, int draw = 0) =>
        new(
            RicianChannels.Draw(
                new Deployment
                {
                    Antennas = antennas,
                    Elements = elements,
                    ReflectUsers = reflect,
                    RefractUsers = refract,
                },
                1,
                draw
            )
        );

    public static Problem Small(int draw = 0) => Drawn(3, 6, 1, 1, draw);

    /// <summary>A small problem of any scheme with a surface, any error model and any objective, with no more users than antennas.</summary>
    public static Problem Varied(int seed)
    {
        var random = new SeededRandom((ulong)seed);
        int Pick(int least, int most) => least + (int)((most - least + 1) * random.Uniform());
        return Drawn(Pick(3, 4), Pick(5, 12), Pick(1, 2), Pick(0, 1), seed) with
        {
            Scheme = (SurfaceScheme)Pick(0, 3),
            Uncertainty = (UncertaintyModel)Pick(0, 2),
            Objective = (DesignObjective)(seed % 4),
            MaxGain = Math.Pow(10, Pick(2, 5)),
            Errors = Errors(Pick(1, 2)),
        };
    }

    public static ErrorLevels Errors(double factor) =>
        new()
        {
            DeltaDirect = 0.02 * factor,
            DeltaSurfaceToUser = 0.01 * factor,
            DeltaBaseToSurface = 0.01 * factor,
        };

    public static Design RandomDesign(Problem problem, int seed) =>
        Starts.Random(new SystemModel(problem), new SeededRandom((ulong)seed), 0.4, 0.4).ToDesign();

    public static Problem WithoutDirectLink(this Problem problem, Func<int, bool> blocked)
    {
        Channels channels = problem.Channels;
        var direct = ComplexMatrix.Create(channels.Users, channels.Antennas, (user, antenna) =>
            blocked(user) ? 0 : channels.Direct[user, antenna]
        );
        return problem with
        {
            Channels = new Channels(channels.BaseToSurface, direct, channels.SurfaceToUsers, channels.ReflectUsers),
        };
    }
}

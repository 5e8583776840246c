namespace MfRisFunctional.Beamforming.Tests;

/// <summary>Which surfaces a generated scenario has.</summary>
internal enum SurfaceKinds
{
    /// <summary>Free phases and energy splitting, at free or full amplitude.</summary>
    Continuous,

    /// <summary>Phase bits, mode switching or coupled phases.</summary>
    Restricted,

    /// <summary>Free phases and amplitudes with an independent cascade, which is what the paper's method serves.</summary>
    Convex,
}

/// <summary>Seeded scenarios of the kind that a researcher sets up a few steps from the defaults.</summary>
internal sealed class OrdinaryScenario(int seed, SurfaceKinds kinds)
{
    private readonly SeededRandom random = new SeededRandom(0x1A75).Branch(seed);

    // Every third scenario is limited by interference, where searches have the most trouble: it has more users than
    // antennas, a large budget, and small errors or none.
    private readonly bool isCrowded = seed % 3 == 0;

    public static Problem Draw(int seed, SurfaceKinds kinds) => new OrdinaryScenario(seed, kinds).Draw();

    public static string Describe(Problem problem)
    {
        Channels channels = problem.Channels;
        int blocked = Jagged.Rows(channels.Direct).Count(row => Jagged.Power([row]) == 0);
        static string List(IEnumerable<double> values) =>
            string.Join("/", values.Select(value => FormattableString.Invariant($"{value:G3}")));
        return FormattableString.Invariant(
            $"N={channels.Antennas} M={channels.Elements} K={channels.ReflectUsers}+{channels.Users - channels.ReflectUsers} blocked={blocked} {problem.Scheme} {problem.Amplitude} {problem.Protocol} bits={problem.PhaseBits} {problem.Uncertainty} {problem.Cascade} δh={problem.Errors.DeltaDirect:G2} {problem.Objective} {(10 * Math.Log10(problem.Power.TotalWatts)) + 30:F0} dBm gain={10 * Math.Log10(problem.MaxGain):F0} dB rates={List(problem.MinRates)} weights={List(problem.Weights)}"
        );
    }

    private Problem Draw()
    {
        Deployment deployment = Deployment();
        int users = deployment.ReflectUsers + deployment.RefractUsers;
        UncertaintyModel errors =
            isCrowded && Chance(0.5) ? UncertaintyModel.Perfect : OneOf(Enum.GetValues<UncertaintyModel>());
        DesignObjective objective = Chance(0.2)
            ? DesignObjective.EnergyEfficiency
            : OneOf(Enum.GetValues<DesignObjective>());
        double errorSize = isCrowded ? LogUniform(0.05, 2) : LogUniform(0.3, 10);
        bool physical = Chance(0.2) && errors == UncertaintyModel.Statistical,
            full = Chance(0.15);
        var problem = new Problem(RicianChannels.Draw(deployment, seed, 0))
        {
            Scheme = Scheme(deployment),
            Uncertainty = errors,
            Objective = objective,
            MaxGain = LogUniform(10, 1e6),
            Power = new PowerModel { TotalWatts = LogUniform(isCrowded ? 1 : 1e-4, 100) },
            Errors = new ErrorLevels
            {
                DeltaDirect = 0.02 * errorSize,
                DeltaSurfaceToUser = 0.01 * errorSize,
                DeltaBaseToSurface = 0.01 * errorSize,
            },
            Weights = Chance(0.2) ? [.. Enumerable.Range(0, users).Select(_ => LogUniform(0.5, 3))] : [1],
            Cascade = physical && kinds != SurfaceKinds.Convex ? ErrorSource.Physical : ErrorSource.Independent,
            Amplitude = full && kinds != SurfaceKinds.Convex ? SurfaceAmplitude.Full : SurfaceAmplitude.Free,
        };
        return kinds == SurfaceKinds.Restricted ? Restrict(problem) : problem;
    }

    private Deployment Deployment()
    {
        int antennas = isCrowded ? OneOf(2, 2, 3, 4, 4, 6) : OneOf(1, 2, 3, 4, 4, 6, 6, 8),
            users = isCrowded ? antennas + OneOf(1, 2, 2, 3) : OneOf(1, 2, 3, 4, 4, 5, 6, 6, 6, 8),
            reflect = Chance(0.7) ? (users + 1) / 2 : Between(1, users);
        double DirectLoss() => OneOf(0, 0, 0, 0, 0, 20, double.PositiveInfinity);
        return new Deployment
        {
            Antennas = antennas,
            Elements = OneOf(4, 8, 8, 16, 16, 32, 32, 64),
            ReflectUsers = reflect,
            RefractUsers = users - reflect,
            RicianFactorDb = OneOf(3, 3, 3, -20, 10),
            ReflectDirectLossDb = DirectLoss(),
            RefractDirectLossDb = DirectLoss(),
        };
    }

    // Every user must be within reach of something.
    private SurfaceScheme Scheme(Deployment deployment)
    {
        SurfaceScheme scheme = Chance(0.3) ? SurfaceScheme.MultiFunctional : OneOf(Enum.GetValues<SurfaceScheme>());
        bool needsReflection = double.IsInfinity(deployment.ReflectDirectLossDb) || kinds == SurfaceKinds.Restricted,
            needsRefraction = double.IsInfinity(deployment.RefractDirectLossDb) && deployment.RefractUsers > 0;
        return scheme switch
        {
            SurfaceScheme.Active when needsRefraction => SurfaceScheme.MultiFunctional,
            SurfaceScheme.SingleFunctional or SurfaceScheme.NoSurface when needsRefraction => SurfaceScheme.Star,
            SurfaceScheme.NoSurface when needsReflection => SurfaceScheme.SingleFunctional,
            _ => scheme,
        };
    }

    private Problem Restrict(Problem problem)
    {
        SurfaceProtocol protocol = problem.Scheme is SurfaceScheme.MultiFunctional or SurfaceScheme.Star
            ? OneOf(Enum.GetValues<SurfaceProtocol>())
            : SurfaceProtocol.EnergySplitting;
        return problem with
        {
            Protocol = protocol,
            PhaseBits = Between(protocol == SurfaceProtocol.EnergySplitting ? 1 : 0, 3),
        };
    }

    private bool Chance(double probability) => random.Uniform() < probability;

    private int Between(int least, int most) => least + (int)((most - least + 1) * random.Uniform());

    private T OneOf<T>(params T[] choices) => choices[Between(0, choices.Length - 1)];

    private double LogUniform(double least, double most) => least * Math.Pow(most / least, random.Uniform());
}

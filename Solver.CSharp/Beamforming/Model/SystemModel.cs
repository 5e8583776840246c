namespace MfRisFunctional.Beamforming;

/// <summary>A checked problem, with everything that follows from its scheme and its channels worked out.</summary>
internal sealed class SystemModel
{
    public SystemModel(Problem problem)
    {
        ArgumentNullException.ThrowIfNull(problem);
        problem.Validate();
        Problem = problem;
        (Channels channels, PowerModel power) = (problem.Channels, problem.Power);
        (Antennas, Elements, Users) = (channels.Antennas, channels.Elements, channels.Users);
        (Direct, FromSurface) = (Jagged.Rows(channels.Direct), Jagged.Rows(channels.SurfaceToUsers));
        (ToElement, FromAntenna) = (Jagged.Rows(channels.BaseToSurface), Jagged.Columns(channels.BaseToSurface));
        (BaseToSurfaceError, Errors) = ErrorSizes.Of(channels, problem.Errors);

        (Sides, Amplifies) = problem.Scheme switch
        {
            SurfaceScheme.MultiFunctional => (2, true),
            SurfaceScheme.Active => (1, true),
            SurfaceScheme.Star => (2, false),
            SurfaceScheme.SingleFunctional => (1, false),
            _ => (0, false),
        };
        GainLimit = Amplifies ? problem.MaxGain : 1;
        SurfaceNoise = Amplifies ? power.SurfaceNoiseWatts : 0;
        UserNoise = power.UserNoiseWatts;
        TransmitBudget = Amplifies ? power.TotalWatts * power.BaseStationShare : power.TotalWatts;
        SurfaceBudget = power.TotalWatts - TransmitBudget;
        StaticPower =
            (Users * power.UserWatts)
            + power.BaseStationWatts
            + (Antennas * power.RadioChainWatts)
            + (Sides * Elements * (power.PhaseShifterWatts + (Amplifies ? power.AmplifierWatts : 0)));
        (MinRates, Weights) = (PerUser(problem.MinRates), PerUser(problem.Weights));
    }

    public Problem Problem { get; }

    public int Antennas { get; }

    public int Elements { get; }

    public int Users { get; }

    /// <summary>The rows of h.</summary>
    public Complex[][] Direct { get; }

    /// <summary>The rows of f.</summary>
    public Complex[][] FromSurface { get; }

    /// <summary>The rows of G.</summary>
    public Complex[][] ToElement { get; }

    /// <summary>The columns of G.</summary>
    public Complex[][] FromAntenna { get; }

    public LinkError BaseToSurfaceError { get; }

    public UserErrors[] Errors { get; }

    /// <summary>How many sides the surface serves. With one, it is reflection.</summary>
    public int Sides { get; }

    public bool Amplifies { get; }

    public double GainLimit { get; }

    public double SurfaceNoise { get; }

    public double UserNoise { get; }

    public double TransmitBudget { get; }

    public double SurfaceBudget { get; }

    public double StaticPower { get; }

    public double[] MinRates { get; }

    public double[] Weights { get; }

    public bool CountsPower => Problem.Objective == DesignObjective.EnergyEfficiency;

    /// <summary>0 for reflection, 1 for refraction.</summary>
    public int SideOf(int user) => user < Problem.Channels.ReflectUsers ? 0 : 1;

    /// <summary>Whether the surface serves this side, and somebody is there.</summary>
    public bool Uses(int side) => side < Sides && (SideOf(0) == side || SideOf(Users - 1) == side);

    public double TotalPower(double transmitPower, double surfacePower) =>
        (Problem.Power.BaseStationInefficiency * transmitPower)
        + (Problem.Power.SurfaceInefficiency * surfacePower)
        + StaticPower;

    /// <summary>ε = ξ_h + ξ_F ‖u‖.</summary>
    public double ErrorRadius(int user, Complex[][] surface) =>
        Errors[user].Radius(Vectors.Power(surface[SideOf(user)]));

    /// <summary>g = h + uᵀ diag(f) G.</summary>
    public Complex[] Channel(int user, Complex[][] surface)
    {
        Complex[] channel = [.. Direct[user]],
            coefficients = surface[SideOf(user)];
        for (int element = 0; element < Elements; element++)
        {
            Vectors.AddScaled(channel, coefficients[element] * FromSurface[user][element], ToElement[element]);
        }

        return channel;
    }

    private double[] PerUser(ImmutableArray<double> values) =>
        values.Length == Users ? [.. values] : [.. Enumerable.Repeat(values[0], Users)];
}

namespace MfRisFunctional.Beamforming;

/// <summary>A checked problem, with everything that follows from its scheme and its channels worked out.</summary>
internal sealed class SystemModel
{
    private readonly int reflectUsers;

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

        Covariances = Array.ConvertAll(Errors, errors =>
            ErrorCovariance.Of(problem.Cascade, errors, BaseToSurfaceError)
        );
        FromSurfacePowers = Array.ConvertAll(FromSurface, row => Array.ConvertAll(row, entry => entry.Power()));
        ToElementPowers = Array.ConvertAll(ToElement, row => Vectors.Power(row));

        (Surface, reflectUsers) = (new AllowedSet(problem), channels.ReflectUsers);
        HasColouredErrors = Surface.Sides > 0 && Covariances.Any(covariance => covariance.AlongSurface > 0);
        UserNoise = power.UserNoiseWatts;
        TransmitBudget = Surface.Amplifies ? power.TotalWatts * power.BaseStationShare : power.TotalWatts;
        SurfaceBudget = power.TotalWatts - TransmitBudget;
        StaticPower =
            (Users * power.UserWatts)
            + power.BaseStationWatts
            + (Antennas * power.RadioChainWatts)
            + Surface.StaticPower;
        (MinRates, Weights) = (PerUser(problem.MinRates), PerUser(problem.Weights));
        Objective = Objective.Of(this);
    }

    public Problem Problem { get; }

    public int Antennas { get; }

    public int Elements { get; }

    public int Users { get; }

    /// <summary>Whether there are too few antennas to keep all users apart.</summary>
    public bool IsCrowded => Users > Antennas;

    /// <summary>The rows of h.</summary>
    public Complex[][] Direct { get; }

    /// <summary>The rows of f.</summary>
    public Complex[][] FromSurface { get; }

    /// <summary>The rows of G.</summary>
    public Complex[][] ToElement { get; }

    /// <summary>The columns of G.</summary>
    public Complex[][] FromAntenna { get; }

    /// <summary>|f_km|².</summary>
    public double[][] FromSurfacePowers { get; }

    /// <summary>‖G_m‖².</summary>
    public double[] ToElementPowers { get; }

    public LinkError BaseToSurfaceError { get; }

    public UserErrors[] Errors { get; }

    /// <summary>What each user's Gaussian error looks like.</summary>
    public ErrorCovariance[] Covariances { get; }

    /// <summary>Whether some user's error is stronger in some directions than in others.</summary>
    public bool HasColouredErrors { get; }

    public AllowedSet Surface { get; }

    public Objective Objective { get; }

    public double SurfaceNoise => Surface.Noise;

    public double UserNoise { get; }

    public double TransmitBudget { get; }

    public double SurfaceBudget { get; }

    public double StaticPower { get; }

    public double[] MinRates { get; }

    public double[] Weights { get; }

    /// <summary>0 for reflection, 1 for refraction.</summary>
    public int SideOf(int user) => user < reflectUsers ? 0 : 1;

    public bool Uses(int side) => Surface.Uses(side);

    /// <summary>What is consumed in order to send these powers.</summary>
    public double DynamicPower(double transmitPower, double surfacePower) =>
        (Problem.Power.BaseStationInefficiency * transmitPower) + (Problem.Power.SurfaceInefficiency * surfacePower);

    public double TotalPower(double transmitPower, double surfacePower) =>
        DynamicPower(transmitPower, surfacePower) + StaticPower;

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

    /// <summary>g for each user.</summary>
    public Complex[][] Channels(Complex[][] surface) =>
        [.. Enumerable.Range(0, Users).Select(user => Channel(user, surface))];

    /// <summary>The problem of the largest least share of a minimum rate. Some user must have one.</summary>
    public SystemModel ForFairness() =>
        new(
            Problem with
            {
                Objective = DesignObjective.MaxMinRate,
                Weights = [.. MinRates.Select(rate => rate / MinRates.Max())],
                MinRates = [0],
            }
        );

    private double[] PerUser(ImmutableArray<double> values) =>
        values.Length == Users ? [.. values] : [.. Enumerable.Repeat(values[0], Users)];
}

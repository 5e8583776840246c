namespace MfRisFunctional.Beamforming;

/// <summary>A point in space, in metres.</summary>
/// <param name="X">Along both arrays.</param>
/// <param name="Y">From the base station toward the surface.</param>
/// <param name="Z">The height.</param>
public readonly record struct Position(double X, double Y, double Z)
{
    internal double DistanceTo(Position other) => double.Hypot(double.Hypot(X - other.X, Y - other.Y), Z - other.Z);
}

/// <summary>The sizes, geometry and propagation from which channels are drawn. The defaults are the paper's.</summary>
public sealed record Deployment
{
    /// <summary>N.</summary>
    public int Antennas { get; init; } = 6;

    /// <summary>M.</summary>
    public int Elements { get; init; } = 32;

    /// <summary>The users on the reflection side.</summary>
    public int ReflectUsers { get; init; } = 3;

    /// <summary>The users on the refraction side.</summary>
    public int RefractUsers { get; init; } = 3;

    /// <summary>Where the base station stands.</summary>
    public Position BaseStation { get; init; } = new(0, 0, 10);

    /// <summary>Where the surface stands.</summary>
    public Position Surface { get; init; } = new(0, 35, 20);

    /// <summary>The centre of the reflection side's disc of users.</summary>
    public Position ReflectCentre { get; init; } = new(0, 30, 0);

    /// <summary>The centre of the refraction side's disc of users.</summary>
    public Position RefractCentre { get; init; } = new(0, 40, 0);

    /// <summary>The radius of both discs.</summary>
    public double UserRadiusMetres { get; init; } = 3;

    /// <summary>The path loss at one metre.</summary>
    public double ReferenceLossDb { get; init; } = 30;

    /// <summary>The path-loss exponent of G.</summary>
    public double BaseToSurfaceExponent { get; init; } = 2.2;

    /// <summary>The path-loss exponent of f.</summary>
    public double SurfaceToUserExponent { get; init; } = 2.6;

    /// <summary>The path-loss exponent of h.</summary>
    public double DirectExponent { get; init; } = 2.8;

    /// <summary>The Rician factor of every link.</summary>
    public double RicianFactorDb { get; init; } = 3;
}

namespace MfRisFunctional.Beamforming;

/// <summary>A point in space, in metres.</summary>
/// <param name="X">Along both arrays, unless they are turned.</param>
/// <param name="Y">From the base station toward the surface.</param>
/// <param name="Z">The height.</param>
public readonly record struct Position(double X, double Y, double Z)
{
    internal double DistanceTo(Position other) => double.Hypot(double.Hypot(X - other.X, Y - other.Y), Z - other.Z);

    internal Position Toward(Position other) => new(other.X - X, other.Y - Y, other.Z - Z);

    internal double Dot(Position other) => (X * other.X) + (Y * other.Y) + (Z * other.Z);
}

/// <summary>Where a side's users are drawn, around its centre and at the centre's height.</summary>
public enum UserRegion
{
    /// <summary>Uniformly over the disc.</summary>
    Disc,

    /// <summary>Uniformly on the disc's edge.</summary>
    Circle,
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

    /// <summary>The shape of the base station's array.</summary>
    public UniformArray BaseStationArray { get; init; } = new();

    /// <summary>The shape of the surface.</summary>
    public UniformArray SurfaceArray { get; init; } = new();

    /// <summary>The centre of the reflection side's disc of users.</summary>
    public Position ReflectCentre { get; init; } = new(0, 30, 0);

    /// <summary>The centre of the refraction side's disc of users.</summary>
    public Position RefractCentre { get; init; } = new(0, 40, 0);

    /// <summary>The radius of both discs.</summary>
    public double UserRadiusMetres { get; init; } = 3;

    /// <summary>Whether users are drawn in the discs or on their edges.</summary>
    public UserRegion UserRegion { get; init; } = UserRegion.Disc;

    /// <summary>Where the reflection side's users stand, in order. If it is empty, they are drawn.</summary>
    public ImmutableArray<Position> ReflectPositions { get; init; } = [];

    /// <summary>Where the refraction side's users stand, in order. If it is empty, they are drawn.</summary>
    public ImmutableArray<Position> RefractPositions { get; init; } = [];

    /// <summary>The path loss at one metre, of every link that has none of its own.</summary>
    public double ReferenceLossDb { get; init; } = 30;

    /// <summary>The path loss of G at one metre, if it has its own.</summary>
    public double? BaseToSurfaceReferenceLossDb { get; init; }

    /// <summary>The path loss of f at one metre, if it has its own.</summary>
    public double? SurfaceToUserReferenceLossDb { get; init; }

    /// <summary>The path loss of h at one metre, if it has its own.</summary>
    public double? DirectReferenceLossDb { get; init; }

    /// <summary>The path-loss exponent of G.</summary>
    public double BaseToSurfaceExponent { get; init; } = 2.2;

    /// <summary>The path-loss exponent of f.</summary>
    public double SurfaceToUserExponent { get; init; } = 2.6;

    /// <summary>The path-loss exponent of h.</summary>
    public double DirectExponent { get; init; } = 2.8;

    /// <summary>The Rician factor of every link that has none of its own.</summary>
    public double RicianFactorDb { get; init; } = 3;

    /// <summary>The Rician factor of G, if it has its own.</summary>
    public double? BaseToSurfaceRicianFactorDb { get; init; }

    /// <summary>The Rician factor of f, if it has its own.</summary>
    public double? SurfaceToUserRicianFactorDb { get; init; }

    /// <summary>The Rician factor of h, if it has its own.</summary>
    public double? DirectRicianFactorDb { get; init; }

    /// <summary>An extra loss on the reflection side's direct links. Infinity blocks them.</summary>
    public double ReflectDirectLossDb { get; init; }

    /// <summary>An extra loss on the refraction side's direct links. Infinity blocks them.</summary>
    public double RefractDirectLossDb { get; init; }

    /// <summary>Whether G and f have the correlation of isotropic scattering across the surface.</summary>
    public bool CorrelatedSurface { get; init; }

    internal void Validate()
    {
        Require.That(
            this is { Antennas: > 0, Elements: > 0, ReflectUsers: >= 0, RefractUsers: >= 0 }
                && ReflectUsers + RefractUsers > 0,
            $"A deployment needs at least one antenna, one element and one user."
        );
        Require.NonNegative(UserRadiusMetres, "The users' radius");
        Require.That(BaseStationArray is not null && SurfaceArray is not null, $"A deployment needs both arrays.");
        ValidatePositions(ReflectPositions, ReflectUsers, "reflection");
        ValidatePositions(RefractPositions, RefractUsers, "refraction");
    }

    private static void ValidatePositions(ImmutableArray<Position> positions, int users, string side)
    {
        int count = positions.IsDefault ? 0 : positions.Length;
        Require.That(
            count == 0 || count >= users,
            $"The {side} side has {users} users, but positions for only {count}."
        );
    }
}

namespace MfRisFunctional.Beamforming;

/// <summary>The estimated channels of one draw, path loss included. Users are rows, and nothing is conjugated.</summary>
public sealed class Channels
{
    /// <summary>Checks the shapes and the entries.</summary>
    /// <param name="baseToSurface">G, M×N.</param>
    /// <param name="direct">h, K×N.</param>
    /// <param name="surfaceToUsers">f, K×M.</param>
    /// <param name="reflectUsers">How many of the first users are on the reflection side.</param>
    /// <exception cref="ArgumentException">The shapes disagree, or an entry is not finite.</exception>
    public Channels(ComplexMatrix baseToSurface, ComplexMatrix direct, ComplexMatrix surfaceToUsers, int reflectUsers)
    {
        ArgumentNullException.ThrowIfNull(baseToSurface);
        ArgumentNullException.ThrowIfNull(direct);
        ArgumentNullException.ThrowIfNull(surfaceToUsers);
        (BaseToSurface, Direct, SurfaceToUsers, ReflectUsers) = (baseToSurface, direct, surfaceToUsers, reflectUsers);
        Require.That(
            Antennas > 0 && Elements > 0 && Users > 0,
            $"Channels need at least one antenna, one element and one user."
        );
        Require.That(
            direct.Columns == Antennas,
            $"h must be K×N with N = {Antennas} as in G, but is {direct.Rows}×{direct.Columns}."
        );
        Require.That(
            surfaceToUsers.Rows == Users && surfaceToUsers.Columns == Elements,
            $"f must be K×M = {Users}×{Elements}, but is {surfaceToUsers.Rows}×{surfaceToUsers.Columns}."
        );
        Require.That(
            reflectUsers >= 0 && reflectUsers <= Users,
            $"The reflection side must have 0 to {Users} users, but has {reflectUsers}."
        );
        Require.Finite(baseToSurface.Entries, "G");
        Require.Finite(direct.Entries, "h");
        Require.Finite(surfaceToUsers.Entries, "f");
    }

    /// <summary>G, M×N: from the base station to the surface.</summary>
    public ComplexMatrix BaseToSurface { get; }

    /// <summary>h, K×N: from the base station to the users.</summary>
    public ComplexMatrix Direct { get; }

    /// <summary>f, K×M: from the surface to the users.</summary>
    public ComplexMatrix SurfaceToUsers { get; }

    /// <summary>The users on the reflection side, which come first.</summary>
    public int ReflectUsers { get; }

    /// <summary>N.</summary>
    public int Antennas => BaseToSurface.Columns;

    /// <summary>M.</summary>
    public int Elements => BaseToSurface.Rows;

    /// <summary>K.</summary>
    public int Users => Direct.Rows;
}

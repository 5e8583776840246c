namespace MfRisFunctional.Beamforming;

/// <summary>
/// Draws Rician channels. Moving the surface leaves a draw's users and scattering as they were, and more antennas,
/// elements or users extend them, so that curves over those settings are paired.
/// </summary>
public static class RicianChannels
{
    private enum Stream
    {
        Placement,
        BaseToSurface,
        Direct,
        SurfaceToUser,
    }

    /// <summary>The channels of one draw.</summary>
    /// <exception cref="ArgumentException">A size is out of range, or two ends of a link coincide.</exception>
    public static Channels Draw(Deployment deployment, long seed, int draw)
    {
        ImmutableArray<Position> users = UserPositions(deployment, seed, draw);
        SeededRandom root = Root(seed, draw);
        (Position station, Position surface) = (deployment.BaseStation, deployment.Surface);

        Complex[][] baseToSurface =
        [
            .. Enumerable
                .Range(0, deployment.Elements)
                .Select(element =>
                    Link(
                        deployment,
                        station,
                        surface,
                        deployment.Antennas,
                        deployment.BaseToSurfaceExponent,
                        Response(surface, station, element),
                        root.Branch((int)Stream.BaseToSurface).Branch(element)
                    )
                ),
        ];
        Complex[][] direct =
        [
            .. users.Select(
                (position, user) =>
                    Link(
                        deployment,
                        station,
                        position,
                        deployment.Antennas,
                        deployment.DirectExponent,
                        Complex.One,
                        UserStream(deployment, root, Stream.Direct, user)
                    )
            ),
        ];
        Complex[][] surfaceToUsers =
        [
            .. users.Select(
                (position, user) =>
                    Link(
                        deployment,
                        surface,
                        position,
                        deployment.Elements,
                        deployment.SurfaceToUserExponent,
                        Complex.One,
                        UserStream(deployment, root, Stream.SurfaceToUser, user)
                    )
            ),
        ];

        return new Channels(Stack(baseToSurface), Stack(direct), Stack(surfaceToUsers), deployment.ReflectUsers);
    }

    /// <summary>Where the users of one draw stand, the reflection side's first.</summary>
    /// <exception cref="ArgumentException">A size is out of range.</exception>
    public static ImmutableArray<Position> UserPositions(Deployment deployment, long seed, int draw)
    {
        ArgumentNullException.ThrowIfNull(deployment);
        int users = deployment.ReflectUsers + deployment.RefractUsers;
        Require.That(
            deployment is { Antennas: > 0, Elements: > 0, ReflectUsers: >= 0, RefractUsers: >= 0 } && users > 0,
            $"A deployment needs at least one antenna, one element and one user."
        );
        Require.NonNegative(deployment.UserRadiusMetres, "The users' radius");
        SeededRandom root = Root(seed, draw);
        return
        [
            .. Enumerable
                .Range(0, users)
                .Select(user =>
                {
                    SeededRandom random = UserStream(deployment, root, Stream.Placement, user);
                    Position centre =
                        user < deployment.ReflectUsers ? deployment.ReflectCentre : deployment.RefractCentre;
                    Complex offset = deployment.UserRadiusMetres * Math.Sqrt(random.Uniform()) * random.Phase();
                    return new Position(centre.X + offset.Real, centre.Y + offset.Imaginary, centre.Z);
                }),
        ];
    }

    private static SeededRandom Root(long seed, int draw) => new SeededRandom((ulong)seed).Branch(draw);

    // Keyed by side and place on that side, so that adding a user to one side changes nobody else.
    private static SeededRandom UserStream(Deployment deployment, SeededRandom root, Stream stream, int user) =>
        user < deployment.ReflectUsers
            ? root.Branch((int)stream).Branch(0).Branch(user)
            : root.Branch((int)stream).Branch(1).Branch(user - deployment.ReflectUsers);

    private static Complex[] Link(
        Deployment deployment,
        Position from,
        Position to,
        int length,
        double exponent,
        Complex arrival,
        SeededRandom random
    )
    {
        double distance = from.DistanceTo(to);
        Require.That(distance > 0, $"The two ends of a link both stand at ({to.X}, {to.Y}, {to.Z}); move one of them.");
        double amplitude = Math.Sqrt(Math.Pow(10, -deployment.ReferenceLossDb / 10) * Math.Pow(distance, -exponent));
        double factor = Math.Pow(10, deployment.RicianFactorDb / 10);
        double lineOfSight = Math.Sqrt(factor / (1 + factor));
        double scattered = Math.Sqrt(1 / (1 + factor));
        var link = new Complex[length];
        for (int index = 0; index < length; index++)
        {
            link[index] =
                amplitude * ((lineOfSight * arrival * Response(from, to, index)) + (scattered * random.Gaussian()));
        }

        return link;
    }

    // A half-wavelength uniform line along x.
    private static Complex Response(Position array, Position toward, int index) =>
        Complex.FromPolarCoordinates(1, Math.PI * index * (toward.X - array.X) / array.DistanceTo(toward));

    private static ComplexMatrix Stack(Complex[][] rows) =>
        ComplexMatrix.Create(rows.Length, rows[0].Length, (row, column) => rows[row][column]);
}

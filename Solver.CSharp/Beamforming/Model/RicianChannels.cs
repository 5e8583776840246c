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
        return new Channels(
            BaseToSurface(deployment, root.Branch((int)Stream.BaseToSurface)),
            Stack([.. users.Select((position, user) => Direct(deployment, root, user, position))]),
            Stack([.. users.Select((position, user) => SurfaceToUser(deployment, root, user, position))]),
            deployment.ReflectUsers
        );
    }

    /// <summary>Where the users of one draw stand, the reflection side's first.</summary>
    /// <exception cref="ArgumentException">A size is out of range.</exception>
    public static ImmutableArray<Position> UserPositions(Deployment deployment, long seed, int draw)
    {
        ArgumentNullException.ThrowIfNull(deployment);
        deployment.Validate();
        SeededRandom root = Root(seed, draw);
        return
        [
            .. Enumerable
                .Range(0, deployment.ReflectUsers + deployment.RefractUsers)
                .Select(user => Place(deployment, root, user)),
        ];
    }

    private static Position Place(Deployment deployment, SeededRandom root, int user)
    {
        (ImmutableArray<Position> given, int place, Position centre) =
            user < deployment.ReflectUsers
                ? (deployment.ReflectPositions, user, deployment.ReflectCentre)
                : (deployment.RefractPositions, user - deployment.ReflectUsers, deployment.RefractCentre);
        if (!given.IsDefaultOrEmpty)
        {
            return given[place];
        }

        // A circle draws the distance too, so that its users keep their bearings from the disc.
        SeededRandom random = UserStream(deployment, root, Stream.Placement, user);
        double withinDisc = Math.Sqrt(random.Uniform());
        double reach = deployment.UserRegion switch
        {
            UserRegion.Disc => withinDisc,
            UserRegion.Circle => 1,
            _ => throw new ArgumentException($"{deployment.UserRegion} is not a region of users."),
        };
        Complex offset = deployment.UserRadiusMetres * reach * random.Phase();
        return new Position(centre.X + offset.Real, centre.Y + offset.Imaginary, centre.Z);
    }

    private static ComplexMatrix BaseToSurface(Deployment deployment, SeededRandom random)
    {
        (Position station, Position surface) = (deployment.BaseStation, deployment.Surface);
        double lossDb = deployment.BaseToSurfaceReferenceLossDb ?? deployment.ReferenceLossDb;
        var fading = new Fading(
            Amplitude(station, surface, lossDb, deployment.BaseToSurfaceExponent),
            deployment.BaseToSurfaceRicianFactorDb ?? deployment.RicianFactorDb
        );
        ImmutableArray<Complex> arrival = deployment.SurfaceArray.Response(
                deployment.Elements,
                surface.Toward(station)
            ),
            departure = deployment.BaseStationArray.Response(deployment.Antennas, station.Toward(surface));
        Complex[][] byElement =
        [
            .. Enumerable
                .Range(0, deployment.Elements)
                .Select(element => Gaussians(random.Branch(element), deployment.Antennas)),
        ];
        Complex[][] byAntenna =
        [
            .. Enumerable
                .Range(0, deployment.Antennas)
                .Select(antenna => AcrossSurface(deployment, Array.ConvertAll(byElement, row => row[antenna]))),
        ];
        return ComplexMatrix.Create(
            deployment.Elements,
            deployment.Antennas,
            (element, antenna) => fading.Entry(arrival[element], departure[antenna], byAntenna[antenna][element])
        );
    }

    private static Complex[] Direct(Deployment deployment, SeededRandom root, int user, Position position)
    {
        double extraLossDb =
            user < deployment.ReflectUsers ? deployment.ReflectDirectLossDb : deployment.RefractDirectLossDb;
        if (double.IsPositiveInfinity(extraLossDb))
        {
            return new Complex[deployment.Antennas];
        }

        Position station = deployment.BaseStation;
        double lossDb = deployment.DirectReferenceLossDb ?? deployment.ReferenceLossDb;
        return new Fading(
            Amplitude(station, position, lossDb + extraLossDb, deployment.DirectExponent),
            deployment.DirectRicianFactorDb ?? deployment.RicianFactorDb
        ).Row(
            deployment.BaseStationArray.Response(deployment.Antennas, station.Toward(position)),
            Gaussians(UserStream(deployment, root, Stream.Direct, user), deployment.Antennas)
        );
    }

    private static Complex[] SurfaceToUser(Deployment deployment, SeededRandom root, int user, Position position)
    {
        SeededRandom random = UserStream(deployment, root, Stream.SurfaceToUser, user);
        double lossDb = deployment.SurfaceToUserReferenceLossDb ?? deployment.ReferenceLossDb;
        return new Fading(
            Amplitude(deployment.Surface, position, lossDb, deployment.SurfaceToUserExponent),
            deployment.SurfaceToUserRicianFactorDb ?? deployment.RicianFactorDb
        ).Row(
            deployment.SurfaceArray.Response(deployment.Elements, deployment.Surface.Toward(position)),
            AcrossSurface(deployment, Gaussians(random, deployment.Elements))
        );
    }

    private static SeededRandom Root(long seed, int draw) => new SeededRandom((ulong)seed).Branch(draw);

    // Keyed by side and place on that side, so that adding a user to one side changes nobody else.
    private static SeededRandom UserStream(Deployment deployment, SeededRandom root, Stream stream, int user) =>
        user < deployment.ReflectUsers
            ? root.Branch((int)stream).Branch(0).Branch(user)
            : root.Branch((int)stream).Branch(1).Branch(user - deployment.ReflectUsers);

    private static Complex[] Gaussians(SeededRandom random, int count) =>
        [.. Enumerable.Range(0, count).Select(_ => random.Gaussian())];

    private static Complex[] AcrossSurface(Deployment deployment, Complex[] independent) =>
        deployment.CorrelatedSurface
            ? IsotropicCorrelation.Of(deployment.SurfaceArray, deployment.Elements).Apply(independent)
            : independent;

    private static double Amplitude(Position from, Position to, double lossAtOneMetreDb, double exponent)
    {
        double distance = from.DistanceTo(to);
        Require.That(distance > 0, $"The two ends of a link both stand at ({to.X}, {to.Y}, {to.Z}); move one of them.");
        return Math.Sqrt(Math.Pow(10, -lossAtOneMetreDb / 10) * Math.Pow(distance, -exponent));
    }

    private static ComplexMatrix Stack(Complex[][] rows) =>
        ComplexMatrix.Create(rows.Length, rows[0].Length, (row, column) => rows[row][column]);

    /// <summary>Mixes a link's line of sight with its scattering.</summary>
    private readonly struct Fading
    {
        private readonly double amplitude,
            lineOfSight,
            scattered;

        public Fading(double amplitude, double ricianFactorDb)
        {
            double factor = Math.Pow(10, ricianFactorDb / 10);
            this.amplitude = amplitude;
            (lineOfSight, scattered) = (Math.Sqrt(factor / (1 + factor)), Math.Sqrt(1 / (1 + factor)));
        }

        public Complex Entry(Complex arrival, Complex departure, Complex scattering) =>
            amplitude * ((lineOfSight * arrival * departure) + (scattered * scattering));

        public Complex[] Row(ImmutableArray<Complex> departure, Complex[] scattering)
        {
            var row = new Complex[scattering.Length];
            for (int index = 0; index < row.Length; index++)
            {
                row[index] = Entry(Complex.One, departure[index], scattering[index]);
            }

            return row;
        }
    }
}

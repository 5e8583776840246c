namespace MfRisFunctional.Beamforming.Tests;

/// <summary>Each channel model against its closed-form moments. Tolerances are about four standard errors.</summary>
public class ChannelModelTests
{
    private const int Draws = 3000;
    private const double PureLineOfSightDb = 200;
    private static readonly Position User = new(4, 30, 1.5);

    private static readonly Deployment Site = new()
    {
        Antennas = 4,
        Elements = 6,
        ReflectUsers = 1,
        RefractUsers = 1,
        Surface = new Position(-7, 35, 20),
        ReflectPositions = [User],
        RefractPositions = [new Position(-2, 41, 0)],
    };

    private static Channels[] Sample(Deployment site) =>
        [.. Enumerable.Range(0, Draws).Select(draw => RicianChannels.Draw(site, 3, draw))];

    private static Complex Mean(IEnumerable<Complex> values) => values.Aggregate(Complex.Add) / Draws;

    private static double PathGain(Position from, Position to, double exponent) =>
        1e-3 * Math.Pow(from.DistanceTo(to), -exponent);

    // The far-field limit of the exact path difference, for an element at this offset in wavelengths.
    private static Complex PlaneWave(Position offset, Position from, Position to)
    {
        const double wavelength = 1e-6;
        var element = new Position(
            from.X + (wavelength * offset.X),
            from.Y + (wavelength * offset.Y),
            from.Z + (wavelength * offset.Z)
        );
        double lead = from.DistanceTo(to) - element.DistanceTo(to);
        return Complex.FromPolarCoordinates(1, 2 * Math.PI * lead / wavelength);
    }

    [Theory]
    [InlineData(ArrayOrientation.X, 3, 0, 0)]
    [InlineData(ArrayOrientation.Y, 0, 3, 0)]
    [InlineData(ArrayOrientation.Z, 0, 0, 3)]
    [InlineData(ArrayOrientation.XY, 1, 1, 0)]
    [InlineData(ArrayOrientation.XZ, 1, 0, 1)]
    [InlineData(ArrayOrientation.YZ, 0, 1, 1)]
    public void TheLineOfSightHasTheFourthElementsPathDifference(ArrayOrientation orientation, int x, int y, int z)
    {
        Deployment site = Site with
        {
            BaseStationArray = new UniformArray { Orientation = orientation, SpacingWavelengths = 0.7 },
            SurfaceArray = new UniformArray { Orientation = orientation, SpacingWavelengths = 0.2 },
            RicianFactorDb = PureLineOfSightDb,
        };
        Channels channels = RicianChannels.Draw(site, 1, 0);
        (Position antenna, Position element) = (new(0.7 * x, 0.7 * y, 0.7 * z), new(0.2 * x, 0.2 * y, 0.2 * z));
        (Position station, Position surface) = (site.BaseStation, site.Surface);

        static void Near(Complex expected, Complex entry, double gain) =>
            Assert.InRange((expected - (entry / Math.Sqrt(gain))).Magnitude, 0, 1e-5);

        Near(PlaneWave(antenna, station, User), channels.Direct[0, 3], PathGain(station, User, 2.8));
        Near(PlaneWave(element, surface, User), channels.SurfaceToUsers[0, 3], PathGain(surface, User, 2.6));
        Near(
            PlaneWave(antenna, station, surface) * PlaneWave(element, surface, station),
            channels.BaseToSurface[3, 3],
            PathGain(station, surface, 2.2)
        );
    }

    [Theory]
    [InlineData(16, 4)]
    [InlineData(32, 4)]
    [InlineData(30, 5)]
    [InlineData(13, 1)]
    public void APlaneIsTheSquarestFullRectangle(int elements, int rows) =>
        Assert.Equal(rows, new UniformArray { Orientation = ArrayOrientation.XZ }.RowsOf(elements));

    [Fact]
    public void ALargerCorrelatedPlaneExtendsADraw()
    {
        Deployment site = Site with
        {
            SurfaceArray = new UniformArray { Orientation = ArrayOrientation.XZ, Rows = 4, SpacingWavelengths = 0.125 },
            CorrelatedSurface = true,
        };
        Channels few = RicianChannels.Draw(site with { Elements = 10 }, 1, 0),
            many = RicianChannels.Draw(site with { Elements = 200 }, 1, 0);
        Assert.Equal(few.BaseToSurface.Entries, many.BaseToSurface.Entries[..40]);
        Assert.Equal(few.SurfaceToUsers.Row(1), many.SurfaceToUsers.Row(1)[..10]);
        Assert.Equal(RicianChannels.Draw(Site, 1, 0).Direct.Entries, many.Direct.Entries);
    }

    [Fact]
    public void EachLinkHasItsOwnRicianFactorAndEachSideItsOwnLoss()
    {
        Deployment site = Site with
        {
            BaseToSurfaceRicianFactorDb = 10,
            SurfaceToUserRicianFactorDb = 0,
            DirectRicianFactorDb = 5,
            ReflectDirectLossDb = 20,
            RefractDirectLossDb = double.PositiveInfinity,
        };
        Channels[] sample = Sample(site);

        void Holds(Func<Channels, Complex> entry, double gain, double factor)
        {
            Complex mean = Mean(sample.Select(entry));
            Check.Close(gain * factor / (1 + factor), mean.Power(), 0.1);
            Check.Close(gain / (1 + factor), sample.Average(draw => (entry(draw) - mean).Power()), 0.08);
        }

        Holds(draw => draw.BaseToSurface[2, 1], PathGain(site.BaseStation, site.Surface, 2.2), 10);
        Holds(draw => draw.SurfaceToUsers[0, 2], PathGain(site.Surface, User, 2.6), 1);
        Holds(draw => draw.Direct[0, 1], PathGain(site.BaseStation, User, 2.8) / 100, Math.Sqrt(10));
        Assert.Equal(new Complex[4], sample[0].Direct.Row(1));
    }

    [Fact]
    public void IsotropicScatteringHasTheSincCorrelation()
    {
        Deployment site = Site with
        {
            SurfaceArray = new UniformArray { Orientation = ArrayOrientation.XZ, SpacingWavelengths = 0.3 },
            CorrelatedSurface = true,
            RicianFactorDb = -PureLineOfSightDb,
        };
        Channels[] sample = Sample(site);
        double gainG = PathGain(site.BaseStation, site.Surface, 2.2),
            gainF = PathGain(site.Surface, User, 2.6);

        void Near(double expected, Func<Channels, Complex> product) =>
            Assert.InRange((Mean(sample.Select(product)) - expected).Magnitude, 0, 0.07);

        // The last of 2×3 elements, against each.
        double[] steps = [Math.Sqrt(5), 2, Math.Sqrt(2), 1, 1, 0];
        foreach ((int other, double step) in steps.Index())
        {
            double expected = MathNet.Numerics.Trig.Sinc(2 * 0.3 * step);
            Near(expected, draw => draw.BaseToSurface[5, 1] * draw.BaseToSurface[other, 1].Conjugate() / gainG);
            Near(expected, draw => draw.SurfaceToUsers[0, 5] * draw.SurfaceToUsers[0, other].Conjugate() / gainF);
            Near(0, draw => draw.BaseToSurface[5, 0] * draw.BaseToSurface[other, 1].Conjugate() / gainG);
        }
    }

    [Fact]
    public void UsersOnACircleAreUniformAndKeepTheirBearings()
    {
        static Complex Offset(UserRegion region, int draw)
        {
            Position user = RicianChannels.UserPositions(new Deployment { UserRegion = region }, 1, draw)[0];
            return new Complex(user.X, user.Y - 30);
        }

        Complex[] offsets = [.. Enumerable.Range(0, Draws).Select(draw => Offset(UserRegion.Circle, draw))];
        Assert.All(offsets, offset => Check.Close(3, offset.Magnitude, 1e-12));
        Assert.InRange(Mean(offsets).Magnitude, 0, 0.2);
        Check.Close(4.5, offsets.Average(offset => offset.Real * offset.Real), 0.05);
        Check.Close(Offset(UserRegion.Disc, 7).Phase, offsets[7].Phase, 1e-12);
    }

    [Fact]
    public void EachUserHasItsOwnErrorLevelAndABlockedLinkNone()
    {
        Channels channels = RicianChannels.Draw(Site with { RefractDirectLossDb = double.PositiveInfinity }, 1, 0);
        var levels = new ErrorLevels
        {
            DeltaDirectPerUser = [0.3, 0.5],
            DeltaSurfaceToUserPerUser = [0.1, 0.2],
            DeltaCascade = [0.4],
        };
        UserErrors[] errors = ErrorSizes.Of(channels, levels).Users;
        double cascadePower = Enumerable
            .Range(0, 6)
            .Sum(row => channels.SurfaceToUsers[1, row].Power() * Vectors.Power(channels.BaseToSurface.Row(row)));
        Check.Close(0.09 * Vectors.Power(channels.Direct.Row(0)) / 4, errors[0].Direct.Variance, 1e-12);
        Check.Close(0.04 * Vectors.Power(channels.SurfaceToUsers.Row(1)) / 6, errors[1].FromSurface.Variance, 1e-12);
        Check.Close(0.16 * cascadePower / 24, errors[1].Cascade.Variance, 1e-12);
        Assert.Equal(default, errors[1].Direct);
        ErrorLevels tooMany = levels with { VarianceDirect = [1, 1, 1] };
        Assert.Contains(
            "one for each of the 2 users",
            Assert.Throws<ArgumentException>(() => ErrorSizes.Of(channels, tooMany)).Message
        );
    }

    [Fact]
    public void VariancesGiveTheCascadedChannelItsSampledError()
    {
        const double varianceF = 2e-7,
            varianceG = 5e-7;
        Channels channels = RicianChannels.Draw(Site, 1, 0);
        var levels = new ErrorLevels
        {
            VarianceDirect = [1e-9, 3e-9],
            VarianceSurfaceToUser = [varianceF],
            VarianceBaseToSurface = varianceG,
        };
        var random = new SeededRandom(5);
        double sampled = Enumerable
            .Range(0, 24 * Draws)
            .Average(index =>
            {
                Complex f = channels.SurfaceToUsers[0, index % 6],
                    g = channels.BaseToSurface[index % 6, index / 6 % 4];
                Complex drawn =
                    (f + (Math.Sqrt(varianceF) * random.Gaussian())) * (g + (Math.Sqrt(varianceG) * random.Gaussian()));
                return (drawn - (f * g)).Power();
            });
        (LinkError baseToSurface, UserErrors[] users) = ErrorSizes.Of(channels, levels);
        Check.Close(sampled, users[0].Cascade.Variance, 0.02);
        Assert.Equal((varianceG, 3e-9), (baseToSurface.Variance, users[1].Direct.Variance));
        ErrorLevels own = levels with { VarianceCascade = [7e-14] };
        Assert.Equal(7e-14, ErrorSizes.Of(channels, own).Users[1].Cascade.Variance);
    }

    [Fact]
    public void UnderTheTotalScalingAVarianceActsAsTheLevelThatGivesIt()
    {
        Channels channels = RicianChannels.Draw(Site, 1, 0);
        (LinkError baseToSurface, UserErrors[] users) = ErrorSizes.Of(channels, Problems.Printed);
        ErrorLevels absolute = Problems.Printed with
        {
            DeltaBaseToSurface = 0,
            VarianceBaseToSurface = baseToSurface.Variance,
        };
        Check.Close(users[1].Cascade.Variance, ErrorSizes.Of(channels, absolute).Users[1].Cascade.Variance, 1e-12);
    }
}

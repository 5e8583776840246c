namespace MfRisFunctional.Beamforming.Tests;

/// <summary>Seeded problems and designs.</summary>
internal static class Problems
{
    public static Problem Drawn(int antennas, int elements, int reflect, int refract, int draw = 0) =>
        new(RicianChannels.Draw(new Deployment { Antennas = antennas, Elements = elements, ReflectUsers = reflect, RefractUsers = refract }, 1, draw));

    public static Problem Small(int draw = 0) => Drawn(3, 6, 1, 1, draw);

    public static ErrorLevels Errors(double factor) =>
        new() { DeltaDirect = 0.02 * factor, DeltaSurfaceToUser = 0.01 * factor, DeltaBaseToSurface = 0.01 * factor };

    public static Problem WithoutDirectLink(this Problem problem, Func<int, bool> blocked)
    {
        Channels channels = problem.Channels;
        var direct = ComplexMatrix.Create(channels.Users, channels.Antennas, (user, antenna) => blocked(user) ? 0 : channels.Direct[user, antenna]);
        return problem with { Channels = new Channels(channels.BaseToSurface, direct, channels.SurfaceToUsers, channels.ReflectUsers) };
    }
}

using static System.FormattableString;

namespace MfRisFunctional.Beamforming;

/// <summary>
/// The coefficients that a surface can take, and what its hardware costs. This part holds the limits and checks them.
/// The score uses no other part, so a fault in the projection or the coordinates cannot hide itself.
/// </summary>
internal sealed partial class AllowedSet
{
    private readonly int elements;
    private readonly bool[] hasUsers;

    public AllowedSet(Problem problem)
    {
        (Sides, Amplifies) = problem.Scheme switch
        {
            SurfaceScheme.MultiFunctional => (2, true),
            SurfaceScheme.Active => (1, true),
            SurfaceScheme.Star => (2, false),
            SurfaceScheme.SingleFunctional => (1, false),
            SurfaceScheme.NoSurface => (0, false),
            _ => throw Require.Unknown(problem.Scheme),
        };
        (Channels channels, PowerModel power) = (problem.Channels, problem.Power);
        (elements, hasUsers) = (channels.Elements, [channels.ReflectUsers > 0, channels.ReflectUsers < channels.Users]);
        GainLimit = Amplifies ? problem.MaxGain : 1;
        Noise = Amplifies ? power.SurfaceNoiseWatts : 0;
        StaticPower = Sides * elements * (power.PhaseShifterWatts + (Amplifies ? power.AmplifierWatts : 0));
        Protocol = Sides == 2 ? problem.Protocol : SurfaceProtocol.EnergySplitting;
        Phases = Sides > 0 && problem.PhaseBits > 0 ? 1 << problem.PhaseBits : 0;
        FullAmplitude = Sides > 0 && problem.Amplitude == SurfaceAmplitude.Full;
        Given = problem.GivenSurface is { } given
            ?
            [
                [.. given.Reflect],
                [.. given.Refract],
            ]
            : null;
    }

    /// <summary>How many sides the surface serves. With one, it is reflection.</summary>
    public int Sides { get; }

    public bool Amplifies { get; }

    /// <summary>β_max.</summary>
    public double GainLimit { get; }

    /// <summary>σ₁², or 0 for a surface that does not amplify.</summary>
    public double Noise { get; }

    public double StaticPower { get; }

    /// <summary>The protocol in force. With fewer than two sides all are energy splitting.</summary>
    public SurfaceProtocol Protocol { get; }

    /// <summary>How many phases there are, or 0 if they are continuous.</summary>
    public int Phases { get; }

    public bool FullAmplitude { get; }

    /// <summary>The coefficients that a method must keep, if any.</summary>
    public Complex[][]? Given { get; }

    /// <summary>Whether the surface serves this side, and somebody is there.</summary>
    public bool Uses(int side) => side < Sides && hasUsers[side];

    /// <summary>A sentence for each limit that the coefficients break.</summary>
    public IEnumerable<string> Violations(Complex[][] surface)
    {
        double Gain(int element) => surface[0][element].Power() + surface[1][element].Power();
        double largest = Math.Sqrt(Enumerable.Range(0, elements).Max(Gain));
        string?[] sentences =
        [
            Breach(
                element => Sides > 0 ? (Gain(element) / GainLimit) - 1 : 0,
                $"exceed the gain limit of {GainLimit:G7}",
                element => $"has {Gain(element):G7}"
            ),
            Breach(
                element => FullAmplitude ? 1 - (Gain(element) / GainLimit) : 0,
                $"are below the full amplitude, a gain of {GainLimit:G7}",
                element => $"has {Gain(element):G7}"
            ),
            OffThePhases(surface[0], "u_reflect", largest),
            OffThePhases(surface[1], "u_refract", largest),
            AgainstTheProtocol(surface[0], surface[1], largest),
            Unserved(surface, 0, "reflection", "u_reflect"),
            Unserved(surface, 1, "refraction", "u_refract"),
        ];
        return sentences.OfType<string>();
    }

    private string? Unserved(Complex[][] surface, int side, string place, string name) =>
        side >= Sides && Vectors.Power(surface[side]) > 0
            ? $"This scheme does not serve the {place} side, but {name} is not zero."
            : null;

    // Distances count against the largest coefficient, since the phase of one that is next to zero means nothing.
    private string? OffThePhases(Complex[] side, string name, double largest) =>
        Phases == 0
            ? null
            : Breach(
                element =>
                    side[element].Magnitude
                    * Math.Abs(Math.IEEERemainder(side[element].Phase, Math.Tau / Phases))
                    / largest,
                $"have a phase in {name} that the phase bits do not allow: a multiple of {360.0 / Phases:G7}°",
                element => $"has {double.RadiansToDegrees(side[element].Phase):G7}°"
            );

    private string? AgainstTheProtocol(Complex[] reflect, Complex[] refract, double largest) =>
        Protocol switch
        {
            SurfaceProtocol.EnergySplitting => null,
            SurfaceProtocol.ModeSwitching => Breach(
                element => Math.Min(reflect[element].Magnitude, refract[element].Magnitude) / largest,
                $"serve both sides, which the mode-switching protocol forbids",
                element => $"has the gains {reflect[element].Power():G4} and {refract[element].Power():G4}"
            ),
            SurfaceProtocol.Coupled => Breach(
                element => OffTheQuarterTurn(reflect[element], refract[element]) / largest,
                $"break the coupled protocol, whose two phases are 90° apart",
                element =>
                    $"has them {Math.Abs(double.RadiansToDegrees((reflect[element] * refract[element].Conjugate()).Phase)):G7}° apart"
            ),
            _ => throw Require.Unknown(Protocol),
        };

    // How far the smaller coefficient would have to move.
    private static double OffTheQuarterTurn(Complex reflect, Complex refract) =>
        Math.Max(reflect.Magnitude, refract.Magnitude) is > 0 and double larger
            ? Math.Abs((reflect * refract.Conjugate()).Real) / larger
            : 0;

    private string? Breach(Func<int, double> excess, FormattableString limit, Func<int, FormattableString> example)
    {
        int[] breaking = [.. Enumerable.Range(0, elements).Where(element => excess(element) > Scoring.LimitTolerance)];
        if (breaking.Length == 0)
        {
            return null;
        }

        int worst = breaking.MaxBy(excess);
        return Invariant(
            $"{breaking.Length} of {elements} elements {Invariant(limit)}; element {worst + 1} {Invariant(example(worst))}."
        );
    }
}

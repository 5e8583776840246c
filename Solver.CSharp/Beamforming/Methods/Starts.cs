namespace MfRisFunctional.Beamforming;

/// <summary>Deterministic starting points within the allowed set and the power budgets.</summary>
internal static class Starts
{
    /// <summary>Each side's share of the usable gain in an even split, with a tenth left for a descent to use.</summary>
    public const double EvenShare = 0.45;

    // Deeper nulls than this SNR calls for cost power, and the errors would fill them anyway.
    private const double LargestSnr = 30;

    // Phases and the beam that they serve settle within this many rounds.
    private const int FocusRounds = 4;

    // A side counts as off below a tenth of this share of the usable gain, and is then switched on at this share.
    private const double FaintShare = 0.05;

    /// <summary>Random phases, a given share of the usable gain on each side, and regularised zero-forcing beams.</summary>
    public static Point Random(SystemModel system, SeededRandom random, double reflectShare, double refractShare)
    {
        double[] shares = [system.Surface.IsOpen(0) ? reflectShare : 0, system.Surface.IsOpen(1) ? refractShare : 0];
        shares = system.Surface.FullAmplitude && shares.Sum() == 0 ? [EvenShare, EvenShare] : shares;
        double gain = UsableGain(system);
        Complex[][] surface = Jagged.Create(2, system.Elements, (side, _) =>
            Math.Sqrt(gain * shares[side]) * random.Phase()
        );
        return WithFreshBeams(system, system.Surface.Project(surface));
    }

    /// <summary>Regularised zero-forcing beams for these coefficients, at the powers that the objective starts from.</summary>
    public static Point WithFreshBeams(SystemModel system, Complex[][] surface) =>
        new(
            Precoding.RegularisedZeroForcing(
                system.Channels(surface),
                power => Math.Min(power * system.Objective.StartingPower / system.Users / system.UserNoise, LargestSnr),
                (user, gain) => system.Objective.StartingBeamPower(user, gain / system.UserNoise)
            ),
            surface
        );

    /// <summary>Whether the surface can be turned toward a user.</summary>
    public static bool CanFocus(SystemModel system, int user) =>
        system.Surface.IsAdjustable && system.Uses(system.SideOf(user));

    /// <summary>The surface with each side turned as a whole, by a random angle.</summary>
    public static Complex[][] Turned(Complex[][] surface, SeededRandom random) => Array.ConvertAll(surface, side =>
        {
            Complex turn = random.Phase();
            return Array.ConvertAll(side, coefficient => turn * coefficient);
        });

    /// <summary>The same surface but for one user's side, whose paths to that user are put in phase, and fresh beams.</summary>
    public static Point FocusedOn(SystemModel system, Complex[][] surface, int user)
    {
        Complex[][] focused = Jagged.Copy(surface);
        Complex[] coefficients = focused[system.SideOf(user)];
        double amplitude = Math.Sqrt(EvenShare * UsableGain(system));
        for (int round = 0; round < FocusRounds; round++)
        {
            Complex[] channel = system.Channel(user, focused);
            for (int element = 0; element < system.Elements; element++)
            {
                Complex path = system.FromSurface[user][element] * Vectors.Inner(channel, system.ToElement[element]);
                coefficients[element] = path == 0 ? amplitude : path.Conjugate() * (amplitude / path.Magnitude);
            }
        }

        return WithFreshBeams(system, system.Surface.Project(focused));
    }

    /// <summary>The same surface, with faint coefficients on a side that is off. A descent cannot switch one on.</summary>
    public static Complex[][] WithBothSidesOn(SystemModel system, Complex[][] surface) =>
        system.Surface.Project([
            .. surface.Zip(Random(system, new SeededRandom(1), FaintShare, FaintShare).Surface, (side, faint) =>
                Vectors.Power(side) > 0.1 * Vectors.Power(faint) ? side : faint
            ),
        ]);

    /// <summary>A point near this one whose surface is allowed and which keeps to both budgets.</summary>
    public static Point WithinLimits(SystemModel system, Point point, Guarantee guarantee, BeamRule? rule = null)
    {
        rule ??= BeamRule.Free;
        Point inside = rule.Apply(system, new Point(Jagged.Copy(point.Beams), system.Surface.Project(point.Surface)));
        Jagged.Scale(inside.Beams, AllowedSet.Cut(inside.TransmitPower, system.TransmitBudget));
        double sent = SurfacePower.Of(system, inside, guarantee);
        if (sent > system.SurfaceBudget && system.Surface.CanDim)
        {
            Jagged.Scale(inside.Surface, AllowedSet.Cut(sent, system.SurfaceBudget));
            inside = rule.Apply(system, inside);
            sent = SurfacePower.Of(system, inside, guarantee);
        }

        // What remains is taken from the beams, which cannot lessen the amplified noise.
        double noise = system.SurfaceNoise * Jagged.Power(inside.Surface);
        Jagged.Scale(inside.Beams, AllowedSet.Cut(sent - noise, Math.Max(0, system.SurfaceBudget - noise)));
        return inside;
    }

    /// <summary>The gain that the limit and the surface's budget allow on every element at once.</summary>
    public static double UsableGain(SystemModel system)
    {
        double load =
            (Vectors.Sum(system.ToElementPowers) * system.Objective.StartingPower / system.Antennas)
            + (system.Elements * system.SurfaceNoise);
        return system.Surface is { Amplifies: true, FullAmplitude: false } && load > 0
            ? Math.Min(system.Surface.GainLimit, system.SurfaceBudget / load)
            : system.Surface.GainLimit;
    }
}

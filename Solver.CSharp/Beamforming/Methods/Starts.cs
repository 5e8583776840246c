namespace MfRisFunctional.Beamforming;

/// <summary>Deterministic starting points within the power budgets and the gain limit.</summary>
internal static class Starts
{
    /// <summary>Random phases, a given share of the usable gain on each side, and regularised zero-forcing beams.</summary>
    public static Point Random(SystemModel system, SeededRandom random, double reflectShare, double refractShare)
    {
        double gain = UsableGain(system);
        double[] amplitudes =
        [
            system.Uses(0) ? Math.Sqrt(gain * reflectShare) : 0,
            system.Uses(1) ? Math.Sqrt(gain * refractShare) : 0,
        ];
        return WithFreshBeams(
            system,
            Jagged.Create(2, system.Elements, (side, _) => amplitudes[side] * random.Phase())
        );
    }

    /// <summary>Regularised zero-forcing beams of equal power for these coefficients.</summary>
    public static Point WithFreshBeams(SystemModel system, Complex[][] surface)
    {
        Complex[][] channels = [.. Enumerable.Range(0, system.Users).Select(user => system.Channel(user, surface))];
        foreach (Complex[] channel in channels)
        {
            double power = Vectors.Power(channel),
                snr = power * TransmitPower(system) / system.Users / system.UserNoise;
            Vectors.Scale(channel, power > 0 ? Math.Sqrt(Math.Min(snr, 30) / power) : 0);
        }

        var gram = new GramSolver(system.Users);
        gram.Factor(channels);
        Complex[][] beams = Jagged.Zeros(system.Users, system.Antennas);
        for (int user = 0; user < system.Users; user++)
        {
            var mix = new Complex[system.Users];
            mix[user] = Complex.One;
            gram.Solve(mix);
            for (int other = 0; other < system.Users; other++)
            {
                Vectors.AddConjugate(beams[user], mix[other], channels[other]);
            }

            double power = Vectors.Power(beams[user]);
            Vectors.Scale(beams[user], power > 0 ? Math.Sqrt(TransmitPower(system) / system.Users / power) : 0);
        }

        return new Point(beams, surface);
    }

    /// <summary>The same surface but for one user's side, which is put in phase for that user, and fresh beams.</summary>
    public static Point FocusedOn(SystemModel system, Complex[][] surface, int user)
    {
        Complex[][] focused = Jagged.Copy(surface);
        Complex[] coefficients = focused[system.SideOf(user)];
        double amplitude = Math.Sqrt(0.45 * UsableGain(system));
        for (int pass = 0; pass < 4; pass++)
        {
            Complex[] channel = system.Channel(user, focused);
            for (int element = 0; element < system.Elements; element++)
            {
                Complex path = system.FromSurface[user][element] * Vectors.Inner(channel, system.ToElement[element]);
                coefficients[element] = Complex.FromPolarCoordinates(amplitude, -path.Phase);
            }
        }

        return WithFreshBeams(system, focused);
    }

    /// <summary>The nearest point, by scaling, that keeps to the budgets, the gain limit and the scheme's sides.</summary>
    public static Point WithinLimits(SystemModel system, Point point, Guarantee guarantee)
    {
        static double Cut(double value, double limit) => value > limit ? Math.Sqrt(limit / value) * (1 - 1e-12) : 1;
        Point inside = point.Copy();
        Jagged.Scale(inside.Beams, Cut(inside.TransmitPower, system.TransmitBudget));
        for (int side = 0; side < 2; side++)
        {
            Vectors.Scale(inside.Surface[side], system.Uses(side) ? 1 : 0);
        }

        for (int element = 0; element < system.Elements; element++)
        {
            double cut = Cut(inside.Gain(element), system.GainLimit);
            (inside.Surface[0][element], inside.Surface[1][element]) = (
                cut * inside.Surface[0][element],
                cut * inside.Surface[1][element]
            );
        }

        Jagged.Scale(inside.Surface, Cut(SurfacePower.Of(system, inside, guarantee), system.SurfaceBudget));
        return inside;
    }

    // Sending much more than the static power is never efficient.
    private static double TransmitPower(SystemModel system) =>
        0.8
        * (
            system.CountsPower && system.StaticPower > 0
                ? Math.Min(system.TransmitBudget, system.StaticPower)
                : system.TransmitBudget
        );

    // The gain that the limit and the surface's budget allow on every element at once.
    private static double UsableGain(SystemModel system)
    {
        double load =
            (Jagged.Power(system.ToElement) * TransmitPower(system) / system.Antennas)
            + (system.Elements * system.SurfaceNoise);
        return system.Amplifies && load > 0
            ? Math.Min(system.GainLimit, system.SurfaceBudget / load)
            : system.GainLimit;
    }
}

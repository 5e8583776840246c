namespace MfRisFunctional.Beamforming;

/// <summary>A random change to a run.</summary>
/// <param name="From">The run.</param>
/// <param name="Surface">An allowed surface to start from.</param>
/// <param name="Rates">The rates to head for.</param>
/// <param name="KeepsAllUsers">Whether to aim at all those rates, or only to favour the users who have high ones.</param>
internal sealed record Hop(Run From, Complex[][] Surface, double[] Rates, bool KeepsAllUsers);

/// <summary>
/// With more users than antennas, the surface must make some channels alike, and each way of doing that is an optimum of
/// its own. So the best run is changed at random, in its surface and its favoured users at once, until that stops paying.
/// </summary>
/// <param name="system">The problem.</param>
/// <param name="attempt">Each attempt has hops of its own.</param>
internal sealed class Hopping(SystemModel system, int attempt)
{
    // The search ends after this many hops in a row that gained less than this.
    private const int IdleHops = 40,
        MostHops = 120;
    private const double LeastGain = 3e-3;

    private readonly SeededRandom random = new SeededRandom(3).Branch(attempt);

    /// <summary>Adds the runs that the hops lead to. A restricted surface has its annealing instead.</summary>
    public void Improve(List<Run> runs, Func<Hop, Run> land)
    {
        bool isRugged = system is { IsCrowded: true, Surface: { IsAdjustable: true, IsRestricted: false } };
        for (int hop = 0, idle = 0; isRugged && hop < MostHops && idle < IdleHops; hop++, idle++)
        {
            Run best = runs.MinBy(run => run.Value)!;
            runs.Add(
                land(
                    hop < 2 * system.Users && system.Objective.FavoursUsers
                        ? Crowning(best, hop % system.Users)
                        : AtRandom(best, hop % system.Users)
                )
            );
            idle = runs[^1].IsNearlyFeasible && runs[^1].Value < best.Value - LeastGain ? 0 : idle;
        }
    }

    private int Pick(int choices) => (int)(choices * random.Uniform());

    // Each user first gets two turns in the strongest one's place, with a surface built around them.
    private Hop Crowning(Run best, int user) =>
        new(best, Rebuilt(user), Exchanged(best.Rates, user, 0), KeepsAllUsers: false);

    private Hop AtRandom(Run best, int user)
    {
        double[] rates =
            system.Objective.FavoursUsers && Pick(3) is < 2 and int place
                ? Exchanged(best.Rates, user, place)
                : best.Rates;
        Complex[][] surface = ChangedSurface(best.Point.Surface, Array.IndexOf(rates, rates.Max()));
        return new Hop(best, system.Surface.Project(surface), rates, KeepsAllUsers: Pick(3) == 0);
    }

    // The user changes rates with the one in this place, counted from the strongest.
    private static double[] Exchanged(double[] before, int user, int place)
    {
        double[] rates = [.. before];
        int other = Array.IndexOf(rates, rates.OrderDescending().ElementAt(place));
        (rates[user], rates[other]) = (rates[other], rates[user]);
        return rates;
    }

    private Complex[][] Rebuilt(int user)
    {
        double share = 2 * Starts.EvenShare * random.Uniform();
        Complex[][] surface = Starts.Random(system, random, share, (2 * Starts.EvenShare) - share).Surface;
        return Starts.CanFocus(system, user) ? Starts.FocusedOn(system, surface, user).Surface : surface;
    }

    private Complex[][] ChangedSurface(Complex[][] before, int strongest)
    {
        Complex[][] surface = Starts.WithBothSidesOn(system, before);
        int drawn = Pick(2);
        Complex[] side = surface[system.Uses(drawn) ? drawn : 1 - drawn];
        switch (Pick(5))
        {
            case 0:
                return Starts.Turned(surface, random);
            case 1:
                double amplitude = Math.Sqrt(Vectors.Power(side) / side.Length);
                foreach (ref Complex coefficient in side.AsSpan())
                {
                    coefficient = amplitude * random.Phase();
                }

                return surface;
            case 2:
                // From a twentieth of the amplitude to five times it.
                Vectors.Scale(side, 0.05 * Math.Pow(100, random.Uniform()));
                return surface;
            default:
                return Rebuilt(strongest);
        }
    }
}

namespace MfRisFunctional.Beamforming;

/// <summary>
/// Proposes which users get more than their minimum rate. Local optima differ in that, and no short step leads from one
/// to another: among parallel channels, serving all alike is a stationary point, and the worst one. Each set of users
/// is judged by regularised zero-forcing beams that favour it, with the errors counted as further interference.
/// </summary>
internal sealed class UserSelection(SystemModel system)
{
    // A user counts as favoured above this multiple of the minimum rate, and above this share of the highest rate.
    private const double AboveMinimum = 1.05,
        ShareOfHighest = 0.01;

    // The objective is flat near its best power, so steps of this factor find a good enough one.
    private const double PowerStep = 2;

    // Where errors outweigh the noise the objective is level, and a walk without this margin would go on to no power.
    private const double LeastPowerGain = 1e-3;

    // The estimates change little until the design has gained this much.
    private const double ChangeWorthAnotherLook = 0.01;

    private readonly HashSet<BigInteger> tried = [];
    private Iterate? last;

    /// <summary>
    /// Beams for the same surface that favour a more promising set of users, if there is an untried one.
    /// </summary>
    public Point? Propose(Iterate current)
    {
        if (
            !system.Objective.FavoursUsers
            || current.Point.TransmitPower == 0
            || (last is not null && current.GainOver(last) < ChangeWorthAnotherLook)
        )
        {
            return null;
        }

        last = current;
        BigInteger present = Favoured(current.Score);
        tried.Add(present);
        Choice best = Best(current, present);
        return best.Value > 0 && tried.Add(best.Set)
            ? current.Point with
            {
                Beams = best.Beams.For(user => Holds(best.Set, user)),
            }
            : null;
    }

    private static BigInteger Only(int user) => BigInteger.One << user;

    private static bool Holds(BigInteger set, int user) => !(set & Only(user)).IsZero;

    private BigInteger Favoured(Score score) =>
        Enumerable
            .Range(0, system.Users)
            .Where(user =>
                score.Rates[user] > Math.Max(AboveMinimum * system.MinRates[user], ShareOfHighest * score.Rates.Max())
            )
            .Aggregate(BigInteger.Zero, (set, user) => set | Only(user));

    // More power pays for more users, so each set is judged near its own best power. The powers tried are the same
    // whatever the budget and the present power, so that a budget which does not bind does not change the choice.
    private Choice Best(Iterate current, BigInteger present)
    {
        double nearest = Math.Pow(PowerStep, Math.Round(Math.Log(current.Point.TransmitPower, PowerStep)));
        Choice first = BestAt(current, nearest, [present, BigInteger.Zero]);
        Choice Walk(double step)
        {
            Choice best = first;
            for (double power = step * nearest; step < 1 || best.Power < system.TransmitBudget; power *= step)
            {
                Choice next = BestAt(current, power, [best.Set]);
                if (!(next.Value > (1 + LeastPowerGain) * best.Value))
                {
                    break;
                }

                best = next;
            }

            return best;
        }

        return Walk(PowerStep) is var louder && louder != first ? louder : Walk(1 / PowerStep);
    }

    private Choice BestAt(Iterate current, double wantedPower, BigInteger[] starts)
    {
        double power = Math.Min(wantedPower, system.TransmitBudget);
        var beams = new FavouringBeams(system, current, power);
        Dictionary<BigInteger, double> known = [];
        double Value(BigInteger set) =>
            known.TryGetValue(set, out double value) ? value : known[set] = beams.Estimate(user => Holds(set, user));
        BigInteger best = starts.Select(start => Climb(start, Value)).MaxBy(Value);
        return new Choice(best, Value(best), power, beams);
    }

    // Adds or drops one user at a time, and exchanges two where neither helps.
    private BigInteger Climb(BigInteger set, Func<BigInteger, double> value)
    {
        IEnumerable<int> users = Enumerable.Range(0, system.Users);
        BigInteger? Better(IEnumerable<BigInteger> sets) =>
            sets.Where(other => value(other) > value(set))
                .OrderByDescending(value)
                .Cast<BigInteger?>()
                .FirstOrDefault();
        IEnumerable<BigInteger> exchanges =
            from leaving in users
            where Holds(set, leaving)
            from joining in users
            where !Holds(set, joining)
            select set ^ Only(leaving) ^ Only(joining);
        while ((Better(users.Select(user => set ^ Only(user))) ?? Better(exchanges)) is { } next)
        {
            set = next;
        }

        return set;
    }

    private sealed record Choice(BigInteger Set, double Value, double Power, FavouringBeams Beams);
}

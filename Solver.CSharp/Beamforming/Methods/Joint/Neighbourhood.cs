namespace MfRisFunctional.Beamforming;

/// <summary>Moves from a run to its neighbours: other users favoured, or the surface turned toward one user.</summary>
internal sealed class Neighbourhood(Race race)
{
    // Runs this close to the best are runners-up.
    private const double RunnerUpGap = 0.03;
    private const int RunnersUp = 3;

    // Limits on the moves, which bind only with many users. Moves under the exact guarantee cost more.
    private const int SurrogateMoves = 24,
        ExactMoves = 10,
        UserMoves = 8;

    // A blunt minimum, which steers toward a pattern of rates without holding to it.
    private const double Sharpness = 2;

    private const int FavourStages = 3;

    private readonly SystemModel system = race.Descent.System;

    /// <summary>Whether users and antennas are so many that no one user's paths decide the surface.</summary>
    public bool IsRoomy => system.Users >= UserMoves && system.Antennas >= 2 * system.Users;

    /// <summary>Whether the run favours everybody, and nobody could be left out.</summary>
    public bool LeavesNoChoiceOfUsers(Run run) =>
        system.Objective.FavoursUsers
        && system.MinRates.All(rate => rate > 0)
        && new RatePattern(system.MinRates, run.Rates).FavoursAll;

    /// <summary>
    /// Adds the best run's neighbours, for as long as one of them takes the lead. With more users than antennas the best
    /// choice of users may be two moves away, so the surrogate also affords the neighbours of close runners-up.
    /// </summary>
    public void Improve(List<Run> runs, Fidelity fidelity)
    {
        List<Run> tried = Ranking.Climb(runs, (best, round) => Moves(best, fidelity, isFirstRound: round == 0));
        bool triesRunnersUp = system.Objective.FavoursUsers && system.IsCrowded && !fidelity.Exact;
        for (int round = 0; triesRunnersUp && round < RunnersUp && RunnerUp(runs, tried) is { } next; round++)
        {
            tried.Add(next);
            runs.AddRange(Moves(next, fidelity, isFirstRound: false));
        }
    }

    /// <summary>The moves that the surrogate misjudges most: one user more or fewer is favoured, or one is served alone.</summary>
    public IEnumerable<Run> Misjudged(Run best, Fidelity fidelity)
    {
        Point fresh = Starts.WithFreshBeams(system, Starts.WithBothSidesOn(system, best.Point.Surface));
        IEnumerable<double[]> calls = system.Objective.FavoursUsers
            ? new RatePattern(system.MinRates, best.Rates).CloseCalls().Take(ExactMoves)
            : [];
        return calls.Select(rates => Toward(fresh, rates, fidelity)).Concat(EachAlone(best, fidelity));
    }

    /// <summary>A run from fresh beams on the hop's surface, which first heads for the hop's rates.</summary>
    public Run Land(Hop hop, Fidelity fidelity)
    {
        Point start = Starts.WithFreshBeams(system, hop.Surface);
        bool favours = system.Objective.FavoursUsers,
            isWeighted = favours && !hop.KeepsAllUsers;
        var detour = new Run(
            start,
            isWeighted ? AugmentedLagrangian.Weighted(system, new RatePattern(system.MinRates, hop.Rates).Weights())
                : favours ? AugmentedLagrangian.Toward(system, hop.Rates, Sharpness)
                : hop.From.Lagrangian.Nearby()
        );
        race.Descent.Stage(detour, Fidelity.Surrogate, Race.Detour);
        return AfterDetour(detour, isWeighted ? 1 : 0, hop.From, fidelity);
    }

    private static Run? RunnerUp(List<Run> runs, List<Run> tried)
    {
        double bar = runs.Min(run => run.Value) + RunnerUpGap;
        return runs.Where(run => run.Value < bar && !tried.Any(run.Resembles)).MinBy(run => run.Value);
    }

    private IEnumerable<Run> Moves(Run best, Fidelity fidelity, bool isFirstRound)
    {
        Point fresh = Starts.WithFreshBeams(system, Starts.WithBothSidesOn(system, best.Point.Surface));
        var pattern = new RatePattern(system.MinRates, best.Rates);
        bool favours = system.Objective.FavoursUsers;
        foreach (
            double[] rates in favours ? pattern.Neighbours().Take(fidelity.Exact ? ExactMoves : SurrogateMoves) : []
        )
        {
            yield return Toward(fresh, rates, fidelity);
        }

        // Where the errors leave room for one strong user, the beams and the whole surface must be built around that user.
        // So the detour runs to its end, and at the fidelity that will judge it.
        foreach (int user in Users(_ => favours && pattern.MostAreHeld && isFirstRound))
        {
            var aim = AugmentedLagrangian.Weighted(system, pattern.WeightsFor(user));
            yield return AfterDetour(new Run(FocusedOn(user, fresh.Surface), aim), FavourStages, best, fidelity);
        }

        foreach (Run run in isFirstRound ? EachAlone(best, fidelity) : [])
        {
            yield return run;
        }

        foreach (int user in Users(user => !fidelity.Exact && Starts.CanFocus(system, user)))
        {
            Point focused = Starts.FocusedOn(system, fresh.Surface, user);

            // A focused surface makes the channels alike, and a descent from it drops users unless it is told to keep them.
            double[]? rates = favours && isFirstRound ? pattern.WithStrongest(user) : null;
            if (rates is null || !IsRoomy || pattern.MostAreHeld)
            {
                yield return race.Follow(focused, fidelity);
            }

            if (rates is not null)
            {
                yield return Toward(focused, rates, fidelity);
            }
        }
    }

    private Run Toward(Point start, double[] rates, Fidelity fidelity) =>
        race.FollowDetour(start, AugmentedLagrangian.Toward(system, rates, Sharpness), fidelity);

    // Runs that serve one user and nobody else, where that is allowed and errors could make it best.
    private IEnumerable<Run> EachAlone(Run best, Fidelity fidelity) =>
        Users(user => system.Objective.FavoursUsers && MayBeAlone(user))
            .Select(user => Alone(user, Starts.WithBothSidesOn(system, best.Point.Surface), fidelity));

    private IEnumerable<int> Users(Func<int, bool> wanted) =>
        Enumerable.Range(0, system.Users).Where(wanted).Take(UserMoves);

    // Without errors a second user always adds to the rates, once the first is strong.
    private bool MayBeAlone(int user) =>
        system.Problem.Uncertainty != UncertaintyModel.Perfect
        && system.Users > 1
        && system.MinRates.Index().All(other => other.Index == user || other.Item == 0);

    private Point FocusedOn(int user, Complex[][] surface) =>
        Starts.CanFocus(system, user)
            ? Starts.FocusedOn(system, surface, user)
            : Starts.WithFreshBeams(system, surface);

    // Errors cap the rates of users who share, but not of one alone, and a descent from shared beams cannot see that.
    private Run Alone(int user, Complex[][] surface, Fidelity fidelity)
    {
        Point start = FocusedOn(user, surface);
        Complex[] channel = system.Channel(user, start.Surface);
        double power = Vectors.Power(channel);
        Jagged.Clear(start.Beams);
        Vectors.AddConjugate(
            start.Beams[user],
            power > 0 ? Math.Sqrt(system.Objective.StartingPower / power) : 0,
            channel
        );
        return race.Follow(start, fidelity);
    }

    // The detour's multipliers belong to its own aim, and would push the favoured users back down.
    private Run AfterDetour(Run detour, int stages, Run best, Fidelity fidelity)
    {
        for (int stage = 0; stage < stages; stage++)
        {
            race.Descent.Stage(detour, fidelity, Race.Detour);
        }

        return race.Continue(new Run(detour.Point, best.Lagrangian.Nearby()), fidelity);
    }
}

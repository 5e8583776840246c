namespace MfRisFunctional.Beamforming;

/// <summary>
/// Finds the basins worth a closer look. Local optima differ in which sides of the surface are on, in its phases, and
/// in which users are held at their minimum rate, so the starts and the moves vary just those. Runs race: one that is
/// plainly too slow to beat the best so far is cut short.
/// </summary>
/// <param name="descent">The descent that the runs share.</param>
/// <param name="attempt">Each attempt has starts of its own.</param>
internal sealed class MultiStart(Descent descent, int attempt = 0)
{
    // Three rounds through the shares below. The first few starts keep the problem's own weights.
    private const int StartCount = 24,
        UnbiasedStarts = 4;

    // An optimum is trusted once this many starts, or two whole surveys, have come within this gap of it.
    private const int Confirmations = 3,
        MostSurveys = 3;
    private const double AgreementGap = 0.01,
        UnanimityGap = 0.003;

    // A run that misses a limit by this share is well outside.
    private const double OutsideExcess = 0.1;

    // Runs this close to the best are runners-up.
    private const double RunnerUpGap = 0.03;

    // Limits on the moves, which bind only with many users. A move under the exact guarantee costs ten on the surrogate.
    private const int Rounds = 3,
        SurrogateMoves = 24,
        ExactMoves = 10,
        UserMoves = 8;

    // A round of moves must gain this much for another to follow.
    private const double LeastGain = 1e-3;

    // The deviation of the logarithm of a start's random weights, and the weight of the others when one user is favoured.
    private const double Bias = 1.5,
        OthersWeight = 0.02;

    // Blunt minima, which steer toward a pattern of rates without holding to it.
    private const double StartSharpness = 1,
        MoveSharpness = 2;

    private const int MostStages = 4,
        FavourStages = 3;
    private static readonly Effort Detour = new(20, 1e-3),
        Rough = new(25, 1e-4);

    // The share of the usable gain that each side starts with. A side that starts off stays off.
    private static readonly (double Reflect, double Refract)[] Shares =
    [
        (Starts.EvenShare, Starts.EvenShare),
        (0, 0),
        (0.9, 0),
        (0, 0.9),
        (0.02, 0.02),
        (0.8, 0.1),
        (0.1, 0.8),
        (Starts.EvenShare, Starts.EvenShare),
    ];

    private readonly SystemModel system = descent.System;

    // The lowest merit so far, on the surrogate and on the exact guarantee.
    private readonly double[] records = [double.PositiveInfinity, double.PositiveInfinity];
    private readonly Dictionary<int, Run> surveyed = [];

    private bool IsCrowded => system.Users > system.Antennas;

    private bool IsRoomy => system.Users >= UserMoves && system.Antennas >= 2 * system.Users;

    // With no surface to set and no user to favour, a problem is as good as convex.
    private bool IsConvex => !system.Surface.IsAdjustable && !system.Objective.FavoursUsers;

    /// <summary>Whether a first start for each share of the sides ends well outside the limits. The survey reuses those runs.</summary>
    public bool StayFarOutside() => FirstRound().All(run => run.Lagrangian.Excess > OutsideExcess);

    /// <summary>Runs that have settled on the surrogate. Where the optima are many, further surveys start afresh.</summary>
    public List<Run> Survey()
    {
        if (IsConvex)
        {
            return [.. FirstRound()];
        }

        if (ShortSurvey() is { } few)
        {
            return few;
        }

        List<Run> all = [];
        double lowest = double.PositiveInfinity;
        for (int survey = 0; survey < MostSurveys; survey++)
        {
            records[0] = survey == 0 ? records[0] : double.PositiveInfinity;
            int first = ((attempt * MostSurveys) + survey) * StartCount;
            List<Run> runs = [.. Enumerable.Range(first, StartCount).Select(Surveyed)];
            Improve(runs, Fidelity.Surrogate);
            Run best = runs.MinBy(run => run.Value)!;
            bool isConfirmed =
                survey == 0
                    ? runs.Take(StartCount).Count(run => !(run.Value > best.Value + AgreementGap)) >= Confirmations
                    : all.Min(run => run.Value) is var earlier && !(Math.Abs(best.Value - earlier) > AgreementGap);
            all.AddRange(runs);
            lowest = Math.Min(lowest, records[0]);
            if (isConfirmed || (system.Objective.FavoursUsers && !IsCrowded))
            {
                break;
            }
        }

        records[0] = lowest;
        return all;
    }

    /// <summary>One start for each share of the sides, at a fidelity of the caller's choice.</summary>
    public IEnumerable<Run> Glance(Fidelity fidelity) =>
        Enumerable
            .Range(0, Shares.Length)
            .Select(index => Follow(StartAt(index, new SeededRandom(0).Branch(index)), fidelity));

    /// <summary>
    /// Adds the best run's neighbours, for as long as one of them takes the lead. With more users than antennas the best
    /// choice of users may be two moves away, so the surrogate also affords the neighbours of close runners-up.
    /// </summary>
    public void Improve(List<Run> runs, Fidelity fidelity)
    {
        List<Run> tried = [];
        double lead = double.PositiveInfinity;
        for (int round = 0; round < Rounds && runs.MinBy(run => run.Value) is { } best; round++)
        {
            if (!(best.Value < lead - LeastGain))
            {
                break;
            }

            lead = best.Value;
            tried.Add(best);
            runs.AddRange(Moves(best, fidelity, isFirstRound: round == 0));
        }

        bool triesRunnersUp = system.Objective.FavoursUsers && IsCrowded && !fidelity.Exact;
        for (int round = 0; triesRunnersUp && round < Rounds && RunnerUp(runs, tried) is { } next; round++)
        {
            tried.Add(next);
            runs.AddRange(Moves(next, fidelity, isFirstRound: false));
        }
    }

    /// <summary>Runs that serve one user and nobody else, where that is allowed and errors could make it best.</summary>
    public IEnumerable<Run> EachAlone(Run best, Fidelity fidelity) =>
        Users(user => system.Objective.FavoursUsers && MayBeAlone(user))
            .Select(user => Alone(user, Starts.WithBothSidesOn(system, best.Point.Surface), fidelity));

    /// <summary>Descends from a point until the merit is known to about three digits, or to be no record.</summary>
    public Run Follow(Point start, Fidelity fidelity) =>
        Continue(new Run(start, AugmentedLagrangian.Of(system)), fidelity);

    /// <summary>The same, for a run under way. It takes at least one more stage.</summary>
    public Run Continue(Run run, Fidelity fidelity)
    {
        ref double record = ref records[fidelity.Exact ? 1 : 0];
        for (int stage = 0; stage < MostStages && (stage == 0 || run.HasFurtherToGo); stage++)
        {
            descent.Stage(run, fidelity, Rough with { Bar = record });
        }

        record = run.IsNearlyFeasible ? Math.Min(record, run.Value) : record;
        return run;
    }

    // With an antenna for each user, a first round whose starts all find one optimum shows a problem that has no other.
    // With many users and two for each, the optima differ in little but the surface's phases, and the moves find those.
    private List<Run>? ShortSurvey()
    {
        List<Run> runs = [.. FirstRound()];
        Run best = runs.MinBy(run => run.Value)!;
        var pattern = new RatePattern(system.MinRates, best.Rates);
        bool isUnanimous =
                runs.Count(run => run.Value < best.Value + (UnanimityGap * system.Objective.Spread))
                >= Shares.Count(IsTwoSided),
            allAreFavoured =
                system.Objective.FavoursUsers
                && Enumerable.Range(0, system.Users).All(user => pattern.Favours(user) && !MayBeAlone(user));
        if (IsCrowded || !best.IsNearlyFeasible || !(isUnanimous || (IsRoomy && allAreFavoured)))
        {
            return null;
        }

        if (!(isUnanimous && allAreFavoured))
        {
            Improve(runs, Fidelity.Surrogate);
        }

        return runs;
    }

    private static bool IsTwoSided((double Reflect, double Refract) shares) => shares is ( > 0, > 0);

    private IEnumerable<Run> FirstRound() =>
        Enumerable.Range(attempt * MostSurveys * StartCount, IsConvex ? 1 : Shares.Length).Select(Surveyed);

    private static Run? RunnerUp(List<Run> runs, List<Run> tried)
    {
        double bar = runs.Min(run => run.Value) + RunnerUpGap;
        return runs.Where(run => run.Value < bar && !tried.Any(run.Resembles)).MinBy(run => run.Value);
    }

    private IEnumerable<Run> Moves(Run best, Fidelity fidelity, bool isFirstRound)
    {
        Point fresh = Starts.WithFreshBeams(system, Starts.WithBothSidesOn(system, best.Point.Surface));
        var pattern = new RatePattern(system.MinRates, best.Rates);
        (bool favours, bool turns) = (system.Objective.FavoursUsers, system.Surface.IsAdjustable && !fidelity.Exact);
        Run Toward(Point start, double[] rates) =>
            FollowDetour(start, AugmentedLagrangian.Toward(system, rates, MoveSharpness), fidelity);
        foreach (
            double[] rates in favours ? pattern.Neighbours().Take(fidelity.Exact ? ExactMoves : SurrogateMoves) : []
        )
        {
            yield return Toward(fresh, rates);
        }

        foreach (int user in Users(_ => favours && pattern.MostAreHeld && isFirstRound))
        {
            yield return Favour(user, best, fresh.Surface, fidelity);
        }

        foreach (Run run in isFirstRound ? EachAlone(best, fidelity) : [])
        {
            yield return run;
        }

        foreach (int user in Users(user => turns && IsServed(user)))
        {
            Point focused = Starts.FocusedOn(system, fresh.Surface, user);

            // A focused surface makes the channels alike, and a descent from it drops users unless it is told to keep them.
            double[]? rates = favours && isFirstRound ? pattern.WithStrongest(user) : null;
            if (rates is null || !IsRoomy || pattern.MostAreHeld)
            {
                yield return Follow(focused, fidelity);
            }

            if (rates is not null)
            {
                yield return Toward(focused, rates);
            }
        }
    }

    private IEnumerable<int> Users(Func<int, bool> wanted) =>
        Enumerable.Range(0, system.Users).Where(wanted).Take(UserMoves);

    private bool IsServed(int user) => system.Uses(system.SideOf(user));

    // Without errors a second user always adds to the rates, once the first is strong.
    private bool MayBeAlone(int user) =>
        system.Problem.Uncertainty != UncertaintyModel.Perfect
        && system.Users > 1
        && system.MinRates.Index().All(other => other.Index == user || other.Item == 0);

    private Point FocusedOn(int user, Complex[][] surface) =>
        system.Surface.IsAdjustable && IsServed(user)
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
        return Follow(start, fidelity);
    }

    // A side cannot start off while somebody who needs a rate has no other link.
    private double Share(int side, double share) =>
        share == 0
        && Enumerable.Range(0, system.Users).Where(user => system.SideOf(user) == side && system.Objective.NeededRates[user] > 0)
            .Any(user => Vectors.Power(system.Direct[user]) == 0)
            ? Starts.EvenShare
            : share;

    private Point StartAt(int index, SeededRandom random)
    {
        (double reflect, double refract) = Shares[index % Shares.Length];
        return Starts.Random(system, random.Branch(0), Share(0, reflect), Share(1, refract));
    }

    private Run Surveyed(int index) => surveyed.TryGetValue(index, out Run? run) ? run : surveyed[index] = FollowStart(index);

    private Run FollowStart(int index)
    {
        SeededRandom random = new SeededRandom(0).Branch(index);
        Point start = StartAt(index, random);
        if (!system.Objective.FavoursUsers)
        {
            return Follow(start, Fidelity.Surrogate);
        }

        double[] bias =
        [
            .. system.Weights.Select(weight =>
                index < UnbiasedStarts ? weight : weight * Math.Exp(Bias * random.Gaussian().Real)
            ),
        ];

        // As weights the bias lets weak users drop out, and as rates to aim for it keeps them all in.
        return FollowDetour(
            start,
            index % 3 == 1
                ? AugmentedLagrangian.Toward(system, bias, StartSharpness)
                : AugmentedLagrangian.Weighted(system, bias),
            Fidelity.Surrogate
        );
    }

    // Where the errors leave room for one strong user, the beams and the whole surface must be built around that user.
    // So the detour runs to its end, and at the fidelity that will judge it.
    private Run Favour(int user, Run best, Complex[][] surface, Fidelity fidelity)
    {
        double[] weights = [.. system.Weights.Select((_, other) => other == user ? 1 : OthersWeight)];
        var detour = new Run(FocusedOn(user, surface), AugmentedLagrangian.Weighted(system, weights));
        for (int stage = 0; stage < FavourStages; stage++)
        {
            descent.Stage(detour, fidelity, Detour);
        }

        // The detour's multipliers belong to its own weights, and would push the favoured user back down.
        return Continue(new Run(detour.Point, best.Lagrangian.Nearby()), fidelity);
    }

    // A first stage toward another aim leads into another basin.
    private Run FollowDetour(Point start, AugmentedLagrangian aim, Fidelity fidelity)
    {
        var detour = new Run(start, aim);
        descent.Stage(detour, Fidelity.Surrogate, Detour);
        Run run = Follow(detour.Point, fidelity);
        run.Path.Insert(0, start);
        return run;
    }
}

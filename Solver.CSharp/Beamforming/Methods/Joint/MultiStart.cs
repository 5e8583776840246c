namespace MfRisFunctional.Beamforming;

/// <summary>
/// Finds the basins worth a closer look. Local optima differ in which sides of the surface are on, in its phases, and
/// in which users are held at their minimum rate, so the starts vary just those.
/// </summary>
/// <param name="race">The race that the runs join.</param>
/// <param name="attempt">Each attempt has starts of its own.</param>
internal sealed class MultiStart(Race race, int attempt = 0)
{
    // Three rounds through the shares below. The first few starts keep the problem's own weights.
    private const int StartCount = 24,
        UnbiasedStarts = 4;

    // An optimum is trusted once this many starts, or two whole surveys, have come within this gap of it.
    private const int Confirmations = 3,
        MostSurveys = 3;
    private const double AgreementGap = 0.01;

    // One round is enough if all its starts with both sides on come within this gap, times the objective's spread.
    private const double UnanimityGap = 0.003;

    // A run that misses a limit by this share is well outside.
    private const double OutsideExcess = 0.1;

    // The deviation of the logarithm of a start's random weights.
    private const double Bias = 1.5;

    // A blunt minimum, which steers toward a pattern of rates without holding to it.
    private const double Sharpness = 1;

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

    private readonly SystemModel system = race.Descent.System;
    private readonly Neighbourhood moves = new(race);
    private readonly Dictionary<int, Run> surveyed = [];

    // With no surface to set and no user to favour, a problem is as good as convex.
    private bool IsConvex => !system.Surface.IsAdjustable && !system.Objective.FavoursUsers;

    /// <summary>Whether the first round of starts all end well outside the limits. The survey reuses those runs.</summary>
    public bool StayFarOutside() => FirstRound().All(run => run.Lagrangian.Excess > OutsideExcess);

    /// <summary>Runs that have settled on the surrogate.</summary>
    public List<Run> Survey() => ShortSurvey() ?? FullSurveys();

    /// <summary>One start for each share of the sides, at a fidelity of the caller's choice.</summary>
    public IEnumerable<Run> Glance(Fidelity fidelity) =>
        Enumerable
            .Range(0, Shares.Length)
            .Select(index => race.Follow(StartAt(index, new SeededRandom(0).Branch(index)), fidelity));

    // With an antenna for each user, a first round whose starts all find one optimum shows a problem that has no other.
    // With plenty of antennas and users, the optima differ in little but the surface's phases, and the moves find those.
    private List<Run>? ShortSurvey()
    {
        List<Run> runs = [.. FirstRound()];
        Run best = runs.MinBy(run => run.Value)!;
        bool isUnanimous =
                runs.Count(run => run.Value < best.Value + (UnanimityGap * system.Objective.Spread))
                >= Shares.Count(shares => shares is ( > 0, > 0)),
            hasNoChoice = moves.LeavesNoChoiceOfUsers(best);
        if (IsConvex)
        {
            return runs;
        }

        if (system.IsCrowded || !best.IsNearlyFeasible || !(isUnanimous || (moves.IsRoomy && hasNoChoice)))
        {
            return null;
        }

        if (!(isUnanimous && hasNoChoice))
        {
            moves.Improve(runs, Fidelity.Surrogate);
        }

        return runs;
    }

    // Where the optima are many, further surveys start afresh. With an antenna for each user, moves find the best users.
    private List<Run> FullSurveys()
    {
        List<Run> all = [];
        double lowest = double.PositiveInfinity;
        int surveys = system.Objective.FavoursUsers && !system.IsCrowded ? 1 : MostSurveys;
        for (int survey = 0; survey < surveys; survey++)
        {
            List<Run> runs = [.. Enumerable.Range(FirstStart(survey), StartCount).Select(Surveyed)];
            moves.Improve(runs, Fidelity.Surrogate);
            Run best = runs.MinBy(run => run.Value)!;
            bool isConfirmed =
                survey == 0
                    ? runs.Take(StartCount).Count(run => !(run.Value > best.Value + AgreementGap)) >= Confirmations
                    : all.Min(run => run.Value) is var earlier && !(Math.Abs(best.Value - earlier) > AgreementGap);
            all.AddRange(runs);
            (lowest, race.SurrogateRecord) = (Math.Min(lowest, race.SurrogateRecord), double.PositiveInfinity);
            if (isConfirmed)
            {
                break;
            }
        }

        race.SurrogateRecord = lowest;
        return all;
    }

    private int FirstStart(int survey) => ((attempt * MostSurveys) + survey) * StartCount;

    private IEnumerable<Run> FirstRound() =>
        Enumerable.Range(FirstStart(0), IsConvex ? 1 : Shares.Length).Select(Surveyed);

    private Run Surveyed(int index) =>
        surveyed.TryGetValue(index, out Run? run) ? run : surveyed[index] = FollowStart(index);

    // A side cannot start off while somebody who needs a rate has no other link.
    private double Share(int side, double share) =>
        share == 0
        && Enumerable
            .Range(0, system.Users)
            .Where(user => system.SideOf(user) == side && system.Objective.NeededRates[user] > 0)
            .Any(user => Vectors.Power(system.Direct[user]) == 0)
            ? Starts.EvenShare
            : share;

    private Point StartAt(int index, SeededRandom random)
    {
        (double reflect, double refract) = Shares[index % Shares.Length];
        return Starts.Random(system, random.Branch(0), Share(0, reflect), Share(1, refract));
    }

    private Run FollowStart(int index)
    {
        SeededRandom random = new SeededRandom(0).Branch(index);
        Point start = StartAt(index, random);
        if (!system.Objective.FavoursUsers)
        {
            return race.Follow(start, Fidelity.Surrogate);
        }

        double[] bias =
        [
            .. system.Weights.Select(weight =>
                index < UnbiasedStarts ? weight : weight * Math.Exp(Bias * random.Gaussian().Real)
            ),
        ];

        // As weights the bias lets weak users drop out, and as rates to aim for it keeps them all in.
        return race.FollowDetour(
            start,
            index % 3 == 1
                ? AugmentedLagrangian.Toward(system, bias, Sharpness)
                : AugmentedLagrangian.Weighted(system, bias),
            Fidelity.Surrogate
        );
    }
}

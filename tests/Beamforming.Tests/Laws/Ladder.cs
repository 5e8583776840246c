namespace MfRisFunctional.Beamforming.Tests;

/// <summary>The limit that a ladder loosens.</summary>
internal enum Loosened
{
    Budget,
    GainLimit,
    MinimumRate,
    Errors,
    PhaseBits,
}

/// <summary>One design on a ladder, beside the best design for tighter limits that also keeps to this problem's.</summary>
/// <param name="Merit">The design's, or 0 if there is none.</param>
/// <param name="Rival">The merit of that other design under this problem, or 0 if there is none.</param>
internal sealed record Rung(
    int Seed,
    Loosened Limit,
    int Step,
    Problem Problem,
    DesignResult Result,
    double Merit,
    double Rival
)
{
    public bool HasDesign => Result is FeasibleDesign;

    /// <summary>Whether tighter limits have a design, and these have none.</summary>
    public bool IsMissed => !HasDesign && Rival > 0;

    /// <summary>The share by which the design falls short of its rival.</summary>
    public double Shortfall => HasDesign && Rival > Merit ? 1 - (Merit / Rival) : 0;

    public override string ToString() =>
        FormattableString.Invariant(
            $"seed {Seed}, {Limit} step {Step}: {Merit:G5} against {Rival:G5}. {OrdinaryScenario.Describe(Problem)}"
        );
}

/// <summary>
/// A generated scenario at four levels of one limit, the tightest first. No design may be worse than one from an earlier
/// level. That one is scored again under the later problem, so the law never rests on an assumption that the sets nest.
/// </summary>
internal static class Ladder
{
    public const int Steps = 4;

    // The minimum rate, as a share of the largest that the tightest level can give all users.
    private static readonly double[] RateShares = [0, 0.1, 0.3, 0.5, 0.7, 0.9, 0.98],
        FallingRateShares = [0.99, 0.85, 0.6, 0.25];

    // Papers ask for round rates, with which a choice of favoured users can sit exactly on the counting bound.
    private static readonly double[] RoundRates = [0.1, 0.25, 0.5, Math.Log2(1.5), 1, Math.Log2(3), 2, 3];

    public static Rung[] Climb(int seed, SurfaceKinds kinds, Func<Problem, DesignResult> method)
    {
        (Loosened limit, Problem[] problems, List<Design> tighter) = Build(seed, kinds, method);
        List<Rung> rungs = [];
        foreach ((int step, Problem problem) in problems.Index())
        {
            DesignResult result = method(problem);
            double rival = tighter.Select(design => Merit(problem, design, result.Guarantee)).DefaultIfEmpty().Max(),
                merit = 0;
            if (result is FeasibleDesign found)
            {
                merit = Merit(problem, found.Design, result.Guarantee);
                tighter.Add(found.Design);
            }

            rungs.Add(new Rung(seed, limit, step, problem, result, merit, rival));
        }

        return [.. rungs];
    }

    /// <summary>A fresh score's objective, on a scale where more is better and ratios count. It is 0 if a limit is broken.</summary>
    public static double Merit(Problem problem, Design design, Guarantee guarantee)
    {
        Score score = Scoring.Evaluate(problem, design, guarantee);
        return !score.Feasible ? 0
            : problem.Objective == DesignObjective.LeastPower ? 1 / (score.TransmitPowerWatts + score.SurfacePowerWatts)
            : score.Objective;
    }

    /// <summary>One level of a ladder, for laws that need a single problem.</summary>
    public static Problem Level(int seed, SurfaceKinds kinds) =>
        Build(seed, kinds, problem => Designer.Joint(problem, new JointOptions())).Problems[seed / 3 % Steps];

    // The design that shows which rates are reachable keeps to every level's limits, so it is the first rival.
    private static (Loosened Limit, Problem[] Problems, List<Design> Rivals) Build(
        int seed,
        SurfaceKinds kinds,
        Func<Problem, DesignResult> method
    )
    {
        Problem loosest = OrdinaryScenario.Draw(seed, kinds);
        SeededRandom random = new SeededRandom(0x1ADD).Branch(seed);
        Loosened[] limits = [.. Enum.GetValues<Loosened>().Where(limit => Applies(limit, loosest))];
        Loosened chosen = limits[(int)(limits.Length * random.Uniform())];

        // In decades. Over a short stride the optimum barely moves, so any slip into a poorer one shows.
        double stride = 1.2 * Math.Pow(10, -random.Uniform()),
            share = RateShares[(int)(RateShares.Length * random.Uniform())];
        share = share == 0 && loosest.Objective == DesignObjective.LeastPower ? 0.6 : share;
        Problem[] levels =
        [
            .. Enumerable.Range(0, Steps).Select(step => Tightened(loosest, chosen, Steps - 1 - step, stride)),
        ];

        var fairest =
            method(levels[0] with { Objective = DesignObjective.MaxMinRate, MinRates = [0], Weights = [1] })
            as FeasibleDesign;

        // Where the errors leave somebody no rate, a small one is asked for all the same.
        double reachable = fairest is { Score.Objective: > 1e-3 } ? fairest.Score.Objective : 0.01;
        bool isRound = random.Uniform() < 0.5;
        Problem Demanding(Problem level, int step)
        {
            double rate = reachable * (chosen == Loosened.MinimumRate ? FallingRateShares[step] : share);
            return level with { MinRates = [isRound ? RoundRates.LastOrDefault(round => round <= rate, rate) : rate] };
        }

        return (chosen, [.. levels.Select(Demanding)], fairest is null ? [] : [fairest.Design]);
    }

    private static bool Applies(Loosened limit, Problem problem) =>
        limit switch
        {
            Loosened.Budget or Loosened.MinimumRate => true,
            Loosened.GainLimit => problem
                is { Scheme: SurfaceScheme.MultiFunctional or SurfaceScheme.Active, Amplitude: SurfaceAmplitude.Free },
            Loosened.Errors => problem.Uncertainty != UncertaintyModel.Perfect,
            Loosened.PhaseBits => problem.PhaseBits > 0,
            _ => throw Require.Unknown(limit),
        };

    private static Problem Tightened(Problem problem, Loosened limit, int steps, double stride)
    {
        double factor = Math.Pow(10, -steps * stride),
            errorShare = Math.Pow(2, (steps - Steps + 1) * stride),
            watts = problem.Power.TotalWatts;
        return limit switch
        {
            // The ladder leads down from a large budget and up from a small one, so that it stays within −10 to 50 dBm.
            Loosened.Budget => problem with
            {
                Power = problem.Power with
                {
                    TotalWatts = factor * Math.Max(watts, 1e-4 * Math.Pow(10, (Steps - 1) * stride)),
                },
            },
            Loosened.GainLimit => problem with { MaxGain = factor * problem.MaxGain * Math.Pow(10, 1.5 * stride) },
            Loosened.MinimumRate => problem,
            Loosened.Errors => problem with
            {
                Errors = problem.Errors with
                {
                    DeltaDirect = errorShare * problem.Errors.DeltaDirect,
                    DeltaSurfaceToUser = errorShare * problem.Errors.DeltaSurfaceToUser,
                    DeltaBaseToSurface = errorShare * problem.Errors.DeltaBaseToSurface,
                },
            },
            Loosened.PhaseBits => problem with { PhaseBits = Steps - steps },
            _ => throw Require.Unknown(limit),
        };
    }
}

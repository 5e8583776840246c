using static System.FormattableString;

namespace MfRisFunctional.Beamforming;

/// <summary>Judges designs. It uses no optimiser's code, so it can judge anyone's.</summary>
public static class Scoring
{
    /// <summary>A rate may fall this far below its minimum, in bit/s/Hz.</summary>
    internal const double RateTolerance = 1e-5;

    /// <summary>A power or a gain may exceed its limit by this fraction.</summary>
    internal const double LimitTolerance = 1e-6;

    /// <summary>Scores the coefficients as they stand, and names each limit that they break.</summary>
    /// <exception cref="ArgumentException">A setting is out of range, or the design's shape does not fit the channels.</exception>
    public static Score Evaluate(Problem problem, Design design, Guarantee guarantee)
    {
        ArgumentNullException.ThrowIfNull(design);
        var system = new SystemModel(problem);
        return Evaluate(system, Point.Of(system, design), guarantee);
    }

    /// <summary>The guarantee that gives nothing away under an error model.</summary>
    /// <exception cref="ArgumentException">The value is not one of the models.</exception>
    public static Guarantee ExactGuarantee(UncertaintyModel model) => Guarantees(model).Exact;

    /// <summary>Each user's probability of a rate below the given one, under the problem's Gaussian errors.</summary>
    /// <exception cref="ArgumentException">A setting is out of range, or the design or the rates do not fit the channels.</exception>
    public static ImmutableArray<double> MissProbabilities(Problem problem, Design design, ImmutableArray<double> rates)
    {
        ArgumentNullException.ThrowIfNull(design);
        var system = new SystemModel(problem);
        Require.That(
            !rates.IsDefault && (rates.Length == system.Users || rates.Length == 1) && rates.All(rate => rate >= 0),
            $"Give one rate of zero or more, or one for each of the {system.Users} users."
        );
        Point point = Point.Of(system, design);
        BeamSpan span = BeamSpan.Of(point.Beams);
        return
        [
            .. Enumerable
                .Range(0, system.Users)
                .Select(user =>
                    new UserGuarantees(system, point, span, user).MissProbability(Sinr(rates[user % rates.Length]))
                ),
        ];
    }

    /// <summary>An error model's exact guarantee, and the paper's bound on it.</summary>
    internal static (Guarantee Exact, Guarantee Bound) Guarantees(UncertaintyModel model) =>
        model switch
        {
            UncertaintyModel.Statistical => (Guarantee.Outage, Guarantee.Bernstein),
            UncertaintyModel.Bounded => (Guarantee.WorstCase, Guarantee.Split),
            UncertaintyModel.Perfect => (Guarantee.Perfect, Guarantee.Perfect),
            _ => throw Require.Unknown(model),
        };

    internal static Score Evaluate(SystemModel system, Point point, Guarantee guarantee)
    {
        BeamSpan span = BeamSpan.Of(point.Beams);
        double[] rates =
        [
            .. Enumerable
                .Range(0, system.Users)
                .Select(user => Rate(new UserGuarantees(system, point, span, user).Sinr(guarantee))),
        ];
        return Judge(system, point, guarantee, rates, SurfacePower.Of(system, point, guarantee));
    }

    /// <summary>The score that a point has if these are its rates and its surface's power.</summary>
    internal static Score Judge(
        SystemModel system,
        Point point,
        Guarantee guarantee,
        double[] rates,
        double surfacePower
    )
    {
        double totalPower = system.TotalPower(point.TransmitPower, surfacePower);
        return new Score
        {
            Guarantee = guarantee,
            Rates = [.. rates],
            EnergyEfficiency = rates.Sum() > 0 ? rates.Sum() / totalPower : 0,
            Objective = system.Objective.Value(rates, totalPower),
            TransmitPowerWatts = point.TransmitPower,
            SurfacePowerWatts = surfacePower,
            TotalPowerWatts = totalPower,
            Violations =
            [
                .. RateViolations(system, rates),
                .. PowerViolations(system, point, surfacePower),
                .. system.Surface.Violations(point.Surface),
            ],
        };
    }

    /// <summary>log₂(1 + γ), accurate for tiny γ too.</summary>
    internal static double Rate(double sinr) =>
        (sinr < 1e-5 ? sinr * (1 - (sinr / 2)) : Math.Log(1 + sinr)) / Math.Log(2);

    /// <summary>The γ that a rate needs.</summary>
    internal static double Sinr(double rate) => MathNet.Numerics.SpecialFunctions.Expm1(rate * Math.Log(2));

    private static bool Exceeds(double value, double limit) => !(value <= limit * (1 + LimitTolerance));

    private static IEnumerable<string> RateViolations(SystemModel system, double[] rates) =>
        from user in Enumerable.Range(0, system.Users)
        where !(rates[user] >= system.MinRates[user] - RateTolerance)
        select Invariant(
            $"User {user + 1} gets {rates[user]:G6} bit/s/Hz, below the minimum rate of {system.MinRates[user]:G6}."
        );

    private static IEnumerable<string> PowerViolations(SystemModel system, Point point, double surfacePower)
    {
        if (Exceeds(point.TransmitPower, system.TransmitBudget))
        {
            yield return Invariant(
                $"The base station sends {point.TransmitPower:G7} W, above its power budget of {system.TransmitBudget:G7} W."
            );
        }

        if (Exceeds(surfacePower, system.SurfaceBudget))
        {
            yield return Invariant(
                $"The surface sends {surfacePower:G7} W, above its power budget of {system.SurfaceBudget:G7} W."
            );
        }
    }
}

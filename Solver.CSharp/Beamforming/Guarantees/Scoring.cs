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

    internal static Score Evaluate(SystemModel system, Point point, Guarantee guarantee)
    {
        BeamSpan span = BeamSpan.Of(point.Beams);
        double[] rates =
        [
            .. Enumerable
                .Range(0, system.Users)
                .Select(user => Rate(new UserLink(system, point, span, user).Sinr(guarantee))),
        ];
        double surfacePower = SurfacePower.Of(system, point, guarantee),
            totalPower = system.TotalPower(point.TransmitPower, surfacePower);
        double PerWatt(double rate) => rate > 0 ? rate / totalPower : 0;
        double weighted = Vectors.Dot(rates, system.Weights);
        return new Score
        {
            Guarantee = guarantee,
            Rates = [.. rates],
            EnergyEfficiency = PerWatt(rates.Sum()),
            Objective = system.CountsPower ? PerWatt(weighted) : weighted,
            TransmitPowerWatts = point.TransmitPower,
            SurfacePowerWatts = surfacePower,
            TotalPowerWatts = totalPower,
            Violations =
            [
                .. RateViolations(system, rates),
                .. PowerViolations(system, point, surfacePower),
                .. SurfaceViolations(system, point),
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

    private static IEnumerable<string> SurfaceViolations(SystemModel system, Point point)
    {
        int[] over =
        [
            .. Enumerable.Range(0, system.Elements).Where(element => Exceeds(point.Gain(element), system.GainLimit)),
        ];
        if (over.Length > 0 && system.Sides > 0)
        {
            int worst = over.MaxBy(point.Gain);
            yield return Invariant(
                $"{over.Length} of {system.Elements} elements exceed the gain limit of {system.GainLimit:G7}; element {worst + 1} has {point.Gain(worst):G7}."
            );
        }

        for (int side = system.Sides; side < 2; side++)
        {
            if (Vectors.Power(point.Surface[side]) > 0)
            {
                yield return side == 0
                    ? "This scheme does not serve the reflection side, but u_reflect is not zero."
                    : "This scheme does not serve the refraction side, but u_refract is not zero.";
            }
        }
    }
}

using static System.FormattableString;

namespace MfRisFunctional.Beamforming;

/// <summary>Says what to relax when a search ends without a design.</summary>
internal static class Advice
{
    public static string For(SystemModel system, Score closest, int neediest)
    {
        double rate = closest.Rates[neediest],
            minimum = system.MinRates[neediest];
        if (rate >= minimum - Scoring.RateTolerance)
        {
            return string.Join(" ", closest.Violations);
        }

        List<string> remedies = [];
        if (rate >= 0.01 * minimum)
        {
            // Rounded down, so that the point already found meets the suggested rates.
            double share = Math.Floor(100 * rate / minimum);
            remedies.Add(
                system.MinRates.Distinct().Count() == 1
                    ? Invariant($"lower the minimum rate to {share / 100 * minimum:G6} bit/s/Hz")
                    : Invariant($"lower the minimum rates to {share}% of their values")
            );
        }

        remedies.AddRange(
            closest.Guarantee switch
            {
                Guarantee.Perfect => ["raise the power budget"],
                Guarantee.Split or Guarantee.Bernstein =>
                [
                    "use the joint method, whose exact guarantee is less cautious",
                    "assume smaller errors",
                ],
                Guarantee.WorstCase => ["assume smaller errors", "use the statistical error model"],
                Guarantee.Outage => (string[])["assume smaller errors", "allow more outage", "raise the power budget"],
                _ => throw Require.Unknown(closest.Guarantee),
            }
        );
        if (system.Surface.IsRestricted || (system.Surface.Sides > 0 && !system.Surface.CanDim))
        {
            remedies.Add("give the surface more freedom");
        }

        remedies.AddRange(system.Users > 1 ? ["add antennas", "serve fewer users"] : ["add antennas"]);
        return Invariant(
            $"At best, user {neediest + 1} reached {rate:G4} of the required {minimum:G4} bit/s/Hz. What may help: {string.Join("; ", remedies)}."
        );
    }
}

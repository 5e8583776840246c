using static System.FormattableString;

namespace MfRisFunctional.Beamforming;

/// <summary>
/// Arguments that no design exists under the exact guarantee, and so under the paper's bound. Each returns its proof
/// in words, or null. They rule out every design that the score would accept, tolerances included.
/// Phase bits, protocols, full amplitude and a given surface only shrink the set of designs, and the objective plays no
/// part in it, so a proof for the free surface holds under all of them.
/// </summary>
internal static class Proofs
{
    private const double Slack = 1 + (10 * Scoring.LimitTolerance);

    /// <summary>The closed-form arguments, which cost next to nothing.</summary>
    public static string? ByBounds(SystemModel system) =>
        Enumerable.Range(0, system.Users).Select(user => Alone(system, user)).FirstOrDefault(proof => proof is not null)
        ?? ByCounting(system)
        ?? ByAmplifiedNoise(system);

    /// <summary>The least SINR that the score accepts for a user.</summary>
    public static double LeastSinr(SystemModel system, int user) =>
        Scoring.Sinr(Math.Max(0, system.MinRates[user] - Scoring.RateTolerance));

    /// <summary>The most that the score lets the base station send.</summary>
    public static double MostPower(SystemModel system) => system.TransmitBudget * Slack;

    /// <summary>A bound on ‖F_k‖₂, exact but for rounding, or 0 where the surface does not serve the user.</summary>
    public static double CascadeNorm(SystemModel system, int user) =>
        system.Uses(system.SideOf(user))
            ? Slack
                * Math.Sqrt(
                    Math.Max(
                        0,
                        Spectrum
                            .OfOuterProducts(system.ToElement, element => system.FromSurface[user][element].Power())
                            .Values[^1]
                    )
                )
            : 0;

    private static string? Alone(SystemModel system, int user)
    {
        // The exact ‖F‖₂ is worth its cost only if the direct link alone falls short.
        double needed = LeastSinr(system, user);
        if (needed <= BestSnr(system, user, 0))
        {
            return null;
        }

        double snr = BestSnr(system, user, CascadeNorm(system, user));
        return needed > snr
            ? Invariant(
                $"User {user + 1} cannot reach {system.MinRates[user]:G6} bit/s/Hz even alone: with the whole power budget, no interference "
            ) + Invariant($"and every element in phase, the rate is at most {Scoring.Rate(snr):G6} bit/s/Hz.")
            : null;
    }

    // Bounds |(g + e) w|/√noise by a direct part, a part through the surface, and what the error must take or may add.
    private static double BestSnr(SystemModel system, int user, double cascadeNorm)
    {
        UserErrors errors = system.Errors[user];
        UncertaintyModel model = system.Problem.Uncertainty;
        double power = MostPower(system),
            direct = Math.Sqrt(Vectors.Power(system.Direct[user]));
        double reach = system.Uses(system.SideOf(user))
            ? Math.Sqrt(system.Elements * system.Surface.GainLimit * Slack)
            : 0;
        double inPhase = system
            .ToElement.Select(
                (row, element) => Math.Sqrt(Vectors.Power(row) * system.FromSurface[user][element].Power())
            )
            .Sum();
        double cascade = Math.Min(cascadeNorm * reach, inPhase * Math.Sqrt(system.Surface.GainLimit * Slack));
        if (system.Surface.Amplifies)
        {
            cascade = Math.Min(
                cascade,
                Math.Sqrt(Vectors.Power(system.FromSurface[user]) * system.SurfaceBudget * Slack / power)
            );
        }

        double amplitude = direct + cascade;
        if (model == UncertaintyModel.Bounded)
        {
            // Each unit of ‖u‖ adds at most ‖F‖₂ and costs ξ_F, so the cascade keeps only this share.
            amplitude =
                Math.Max(0, direct - errors.Direct.Radius)
                + (cascade > 0 ? cascade * Math.Max(0, 1 - (errors.Cascade.Radius / cascadeNorm)) : 0);
        }
        else if (model == UncertaintyModel.Statistical)
        {
            // |e w|/‖w‖ exceeds this with probability 1 − ρ, the share of the time that the rate must hold.
            amplitude += Math.Sqrt(
                -LargestVariance(system, user, reach > 0) * Math.Log(1 - system.Problem.Errors.Outage)
            );
        }

        double snr = amplitude * amplitude * power / system.UserNoise;
        if (model != UncertaintyModel.Statistical && system.SurfaceNoise > 0)
        {
            // By Cauchy–Schwarz the surface cannot pass on a better SNR than it receives.
            snr = Math.Min(
                snr,
                power * ((direct * direct / system.UserNoise) + (Jagged.Power(system.ToElement) / system.SurfaceNoise))
            );
        }

        return snr;
    }

    // Bounds the largest eigenvalue of the error's covariance, with every element at the gain limit.
    private static double LargestVariance(SystemModel system, int user, bool served)
    {
        ErrorCovariance covariance = system.Covariances[user];
        double gain = served ? system.Surface.GainLimit * Slack : 0;
        return covariance.White(gain * system.Elements, gain * system.FromSurfacePowers[user].Sum())
            + (covariance.AlongSurface * gain * system.ToElementPowers.Sum());
    }

    private static string? ByAmplifiedNoise(SystemModel system)
    {
        double noise = system.Surface.FullAmplitude
            ? system.Elements * system.Surface.GainLimit * system.SurfaceNoise
            : 0;
        return noise > system.SurfaceBudget * Slack
            ? Invariant(
                $"At full amplitude the surface sends {noise:G4} W of amplified noise alone, above its power budget of {system.SurfaceBudget:G4} W."
            )
            : null;
    }

    // For any channels and beams, Σ γ/(1 + γ) < N. Under outage each term is reached with probability 1 − ρ, and all of
    // them at once with a positive probability, if users' errors are independent. A guarantee depends on each
    // user's own error alone, so it is the same as if they were, even where they share a physical ΔG.
    private static string? ByCounting(SystemModel system)
    {
        double demand = Enumerable.Range(0, system.Users).Sum(user => 1 - (1 / (1 + LeastSinr(system, user))));
        return system.Users > system.Antennas && demand >= system.Antennas * Slack
            ? Invariant(
                $"The minimum rates need Σ γ/(1 + γ) = {demand:G6}, but with {system.Antennas} antenna(s) that sum stays below {system.Antennas} "
            ) + "for any channels, surface and power."
            : null;
    }
}

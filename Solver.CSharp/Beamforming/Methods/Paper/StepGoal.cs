namespace MfRisFunctional.Beamforming;

/// <summary>
/// The objective of one conic step, and its tie to each user's SINR.
/// From a feasible point, T = γ₀/γ is a variable, each rate is bounded below by its tangent in T, and the efficiency's
/// ratio becomes a difference (Dinkelbach), so a gain here is a gain there.
/// From an infeasible one, every user gets the same share of their minimum rate, and the least margin is raised.
/// </summary>
internal sealed class StepGoal
{
    // Minimum rates are aimed at from this far above, which covers the solver's and the linearisations' errors.
    private const double RateMargin = 1.001;

    // The trust region: no SINR falls by more than this factor in one step.
    private const double LargestFall = 4;

    private readonly SystemModel system;
    private readonly Score score;
    private readonly double[] sinrs;
    private readonly Affine[] ratios;
    private readonly Affine margin;

    public StepGoal(SystemModel system, Score score)
    {
        (this.system, this.score) = (system, score);
        IEnumerable<int> everyone = Enumerable.Range(0, system.Users);
        double share = score.Feasible
            ? 1
            : Math.Max(
                0.05,
                everyone.Where(user => system.MinRates[user] > 0).Min(user => score.Rates[user] / system.MinRates[user])
            );
        sinrs =
        [
            .. everyone.Select(user =>
                Scoring.Sinr(score.Feasible ? score.Rates[user] : share * system.MinRates[user])
            ),
        ];
        Users = [.. everyone.Where(user => sinrs[user] > (system.MinRates[user] > 0 ? 0 : 1e-4))];
        margin = score.Feasible ? 0.0 : Model.Real();
        ratios = [.. everyone.Select(user => score.Feasible && Users.Contains(user) ? NewRatio(user) : 1.0)];
    }

    public Model Model { get; } = new();

    /// <summary>The users who take part. A beam step silences the rest.</summary>
    public int[] Users { get; }

    /// <summary>γ₀.</summary>
    public double Sinr(int user) => sinrs[user];

    /// <summary>T.</summary>
    public Affine Ratio(int user) => ratios[user];

    /// <summary>Requires T · signal ≥ ‖amplitudes‖², where the signal is in units of γ₀ times the amplitudes' squared unit.</summary>
    public void RequireAbove(int user, Affine signal, AffineMatrix amplitudes) =>
        Model.SquaredNormAtMost(amplitudes, signal - margin, ratios[user]);

    /// <summary>Requires T · signal ≥ disturbance, both 1 at a feasible point, through x ≤ ((1 + x)/2)².</summary>
    public void RequireAbovePower(int user, Affine signal, Affine disturbance)
    {
        if (score.Feasible)
        {
            RequireAbove(user, signal, (1 + disturbance) / 2);
        }
        else
        {
            Model.AtLeast(signal - margin, disturbance);
        }
    }

    /// <summary>Adds the budgets, and the relative gain as the objective. The powers are in watts, and null where the step cannot change them.</summary>
    public void Complete(Affine? transmitPower, Affine? surfacePower, Affine penalty)
    {
        Affine consumed =
            (
                system.Problem.Power.BaseStationInefficiency
                * Increase(transmitPower, score.TransmitPowerWatts, system.TransmitBudget)
            )
            + (
                system.Problem.Power.SurfaceInefficiency
                * Increase(surfacePower, score.SurfacePowerWatts, system.SurfaceBudget)
            );
        double sum = Math.Max(1e-9, Vectors.Dot(system.Weights, score.Rates.AsSpan()));
        Affine gained = Affine.Sum(
            Users.Select(user =>
                system.Weights[user] * sinrs[user] / (1 + sinrs[user]) / Math.Log(2) * (1 - ratios[user])
            )
        );
        Model.Maximize(
            (score.Feasible ? (gained / sum) - (system.CountsPower ? consumed / score.TotalPowerWatts : 0.0) : margin)
                - penalty
        );
    }

    private Affine Increase(Affine? power, double current, double budget)
    {
        if (power is null)
        {
            return 0.0;
        }

        Model.AtMost(power / budget, 1);
        return power - current;
    }

    private Affine NewRatio(int user)
    {
        Affine ratio = Model.Real();
        Model.AtMost(ratio, Math.Min(LargestFall, sinrs[user] / Scoring.Sinr(RateMargin * system.MinRates[user])));
        return ratio;
    }
}

namespace MfRisFunctional.Beamforming;

/// <summary>
/// What a descent minimises, as a function of the rates and the powers: minus the logarithm of the objective, or the
/// largest shortfall of a rate, plus an augmented Lagrangian for the minimum rates and the surface's budget.
/// </summary>
internal sealed class Merit(SystemModel system, double firstPenalty = 2)
{
    // Limits are aimed at from this far inside, so that the iterates end up strictly feasible.
    private const double Margin = 1e-4;

    // The last entry of each is for the surface's budget.
    private readonly double[] multipliers = new double[system.Users + 1],
        excesses = new double[system.Users + 1];
    private double penalty = firstPenalty,
        lastImbalance = double.PositiveInfinity;

    public double[] Weights { get; init; } = system.Weights;

    public double[] Targets { get; init; } = system.MinRates;

    /// <summary>Above 0, the aim is the largest shortfall, and this is the sharpness of its smooth maximum.</summary>
    public double Fairness { get; set; }

    /// <summary>The derivatives at the last evaluation.</summary>
    public double[] RateSlopes { get; } = new double[system.Users];

    public double TransmitSlope { get; private set; }

    public double SurfaceSlope { get; private set; }

    /// <summary>By how much the last evaluation broke the limit that it broke most, in relative terms.</summary>
    public double Excess => Math.Max(0, excesses.Max() - Margin);

    /// <summary>Whether every limit held at the last evaluation, and those that push were reached.</summary>
    public bool Balanced => Excess == 0 && Vectors.Dot(multipliers, excesses) > -1e-4;

    /// <summary>Whether a limit has resisted a force far beyond what any feasible optimum needs.</summary>
    public bool Hopeless => multipliers.Max() > 100 && Excess > 1e-2;

    public double Evaluate(double[] rates, double transmitPower, double surfacePower)
    {
        (TransmitSlope, SurfaceSlope) = (0, 0);
        double value = Fairness > 0 ? Shortfall(rates) : Objective(rates, transmitPower, surfacePower);
        for (int user = 0; user < rates.Length; user++)
        {
            bool limited = Targets[user] > 0 && Fairness == 0;
            double force = Push(user, limited ? Math.Log(Targets[user] / rates[user]) : -1e9, ref value);
            RateSlopes[user] -= force > 0 ? force / rates[user] : 0;
        }

        if (system.Amplifies)
        {
            double use = surfacePower / system.SurfaceBudget;
            SurfaceSlope +=
                Push(rates.Length, use < 1 ? use - 1 : Math.Log(use), ref value)
                / Math.Max(surfacePower, system.SurfaceBudget);
        }

        return value;
    }

    /// <summary>
    /// Updates the multipliers from the last evaluation, and raises the penalty if they are slow to settle. Overshooting
    /// counts too, since under a weak penalty the iterates swing between breaking a limit and leaving it slack.
    /// </summary>
    public void Tighten()
    {
        double imbalance = 0;
        for (int limit = 0; limit < multipliers.Length; limit++)
        {
            imbalance = Math.Max(imbalance, Math.Abs(Math.Max(excesses[limit], -multipliers[limit] / penalty)));
            multipliers[limit] = Math.Clamp(multipliers[limit] + (penalty * excesses[limit]), 0, 1e3);
        }

        penalty = imbalance > Math.Max(Margin, 0.3 * lastImbalance) ? Math.Min(3 * penalty, 1e4) : penalty;
        lastImbalance = imbalance;
    }

    private double Push(int limit, double excess, ref double value)
    {
        excesses[limit] = excess + Margin;
        double force = Math.Max(0, multipliers[limit] + (penalty * excesses[limit]));
        value += ((force * force) - (multipliers[limit] * multipliers[limit])) / (2 * penalty);
        return force;
    }

    private double Objective(double[] rates, double transmitPower, double surfacePower)
    {
        double sum = Vectors.Dot(Weights, rates),
            total = system.CountsPower ? system.TotalPower(transmitPower, surfacePower) : 1;
        for (int user = 0; user < rates.Length; user++)
        {
            RateSlopes[user] = -Weights[user] / (sum + 1e-100);
        }

        if (system.CountsPower)
        {
            (TransmitSlope, SurfaceSlope) = (
                system.Problem.Power.BaseStationInefficiency / total,
                system.Problem.Power.SurfaceInefficiency / total
            );
        }

        return Math.Log(total / (sum + 1e-100));
    }

    // A smooth maximum of ln(target/rate).
    private double Shortfall(double[] rates)
    {
        double largest = 0,
            sum = 0;
        for (int user = 0; user < rates.Length; user++)
        {
            largest = Math.Max(largest, Targets[user] > 0 ? Targets[user] / rates[user] : 0);
        }

        for (int user = 0; user < rates.Length; user++)
        {
            sum += RateSlopes[user] = Targets[user] > 0 ? Math.Pow(Targets[user] / rates[user] / largest, Fairness) : 0;
        }

        for (int user = 0; user < rates.Length; user++)
        {
            RateSlopes[user] = Targets[user] > 0 ? -RateSlopes[user] / sum / rates[user] : 0;
        }

        return double.IsFinite(largest) ? Math.Log(largest) + (Math.Log(sum) / Fairness) : largest;
    }
}

namespace MfRisFunctional.Beamforming;

/// <summary>One start on its way down: where it has been, and the multipliers that it has learnt.</summary>
internal sealed class Run(Point start, AugmentedLagrangian lagrangian)
{
    // Rates of one optimum agree to this share of the largest, even while the descents are rough.
    private const double SameRates = 0.04;

    // A limit that is broken, or overshot, by no more than this hardly changes the estimate of the optimum.
    private const double SmallExcess = 0.03,
        SmallOvershoot = 0.005;

    /// <summary>The start, and the point after each stage.</summary>
    public List<Point> Path { get; } = [start];

    public Point Point => Path[^1];

    public AugmentedLagrangian Lagrangian => lagrangian;

    /// <summary>The merit after the last stage, which estimates the optimum that the run leads to.</summary>
    public double Value { get; set; } = double.PositiveInfinity;

    /// <summary>By up to how much that estimate is too high, because the last stage left room under limits that push.</summary>
    public double Overshoot { get; set; }

    public double[] Rates { get; set; } = new double[start.Beams.Length];

    /// <summary>Why the last stage ended.</summary>
    public DescentEnd End { get; set; } = DescentEnd.StepLimit;

    public bool IsNearlyFeasible => lagrangian.Excess < SmallExcess;

    /// <summary>Whether another stage could still change the estimate of the optimum, and that estimate could matter.</summary>
    public bool HasFurtherToGo =>
        End switch
        {
            DescentEnd.Converged => !IsNearlyFeasible || Overshoot > SmallOvershoot,
            DescentEnd.StepLimit or DescentEnd.LineSearchFailed => true,
            DescentEnd.Outpaced or DescentEnd.Undefined => false,
            _ => throw Require.Unknown(End),
        };

    public (bool Reflect, bool Refract) SidesOn =>
        (Vectors.Power(Point.Surface[0]) > 0, Vectors.Power(Point.Surface[1]) > 0);

    /// <summary>Whether both runs seem to lead to the same optimum.</summary>
    public bool Resembles(Run other) =>
        SidesOn == other.SidesOn
        && Rates.Zip(other.Rates, (mine, theirs) => Math.Abs(mine - theirs)).Max() <= SameRates * Rates.Max();
}

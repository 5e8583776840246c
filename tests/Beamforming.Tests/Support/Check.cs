namespace MfRisFunctional.Beamforming.Tests;

internal static class Check
{
    public static void Close(double expected, double actual, double relative) =>
        Assert.True(
            Math.Abs(actual - expected) <= relative * Math.Abs(expected),
            $"Expected {expected:R} to within {relative:G2}, but got {actual:R}."
        );

    public static void AtLeast(double bound, double actual) =>
        Assert.True(actual >= bound, $"Expected at least {bound:R}, but got {actual:R}.");

    /// <summary>The result is a design that a fresh score confirms, with a history that never gets worse and ends at it.</summary>
    public static FeasibleDesign Confirmed(Problem problem, DesignResult result)
    {
        FeasibleDesign found = Assert.IsType<FeasibleDesign>(result);
        Score score = Scoring.Evaluate(problem, found.Design, found.Guarantee);
        Assert.Empty(score.Violations);
        Assert.Equal(score.Objective, found.History[^1]);
        Assert.Equal(
            problem.Objective == DesignObjective.LeastPower ? found.History.OrderDescending() : found.History.Order(),
            found.History
        );
        return found;
    }

    /// <summary>A confirmed design's objective, on a scale where more is better and ratios count. Without a design it is 0.</summary>
    public static double Merit(Problem problem, DesignResult result)
    {
        if (result is not FeasibleDesign)
        {
            return 0;
        }

        Score score = Confirmed(problem, result).Score;
        return problem.Objective == DesignObjective.LeastPower
            ? 1 / (score.TransmitPowerWatts + score.SurfacePowerWatts)
            : score.Objective;
    }

    public static FeasibleDesign Joint(Problem problem) =>
        Confirmed(problem, Designer.Joint(problem, new JointOptions()));

    public static FeasibleDesign Paper(Problem problem, PaperOptions? options = null) =>
        Confirmed(problem, Designer.Paper(problem, options ?? new PaperOptions()));
}

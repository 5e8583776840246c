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

    /// <summary>The result is a design that a fresh score confirms, with a history that never falls and ends at it.</summary>
    public static FeasibleDesign Confirmed(Problem problem, DesignResult result)
    {
        FeasibleDesign found = Assert.IsType<FeasibleDesign>(result);
        Score score = Scoring.Evaluate(problem, found.Design, found.Guarantee);
        Assert.Empty(score.Violations);
        Assert.Equal(score.Objective, found.History[^1]);
        Assert.Equal(found.History.Order(), found.History);
        return found;
    }

    public static FeasibleDesign Joint(Problem problem) =>
        Confirmed(problem, Designer.Joint(problem, new JointOptions()));

    public static FeasibleDesign Paper(Problem problem, PaperOptions? options = null) =>
        Confirmed(problem, Designer.Paper(problem, options ?? new PaperOptions()));
}

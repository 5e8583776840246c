namespace MfRisFunctional.Beamforming;

/// <summary>What a step is asked to do.</summary>
/// <param name="Goal">Makes a program's goal about an iterate.</param>
/// <param name="Prefers">Whether the first iterate is better than the second, by that goal.</param>
internal sealed record StepAim(Func<Iterate, StepGoal> Goal, Func<Iterate, Iterate, bool> Prefers)
{
    public static StepAim ReachMinimumRates(SystemModel system) =>
        new(about => new FeasibilityGoal(system, about), Beats);

    public static StepAim Improve(SystemModel system) =>
        new(about => new ObjectiveGoal(system, about), Beats);

    /// <summary>
    /// Raises the rates above their minima, each for the price that the next beam step will get for it.
    /// </summary>
    public static StepAim MakeRoom(SystemModel system, double[] prices) =>
        new(about => new ObjectiveGoal(system, about, prices), (trial, old) => trial.GainOver(old, prices) > 0);

    private static bool Beats(Iterate trial, Iterate old) => trial.Beats(old);
}

namespace MfRisFunctional.Beamforming;

/// <summary>The paper's method: beams and surface in turn, by conic programs on its bounds.</summary>
internal sealed class PaperMethod(PaperOptions options) : IDesignMethod
{
    // Past these sizes one step takes minutes, or more memory than a laptop has.
    private const int MostUnknowns = 3000,
        LargestFullOrder = 300;

    public ImmutableArray<Design> Starts => options.Starts;

    public Guarantee GuaranteeFor(UncertaintyModel model) => Scoring.Guarantees(model).Bound;

    public void RequireServes(SystemModel system)
    {
        Require.That(Enum.IsDefined(options.Lmi), $"{options.Lmi} is not a form of the LMIs.");
        Require.That(Enum.IsDefined(options.Start), $"{options.Start} is not a start of the paper's method.");
        Require.NonNegative(options.Tolerance, "The tolerance");
        Require.That(
            options.MaxIterations > 0,
            $"The iteration limit must be at least 1, but is {options.MaxIterations}."
        );
        RequireSupported(system);
        RequireTractable(system, GuaranteeFor(system.Problem.Uncertainty), options.Lmi);
    }

    public Incumbent Search(SystemModel system, Point[] starts, CancellationToken cancellation) =>
        new RivalStarts(system, ConicSteps.For(system, options, cancellation), options, cancellation).Search(starts);

    /// <summary>
    /// Refuses what the conic steps cannot express. Hardware is no obstacle where they leave the surface alone.
    /// </summary>
    private static void RequireSupported(SystemModel system)
    {
        Require.That(
            system.Problem is not { Cascade: ErrorSource.Physical, Uncertainty: UncertaintyModel.Statistical }
                || system.Surface.Sides == 0,
            $"The paper's method cannot design for a physical cascade: its Bernstein bound assumes that the cascaded error is independent. Use the joint method."
        );
        string? limit = system.Surface.NonConvexLimit;
        Require.That(limit is null, $"The paper's method cannot design for {limit}. Use the joint method.");
    }

    private static void RequireTractable(SystemModel system, Guarantee guarantee, LmiForm form)
    {
        (long antennas, long users) = (system.Antennas, system.Users);
        long elements = system.Surface.IsAdjustable ? system.Elements : 0;
        long unknowns =
            guarantee == Guarantee.Split
                ? Math.Max(2 * antennas * users, (users + 7) * elements / 2)
                : Math.Max(users * antennas * antennas, 5 * elements);
        Require.That(
            unknowns <= MostUnknowns,
            $"At N = {antennas}, M = {system.Elements}, K = {users} the paper's method needs conic programs that are too large (about {unknowns} unknowns; the limit is {MostUnknowns}). Use the joint method."
        );
        long order = (system.Elements * antennas) + antennas + 1;
        Require.That(
            guarantee != Guarantee.Split || form == LmiForm.Compact || order <= LargestFullOrder,
            $"The full LMIs have order MN + N + 1 = {order}, above the limit of {LargestFullOrder}. Use the compact ones, which have the same optimum."
        );
    }
}

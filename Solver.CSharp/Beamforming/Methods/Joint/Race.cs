namespace MfRisFunctional.Beamforming;

/// <summary>Rough descents that race: one that is plainly too slow to beat the best so far is cut short.</summary>
internal sealed class Race(Descent descent)
{
    private const int MostStages = 4;
    private static readonly Effort Rough = new(25, 1e-4);

    /// <summary>A stage toward another aim, which only has to lead into another basin.</summary>
    public static Effort Detour { get; } = new(20, 1e-3);

    public Descent Descent => descent;

    /// <summary>The lowest merit so far on the surrogate.</summary>
    public double SurrogateRecord { get; set; } = double.PositiveInfinity;

    private double ExactRecord { get; set; } = double.PositiveInfinity;

    /// <summary>Descends from a point until the merit is known to about three digits, or to be no record.</summary>
    public Run Follow(Point start, Fidelity fidelity) =>
        Continue(new Run(start, AugmentedLagrangian.Of(descent.System)), fidelity);

    /// <summary>The same, after a first stage on the surrogate toward another aim.</summary>
    public Run FollowDetour(Point start, AugmentedLagrangian aim, Fidelity fidelity)
    {
        var detour = new Run(start, aim);
        descent.Stage(detour, Fidelity.Surrogate, Detour);
        Run run = Follow(detour.Point, fidelity);
        run.Path.Insert(0, start);
        return run;
    }

    /// <summary>The same, for a run under way. It takes at least one more stage.</summary>
    public Run Continue(Run run, Fidelity fidelity)
    {
        double record = fidelity.Exact ? ExactRecord : SurrogateRecord;
        for (int stage = 0; stage < MostStages && (stage == 0 || run.HasFurtherToGo); stage++)
        {
            descent.Stage(run, fidelity, Rough with { Bar = record });
        }

        record = run.IsNearlyFeasible ? Math.Min(record, run.Value) : record;
        (ExactRecord, SurrogateRecord) = fidelity.Exact ? (record, SurrogateRecord) : (ExactRecord, record);
        return run;
    }
}

namespace MfRisFunctional.Beamforming;

/// <summary>A finished run, and the best of its points by the score.</summary>
/// <param name="Run">The run.</param>
/// <param name="Best">Its best point.</param>
/// <param name="IsSettled">Whether it reached an optimum that the score confirms.</param>
internal sealed record Polished(Run Run, Incumbent Best, bool IsSettled);

/// <summary>Takes runs to their optimum under the exact guarantee, until the score confirms them.</summary>
internal sealed class Polishing(Descent descent)
{
    // The multipliers nearly always settle in five or six stages.
    private const int MostStages = 14,
        StageSteps = 120;

    // A stage's tolerance, and the change below which a stage has left the merit as it was, over the objective's precision.
    private const double ToleranceShare = 0.01,
        StillShare = 0.3;

    // The descent's model of the amplified noise is close but not exact. If the score differs, limits get this much more room.
    private const double MarginGrowth = 4;

    // A run is at rest when neither its last stage nor what it still owes a limit moves the merit by more than this.
    private const double Rest = 2e-4;

    private readonly SystemModel system = descent.System;
    private readonly Guarantee guarantee = Scoring.ExactGuarantee(descent.System.Problem.Uncertainty);

    // The merit of the best feasible run so far, at each width of the corners.
    private readonly double[] records = [double.PositiveInfinity, double.PositiveInfinity, double.PositiveInfinity];

    // The widths of the worst case's corners. The other guarantees have none.
    private double[] Smoothings => guarantee == Guarantee.WorstCase ? [0.01, 0.003, 0.001] : [0];

    public Polished Polish(Run run)
    {
        Incumbent best = NewIncumbent();
        best.Offer(run.Path[0]);
        (double precision, double[] smoothings) = (system.Objective.Precision, Smoothings);
        double[] values = [.. records];
        run.Lagrangian.Margin = precision;
        bool isSettled = false;
        for (int stage = 0; stage < MostStages && run.End != DescentEnd.Undefined; stage++)
        {
            (double before, int level) = (run.Value, Math.Min(stage, smoothings.Length - 1));
            var fidelity = new Fidelity(true, smoothings[level], ToleranceShare * precision);
            descent.Stage(run, fidelity, new Effort(StageSteps, ToleranceShare * precision, records[level]));
            values[level] = run.Value;
            bool still = run.End == DescentEnd.Converged || Math.Abs(before - run.Value) < StillShare * precision,
                arrived = level == smoothings.Length - 1 && still && run.Lagrangian.Balanced,
                lost = run.End == DescentEnd.Outpaced || run.Lagrangian.Hopeless;
            Score score = best.ScoreAndOffer(run.Point);
            isSettled = !lost && best.Feasible && (arrived || (stage >= smoothings.Length && IsAtRest(run, before)));
            if (lost || (arrived && score.Feasible))
            {
                break;
            }

            run.Lagrangian.Margin *= arrived ? MarginGrowth : 1;
        }

        // Wider corners only raise the merit, so an early value below the last came from multipliers that were off.
        for (int level = 0; level < records.Length && isSettled; level++)
        {
            records[level] = Math.Min(records[level], Math.Max(values[level], run.Value));
        }

        SwitchOffIdleSides(run, best);
        return new Polished(run, best, isSettled);
    }

    /// <summary>A run that needs no polishing, as a result.</summary>
    public Polished Take(Run run, bool isSettled)
    {
        Incumbent best = NewIncumbent();
        run.Path.ForEach(point => best.Offer(point));
        SwitchOffIdleSides(run, best);
        return new Polished(run, best, isSettled && best.Feasible);
    }

    /// <summary>Scores a run's whole path, for the history. That is dearer than a step, so only the winner's is scored.</summary>
    public Incumbent Replay(Polished winner)
    {
        Incumbent best = NewIncumbent();
        best.IsUnsettled = !winner.IsSettled;
        foreach (Point point in winner.Run.Path)
        {
            best.Offer(point);
            best.Record();
        }

        return best;
    }

    private static bool IsAtRest(Run run, double before) =>
        Math.Abs(before - run.Value) < Rest && run.Lagrangian.Excess < Rest;

    private Incumbent NewIncumbent() => new(system, guarantee, descent.Rule);

    // A descent only approaches u = 0.
    private void SwitchOffIdleSides(Run run, Incumbent best)
    {
        for (int side = 0; side < system.Surface.Sides && system.Surface.CanDim; side++)
        {
            Point dark = best.Point.Copy();
            Array.Clear(dark.Surface[side]);
            if (best.Offer(dark))
            {
                run.Path.Add(dark);
            }
        }
    }
}

namespace MfRisFunctional.Beamforming;

/// <summary>A finished run, and the best of its points by the score.</summary>
internal sealed record Polished(Run Run, Incumbent Best);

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

    // A rescue that has not come this near the minimum rates after two stages will not reach them.
    private const double PromisingShare = 0.5;

    private static readonly Effort RescueStage = new(50, 1e-4);

    // The smooth minimum gets sharper as the worst case's corners do.
    private static readonly (double Sharpness, double Smoothing)[] RescueStages =
    [
        (4, 0.03),
        (20, 0.01),
        (100, 0.003),
        (500, 0.001),
    ];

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
            if (lost || (arrived && score.Feasible))
            {
                break;
            }

            run.Lagrangian.Margin *= arrived ? MarginGrowth : 1;
        }

        for (int level = 0; level < records.Length && best.Feasible && run.IsNearlyFeasible; level++)
        {
            records[level] = Math.Min(records[level], values[level]);
        }

        SwitchOffIdleSides(run, best);
        return new Polished(run, best);
    }

    /// <summary>Raises the smallest rate. That either finds the feasible set, or shows how far away it is.</summary>
    public Polished Rescue(Run failed)
    {
        Incumbent best = NewIncumbent();
        Point point = failed.Point;
        best.Offer(point);
        foreach ((int stage, (double sharpness, double smoothing)) in RescueStages.Index())
        {
            var run = new Run(point, AugmentedLagrangian.Toward(system, system.MinRates, sharpness));
            descent.Stage(run, new Fidelity(true, smoothing), RescueStage);
            best.Offer(point = run.Point);
            if (best.Feasible || (stage > 0 && best.Standing.Value < PromisingShare))
            {
                break;
            }
        }

        var rescued = new Run(best.Point, AugmentedLagrangian.Of(system, AugmentedLagrangian.StiffPenalty));
        return best.Feasible ? Polish(rescued) : new Polished(rescued, best);
    }

    /// <summary>Scores a run's whole path, for the history. That is dearer than a step, so only the winner's is scored.</summary>
    public Incumbent Replay(Run run)
    {
        Incumbent best = NewIncumbent();
        foreach (Point point in run.Path)
        {
            best.Offer(point);
            best.Record();
        }

        return best;
    }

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

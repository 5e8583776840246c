namespace MfRisFunctional.Beamforming;

/// <summary>A finished run, and the best of its points by the score.</summary>
/// <param name="Run">The run.</param>
/// <param name="Best">Its best point.</param>
/// <param name="IsSettled">Whether it reached an optimum that the score confirms.</param>
internal sealed record Polished(Run Run, Incumbent Best, bool IsSettled);

/// <summary>
/// Takes runs to their optimum under the exact guarantee, until the score confirms them. A score costs as much as dozens
/// of steps, so the descent's own estimate says which points deserve one.
/// </summary>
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

    // A point is scored if its estimate would be the best with rates this much higher.
    private const double Hopeful = 1.001;

    // The history takes a new value once a stage has gained this share.
    private const double RecordedGain = 1e-3;

    private static readonly Fidelity Sharp = new(true, 0, 1e-6);

    private readonly SystemModel system = descent.System;
    private readonly Guarantee guarantee = Scoring.ExactGuarantee(descent.System.Problem.Uncertainty);

    // The merit of the best feasible run so far, at each width of the corners.
    private readonly double[] records = [double.PositiveInfinity, double.PositiveInfinity, double.PositiveInfinity];

    // The widths of the worst case's corners. The other guarantees have none.
    private double[] Smoothings => guarantee == Guarantee.WorstCase ? [0.01, 0.003, 0.001] : [0];

    /// <summary>The run's result, or null if it cannot reach one that has settled.</summary>
    public Polished? Polish(Run run)
    {
        Incumbent best = NewIncumbent();
        (double precision, double[] smoothings) = (system.Objective.Precision, Smoothings);
        double[] values = [.. records];
        run.Lagrangian.Margin = precision;
        (bool isSettled, bool isConfirmed) = (false, false);
        for (int stage = 0; stage < MostStages && run.End != DescentEnd.Undefined && !isConfirmed; stage++)
        {
            (double before, int level) = (run.Value, Math.Min(stage, smoothings.Length - 1));
            var fidelity = new Fidelity(true, smoothings[level], ToleranceShare * precision);
            descent.Stage(run, fidelity, new Effort(StageSteps, ToleranceShare * precision, records[level]));
            if (run.End == DescentEnd.Outpaced)
            {
                return null;
            }

            values[level] = run.Value;
            bool still = run.End == DescentEnd.Converged || Math.Abs(before - run.Value) < StillShare * precision,
                arrived = level == smoothings.Length - 1 && still && run.Lagrangian.Balanced;
            isSettled = !run.Lagrangian.Hopeless && (arrived || (stage >= smoothings.Length && IsAtRest(run, before)));
            if (run.Lagrangian.Hopeless)
            {
                break;
            }

            isConfirmed = arrived && best.ScoreAndOffer(run.Point).Feasible;
            run.Lagrangian.Margin *= arrived && !isConfirmed ? MarginGrowth : 1;
        }

        Polished result = Finish(run, best, isConfirmed ? [] : run.Path, isSettled);

        // Wider corners only raise the merit, so an early value below the last came from multipliers that were off.
        for (int level = 0; level < records.Length && result.IsSettled; level++)
        {
            records[level] = Math.Min(records[level], Math.Max(values[level], run.Value));
        }

        return result;
    }

    /// <summary>A run that needs no polishing, as a result.</summary>
    public Polished Take(Run run, bool isSettled) => Finish(run, NewIncumbent(), run.Path, isSettled);

    /// <summary>The winner's best point, with the history of its path.</summary>
    public Incumbent Replay(Polished winner)
    {
        Incumbent best = NewIncumbent();
        best.IsUnsettled = !winner.IsSettled;
        foreach (Point point in winner.Best.Feasible ? winner.Run.Path.SkipLast(1) : [])
        {
            double bar = best.Standing.Value + (RecordedGain * Math.Abs(best.Standing.Value));
            if (Estimate(point, 1) is (true, double value) && (!best.Feasible || value > bar))
            {
                best.Offer(point);
            }

            best.Record();
        }

        best.Offer(winner.Best.Point, winner.Best.Score);
        best.Record();
        return best;
    }

    private static bool IsAtRest(Run run, double before) =>
        Math.Abs(before - run.Value) < Rest && run.Lagrangian.Excess < Rest;

    private Incumbent NewIncumbent() => new(system, guarantee, descent.Rule);

    private Polished Finish(Run run, Incumbent best, List<Point> unscored, bool isSettled)
    {
        var hopes = unscored.Select(point => (Point: point, Standing: Estimate(point, Hopeful)));
        foreach (var hope in hopes.OrderByDescending(hope => hope.Standing))
        {
            // The first feasible score is the best, but for the estimates' errors.
            if (!best.Feasible && hope.Standing.CompareTo(best.Standing) > 0)
            {
                best.Offer(hope.Point);
            }
        }

        // A descent only approaches u = 0.
        for (int side = 0; side < system.Surface.Sides && system.Surface.CanDim; side++)
        {
            Point dark = best.Point.Copy();
            Array.Clear(dark.Surface[side]);
            bool isOn = Vectors.Power(best.Point.Surface[side]) > 0;
            if (isOn && Estimate(dark, Hopeful).CompareTo(best.Standing) > 0 && best.Offer(dark))
            {
                run.Path.Add(dark);
            }
        }

        return new Polished(run, best, isSettled && best.Feasible);
    }

    private (bool Feasible, double Value) Estimate(Point point, double rateFactor)
    {
        Point inside = Starts.WithinLimits(system, point, guarantee, descent.Rule);
        descent.Merit.At(inside, AugmentedLagrangian.Of(system), Sharp);
        double[] rates = [.. descent.Merit.Rates];
        Vectors.Scale(rates, rateFactor);
        double surfacePower = Math.Min(descent.Merit.SurfacePower, system.SurfaceBudget);
        (bool feasible, double value) = Standings.Of(
            system,
            Scoring.Judge(system, inside, guarantee, rates, surfacePower)
        );
        return (feasible, double.IsNaN(value) ? 0 : value);
    }
}

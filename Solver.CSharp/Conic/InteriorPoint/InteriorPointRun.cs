using MfRisFunctional.Conic.LinearAlgebra;
using MfRisFunctional.Conic.Scaling;

namespace MfRisFunctional.Conic.InteriorPoint;

/// <summary>How one run is set up.</summary>
/// <param name="Program">The program.</param>
/// <param name="Choice">Its form.</param>
/// <param name="Scales">Its units.</param>
/// <param name="Stage">What the run is for.</param>
/// <param name="ReducesFaces">Whether facial reduction is allowed.</param>
internal sealed record RunPlan(
    ConicProgram Program,
    FormChoice Choice,
    Scales Scales,
    SolveStage Stage,
    bool ReducesFaces
);

/// <summary>
/// One run of the method, in one set of units: it iterates until the verifier accepts something or progress ends.
/// </summary>
internal sealed class InteriorPointRun
{
    /// <summary>An objective whose gap is below this share of it is clearly not zero.</summary>
    private const double DistinctFromZero = 0.1;

    /// <summary>Such an objective is refined until its own relative gap is within this many tolerances.</summary>
    private const double RelativeGapAllowance = 30;

    /// <summary>The share of the tolerance that restoring the unknowns of a face may use up.</summary>
    private const double FaceAllowance = 0.5;

    /// <summary>A few more steps make up for units that are a little off. Beyond that, new units are quicker.</summary>
    private const int MaxRefusals = 3;

    private readonly RunPlan plan;
    private readonly SolverOptions options;
    private readonly WorkLimits limits;
    private readonly Embedding embedding;
    private readonly PredictorCorrector method;
    private readonly Verifier verifier;
    private readonly Iterate best;
    private (double Error, IterateMeasures Measures, DivergenceDetector Divergence) atBest;
    private int refusals;
    private StallDetector stall;
    private DivergenceDetector divergence = new();
    private CertificateKeeper certificate;

    public InteriorPointRun(RunPlan plan, SolverOptions options, WorkLimits limits, Workspace workspace)
    {
        (this.plan, this.options, this.limits) = (plan, options, limits);
        var form = new SaddleForm(plan.Scales.Apply(plan.Program), plan.Choice);
        embedding = new Embedding(form, plan.ReducesFaces, workspace);
        method = new PredictorCorrector(embedding, workspace, options.Tolerance);
        verifier = new Verifier(plan.Program, plan.Scales, options, workspace);
        best = new Iterate(embedding, workspace.Kernels, cleared: false);
        stall = new StallDetector(options.ReducedTolerance);
    }

    /// <summary>Whether the run works on a face of some cone.</summary>
    public bool IsOnFace => embedding.Faces is not null;

    /// <summary>Whether the iterates came close to a certificate that did not pass the check.</summary>
    public bool HasRefusedRay { get; private set; }

    public ConicResult Run(WarmStartPoint? start)
    {
        if (start is not null && start.Optimum.Fits(embedding))
        {
            method.StartNear(start.Optimum);
        }

        ConicResult result = Iterate();
        if (result.Status == SolveStatus.Optimal && options.WarmStart != WarmStart.None && !IsOnFace)
        {
            options.WarmStart.Add(new WarmStartPoint(plan, options, new StoredIterate(embedding, method.Current)));
        }

        return result;
    }

    private ConicResult Iterate()
    {
        for (; ; limits.Iterations++)
        {
            IterateMeasures measures = method.Measure();
            Record(measures);
            if (Answer(measures) is { } answer)
            {
                return answer;
            }

            certificate.Add(Certify(measures), measures);
            if (certificate.IsConclusive)
            {
                return certificate.Best!;
            }

            if (limits.Exhausted is { } limit)
            {
                return BestSoFar(limit);
            }

            if (stall.IsStalled || refusals > MaxRefusals || !method.Advance())
            {
                return BestSoFar(StopReason.Stalled);
            }
        }
    }

    /// <summary>Tells the caller and the detectors of the current iterate, and keeps it if it is the best.</summary>
    private void Record(in IterateMeasures measures)
    {
        options.OnIteration?.Invoke(Report(measures));
        double error = Error(measures);
        stall.Add(error, measures);
        divergence.Add(measures);
        if (best.Tau == 0 || error < atBest.Error)
        {
            atBest = (error, measures, divergence);
            best.CopyFrom(method.Current);
        }
    }

    /// <summary>The verified result, if the current iterate is what the run was after.</summary>
    private ConicResult? Answer(in IterateMeasures measures)
    {
        if (plan.Stage == SolveStage.Feasibility)
        {
            return FeasiblePoint(measures);
        }

        return Error(measures) <= options.Tolerance && !LacksDigits(measures) ? VerifiedOptimum(measures) : null;
    }

    /// <summary>
    /// A point strictly inside the cones shows feasibility. So does a limit that the iterates have settled on.
    /// </summary>
    private ConicResult? FeasiblePoint(in IterateMeasures measures)
    {
        double[] x = Recover(method.Current, method.Current.Tau).Variables;
        if (verifier.IsStrictlyFeasible(x))
        {
            return verifier.Judge(x, new double[plan.Program.RowCount], 0) with
            {
                Evidence = Evidence.StrictlyFeasible,
            };
        }

        return Error(measures) <= options.Tolerance && divergence.HasSettled ? VerifiedOptimum(measures) : null;
    }

    private ConicResult? VerifiedOptimum(in IterateMeasures measures)
    {
        ConicResult result = Judge(method.Current, measures, divergence);
        refusals += result.IsMisscaled ? 1 : 0;
        return result.Status == SolveStatus.Optimal ? result : null;
    }

    private ConicResult BestSoFar(StopReason reason)
    {
        ConicResult point = Judge(best, atBest.Measures, atBest.Divergence);
        return point.Status == SolveStatus.Optimal ? point
            : !point.IsSolved && certificate.Best is { } proof ? proof
            : point with { StopReason = reason };
    }

    private double RelativeGap(in IterateMeasures measures) =>
        measures.Gap / plan.Scales.Objective / verifier.GapUnit(measures.Objective / plan.Scales.Objective);

    /// <summary>With no objective, zero multipliers close the gap.</summary>
    private double Error(in IterateMeasures measures) =>
        plan.Stage == SolveStage.Feasibility ? measures.Residual : Math.Max(measures.Residual, RelativeGap(measures));

    /// <summary>
    /// An objective that is small, yet clearly not zero, is worth a few more iterations to be accurate relative to
    /// itself.
    /// </summary>
    private bool LacksDigits(in IterateMeasures measures) =>
        measures.Gap / Math.Abs(measures.Objective) is var relative
        && relative < DistinctFromZero
        && relative > RelativeGapAllowance * options.Tolerance;

    private ConicResult Judge(Iterate point, in IterateMeasures measures, in DivergenceDetector history)
    {
        (double[] x, double[] y) = Recover(point, point.Tau);
        double expected = IsOnFace
            ? FaceAllowance * options.Tolerance
            : Math.Min(measures.Residual, options.Tolerance / 2);
        ConicResult result =
            plan.Stage == SolveStage.Feasibility
                ? verifier.Judge(x, new double[y.Length], 0)
                : verifier.Judge(x, y, measures.Gap / plan.Scales.Objective, expected);
        Evidence evidence =
            embedding.Faces is { DropsVariable: true } ? Evidence.OnFace
            : history.Diverges ? Evidence.Diverging
            : history.HasSettled ? Evidence.Settled
            : Evidence.None;
        return result with { Evidence = evidence };
    }

    private ConicResult? Certify(in IterateMeasures measures)
    {
        if (!(measures.CertificateResidual <= verifier.CertificateTolerance))
        {
            return null;
        }

        (double[] x, double[] y) = Recover(method.Current, 1);
        ConicResult? proof = verifier.ProveInfeasible(y) ?? verifier.ProveUnbounded(x);
        HasRefusedRay |= proof is null;
        refusals += proof is null && measures.CertificateResidual < CertificateKeeper.ConclusiveViolation ? 1 : 0;
        return proof;
    }

    /// <summary>The variables and multipliers of a point in the given units, divided by a number.</summary>
    private (double[] Variables, double[] Multipliers) Recover(Iterate point, double divisor)
    {
        (double[] x, double[] y) = embedding.Recover(point, FaceAllowance * options.Tolerance * divisor);
        plan.Scales.Undo(x, y, divisor);
        return (x, y);
    }

    private IterationReport Report(in IterateMeasures measures) =>
        new()
        {
            Iteration = limits.Iterations,
            Stage = plan.Stage,
            Objective =
                plan.Stage == SolveStage.Feasibility
                    ? double.NaN
                    : plan.Program.Sign * ((measures.Objective / plan.Scales.Objective) + plan.Program.CostOffset)
                        + 0.0,
            Residual = measures.Residual,
            Gap = RelativeGap(measures),
            CertificateResidual = measures.CertificateResidual,
            Tau = measures.Tau,
            Step = measures.Step,
            Seconds = limits.Elapsed.TotalSeconds,
        };
}

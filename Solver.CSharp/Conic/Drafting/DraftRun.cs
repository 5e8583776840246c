using System.Runtime.InteropServices;
using MfRisFunctional.Conic.InteriorPoint;
using MfRisFunctional.Conic.LinearAlgebra;
using MfRisFunctional.Conic.Scaling;

namespace MfRisFunctional.Conic.Drafting;

/// <summary>The iterations of one draft.</summary>
internal sealed class DraftRun
{
    /// <summary>A rough solution forgoes at most this share of its objective, and at most this much in all.</summary>
    private const double RoughShare = 0.03,
        RoughGap = 1e-3;

    /// <summary>Its residual is within this many tolerances.</summary>
    private const double RoughResidual = 30;

    /// <summary>An objective whose gap exceeds this share of it cannot be told from zero.</summary>
    private const double DistinctFromZero = 0.1;

    /// <summary>Any other is finished once its own relative gap is within this many tolerances.</summary>
    private const double FinishedGap = 30;

    /// <summary>A longer run may be losing digits, and starts to check its directions.</summary>
    private const int HastyIterations = 15;

    /// <summary>A certificate this good leaves no point within a thousand times the program's units.</summary>
    private const double RoughCertificate = 1e-3;

    private readonly ConicProgram program;
    private readonly Scales? scales;
    private readonly SolverOptions options;
    private readonly WorkLimits limits;
    private readonly Embedding embedding;
    private readonly PredictorCorrector method;

    public DraftRun(ConicProgram program, FormChoice choice, Scales? scales, SolverOptions options, Workspace workspace)
    {
        (this.program, this.scales, this.options, limits) = (program, scales, options, new WorkLimits(options));
        var form = new SaddleForm(scales?.Apply(program) ?? program, choice);
        embedding = new Embedding(form, reducesFaces: false, workspace);
        method = new PredictorCorrector(embedding, workspace, options.Tolerance);
    }

    /// <summary>The last iterate, in the memory of one that is no longer needed.</summary>
    public StoredIterate End(StoredIterate? spent) => new(embedding, method.Current, spent);

    /// <summary>
    /// The first rough solution that suffices, or else a finished one, or a verdict of infeasibility, or null.
    /// </summary>
    public Solution? Run(StoredIterate? start, Func<ConicResult, Solution> read, Func<Solution, bool> suffices)
    {
        if (start is not null && start.Fits(embedding))
        {
            method.StartBeside(start);
        }

        for (var stall = new StallDetector(options.ReducedTolerance); ; limits.Iterations++)
        {
            // Foreseen residuals may guide the steps, but only measured ones end the run.
            IterateMeasures measures = method.IsHasty ? method.Foresee() : method.Measure();
            bool mayEnd = IsRough(measures) || IsFinished(measures) || HasCertificate(measures);
            measures = method.IsHasty && mayEnd ? method.Measure() : measures;
            method.IsHasty = !mayEnd && limits.Iterations < HastyIterations;
            if (IsFinished(measures) || IsRough(measures))
            {
                Solution solution = read(Result(measures));
                if (IsFinished(measures) || suffices(solution))
                {
                    return solution;
                }
            }

            if (HasCertificate(measures))
            {
                return Infeasibility() is { } verdict ? read(verdict) : null;
            }

            stall.Add(Error(measures), measures);
            if (stall.IsStalled || limits.Exhausted is not null || !method.Advance())
            {
                return null;
            }
        }
    }

    private static void Divide(double[] values, double divisor)
    {
        double factor = 1 / divisor;
        for (int i = 0; i < values.Length; i++)
        {
            values[i] *= factor;
        }
    }

    private static bool HasCertificate(in IterateMeasures measures) => measures.CertificateResidual < RoughCertificate;

    private double Cost(in IterateMeasures measures) => measures.Objective / (scales?.Objective ?? 1);

    private double Gap(in IterateMeasures measures) => measures.Gap / (scales?.Objective ?? 1);

    private double Error(in IterateMeasures measures) =>
        Math.Max(measures.Residual, Gap(measures) / Math.Max(1, Math.Abs(Cost(measures))));

    private bool IsFinished(in IterateMeasures measures) =>
        Error(measures) <= options.Tolerance
        && Gap(measures) / Math.Abs(Cost(measures)) is var relative
        && !(relative < DistinctFromZero && relative > FinishedGap * options.Tolerance);

    private bool IsRough(in IterateMeasures measures)
    {
        double forgone = Math.Min(RoughGap, RoughShare * Math.Abs(Cost(measures) + program.CostOffset));
        return measures.Residual <= RoughResidual * options.Tolerance
            && Gap(measures) <= Math.Max(options.Tolerance, forgone);
    }

    /// <summary>The variables and multipliers of the present iterate, in the model's units.</summary>
    private (double[] Variables, double[] Multipliers) Point()
    {
        (double[] x, double[] y) = embedding.Recover(method.Current, 0);
        if (scales is null)
        {
            Divide(x, method.Current.Tau);
            Divide(y, method.Current.Tau);
        }

        scales?.Undo(x, y, method.Current.Tau);
        return (x, y);
    }

    /// <summary>A result without values, if the ray's gain comes from the constants and not the costs.</summary>
    private ConicResult? Infeasibility()
    {
        (double[] x, double[] y) = Point();
        double[] columns = program.Factored.Extend(program.Variables, x);
        double conflict = -program.Constants.Zip(y, (constant, multiplier) => constant * multiplier).Sum(),
            saving = -program.Costs.Zip(columns, (cost, value) => cost * value).Sum();
        return conflict > Math.Abs(saving)
            ? new ConicResult { Status = SolveStatus.Infeasible, Iterations = limits.Iterations }
            : null;
    }

    private ConicResult Result(in IterateMeasures measures)
    {
        (double objective, double gap) = (Cost(measures) + program.CostOffset, Gap(measures));
        (double[] x, double[] y) = Point();
        return new ConicResult
        {
            Status = SolveStatus.NearOptimal,
            StopReason = StopReason.Converged,
            Objective = program.Sign * objective,
            DualObjective = program.Sign * (objective - gap),
            PrimalResidual = measures.Residual,
            DualResidual = measures.Residual,
            Gap = gap,
            Iterations = limits.Iterations,
            Seconds = limits.Elapsed.TotalSeconds,
            SystemOrder = embedding.Form.Choice.Order,
            Variables = ImmutableCollectionsMarshal.AsImmutableArray(x),
            Multipliers = ImmutableCollectionsMarshal.AsImmutableArray(y),
        };
    }
}

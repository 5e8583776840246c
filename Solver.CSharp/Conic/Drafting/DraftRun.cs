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
        method = new PredictorCorrector(embedding, workspace, options.Tolerance) { RefinesPredictor = false };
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
            IterateMeasures measures = method.Measure();
            double cost = measures.Objective / (scales?.Objective ?? 1),
                gap = measures.Gap / (scales?.Objective ?? 1),
                error = Math.Max(measures.Residual, gap / Math.Max(1, Math.Abs(cost)));
            bool isFinished = error <= options.Tolerance && !LacksDigits(gap / Math.Abs(cost));
            if (isFinished || IsRough(measures.Residual, gap, cost + program.CostOffset))
            {
                Solution solution = read(Result(measures.Residual, gap, cost + program.CostOffset));
                if (isFinished || suffices(solution))
                {
                    return solution;
                }
            }

            if (measures.CertificateResidual < RoughCertificate)
            {
                return Infeasibility() is { } verdict ? read(verdict) : null;
            }

            stall.Add(error, measures);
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

    private bool LacksDigits(double relativeGap) =>
        relativeGap < DistinctFromZero && relativeGap > FinishedGap * options.Tolerance;

    private bool IsRough(double residual, double gap, double objective) =>
        residual <= RoughResidual * options.Tolerance
        && gap <= Math.Max(options.Tolerance, Math.Min(RoughGap, RoughShare * Math.Abs(objective)));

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

    private ConicResult Result(double residual, double gap, double objective)
    {
        (double[] x, double[] y) = Point();
        return new ConicResult
        {
            Status = SolveStatus.NearOptimal,
            StopReason = StopReason.Converged,
            Objective = program.Sign * objective,
            DualObjective = program.Sign * (objective - gap),
            PrimalResidual = residual,
            DualResidual = residual,
            Gap = gap,
            Iterations = limits.Iterations,
            Seconds = limits.Elapsed.TotalSeconds,
            SystemOrder = embedding.Form.Choice.Order,
            Variables = ImmutableCollectionsMarshal.AsImmutableArray(x),
            Multipliers = ImmutableCollectionsMarshal.AsImmutableArray(y),
        };
    }
}

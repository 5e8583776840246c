using MfRisFunctional.Conic.LinearAlgebra;
using MfRisFunctional.Conic.Scaling;

namespace MfRisFunctional.Conic.InteriorPoint;

/// <summary>One run of the method, in one set of units: it iterates until the verifier accepts something or progress ends.</summary>
internal sealed class Attempt
{
    private readonly ConicProgram program;
    private readonly SolverOptions options;
    private readonly Scales scales;
    private readonly Embedding embedding;
    private readonly PathFollower path;
    private readonly Verifier verifier;
    private readonly Point best;

    public Attempt(ConicProgram program, FormChoice choice, Scales scales, SolverOptions options, Workspace workspace)
    {
        (this.program, this.options, this.scales) = (program, options, scales);
        embedding = new Embedding(new SaddleForm(scales.Apply(program), choice), workspace);
        path = new PathFollower(embedding, workspace, options.Tolerance);
        verifier = new Verifier(program, scales, options, workspace);
        best = new Point(embedding, workspace.Kernels);
    }

    public ConicResult Run(Budget budget, Precedent? precedent)
    {
        if (precedent is not null)
        {
            path.StartNear(precedent);
        }

        ConicResult result = Iterate(budget);
        if (result.Status == SolveStatus.Optimal && options.WarmStart != WarmStart.None)
        {
            options.WarmStart.Add(new Precedent(program, options, scales, path.Current));
        }

        return result;
    }

    private ConicResult Iterate(Budget budget)
    {
        double leastError = double.PositiveInfinity, bestGap = 0;
        var stall = new StallDetector(options.ReducedTolerance);
        for (; ; budget.Iterations++)
        {
            Progress progress = path.Measure();
            options.Observer?.Invoke(progress);
            double gap = progress.Gap / scales.Objective;
            double error = Math.Max(progress.Residual, gap / verifier.GapUnit(progress.Objective / scales.Objective));
            if (error <= options.Tolerance && !LacksDigits(progress) && Judge(path.Current, gap) is { Status: SolveStatus.Optimal } optimum)
            {
                return optimum;
            }

            if (progress.CertificateResidual <= verifier.CertificateTolerance && Certify(path.Current) is { } certificate)
            {
                return certificate;
            }

            if (error < leastError || best.Tau == 0)
            {
                (leastError, bestGap) = (error, gap);
                best.CopyFrom(path.Current);
            }

            if ((budget.Exhausted ?? (stall.IsStuck(error, progress) || !path.Advance() ? StopReason.Stalled : null)) is { } reason)
            {
                ConicResult result = Judge(best, bestGap);
                return result with { StopReason = result.Status == SolveStatus.Optimal ? StopReason.Converged : reason };
            }
        }
    }

    /// <summary>An objective that is small, yet clearly not zero, is worth a few more iterations to be accurate relative to itself.</summary>
    private bool LacksDigits(Progress progress) => progress.Gap / Math.Abs(progress.Objective) is var relative && relative < 0.1 && relative > 30 * options.Tolerance;

    private ConicResult Judge(Point point, double gap)
    {
        (double[] x, double[] y) = embedding.Recover(point);
        scales.Undo(x, y, point.Tau);
        return verifier.Judge(x, y, gap);
    }

    private ConicResult? Certify(Point point)
    {
        (double[] x, double[] y) = embedding.Recover(point);
        scales.Undo(x, y, 1);
        return verifier.ProveInfeasible(y) ?? verifier.ProveUnbounded(x);
    }
}

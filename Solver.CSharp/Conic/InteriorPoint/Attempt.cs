using MfRisFunctional.Conic.LinearAlgebra;
using MfRisFunctional.Conic.Scaling;

namespace MfRisFunctional.Conic.InteriorPoint;

/// <summary>One run of the method, in one set of units: it iterates until the verifier accepts something or progress ends.</summary>
internal sealed class Attempt
{
    /// <summary>Iterations without progress before giving up. Far from the optimum the errors may grow for a while, as τ finds its size.</summary>
    private const int Patience = 20;
    private const int PatienceNearOptimum = 4;

    private readonly SolverOptions options;
    private readonly Scales scales;
    private readonly Embedding embedding;
    private readonly PathFollower path;
    private readonly Verifier verifier;
    private readonly Point best;

    public Attempt(ConicProgram program, FormChoice choice, Scales scales, SolverOptions options, Workspace workspace)
    {
        (this.options, this.scales) = (options, scales);
        embedding = new Embedding(new SaddleForm(scales.Apply(program), choice), workspace);
        path = new PathFollower(embedding, workspace, options.Tolerance);
        verifier = new Verifier(program, scales, options, workspace);
        best = new Point(embedding, workspace.Kernels);
    }

    public ConicResult Run(Budget budget)
    {
        double leastError = double.PositiveInfinity, bestGap = 0, errorMark = double.PositiveInfinity, certificateMark = double.PositiveInfinity;
        for (int idle = 0; ; idle++, budget.Iterations++)
        {
            Progress progress = path.Measure();
            options.Observer?.Invoke(progress);
            double gap = progress.Gap / scales.Objective;
            double error = Math.Max(progress.Residual, gap / verifier.GapUnit(progress.Objective / scales.Objective));
            if (error <= options.Tolerance && Judge(path.Current, gap) is { Status: SolveStatus.Optimal } optimum)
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
                best.Set(path.Current, 0, path.Current);
            }

            if (error < errorMark / 2 || progress.CertificateResidual < certificateMark / 2)
            {
                (idle, errorMark, certificateMark) = (0, leastError, Math.Min(certificateMark, progress.CertificateResidual));
            }

            bool stuck = idle >= (leastError <= options.ReducedTolerance ? PatienceNearOptimum : Patience) || !(progress.Mu > 1e-60);
            if ((budget.Exhausted ?? (stuck || !path.Advance() ? StopReason.Stalled : null)) is { } reason)
            {
                ConicResult result = Judge(best, bestGap);
                return result with { StopReason = result.Status == SolveStatus.Optimal ? StopReason.Converged : reason };
            }
        }
    }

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

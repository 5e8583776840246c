using MfRisFunctional.Conic.LinearAlgebra;
using MfRisFunctional.Conic.Scaling;

namespace MfRisFunctional.Conic.InteriorPoint;

/// <summary>One run of the method, in one set of units: it iterates until the verifier accepts something or progress ends.</summary>
internal sealed class Attempt
{
    private const double FirmViolation = 1e-10;
    private const double ConclusiveViolation = 1e-14;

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
        (double Error, double Gap, bool Drifts) least = (double.PositiveInfinity, 0, false);
        var trend = new Trend(options.ReducedTolerance);
        ConicResult? certificate = null;
        for (; ; budget.Iterations++)
        {
            Progress progress = path.Measure();
            options.Observer?.Invoke(progress);
            double gap = progress.Gap / scales.Objective;
            double error = Math.Max(progress.Residual, gap / verifier.GapUnit(progress.Objective / scales.Objective));
            trend.Add(error, progress);
            if (
                error <= options.Tolerance
                && !LacksDigits(progress)
                && Judge(path.Current, gap, trend.Drifts) is { Status: SolveStatus.Optimal } optimum
            )
            {
                return optimum;
            }

            // A feasible program with a huge solution looks infeasible at first. So a certificate is pursued beyond the
            // tolerance, and a weak one is withdrawn if the iterates turn away from it.
            ConicResult? latest =
                progress.CertificateResidual <= verifier.CertificateTolerance ? Certify(path.Current) : null;
            certificate = Verifier.Violation(latest) < Verifier.Violation(certificate) ? latest : certificate;
            if (Verifier.Violation(certificate) <= ConclusiveViolation)
            {
                return certificate!;
            }

            certificate =
                Verifier.Violation(certificate) > FirmViolation && !(progress.CertificateResidual < 1e-4)
                    ? null
                    : certificate;
            if (error < least.Error || best.Tau == 0)
            {
                least = (error, gap, trend.Drifts);
                best.CopyFrom(path.Current);
            }

            if ((budget.Exhausted ?? (trend.IsStuck || !path.Advance() ? StopReason.Stalled : null)) is { } reason)
            {
                ConicResult result = Judge(best, least.Gap, least.Drifts);
                result = result.IsSolved ? result : certificate ?? result;
                return result.Status is SolveStatus.NearOptimal or SolveStatus.Stopped
                    ? result with
                    {
                        StopReason = reason,
                    }
                    : result;
            }
        }
    }

    /// <summary>An objective that is small, yet clearly not zero, is worth a few more iterations to be accurate relative to itself.</summary>
    private bool LacksDigits(Progress progress) =>
        progress.Gap / Math.Abs(progress.Objective) is var relative
        && relative < 0.1
        && relative > 30 * options.Tolerance;

    private ConicResult Judge(Point point, double gap, bool drifts)
    {
        (double[] x, double[] y) = embedding.Recover(point);
        scales.Undo(x, y, point.Tau);
        return verifier.Judge(x, y, gap) with { Drifts = drifts };
    }

    private ConicResult? Certify(Point point)
    {
        (double[] x, double[] y) = embedding.Recover(point);
        scales.Undo(x, y, 1);
        return verifier.ProveInfeasible(y) ?? verifier.ProveUnbounded(x);
    }
}

using MfRisFunctional.Conic.Cones;
using MfRisFunctional.Conic.LinearAlgebra;

namespace MfRisFunctional.Conic.InteriorPoint;

/// <summary>How far an iterate is from an optimum and from a certificate, in the scaled program's units.</summary>
/// <param name="Residual">The largest residual of the point divided by τ.</param>
/// <param name="Gap">The larger of its duality gap and its complementarity.</param>
/// <param name="Objective">Its objective, to within the gap.</param>
/// <param name="CertificateResidual">The largest residual of the point taken as a ray, for each unit that the ray gains.</param>
/// <param name="Tau">τ, which is small when the solution is large.</param>
/// <param name="Step">The length of the step that led here.</param>
internal readonly record struct Progress(
    double Residual,
    double Gap,
    double Objective,
    double CertificateResidual,
    double Tau,
    double Step
);

/// <summary>Follows the embedding's central path by Mehrotra's predictor-corrector steps. A step allocates nothing.</summary>
internal sealed class PathFollower
{
    private const double ShortestStep = 1e-6;

    private readonly Embedding embedding;
    private readonly Kernels kernels;
    private readonly NewtonSystem newton;
    private readonly Point direction;
    private readonly Vec target;
    private readonly Vec unknowns;
    private readonly double tolerance;
    private double step = 1;

    public PathFollower(Embedding embedding, Workspace workspace, double tolerance)
    {
        (this.embedding, this.tolerance, kernels) = (embedding, tolerance, workspace.Kernels);
        (Current, direction) = (new Point(embedding, kernels) { Tau = 1, Kappa = 1 }, new Point(embedding, kernels));
        (target, unknowns) = (embedding.NewConeVector(), embedding.NewUnknowns());
        embedding.SetCentre(Current.S);
        embedding.SetCentre(Current.Z);
        newton = new NewtonSystem(embedding, Current, workspace);
    }

    public Point Current { get; }

    private double Mu => (newton.Complementarity + (Current.Tau * Current.Kappa)) / (embedding.Degree + 1);

    /// <summary>
    /// Starts between an earlier optimum and the centre. The worse the optimum fits the new data, the farther it is
    /// moved from the boundary, where steps that remove large residuals would be short.
    /// </summary>
    public void StartNear(Precedent precedent)
    {
        direction.CopyFrom(Current);
        precedent.CopyTo(Current);
        double share = Math.Clamp(0.01 * Measure().Residual, 1e-3, 1);
        Current.Blend((1 - share) / Current.Tau, share, direction);
        Current.Kappa = (kernels.Dot(Current.S, Current.Z) + share) / (embedding.Degree + 1);
    }

    /// <summary>Measures the current point. Each step needs this first.</summary>
    public Progress Measure()
    {
        newton.UpdateResiduals();
        double tau = Current.Tau,
            gain = -kernels.Dot(embedding.Linear, Current.V) - kernels.Dot(embedding.Constants, Current.Z);
        double residual = Math.Max(kernels.MaxAbs(newton.SlackResidual), kernels.MaxAbs(newton.Residual));
        double certificate = double.PositiveInfinity;
        if (gain > 0 && Current.Kappa > tau)
        {
            kernels.Combine(target, 1, newton.SlackResidual, -tau, embedding.Constants);
            kernels.Combine(unknowns, 1, newton.Residual, tau, embedding.Linear);
            certificate = Math.Max(kernels.MaxAbs(target), kernels.MaxAbs(unknowns)) / gain;
        }

        double gap = Math.Max(Math.Abs(gain), newton.Complementarity / tau) / tau;
        return new Progress(residual / tau, gap, embedding.Objective(Current) / tau, certificate, tau, step);
    }

    /// <summary>Takes one step, unless rounding errors leave none.</summary>
    public bool Advance()
    {
        if (!newton.Factor())
        {
            return false;
        }

        // The predictor aims straight at μ = 0, and how far it gets decides how much the corrector must centre.
        kernels.Combine(target, -1, Current.Z, 0, Current.Z);
        double residual = kernels.MaxAbs(newton.Residual),
            negligible = tolerance * Current.Tau;
        newton.Solve(1, target, -Current.Kappa, 0.1 * Math.Max(residual, negligible), direction);
        double reach = embedding.LongestStep(Current, direction, 1, 0.4);
        double centring = Math.Clamp((1 - reach) * (1 - reach), 1e-4, 0.3),
            mu = centring * Mu;

        embedding.Target(mu, direction, target);
        double kappaTarget = ((mu - (direction.Tau * direction.Kappa)) / Current.Tau) - Current.Kappa;
        newton.Solve(1 - centring, target, kappaTarget, 0.05 * Math.Max(centring * residual, negligible), direction);
        step = StepLength(centring);
        if (!(step > ShortestStep))
        {
            return false;
        }

        Current.Add(step, direction);
        return true;
    }

    private double StepLength(double centring)
    {
        double longest = embedding.LongestStep(Current, direction, StepSearch.Limit, 0.25);

        // A short step is a sign of poor centring, so it also keeps farther from the boundary.
        double length = Math.Min(1, longest * (0.85 + (0.14 * Math.Min(1, longest))));
        while (length > ShortestStep && !embedding.IsCentred(direction, length, Mu * (1 - (length * (1 - centring)))))
        {
            length *= 0.9;
        }

        return length;
    }
}

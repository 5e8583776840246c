using System.Runtime.CompilerServices;
using MfRisFunctional.Conic.Cones;
using MfRisFunctional.Conic.LinearAlgebra;

namespace MfRisFunctional.Conic.InteriorPoint;

/// <summary>How far an iterate is from an optimum and from a certificate, in the scaled program's units.</summary>
/// <param name="Residual">The largest residual of the point divided by τ.</param>
/// <param name="Gap">The larger of its duality gap and its complementarity.</param>
/// <param name="Objective">Its objective, to within the gap.</param>
/// <param name="CertificateResidual">
/// The largest residual of the point taken as a ray, for each unit that the ray gains.
/// </param>
/// <param name="Tau">τ, which is small when the solution is large.</param>
/// <param name="Step">The length of the step that led here.</param>
internal readonly record struct IterateMeasures(
    double Residual,
    double Gap,
    double Objective,
    double CertificateResidual,
    double Tau,
    double Step
);

/// <summary>
/// Follows the embedding's central path by Mehrotra's predictor-corrector steps. A step allocates nothing.
/// </summary>
internal sealed class PredictorCorrector
{
    /// <summary>A shorter step changes nothing that the tolerance could see.</summary>
    private const double ShortestStep = 1e-6;

    /// <summary>A warm start moves towards the centre by this share of its residual.</summary>
    private const double RetreatPerResidual = 0.01;

    /// <summary>Closer to the boundary, even a small change of the data would allow only short steps.</summary>
    private const double LeastRetreat = 1e-3;

    /// <summary>The μ of a start beside an optimum whose residual is 1, and how far from 1 a residual counts.</summary>
    private const double MuBesideOptimum = 3e-4,
        MisfitRange = 100;

    /// <summary>The predictor's length only sets the centring, so its search is coarse.</summary>
    private const double PredictorPrecision = 0.4,
        HastyPrecision = 0.8;

    /// <summary>
    /// A finer search for the step itself costs more trial factorisations than it saves in iterations.
    /// </summary>
    private const double StepPrecision = 0.25;

    /// <summary>No step removes more of the gap than this leaves, so aiming lower only loses centrality.</summary>
    private const double LeastCentring = 1e-4;

    /// <summary>After a short predictor, the corrector still aims to remove most of the gap.</summary>
    private const double GreatestCentring = 0.3;

    /// <summary>
    /// The error in a direction, as a share of the residual that its step should leave, above which it is refined.
    /// </summary>
    private const double PredictorError = 0.1,
        CorrectorError = 0.05;

    /// <summary>
    /// The share of the way to the boundary that is taken: the first for a very short step, plus the second for a full
    /// one.
    /// </summary>
    private const double LeastStepShare = 0.85,
        ExtraStepShare = 0.14;

    /// <summary>What a step is multiplied by while some cone objects to it.</summary>
    private const double Backtrack = 0.9;

    private readonly Embedding embedding;
    private readonly Kernels kernels;
    private readonly NewtonSystem newton;
    private readonly Iterate direction;
    private readonly Vec target;
    private readonly Vec unknowns;
    private readonly double tolerance;
    private double step;

    /// <summary>The share of the residuals that the last step aimed to leave.</summary>
    private double residualLeft;

    public PredictorCorrector(Embedding embedding, Workspace workspace, double tolerance)
    {
        (this.embedding, this.tolerance, kernels) = (embedding, tolerance, workspace.Kernels);
        (Current, direction) = (
            new Iterate(embedding, kernels) { Tau = 1, Kappa = 1 },
            new Iterate(embedding, kernels)
        );
        (target, unknowns) = (embedding.NewMultiplier(), embedding.NewUnknowns());
        embedding.SetCentre(Current);
        newton = new NewtonSystem(embedding, Current, workspace);
    }

    public Iterate Current { get; }

    /// <summary>
    /// Whether directions go unchecked and the predictor's search is rough. That is safe far from the limit of
    /// precision.
    /// </summary>
    public bool IsHasty { get; set; }

    private double Mu => (newton.Complementarity + (Current.Tau * Current.Kappa)) / (embedding.Degree + 1);

    /// <summary>
    /// Starts between an earlier optimum and the centre. The worse the optimum fits the new data, the farther it is
    /// moved from the boundary, where steps that remove large residuals would be short.
    /// </summary>
    public void StartNear(StoredIterate earlier)
    {
        direction.CopyFrom(Current);
        earlier.CopyTo(Current);
        double share = Math.Clamp(RetreatPerResidual * Measure().Residual, LeastRetreat, 1);
        Current.Blend((1 - share) / Current.Tau, share, direction);
        Current.Kappa = (kernels.Dot(Current.S, Current.Z) + share) / (embedding.Degree + 1);
    }

    /// <summary>
    /// Starts on the central path beside an earlier optimum, at a μ that grows with the optimum's misfit. That keeps
    /// the optimum's shape, and so takes fewer steps than a blend with the centre, but needs well-chosen units.
    /// </summary>
    public void StartBeside(StoredIterate earlier)
    {
        earlier.CopyTo(Current);
        Current.Blend(1 / Current.Tau, 0, Current);
        double misfit = Math.Clamp(Measure().Residual, 1 / MisfitRange, MisfitRange);
        embedding.Recentre(Current, MuBesideOptimum * Math.Sqrt(misfit));
    }

    /// <summary>Measures the current point. Each step needs this first.</summary>
    public IterateMeasures Measure()
    {
        newton.UpdateResiduals();
        return Measures();
    }

    /// <summary>The same right after a step, with the residuals that it should have left.</summary>
    public IterateMeasures Foresee()
    {
        newton.ShrinkResiduals(residualLeft);
        return Measures();
    }

    [MethodImpl(Compile.Hot)]
    private IterateMeasures Measures()
    {
        double tau = Current.Tau,
            gain = -kernels.Dot(embedding.Linear, Current.V) - kernels.Dot(embedding.Constants, Current.Z);
        double residual = Math.Max(kernels.MaxAbs(newton.SlackResidual), kernels.MaxAbs(newton.Residual));
        double certificate = double.PositiveInfinity;
        if (gain > 0 && Current.Kappa > tau)
        {
            Vec slack = target.Slice(0, Current.S.Length);
            kernels.Combine(slack, 1, newton.SlackResidual, -tau, embedding.Constants);
            kernels.Combine(unknowns, 1, newton.Residual, tau, embedding.Linear);
            certificate = Math.Max(kernels.MaxAbs(slack), kernels.MaxAbs(unknowns)) / gain;
        }

        double gap = Math.Max(Math.Abs(gain), newton.Complementarity / tau) / tau;
        return new IterateMeasures(residual / tau, gap, embedding.Objective(Current) / tau, certificate, tau, step);
    }

    /// <summary>Takes one step, unless rounding errors leave none.</summary>
    public bool Advance()
    {
        if (!newton.Factor())
        {
            return false;
        }

        // The predictor aims straight at μ = 0, and how far it gets decides how much the corrector must centre.
        double residual = kernels.MaxAbs(newton.Residual),
            negligible = tolerance * Current.Tau;
        double leniency = IsHasty ? double.PositiveInfinity : 1,
            precision = IsHasty ? HastyPrecision : PredictorPrecision;
        newton.Predict(target, leniency * PredictorError * Math.Max(residual, negligible), direction);
        double reach = embedding.LongestStep(Current, direction, 1, precision, isPredictor: true);
        double centring = Math.Clamp((1 - reach) * (1 - reach), LeastCentring, GreatestCentring),
            mu = centring * Mu;

        embedding.Target(mu, direction, target);
        double kappaTarget = ((mu - (direction.Tau * direction.Kappa)) / Current.Tau) - Current.Kappa;
        newton.Solve(
            1 - centring,
            target,
            kappaTarget,
            leniency * CorrectorError * Math.Max(centring * residual, negligible),
            direction
        );
        step = StepLength(centring);
        if (!(step > ShortestStep))
        {
            return false;
        }

        residualLeft = 1 - (step * (1 - centring));
        Current.Add(step, direction);
        return true;
    }

    private double StepLength(double centring)
    {
        double longest = embedding.LongestStep(Current, direction, StepSearch.Limit, StepPrecision);

        // A short step is a sign of poor centring, so it also keeps farther from the boundary.
        double length = Math.Min(1, longest * (LeastStepShare + (ExtraStepShare * Math.Min(1, longest))));
        while (length > ShortestStep && !embedding.IsCentred(direction, length, Mu * (1 - (length * (1 - centring)))))
        {
            length *= Backtrack;
        }

        return length;
    }
}

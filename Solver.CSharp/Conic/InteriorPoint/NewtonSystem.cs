using System.Runtime.CompilerServices;
using MfRisFunctional.Conic.LinearAlgebra;

namespace MfRisFunctional.Conic.InteriorPoint;

/// <summary>
/// The embedding's equations, linearised at a point. A direction is found as (dτ / τ) × the point, plus a remainder.
/// Since H s = z, that removes the terms of size 1 / μ which would otherwise cancel in the equation for dτ.
/// </summary>
internal sealed class NewtonSystem
{
    /// <summary>
    /// A factorisation loses few directions, and each refinement recovers one. More have not been seen to help.
    /// </summary>
    private const int MaxRefinements = 6;

    private readonly Embedding embedding;
    private readonly Kernels kernels;
    private readonly LinearSystem system;
    private readonly Iterate point;
    private readonly Correction[] corrections;

    // With r the slack's residual: H r, Gᵀ H r, and Gᵀ z.
    private readonly Vec scaledResidual;
    private readonly Vec residualImage;
    private readonly Vec multiplierImage;

    // The shifted data q − Q v / τ, and the row and the solved column that border the matrix for dτ.
    private readonly Vec linear;
    private readonly Vec tauRow;
    private readonly Vec tauColumn;
    private readonly Vec error;
    private int correctionsUsed;
    private double tauPivot;
    private double residualEnergy;

    public NewtonSystem(Embedding embedding, Iterate point, Workspace workspace)
    {
        (this.embedding, this.point, kernels) = (embedding, point, workspace.Kernels);
        system = new LinearSystem(embedding.Form, workspace);
        corrections =
        [
            .. Enumerable
                .Range(0, MaxRefinements)
                .Select(_ => new Correction(new Iterate(embedding, kernels, cleared: false), embedding.NewUnknowns())),
        ];
        (SlackResidual, scaledResidual) = (embedding.NewSlack(), embedding.NewMultiplier());
        (Residual, residualImage, multiplierImage) = (
            embedding.NewUnknowns(),
            embedding.NewUnknowns(),
            embedding.NewUnknowns()
        );
        (linear, tauRow, tauColumn) = (embedding.NewUnknowns(), embedding.NewUnknowns(), embedding.NewUnknowns());
        error = embedding.NewUnknowns();
    }

    /// <summary>h τ + G v − s.</summary>
    public Vec SlackResidual { get; }

    /// <summary>Gᵀ z + Q v − q τ.</summary>
    public Vec Residual { get; }

    /// <summary>sᵀz.</summary>
    public double Complementarity { get; private set; }

    /// <summary>The product of z and the slack's residual.</summary>
    public double ResidualWork { get; private set; }

    public void UpdateResiduals()
    {
        kernels.Combine(SlackResidual, point.Tau, embedding.Constants, -1, point.S);
        embedding.AddImage(point.V, SlackResidual);
        embedding.AdjointImage(point.Z, multiplierImage);
        UpdateLinear();
        kernels.Combine(Residual, 1, multiplierImage, -point.Tau, linear);
        UpdateProducts();
    }

    /// <summary>Takes the residuals to have shrunk by a factor, as they do along an exact direction.</summary>
    [MethodImpl(Compile.Hot)]
    public void ShrinkResiduals(double factor)
    {
        kernels.Combine(SlackResidual, factor, SlackResidual, 0, SlackResidual);
        kernels.Combine(Residual, factor, Residual, 0, Residual);
        UpdateLinear();
        kernels.Combine(multiplierImage, 1, Residual, point.Tau, linear);
        UpdateProducts();
    }

    public bool Factor()
    {
        if (!embedding.UpdateScaling(point, system.Schur) || !system.Factor())
        {
            return false;
        }

        double tau = point.Tau;
        embedding.Scale(SlackResidual, scaledResidual);
        embedding.AdjointImage(scaledResidual, residualImage);
        residualEnergy = kernels.Dot(SlackResidual, scaledResidual);
        kernels.Combine(tauRow, 1 / tau, Residual, 1 / tau, residualImage);
        kernels.Combine(tauColumn, 1, tauRow, 2, linear);
        system.Solve(tauColumn);
        tauPivot =
            (point.Kappa / tau)
            + ((Complementarity + (2 * ResidualWork) + residualEnergy) / (tau * tau))
            - kernels.Dot(tauRow, tauColumn);
        return double.IsFinite(tauPivot) && tauPivot != 0;
    }

    /// <summary>
    /// The direction that removes a share of the residuals, with dz + H ds and dκ + (κ / τ) dτ on their targets.
    /// </summary>
    /// <param name="share">The share of the residuals that a full step removes.</param>
    /// <param name="target">The target of dz + H ds.</param>
    /// <param name="kappaTarget">The target of dκ + (κ / τ) dτ.</param>
    /// <param name="allowedError">The error in the equation for Gᵀ dz above which the direction is refined.</param>
    /// <param name="direction">The result.</param>
    public void Solve(double share, Vec target, double kappaTarget, double allowedError, Iterate direction)
    {
        embedding.AdjointImage(target, direction.V);
        SolveFromImage(share, target, kappaTarget, allowedError, direction);
    }

    /// <summary>The direction that aims straight at μ = 0. It takes the target −z, whose image is known.</summary>
    public void Predict(Vec target, double allowedError, Iterate direction)
    {
        kernels.Combine(target, -1, point.Z, 0, point.Z);
        kernels.Combine(direction.V, -1, multiplierImage, 0, multiplierImage);
        SolveFromImage(1, target, -point.Kappa, allowedError, direction);
    }

    private void UpdateLinear()
    {
        embedding.Linear.CopyTo(linear);
        embedding.AddCoupling(point.V, linear, -1 / point.Tau);
    }

    private void UpdateProducts() =>
        (Complementarity, ResidualWork) = (kernels.Dot(point.S, point.Z), kernels.Dot(SlackResidual, point.Z));

    /// <summary>Takes Gᵀ times the target in the direction's V.</summary>
    private void SolveFromImage(double share, Vec target, double kappaTarget, double allowedError, Iterate direction)
    {
        double tau = point.Tau;
        kernels.Combine(direction.V, 1, direction.V, -share, residualImage);
        kernels.Combine(direction.V, 1, direction.V, share, Residual);
        double tauSide =
            kappaTarget
            + (share * point.Kappa)
            + ((PairWithSlack(target) + (share * (Complementarity - residualEnergy))) / tau);
        Complete(direction, tauSide, share);
        kernels.Combine(direction.Z, 1, direction.Z, 1, target);
        direction.Kappa += kappaTarget;
        if (allowedError < double.PositiveInfinity)
        {
            Refine(share, allowedError, direction);
        }

        kernels.Combine(direction.V, 1, direction.V, direction.Tau / tau, point.V);
        kernels.Combine(direction.S, 1, direction.S, direction.Tau / tau, point.S);
    }

    /// <summary>
    /// Turns the right side held in a direction's V into that direction, for zero targets and without the point's
    /// multiple in V and S.
    /// </summary>
    private void Complete(Iterate direction, double tauSide, double share)
    {
        system.Solve(direction.V);
        direction.Tau = (tauSide - kernels.Dot(tauRow, direction.V)) / tauPivot;
        double growth = direction.Tau / point.Tau;
        direction.Kappa = -point.Kappa * growth;
        kernels.Combine(direction.V, 1, direction.V, -direction.Tau, tauColumn);
        kernels.Combine(direction.S, share + growth, SlackResidual, 0, SlackResidual);
        embedding.AddImage(direction.V, direction.S);
        embedding.Scale(direction.S, direction.Z);
        kernels.Combine(direction.Z, -1, direction.Z, -growth, point.Z);
    }

    /// <summary>
    /// Only the equations for Gᵀ dz and dκ carry rounding errors of the size of H. Corrections are added to dz as they
    /// are, never recomputed from dv, so each one shrinks those errors. Making their effects orthogonal (generalised
    /// conjugate residuals) also recovers the few directions that the factorisation lost.
    /// </summary>
    private void Refine(double share, double allowedError, Iterate direction)
    {
        double tauError =
            Evaluate(direction, error) + (share * (point.Kappa + ((Complementarity + ResidualWork) / point.Tau)));
        kernels.Combine(error, 1, error, share, Residual);
        for (int round = 0; round < corrections.Length && kernels.MaxAbs(error) > allowedError; round++)
        {
            Correction next = corrections[round];
            if (round == correctionsUsed)
            {
                // Most solves need none, and then their memory is never touched.
                next.Direction.S.Clear();
                next.Direction.Z.Clear();
                correctionsUsed++;
            }

            error.CopyTo(next.Direction.V);
            Complete(next.Direction, tauError, 0);
            next.TauChange = Evaluate(next.Direction, next.Change);
            foreach (Correction earlier in corrections.AsSpan(0, round))
            {
                next.TauChange += Remove(earlier, next.Direction, next.Change);
            }

            if (!double.IsNormal(kernels.Dot(next.Change, next.Change)))
            {
                return;
            }

            tauError += Remove(next, direction, error);
        }
    }

    /// <summary>
    /// Adds the multiple of a correction that leaves the least error, and returns what that adds to the equation for
    /// dκ.
    /// </summary>
    private double Remove(Correction correction, Iterate direction, Vec remaining)
    {
        double step = -kernels.Dot(remaining, correction.Change) / kernels.Dot(correction.Change, correction.Change);
        direction.Add(step, correction.Direction);
        kernels.Combine(remaining, 1, remaining, step, correction.Change);
        return step * correction.TauChange;
    }

    /// <summary>Writes the left side of the equation for Gᵀ dz, and returns that of the equation for dκ.</summary>
    private double Evaluate(Iterate direction, Vec result)
    {
        embedding.AdjointImage(direction.Z, result);
        embedding.AddCoupling(direction.V, result, 1);
        kernels.Combine(result, 1, result, -direction.Tau, linear);
        return direction.Kappa + kernels.Dot(linear, direction.V) + (PairWithSlack(direction.Z) / point.Tau);
    }

    private double PairWithSlack(Vec multiplier) =>
        kernels.Dot(point.S, multiplier) + kernels.Dot(SlackResidual, multiplier);

    /// <summary>A change of direction, and what it changes in the two equations that are refined.</summary>
    private sealed record Correction(Iterate Direction, Vec Change)
    {
        public double TauChange { get; set; }
    }
}

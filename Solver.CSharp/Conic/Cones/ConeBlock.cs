using MfRisFunctional.Conic.LinearAlgebra;

namespace MfRisFunctional.Conic.Cones;

/// <summary>
/// Cones that hold a slack s = h τ + G v, and whose duals hold its multiplier z. Every vector argument is the block's
/// own slice, in the block's own coordinates. H is the block's scaling: a positive definite map with H s = z.
/// </summary>
internal abstract class ConeBlock
{
    /// <summary>The length of the block's slice.</summary>
    public abstract int Length { get; }

    /// <summary>What a multiplier holds beyond its slice. Only the slice pairs with a slack.</summary>
    public virtual int TailLength => 0;

    /// <summary>The distance from the start of a multiplier's slice to its tail.</summary>
    public int TailOffset { get; set; }

    /// <summary>The barrier parameter: sᵀz is this multiple of μ on the central path.</summary>
    public abstract int Degree { get; }

    /// <summary>Writes a slack and its multiplier on the central path at μ = 1, into zeros.</summary>
    public abstract void SetCentre(Vec s, Vec z);

    /// <summary>
    /// Moves a nearly complementary pair to about the central path at μ, and keeps s − z about as it is. A cone that
    /// is not self-dual leaves the pair alone.
    /// </summary>
    public virtual void Recentre(Vec s, Vec z, double mu) { }

    /// <summary>Adds h, or only its part in the cones of the dual program.</summary>
    public abstract void AddConstants(Vec result, bool dualOnly);

    /// <summary>Adds G v.</summary>
    public abstract void AddImage(Vec v, Vec result);

    /// <summary>Adds Gᵀ z.</summary>
    public abstract void AddAdjointImage(Vec z, Vec result);

    /// <summary>Adds the multipliers of the rows that the block was made from, each at its row's index.</summary>
    public abstract void ReadMultipliers(Vec z, double[] byRow);

    /// <summary>
    /// Computes H at a pair, which must then stay unchanged. It fails if rounding has put the pair outside.
    /// </summary>
    public abstract bool UpdateScaling(Vec s, Vec z);

    /// <summary>result = H x. The two must not overlap.</summary>
    public abstract void Scale(Vec x, Vec result);

    /// <summary>Adds Gᵀ H G.</summary>
    public abstract void AddSchurComplement(SchurMatrix schur);

    /// <summary>
    /// The value of dz + H ds that aims at the central point for μ, corrected to second order by a trial direction.
    /// </summary>
    public abstract void Target(double mu, Vec ds, Vec dz, Vec result);

    /// <summary>
    /// The longest step up to a limit that keeps the pair in its cones, or one shorter by about precision × (1 − step).
    /// </summary>
    public abstract double LongestStep(Vec ds, Vec dz, double limit, double precision);

    /// <summary>
    /// The same for the predictor, whose dz + H ds is −z. No step is taken along it, so an estimate will do.
    /// </summary>
    public virtual double PredictorStep(Vec ds, Vec dz, double limit, double precision) =>
        LongestStep(ds, dz, limit, precision);

    /// <summary>
    /// Whether the pair after a step is close enough to the central point for μ. Only cones that are not self-dual can
    /// object.
    /// </summary>
    public virtual bool IsCentred(Vec ds, Vec dz, double step, double mu) => true;

    /// <summary>
    /// For a block that is confined to a face, the multiple of its exposing matrix that its slack needs.
    /// </summary>
    public virtual double Exposure(Vec v, double tau, double allowance) => 0;
}

using MfRisFunctional.Conic.LinearAlgebra;

namespace MfRisFunctional.Conic.InteriorPoint;

/// <summary>A point of the embedding, or a direction from one.</summary>
internal sealed class Iterate(Embedding embedding, Kernels kernels, bool cleared = true)
{
    public Vec V { get; } = embedding.NewUnknowns();

    public Vec S { get; } = embedding.NewSlack(cleared);

    public Vec Z { get; } = embedding.NewMultiplier(cleared);

    public double Tau { get; set; }

    public double Kappa { get; set; }

    public void CopyFrom(Iterate other)
    {
        other.V.CopyTo(V);
        other.S.CopyTo(S);
        other.Z.CopyTo(Z);
        (Tau, Kappa) = (other.Tau, other.Kappa);
    }

    public void Add(double step, Iterate direction) => Blend(1, step, direction);

    /// <summary>Becomes own × this + share × other.</summary>
    public void Blend(double own, double share, Iterate other)
    {
        kernels.Combine(V, own, V, share, other.V);
        kernels.Combine(S, own, S, share, other.S);
        kernels.Combine(Z, own, Z, share, other.Z);
        (Tau, Kappa) = ((own * Tau) + (share * other.Tau), (own * Kappa) + (share * other.Kappa));
    }
}

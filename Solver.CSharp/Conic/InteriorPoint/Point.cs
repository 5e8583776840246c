using MfRisFunctional.Conic.LinearAlgebra;

namespace MfRisFunctional.Conic.InteriorPoint;

/// <summary>A point of the embedding, or a direction from one.</summary>
internal sealed class Point(Embedding embedding, Kernels kernels, bool cleared = true)
{
    public Vec V { get; } = embedding.NewUnknowns();

    public Vec S { get; } = embedding.NewConeVector(cleared);

    public Vec Z { get; } = embedding.NewConeVector(cleared);

    public double Tau { get; set; }

    public double Kappa { get; set; }

    /// <summary>sᵀz + τκ, with this point's slack and the other's multiplier.</summary>
    public double Pair(Point other) => kernels.Dot(S, other.Z) + (Tau * other.Kappa);

    /// <summary>Becomes from + step × direction.</summary>
    public void Set(Point from, double step, Point direction)
    {
        kernels.Combine(V, 1, from.V, step, direction.V);
        kernels.Combine(S, 1, from.S, step, direction.S);
        kernels.Combine(Z, 1, from.Z, step, direction.Z);
        (Tau, Kappa) = (from.Tau + (step * direction.Tau), from.Kappa + (step * direction.Kappa));
    }
}

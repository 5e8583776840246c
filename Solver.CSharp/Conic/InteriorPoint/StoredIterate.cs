using MfRisFunctional.Conic.LinearAlgebra;

namespace MfRisFunctional.Conic.InteriorPoint;

/// <summary>A copy of an iterate that outlives its solve. It may take over the memory of a spent one.</summary>
internal sealed class StoredIterate(Embedding embedding, Iterate iterate, StoredIterate? spent = null)
{
    private readonly (int Length, int TailLength)[] layout = embedding.Layout;
    private readonly double[] v = Copy(iterate.V, spent?.v);
    private readonly double[] s = Copy(iterate.S, spent?.s);
    private readonly double[] z = Copy(iterate.Z, spent?.z);
    private readonly double tau = iterate.Tau;

    /// <summary>Whether the presolve, which looks at values too, has laid out the cones as it did before.</summary>
    public bool Fits(Embedding other) => other.Faces is null && other.Layout.AsSpan().SequenceEqual(layout);

    public void CopyTo(Iterate point)
    {
        v.CopyTo(point.V.Span);
        s.CopyTo(point.S.Span);
        z.CopyTo(point.Z.Span);
        (point.Tau, point.Kappa) = (tau, 0);
    }

    private static double[] Copy(Vec source, double[]? room)
    {
        double[] copy = room?.Length == source.Length ? room : new double[source.Length];
        source.Span.CopyTo(copy);
        return copy;
    }
}

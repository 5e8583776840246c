using System.Runtime.CompilerServices;
using MfRisFunctional.Conic.LinearAlgebra;

namespace MfRisFunctional.Conic.Cones;

/// <summary>The linear inequalities, with H = diag(z / s).</summary>
internal sealed class NonNegativeBlock : VectorBlock
{
    private readonly Kernels kernels;
    private readonly Vec ratios;
    private Vec s;
    private Vec z;

    public NonNegativeBlock(AffineRows source, ConeRows[] cones, Workspace workspace)
        : base(source, cones)
    {
        kernels = workspace.Kernels;
        ratios = workspace.Arena.Vector(Length);
    }

    public override int Degree => Length;

    public override void SetCentre(Vec s, Vec z)
    {
        s.Span.Fill(1);
        z.Span.Fill(1);
    }

    public override void Recentre(Vec s, Vec z, double mu)
    {
        for (int i = 0; i < s.Length; i++)
        {
            (s[i], z[i]) = CentredPair(s[i] - z[i], mu);
        }
    }

    /// <summary>The two positive numbers with this difference and this product.</summary>
    public static (double Slack, double Multiplier) CentredPair(double difference, double product)
    {
        double larger = (Math.Abs(difference) + Math.Sqrt((difference * difference) + (4 * product))) / 2;
        return difference > 0 ? (larger, product / larger) : (product / larger, larger);
    }

    [MethodImpl(Compile.Hot)]
    public override bool UpdateScaling(Vec s, Vec z)
    {
        (this.s, this.z) = (s, z);
        for (int i = 0; i < s.Length; i++)
        {
            ratios[i] = z[i] / s[i];
            if (!(s[i] > 0 && z[i] > 0))
            {
                return false;
            }
        }

        return true;
    }

    public override void Scale(Vec x, Vec result) => kernels.MultiplyEntries(result, 1, ratios, x);

    [MethodImpl(Compile.Hot)]
    public override void AddSchurComplement(SchurMatrix schur)
    {
        for (int i = 0; i < ratios.Length; i++)
        {
            schur.AddOuterProduct(ratios[i], Map.ColumnsOf(i), Map.ValuesOf(i));
        }
    }

    [MethodImpl(Compile.Hot)]
    public override void Target(double mu, Vec ds, Vec dz, Vec result)
    {
        for (int i = 0; i < s.Length; i++)
        {
            result[i] = ((mu - (ds[i] * dz[i])) / s[i]) - z[i];
        }
    }

    [MethodImpl(Compile.Hot)]
    public override double LongestStep(Vec ds, Vec dz, double limit, double precision)
    {
        for (int i = 0; i < s.Length; i++)
        {
            limit = Shorten(Shorten(limit, s[i], ds[i]), z[i], dz[i]);
        }

        return limit;
    }

    /// <summary>The longest step up to a limit that keeps a number from turning negative.</summary>
    [MethodImpl(Compile.Inline)]
    public static double Shorten(double limit, double value, double change) =>
        value + (limit * change) < 0 ? -value / change : limit;
}

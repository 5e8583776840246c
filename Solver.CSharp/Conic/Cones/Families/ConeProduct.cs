using MfRisFunctional.Conic.LinearAlgebra;

namespace MfRisFunctional.Conic.Cones;

/// <summary>A product of cones, or of their duals, to test points against.</summary>
internal readonly struct ConeProduct(PlacedCone[] cones, bool dual, Workspace workspace)
{
    /// <summary>The largest violation of any cone, and at least 0. It is NaN if a coordinate is not finite.</summary>
    public double Violation(ReadOnlySpan<double> point, double estimate)
    {
        double largest = ZeroIfFinite(point);
        for (int k = 0; k < cones.Length && largest >= 0; k++)
        {
            ConePoint part = Part(point, k) with { Estimate = estimate };
            largest = Math.Max(largest, part.Cone.Family.Violation(part, largest));
        }

        return largest;
    }

    /// <summary>The largest violation of an equality.</summary>
    public double EqualityViolation(ReadOnlySpan<double> point)
    {
        double largest = ZeroIfFinite(point);
        for (int k = 0; k < cones.Length; k++)
        {
            ConePoint part = Part(point, k);
            largest = part.Cone.Family.IsProper ? largest : Math.Max(largest, part.Cone.Family.Violation(part, 0));
        }

        return largest;
    }

    /// <summary>Whether a point lies inside every cone that has an interior, by a multiple of its centre.</summary>
    public bool HasMargin(ReadOnlySpan<double> point, double margin)
    {
        for (int k = 0; k < cones.Length; k++)
        {
            ConePoint part = Part(point, k);
            if (part.Cone.Family.IsProper && !part.Cone.Family.Contains(part, -margin))
            {
                return false;
            }
        }

        return true;
    }

    private static double ZeroIfFinite(ReadOnlySpan<double> point)
    {
        foreach (double coordinate in point)
        {
            if (!double.IsFinite(coordinate))
            {
                return double.NaN;
            }
        }

        return 0;
    }

    private ConePoint Part(ReadOnlySpan<double> point, int index)
    {
        (Cone cone, int start) = cones[index];
        return new ConePoint(dual ? cone.Dual : cone, point.Slice(start, cone.Dimension), dual, workspace);
    }
}

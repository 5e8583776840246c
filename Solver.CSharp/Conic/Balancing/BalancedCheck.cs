using MfRisFunctional.Conic.Cones;
using MfRisFunctional.Conic.LinearAlgebra;

namespace MfRisFunctional.Conic.Balancing;

/// <summary>
/// Checks each cone in units balanced at the point. The solver's own units are a guess from the data, and a bad guess
/// hides a violation.
/// </summary>
internal sealed class BalancedCheck(Workspace workspace)
{
    /// <summary>
    /// Even good units differ from those at the point by some factor, so a violation there may be this many tolerances.
    /// </summary>
    private const double ViolationAllowance = 30;

    /// <summary>The like for the gap, which bounds what all violations together do to the objective.</summary>
    private const double GapAllowance = 30;

    /// <summary>
    /// Terms that vanish at the solution shrink with the gap. Those that dwarf it are the objective's size.
    /// </summary>
    private const double Resolved = 0.01;

    /// <summary>A ray's gain must be this many times what its violation could feign.</summary>
    private const double GainOverViolation = 100;

    /// <summary>The errors, each divided by its allowance. One that is within the tolerance is given as 0.</summary>
    /// <param name="primal">The conditions on the variables.</param>
    /// <param name="dual">The conditions on the multipliers.</param>
    /// <param name="objective">The objective, with its constant.</param>
    /// <param name="gapUnit">The objective's size, if all its terms vanish.</param>
    /// <param name="tolerance">The error that passes.</param>
    public Errors OfSolution(Conditions primal, Conditions dual, double objective, double gapUnit, double tolerance)
    {
        double gap = primal.Complementarity(dual) + dual.Complementarity(primal),
            floor = Math.Min(gapUnit, Math.Abs(objective)),
            terms = Math.Max(floor, Math.Min(primal.ObjectiveTerms, dual.ObjectiveTerms));
        bool isResolved = gap < Resolved * terms;
        var units = new Lazy<SolutionUnits>(() => SolutionUnits.At(primal, dual, isResolved ? terms : gapUnit, floor));
        double relativeGap = gap == 0 ? 0 : gap / (isResolved ? terms : units.Value.Objective) / GapAllowance;
        return new Errors(
            Residual(primal, () => units.Value.Primal),
            Residual(dual, () => units.Value.Dual),
            relativeGap <= tolerance ? 0 : relativeGap
        );

        double Residual(Conditions side, Func<PointUnits> own) =>
            Violation(
                side,
                ViolationAllowance * tolerance,
                () => Leeway.Of(side, own(), Math.Min(units.Value.Objective, gapUnit))
            ) / ViolationAllowance;
    }

    public bool IsRay(Conditions ray, double gain, double tolerance) =>
        Violation(
            ray,
            Math.Min(ViolationAllowance * tolerance, gain / ray.ObjectiveTerms / GainOverViolation),
            () => Leeway.Of(ray, SolutionUnits.OfRay(ray), ray.ObjectiveTerms)
        ) == 0;

    /// <summary>Most cones hold relative to their own terms. The larger sizes are found only if some do not.</summary>
    private double Violation(Conditions conditions, double allowed, Func<double[]> findSizes)
    {
        (double[]? sizes, double largest) = (null, allowed);
        double[] balanced = [];
        foreach (PlacedCone placed in conditions.Cones)
        {
            ConeFamily family = placed.Cone.Family;
            if (
                !IsKnownToHold(conditions, placed, conditions.Terms, largest)
                && !family.Contains(Balanced(placed, conditions.Terms), largest)
                && !IsKnownToHold(conditions, placed, sizes ??= findSizes(), largest)
            )
            {
                largest = Math.Max(largest, family.Violation(Balanced(placed, sizes), largest));
            }
        }

        return largest <= allowed ? 0 : largest;

        ConePoint Balanced(PlacedCone placed, double[] units)
        {
            (Range span, int length) = (placed.Start..placed.End, placed.Cone.Dimension);
            balanced = balanced.Length < length ? new double[length] : balanced;
            Span<double> point = balanced.AsSpan(0, length);
            conditions.Values.AsSpan(span).CopyTo(point);
            placed.Cone.Family.Balance(placed.Cone, units.AsSpan(span), point);
            return new ConePoint(placed.Cone, point, conditions.IsDual, workspace);
        }
    }

    /// <summary>This saves a factorisation wherever the solver's units were about right.</summary>
    private static bool IsKnownToHold(Conditions conditions, PlacedCone placed, double[] sizes, double allowed)
    {
        bool holds = placed.Cone.IsMatrix && conditions.SufficientShift is not null;
        for (int i = 0; holds && i < placed.Cone.Size; i++)
        {
            int at = placed.Start + placed.Cone.Coordinate(i, i);
            holds = conditions.SufficientShift!(at) <= allowed * sizes[at];
        }

        return holds;
    }
}

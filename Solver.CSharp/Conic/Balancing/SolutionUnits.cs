namespace MfRisFunctional.Conic.Balancing;

/// <summary>The units of the primal and the dual conditions at a solution. The objective links the two.</summary>
internal sealed record SolutionUnits(PointUnits Primal, PointUnits Dual, double Objective)
{
    /// <summary>A limit on the time. Each sweep follows a chain of rows with no constants by one more link.</summary>
    private const int MaxSweeps = 30;

    /// <param name="primal">The conditions on the variables.</param>
    /// <param name="dual">The conditions on the multipliers.</param>
    /// <param name="fallback">The objective's size, if all its terms vanish.</param>
    /// <param name="floor">The least that it may be.</param>
    public static SolutionUnits At(Conditions primal, Conditions dual, double fallback, double floor = 0)
    {
        (PointUnits x, PointUnits y) = (new(primal), new(dual));
        double objective = Math.Max(fallback, Math.Min(primal.ObjectiveTerms, dual.ObjectiveTerms));
        for (int sweep = 0; sweep < MaxSweeps; sweep++)
        {
            bool moved = x.Spread(objective) | y.Spread(objective);
            double least = Math.Max(floor, Math.Min(x.ObjectiveSize, y.ObjectiveSize));
            moved |= least < objective / 2;
            objective = Math.Min(objective, least);
            if (!moved)
            {
                break;
            }
        }

        return new(x, y, objective);
    }

    /// <summary>The units of a ray, in which only the gain has a size of its own.</summary>
    public static PointUnits OfRay(Conditions ray)
    {
        var units = new PointUnits(ray);
        for (int sweep = 1; units.Spread(ray.ObjectiveTerms) && sweep < MaxSweeps; sweep++) { }

        return units;
    }
}

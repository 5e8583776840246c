using MfRisFunctional.Conic.Cones;
using MfRisFunctional.Conic.Presolve;
using MfRisFunctional.Conic.Scaling;

namespace MfRisFunctional.Conic.Balancing;

/// <summary>A program and its units for another run, balanced at the point where a run fell short.</summary>
/// <param name="Reformulation">The program, with its exponential cones mapped onto themselves.</param>
/// <param name="Scales">Its units.</param>
/// <param name="WasLopsided">Whether the earlier units left the two sizes of some cone far apart.</param>
internal sealed record Rescaling(Reformulation Reformulation, Scales Scales, bool WasLopsided)
{
    /// <summary>Once a run has stalled, a ratio this large is a likely cause.</summary>
    private const double Lopsided = 1e2;

    public static Rescaling? At(ConicProgram program, Scales earlier, ConicResult point)
    {
        if (!point.Variables.Concat(point.Multipliers).All(double.IsFinite))
        {
            return null;
        }

        (PointUnits primal, PointUnits dual, double objective) = SolutionUnits.At(
            Conditions.Primal(program, program.Factored.Extend(program.Variables, point.Variables.AsSpan())),
            Conditions.Dual(program, [.. point.Multipliers]),
            1 / earlier.Objective
        );
        PlacedCone[] duals = PlacedCone.Place(program.Variables.Select(placed => placed.Cone.Dual));
        (int m, int n) = (program.RowCount, program.ColumnCount);
        (double[] rows, List<ConeRewrite> ofRows) = Meet(
            program.Constraints,
            (primal.Sizes[..m], dual.Sizes[n..]),
            objective,
            earlier.Rows
        );
        (double[] columns, List<ConeRewrite> ofColumns) = Meet(
            duals,
            (dual.Sizes[..n], primal.Sizes[m..]),
            objective,
            [.. earlier.Columns.Select(unit => unit / objective)]
        );
        Reformulation rewritten = Reformulation
            .Of(program with { BalancedConstraints = new HashSet<int>(), BalancedVariables = new HashSet<int>() })
            .Then(given => ofRows.Count > 0 ? Reformulation.Rewriting(given, ofRows, []) : null)
            .Then(given => ofColumns.Count > 0 ? Presolver.RewriteDual(given, ofColumns) : null);
        return new(
            rewritten,
            new Equilibration(rewritten.Program).FromSolution(
                rows,
                [.. columns.Select(unit => unit * objective)],
                1 / objective
            ),
            IsLopsided(program.Constraints, primal.Sizes[..m], earlier.Rows)
                || IsLopsided(duals, dual.Sizes[..n], earlier.Columns)
        );
    }

    private static bool IsLopsided(PlacedCone[] cones, double[] sizes, double[] scales) =>
        (
            from placed in cones
            where placed.Cone.Family.HasTwoUnits
            let second = placed.Start + placed.Cone.Family.SecondUnit
            select sizes[placed.Start] * scales[placed.Start] / (sizes[second] * scales[second])
        ).Any(ratio => ratio is > Lopsided or < 1 / Lopsided);

    /// <summary>
    /// The factors that make some rows as large as their multipliers, and the rewrites of the cones that no factor can
    /// balance.
    /// </summary>
    private static (double[] Factors, List<ConeRewrite> Rewrites) Meet(
        PlacedCone[] cones,
        (double[] Rows, double[] Multipliers) sizes,
        double objective,
        double[] earlier
    )
    {
        (double[] factors, List<ConeRewrite> rewrites) = ([.. earlier], []);
        foreach ((int k, PlacedCone placed) in cones.Index())
        {
            (Cone cone, int start) = placed;
            for (int i = start; i < placed.End; i++)
            {
                factors[i] = Factor(i, i);
            }

            if (cone.Family is ExponentialFamily family)
            {
                int partner = ((ExponentialFamily)cone.Dual.Family).SecondUnit;
                double common = Factor(start + family.SecondUnit, start + partner);
                rewrites.Add(new ConeRewrite(k, cone.Kind, family.Rebalancing(factors[start] / common)));
                factors.AsSpan(start..placed.End).Fill(common);
            }
        }

        return (factors, rewrites);

        double Factor(int row, int multiplier)
        {
            (double own, double other) = (1 / sizes.Rows[row], sizes.Multipliers[multiplier] / objective);
            return !double.IsNormal(own) ? (double.IsNormal(other) ? other : earlier[row])
                : double.IsNormal(other) ? Math.Sqrt(own) * Math.Sqrt(other)
                : own;
        }
    }
}

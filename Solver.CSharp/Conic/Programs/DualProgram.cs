namespace MfRisFunctional.Conic;

/// <summary>A program's dual, as a program. The dual of that is the first again.</summary>
internal static class DualProgram
{
    /// <summary>
    /// The program in the multipliers y ∈ K*, with c − Aᵀy in the variables' dual cone. It has the same optimum.
    /// </summary>
    public static ConicProgram Dual(this ConicProgram source)
    {
        ConicProgram program = source.Expand();
        (double[] rowWeights, double[] columnWeights) = (Weights(program.Constraints), Weights(program.Variables));
        SparseRows transposed = program.Coefficients.Transpose(program.ColumnCount);
        for (int column = 0; column < transposed.RowCount; column++)
        {
            for (int at = transposed.Starts[column]; at < transposed.Starts[column + 1]; at++)
            {
                transposed.Values[at] *= -rowWeights[transposed.Columns[at]] / columnWeights[column];
            }
        }

        return new ConicProgram
        {
            Variables = PlacedCone.Place(program.Constraints.Select(placed => placed.Cone.Dual)),
            Constraints = PlacedCone.Place(program.Variables.Select(placed => placed.Cone.Dual)),
            Coefficients = transposed,
            Constants = [.. program.Costs.Zip(columnWeights, (cost, weight) => cost / weight)],
            Costs = [.. program.Constants.Zip(rowWeights, (constant, weight) => constant * weight)],
            CostOffset = -program.CostOffset,
            Maximizes = !program.Maximizes,
            BalancedConstraints = program.BalancedVariables,
            BalancedVariables = program.BalancedConstraints,
        };
    }

    /// <summary>How often each coordinate counts in an inner product.</summary>
    private static double[] Weights(PlacedCone[] cones) =>
        [
            .. cones.SelectMany(placed =>
                Enumerable
                    .Range(0, placed.Cone.Dimension)
                    .Select(i => placed.Cone.IsMatrix && !placed.Cone.Entry(i).IsDiagonal ? 2.0 : 1)
            ),
        ];
}

using System.Runtime.CompilerServices;
using MfRisFunctional.Conic.Cones;

namespace MfRisFunctional.Conic.Balancing;

/// <summary>
/// The size of each coordinate of some conditions, taken from the point alone, so that no choice of units changes it.
/// </summary>
/// <remarks>
/// A coordinate is as large as its terms, unless they all vanish at the solution. So each has a weight: 1 if it has a
/// constant, and otherwise the largest share that one of its unknowns has in another coordinate, times the weight of
/// that one. Its size is its terms divided by its weight. Setting the unknowns of a light coordinate to zero would meet
/// it exactly, and change the others by no more than that weight.
/// </remarks>
internal sealed class PointUnits
{
    /// <summary>A unit that shrinks by less than this factor changes no verdict.</summary>
    private const double Settled = 2;

    private readonly Conditions conditions;
    private readonly double[] weights;
    private readonly double[] shares;

    /// <summary>The change in each unknown that is as large as some coordinate that it enters.</summary>
    private readonly double[] units;

    public PointUnits(Conditions conditions)
    {
        (this.conditions, Coefficients) = (conditions, conditions.Coefficients());
        (weights, Sizes) = (new double[conditions.Values.Length], new double[conditions.Values.Length]);
        (shares, units) = (new double[conditions.Prices.Length], new double[conditions.Prices.Length]);
        Array.Fill(units, double.PositiveInfinity);
    }

    public SparseRows Coefficients { get; }

    /// <summary>It is infinite for a coordinate that nothing depends on.</summary>
    public double[] Sizes { get; }

    /// <summary>The objective's size, as that of one more coordinate.</summary>
    public double ObjectiveSize { get; private set; } = double.PositiveInfinity;

    /// <summary>Passes the weights on by one step, and says whether that changed much.</summary>
    [MethodImpl(Compile.Hot)]
    public bool Spread(double objectiveSize)
    {
        (int[] starts, int[] columns, double[] entries) = (
            Coefficients.Starts,
            Coefficients.Columns,
            Coefficients.Values
        );
        for (int i = 0, at = 0; i < weights.Length; i++)
        {
            double weight = i < conditions.RowCount && conditions.Constants[i] != 0 ? 1 : 0;
            for (int end = starts[i + 1]; at < end; at++)
            {
                weight = double.MaxNative(weight, shares[columns[at]]);
            }

            weights[i] = weight;
        }

        conditions.Tie(weights);
        ConeSizes.Measure(conditions.Cones, conditions.Values, conditions.Terms, weights, Sizes);
        for (int i = 0, at = 0; i < Sizes.Length; i++)
        {
            for (int end = starts[i + 1]; at < end; at++)
            {
                units[columns[at]] = double.MinNative(units[columns[at]], Sizes[i] / Math.Abs(entries[at]));
            }
        }

        (bool moved, double objectiveWeight) = (false, 0);
        for (int j = 0; j < units.Length; j++)
        {
            double price = Math.Abs(conditions.Prices[j]);
            units[j] = price > 0 ? Math.Min(units[j], objectiveSize / price) : units[j];
            int own = conditions.RowCount + j;
            double share = Math.Max(weights[own], units[j] > 0 ? Math.Min(1, conditions.Terms[own] / units[j]) : 0);
            moved |= share > Settled * shares[j];
            (shares[j], objectiveWeight) = (share, Math.Max(objectiveWeight, price > 0 ? share : 0));
        }

        ObjectiveSize = ConeSizes.Of(conditions.ObjectiveTerms, objectiveWeight);
        return moved;
    }
}

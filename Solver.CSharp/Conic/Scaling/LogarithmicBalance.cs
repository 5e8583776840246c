using System.Runtime.CompilerServices;

namespace MfRisFunctional.Conic.Scaling;

/// <summary>
/// Finds the factors that bring the logarithms of all entries, constants and costs closest to zero. Rescaling the
/// program only shifts that fit, so the result is the same in any units. Reweighting keeps stray entries from pulling
/// the rest.
/// </summary>
internal sealed class LogarithmicBalance
{
    /// <summary>The first fit finds the stray entries, and a few more let their weights die away.</summary>
    private const int Rounds = 4;

    /// <summary>A limit on the time, for long chains of rows. A rough fit is still a usable one.</summary>
    private const int MaxSteps = 200;

    /// <summary>
    /// An entry that misfits by more bits than this may be a stray, and its weight then falls with the square.
    /// </summary>
    private const double StrayBits = 2;

    /// <summary>A constant that only loosens its constraint says little about the solution's size.</summary>
    private const double SlackWeight = 0.1;

    /// <summary>A mean misfit of fewer bits is a change of units of a few per cent.</summary>
    private const double SettledBits = 0.05;

    private readonly List<Entry> entries = [];
    private readonly int firstColumn;
    private readonly int count;

    [MethodImpl(Compile.Hot)]
    public LogarithmicBalance(SparseRows matrix, ScaleGroups rows, ScaleGroups columns)
    {
        // The unknowns are the row groups, the column groups, and one each for the constants and for the costs.
        (firstColumn, count) = (rows.Count, rows.Count + columns.Count + 2);
        var largest = new double[columns.Data.Length];
        var used = new List<int>();
        for (int row = 0; row < matrix.RowCount; row++)
        {
            Add(rows.First[row], rows.Second[row], count - 2, count - 2, rows.Data[row], rows.IsSlack[row]);
            for (int at = matrix.Starts[row]; at < matrix.Starts[row + 1]; at++)
            {
                int column = matrix.Columns[at];
                if (largest[column] == 0)
                {
                    used.Add(column);
                }

                largest[column] = double.MaxNative(largest[column], Math.Abs(matrix.Values[at]));
            }

            // Rows that must share a scale count as one, with the largest entry in each column.
            if (
                row + 1 == matrix.RowCount
                || rows.First[row + 1] != rows.First[row]
                || rows.Second[row + 1] != rows.Second[row]
            )
            {
                foreach (int column in used)
                {
                    Add(
                        rows.First[row],
                        rows.Second[row],
                        firstColumn + columns.First[column],
                        firstColumn + columns.Second[column],
                        largest[column],
                        false
                    );
                    largest[column] = 0;
                }

                used.Clear();
            }
        }

        for (int column = 0; column < columns.Data.Length; column++)
        {
            Add(
                count - 1,
                count - 1,
                firstColumn + columns.First[column],
                firstColumn + columns.Second[column],
                columns.Data[column],
                columns.IsSlack[column]
            );
        }
    }

    [MethodImpl(Compile.Hot)]
    public (double[] RowFactors, double[] ColumnFactors) Solve()
    {
        var exponents = new double[count];
        var weights = new double[entries.Count];
        for (int round = 0; round < Rounds; round++)
        {
            (double[] gradient, double[] diagonal) = (new double[count], new double[count]);
            for (int k = 0; k < weights.Length; k++)
            {
                Entry entry = entries[k];
                double misfit = entry.Bits + entry.Sum(exponents);
                weights[k] =
                    round == 0 || !IsStray(entry, misfit)
                        ? entry.Weight
                        : entry.Weight * StrayBits * StrayBits / (misfit * misfit);
                entry.Spread(-weights[k] * misfit, gradient);
                entry.Spread(weights[k], diagonal);
            }

            Descend(exponents, weights, gradient, diagonal);
        }

        // Folding the constants' exponent into the others leaves the constants unscaled.
        double shift = exponents[count - 2];
        return (
            Array.ConvertAll(exponents[..firstColumn], exponent => Math.Pow(2, exponent + shift)),
            Array.ConvertAll(exponents[firstColumn..^2], exponent => Math.Pow(2, exponent - shift))
        );
    }

    /// <summary>Rounding noise is only ever too small, and a number that stands for no bound only too large.</summary>
    private static bool IsStray(Entry entry, double misfit) =>
        misfit < -StrayBits || (misfit > StrayBits && entry.Weight < 1);

    private void Add(int a, int b, int c, int d, double value, bool slack)
    {
        if (value != 0)
        {
            entries.Add(new Entry(a, b, c, d, Math.Log2(Math.Abs(value)), slack ? SlackWeight : 1));
        }
    }

    /// <summary>Conjugate gradients on the weighted normal equations, until no group's mean misfit matters.</summary>
    [MethodImpl(Compile.Hot)]
    private void Descend(double[] exponents, double[] weights, double[] residual, double[] diagonal)
    {
        (double[] direction, double[] image) = (new double[count], new double[count]);
        double previous = double.PositiveInfinity;
        for (int step = 0; step < MaxSteps; step++)
        {
            double energy = 0,
                largest = 0,
                curvature = 0;
            for (int i = 0; i < count; i++)
            {
                image[i] = diagonal[i] > 0 ? residual[i] / diagonal[i] : 0;
                (energy, largest) = (energy + (image[i] * residual[i]), Math.Max(largest, Math.Abs(image[i])));
            }

            if (largest < SettledBits)
            {
                return;
            }

            for (int i = 0; i < count; i++)
            {
                (direction[i], image[i]) = (image[i] + (energy / previous * direction[i]), 0);
            }

            for (int k = 0; k < weights.Length; k++)
            {
                Entry entry = entries[k];
                double change = entry.Sum(direction);
                curvature += weights[k] * change * change;
                entry.Spread(weights[k] * change, image);
            }

            for (int i = 0; i < count; i++)
            {
                exponents[i] += energy / curvature * direction[i];
                residual[i] -= energy / curvature * image[i];
            }

            previous = energy;
        }
    }

    /// <summary>An entry's size in bits, and the four unknowns that add to it.</summary>
    private readonly record struct Entry(int A, int B, int C, int D, double Bits, double Weight)
    {
        [MethodImpl(Compile.Inline)]
        public double Sum(double[] values) => values[A] + values[B] + values[C] + values[D];

        [MethodImpl(Compile.Inline)]
        public void Spread(double amount, double[] values)
        {
            values[A] += amount;
            values[B] += amount;
            values[C] += amount;
            values[D] += amount;
        }
    }
}

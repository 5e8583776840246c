using System.Runtime.CompilerServices;

namespace MfRisFunctional.Conic.LinearAlgebra;

internal sealed unsafe partial class Kernels<T>
{
    public override bool FactorLu(in Matrix matrix, int[] exchanges, double floor) =>
        FactorColumns(matrix, 0, matrix.Rows, exchanges, floor);

    [MethodImpl(Compile.Hot)]
    public override void SolveLu(in Matrix factors, int[] exchanges, Vec x)
    {
        int order = factors.Rows;
        for (int i = 0; i < order; i++)
        {
            (x[i], x[exchanges[i]]) = (x[exchanges[i]], x[i]);
        }

        for (int i = 0; i < order; i++)
        {
            double* row = factors.Row(i);
            int first = i & -T.Count;
            double value = x[i] - Dot(row, x.Data, first);
            for (int j = first; j < i; j++)
            {
                value -= row[j] * x[j];
            }

            x[i] = value;
        }

        SubstituteBackward(factors, x);
    }

    /// <summary>Factors columns that fit one register, so that a row's update is a single instruction.</summary>
    [MethodImpl(Compile.Hot)]
    private static bool FactorNarrow(in Matrix matrix, int first, int end, int[] exchanges, double floor)
    {
        double* update = stackalloc double[Arena.Line],
            others = stackalloc double[Arena.Line];
        nint stride = matrix.Stride;
        for (int column = first; column < end; column++)
        {
            int best = column,
                lane = column - first;
            double largest = 0;
            double* entry = matrix.Row(column) + column;
            for (int row = column; row < matrix.Rows; row++, entry += stride)
            {
                if (Math.Abs(*entry) > largest)
                {
                    (best, largest) = (row, Math.Abs(*entry));
                }
            }

            if (!(largest > floor))
            {
                return false;
            }

            exchanges[column] = best;
            double* top = matrix.Row(column),
                pivotRow = matrix.Row(best);
            for (int at = 0; best != column && at < matrix.Columns; at += T.Count)
            {
                T held = T.Load(top + at);
                T.Load(pivotRow + at).Store(top + at);
                held.Store(pivotRow + at);
            }

            // One product both stores the multiplier in its lane and eliminates in the lanes after it.
            for (int j = 0; j < T.Count; j++)
            {
                (update[j], others[j]) = j == lane ? (1, 0) : (j < lane ? 0 : -top[first + j], 1);
            }

            T direction = T.Load(update) * T.All(1 / top[column]),
                keep = T.Load(others);
            entry = top + stride + first;
            for (int row = column + 1; row < matrix.Rows; row++, entry += stride)
            {
                T.AddProduct(T.Load(entry) * keep, T.All(entry[lane]), direction).Store(entry);
            }
        }

        return true;
    }

    [MethodImpl(Compile.Hot)]
    private bool FactorColumns(in Matrix matrix, int first, int end, int[] exchanges, double floor)
    {
        if (end - first <= T.Count)
        {
            return FactorNarrow(matrix, first, end, exchanges, floor);
        }

        int left = Arena.RoundUp((end - first) / 2, T.Count),
            middle = first + left,
            below = matrix.Rows - middle;
        if (!FactorColumns(matrix, first, middle, exchanges, floor))
        {
            return false;
        }

        Matrix upper = matrix.Block(first, left, middle, end - middle);
        SubstituteForward(matrix.Block(first, left, first, left), upper, unitDiagonal: true, triangular: false);
        Multiply(
            matrix.Block(middle, below, middle, end - middle),
            matrix.Block(middle, below, first, left),
            upper,
            -1,
            Product.Accumulate
        );
        return FactorColumns(matrix, middle, end, exchanges, floor);
    }
}

using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace MfRisFunctional.Conic.LinearAlgebra;

internal sealed unsafe partial class Kernels<T>
{
    /// <summary>
    /// A target with this many rows outgrows the nearer caches, and the processor does not foresee a walk down its
    /// columns.
    /// </summary>
    private const int LeastPrefetchedRows = 256,
        RowsAhead = 24;

    [MethodImpl(Compile.Hot)]
    public override void Multiply(in Matrix result, SparseOperand left, int firstRow, in Matrix right)
    {
        for (int column = 0; column < result.Columns;)
        {
            int width = StripWidth(result.Columns - column);
            switch (width)
            {
                case 1:
                    SparseStrip<One>(result, left, firstRow, right, column);
                    break;
                case 2:
                    SparseStrip<Two>(result, left, firstRow, right, column);
                    break;
                case 3:
                    SparseStrip<Three>(result, left, firstRow, right, column);
                    break;
                default:
                    SparseStrip<Four>(result, left, firstRow, right, column);
                    break;
            }

            column += width * T.Count;
        }
    }

    [MethodImpl(Compile.Hot)]
    public override void ScatterProduct(
        in Matrix target,
        int[] places,
        int firstColumn,
        SparseRows left,
        int rows,
        in Matrix right
    )
    {
        (int[] starts, int[] columns, double[] values) = (left.Starts, left.Columns, left.Values);
        double* spill = stackalloc double[Arena.Line];
        for (int lane = 0; lane < right.Columns; lane += T.Count)
        {
            ReadOnlySpan<int> targets = places.AsSpan(firstColumn + lane, Math.Min(T.Count, right.Columns - lane));
            bool consecutive = targets.Length == T.Count && targets[^1] - targets[0] == T.Count - 1;
            double* source = right.Real + lane;
            nint stride = right.Stride;
            for (int row = 0, k = 0; row < rows; row++)
            {
                if (Sse.IsSupported && rows >= LeastPrefetchedRows && row + RowsAhead < rows)
                {
                    double* ahead = target.Row(places[row + RowsAhead]);
                    Sse.Prefetch0(ahead + targets[0]);
                    Sse.Prefetch0(ahead + targets[^1]);
                }

                T sum = default;
                for (int end = starts[row + 1]; k < end; k++)
                {
                    sum = T.AddProduct(sum, T.All(values[k]), T.Load(source + (columns[k] * stride)));
                }

                double* line = target.Row(places[row]);
                if (consecutive)
                {
                    (sum + T.Load(line + targets[0])).Store(line + targets[0]);
                    continue;
                }

                sum.Store(spill);
                for (int j = 0; j < targets.Length; j++)
                {
                    line[targets[j]] += spill[j];
                }
            }
        }
    }

    [MethodImpl(Compile.Hot)]
    private static void SparseStrip<TWidth>(
        in Matrix result,
        SparseOperand left,
        int firstRow,
        in Matrix right,
        int column
    )
        where TWidth : struct, ICount
    {
        (int[] starts, int[]? targets) = (left.Starts, left.Targets);
        double* source = right.Real + column;
        nint stride = right.Stride,
            plane = right.Plane,
            k = starts[firstRow];
        fixed (int* columns = left.Columns)
        fixed (
            double* real = left.Real,
                imaginary = left.Imaginary
        )
        {
            for (int row = 0, rows = targets?.Length ?? result.Rows; row < rows; row++)
            {
                Strip<T, TWidth> re = default,
                    im = default,
                    part = default;
                double* target = result.Row(targets is null ? row : targets[row]) + column;
                nint end = starts[firstRow + row + 1];
                if (plane == 0)
                {
                    for (; k < end; k++)
                    {
                        part.Load(source + (columns[k] * stride));
                        re.Add(T.All(real[k]), part);
                    }

                    re.Store(target, T.All(1));
                    continue;
                }

                for (; k < end; k++)
                {
                    double* line = source + (columns[k] * stride);
                    T a = T.All(real[k]),
                        b = T.All(imaginary[k]);
                    part.Load(line);
                    re.Add(a, part);
                    im.Add(b, part);
                    part.Load(line + plane);
                    re.Subtract(b, part);
                    im.Add(a, part);
                }

                re.Store(target, T.All(1));
                im.Store(target + result.Plane, T.All(1));
            }
        }
    }
}

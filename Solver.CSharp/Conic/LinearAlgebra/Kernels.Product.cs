using System.Runtime.CompilerServices;

namespace MfRisFunctional.Conic.LinearAlgebra;

// The product works on tiles of six real rows, or three complex ones, by four registers (two where there are only 16).
// Nothing is packed: strides are ours to choose, and a strip of the right factor stays in the first-level cache.
internal sealed unsafe partial class Kernels<T> : IParallelWork
{
    private const int RowsPerPart = 96;

    private ProductJob shared;

    private static int MaxWidth => T.Count == 8 ? 4 : 2;

    [MethodImpl(Compile.Hot)]
    public override void Multiply(in Matrix result, in Operand left, in Matrix right, double factor = 1, Product mode = Product.Overwrite)
    {
        var job = new ProductJob(result, left, right, factor, mode);
        if (workers.ShouldShare((long)result.Rows * result.Columns * left.Depth * (result.IsComplex ? 4 : 1)))
        {
            shared = job;
            workers.Run(this, StripCount(result.Columns) * ((result.Rows + RowsPerPart - 1) / RowsPerPart));
            return;
        }

        for (int column = 0; column < result.Columns;)
        {
            int width = StripWidth(result.Columns - column);
            MultiplyStrip(job, 0, result.Rows, column, width);
            column += width * T.Count;
        }
    }

    void IParallelWork.Run(int part, int worker)
    {
        (int band, int strip) = Math.DivRem(part, StripCount(shared.Result.Columns));
        int column = 0;
        for (; strip > 0; strip--)
        {
            column += StripWidth(shared.Result.Columns - column) * T.Count;
        }

        int endRow = Math.Min(shared.Result.Rows, (band + 1) * RowsPerPart);
        MultiplyStrip(shared, band * RowsPerPart, endRow, column, StripWidth(shared.Result.Columns - column));
    }

    private static int StripCount(int columns) => (columns + (MaxWidth * T.Count) - 1) / (MaxWidth * T.Count);

    /// <summary>The registers in the next strip. Five split as three and two, since a strip of one is slow.</summary>
    [MethodImpl(Compile.Inline)]
    private static int StripWidth(int columnsLeft)
    {
        int registers = (int)((uint)(columnsLeft + T.Count - 1) / (uint)T.Count);
        return MaxWidth == 4 && registers == 5 ? 3 : Math.Min(registers, MaxWidth);
    }

    [MethodImpl(Compile.Inline)]
    private static void MultiplyStrip(in ProductJob job, int firstRow, int endRow, int column, int width)
    {
        endRow = (job.Mode & Product.UpperOnly) != 0 ? Math.Min(endRow, column + (width * T.Count)) : endRow;
        switch (width)
        {
            case 1: MultiplyStrip<One>(job, firstRow, endRow, column); break;
            case 2: MultiplyStrip<Two>(job, firstRow, endRow, column); break;
            case 3: MultiplyStrip<Three>(job, firstRow, endRow, column); break;
            default: MultiplyStrip<Four>(job, firstRow, endRow, column); break;
        }
    }

    [MethodImpl(Compile.Hot)]
    private static void MultiplyStrip<TWidth>(in ProductJob job, int firstRow, int endRow, int column)
        where TWidth : struct, ICount
    {
        bool complex = job.Result.IsComplex;
        int depth = (job.Mode & Product.LowerRight) != 0 ? Math.Min(column, job.Left.Depth) : 0;
        int chunk = (complex ? 64 : 128) * (8 / T.Count);
        var tile = new Tile { Keep = (job.Mode & Product.Accumulate) != 0 ? 0 : Arena.Line };
        do
        {
            tile.Depth = job.Left.Depth - depth <= chunk + (chunk / 4) ? job.Left.Depth - depth : chunk;
            tile.Right = job.Right.Row(depth) + column;
            for (int row = firstRow; row < endRow; row += tile.Rows)
            {
                // A height counts pairs of real rows. Four split as two and two, since a tile of one is slow.
                int pairs = complex ? endRow - row : (endRow - row + 1) >> 1;
                int height = pairs == 4 ? 2 : Math.Min(pairs, 3);
                tile.Rows = complex ? height : Math.Min(2 * height, endRow - row);
                tile.Left = job.Left.At(row, depth);
                tile.Result = job.Result.Row(row) + column;
                switch (complex ? -height : height)
                {
                    case 1: RealTile<TWidth, One>(job, tile); break;
                    case 2: RealTile<TWidth, Two>(job, tile); break;
                    case 3: RealTile<TWidth, Three>(job, tile); break;
                    case -1: ComplexTile<TWidth, One>(job, tile); break;
                    case -2: ComplexTile<TWidth, Two>(job, tile); break;
                    default: ComplexTile<TWidth, Three>(job, tile); break;
                }
            }

            depth += tile.Depth;
            tile.Keep = 0;
        }
        while (depth < job.Left.Depth);
    }

    [MethodImpl(Compile.Hot | MethodImplOptions.NoInlining)]
    private static void RealTile<TWidth, THeight>(in ProductJob job, in Tile tile)
        where TWidth : struct, ICount
        where THeight : struct, ICount
    {
        Strip<T, TWidth> sum0 = default, sum1 = default, sum2 = default, sum3 = default, sum4 = default, last = default, right = default;
        nint step = job.Left.RowStep, depthStep = job.Left.DepthStep, stride = job.Right.Stride;
        nint step2 = 2 * step, step3 = 3 * step, step4 = 4 * step;

        // With an odd number of rows, the last strip repeats the one before it and is not stored.
        nint lastStep = (tile.Rows - 1) * step;
        double* a = tile.Left, b = tile.Right;
        for (int k = tile.Depth; k > 0; k--, a += depthStep, b += stride)
        {
            right.Load(b);
            sum0.Add(T.All(*a), right);
            if (THeight.Value > 1)
            {
                sum1.Add(T.All(a[step]), right);
                sum2.Add(T.All(a[step2]), right);
            }

            if (THeight.Value > 2)
            {
                sum3.Add(T.All(a[step3]), right);
                sum4.Add(T.All(a[step4]), right);
            }

            last.Add(T.All(a[lastStep]), right);
        }

        T factor = T.All(job.Factor), keep = LanesFrom(tile.Keep);
        double* c = tile.Result;
        stride = job.Result.Stride;
        sum0.Store(c, factor, keep);
        if (THeight.Value > 1)
        {
            sum1.Store(c + stride, factor, keep);
            sum2.Store(c + (2 * stride), factor, keep);
        }

        if (THeight.Value > 2)
        {
            sum3.Store(c + (3 * stride), factor, keep);
            sum4.Store(c + (4 * stride), factor, keep);
        }

        if (tile.Rows == 2 * THeight.Value)
        {
            last.Store(c + ((tile.Rows - 1) * stride), factor, keep);
        }
    }

    [MethodImpl(Compile.Hot | MethodImplOptions.NoInlining)]
    private static void ComplexTile<TWidth, THeight>(in ProductJob job, in Tile tile)
        where TWidth : struct, ICount
        where THeight : struct, ICount
    {
        // Swapping the right factor's planes multiplies its conjugate by i. The swapped result is then conj(a) × b.
        bool swap = job.Left.Conjugate;
        Strip<T, TWidth> re0 = default, im0 = default, re1 = default, im1 = default, re2 = default, im2 = default, right = default;
        nint step = job.Left.RowStep, step2 = 2 * step, depthStep = job.Left.DepthStep, stride = job.Right.Stride;
        nint plane = swap ? -job.Right.Plane : job.Right.Plane;
        double* re = tile.Left, im = re + job.Left.Plane, b = swap ? tile.Right - plane : tile.Right;
        for (int k = tile.Depth; k > 0; k--, re += depthStep, im += depthStep, b += stride)
        {
            right.Load(b);
            re0.Add(T.All(*re), right);
            im0.Add(T.All(*im), right);
            if (THeight.Value > 1)
            {
                re1.Add(T.All(re[step]), right);
                im1.Add(T.All(im[step]), right);
            }

            if (THeight.Value > 2)
            {
                re2.Add(T.All(re[step2]), right);
                im2.Add(T.All(im[step2]), right);
            }

            right.Load(b + plane);
            re0.Subtract(T.All(*im), right);
            im0.Add(T.All(*re), right);
            if (THeight.Value > 1)
            {
                re1.Subtract(T.All(im[step]), right);
                im1.Add(T.All(re[step]), right);
            }

            if (THeight.Value > 2)
            {
                re2.Subtract(T.All(im[step2]), right);
                im2.Add(T.All(re[step2]), right);
            }
        }

        T factor = T.All(job.Factor), keep = LanesFrom(tile.Keep);
        stride = job.Result.Stride;
        plane = swap ? -job.Result.Plane : job.Result.Plane;
        double* c = swap ? tile.Result - plane : tile.Result;
        re0.Store(c, factor, keep);
        im0.Store(c + plane, factor, keep);
        if (THeight.Value > 1)
        {
            re1.Store(c + stride, factor, keep);
            im1.Store(c + stride + plane, factor, keep);
        }

        if (THeight.Value > 2)
        {
            re2.Store(c + (2 * stride), factor, keep);
            im2.Store(c + (2 * stride) + plane, factor, keep);
        }
    }

    private readonly struct ProductJob(in Matrix result, in Operand left, in Matrix right, double factor, Product mode)
    {
        public readonly Matrix Result = result;
        public readonly Operand Left = left;
        public readonly Matrix Right = right;
        public readonly double Factor = factor;
        public readonly Product Mode = mode;
    }

    private struct Tile
    {
        public double* Result;
        public double* Left;
        public double* Right;
        public int Rows;
        public int Depth;

        /// <summary>The first lane of the old result to keep: 0 to accumulate, past the last to overwrite.</summary>
        public int Keep;
    }
}

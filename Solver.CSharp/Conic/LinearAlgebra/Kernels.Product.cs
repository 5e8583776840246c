using System.Runtime.CompilerServices;

namespace MfRisFunctional.Conic.LinearAlgebra;

// The product works on tiles of three pairs of rows by four registers (two where there are only 16). A pair is two
// real rows, or the two parts of a complex one.
// The depth is taken in chunks and the rows in bands, so that a strip of the right factor stays in the first-level cache
// and a band of the left one in the second. Nothing is packed, since the arena already chooses good strides.
internal sealed unsafe partial class Kernels<T> : IParallelWork
{
    private const int BandRows = 192;

    /// <summary>The doubles in one chunk of a strip, which is 32 kB.</summary>
    private const int StripCapacity = 4096;

    private ProductJob shared;

    private static int MaxWidth
    {
        [MethodImpl(Compile.Inline)]
        get => T.Count == 8 ? 4 : 2;
    }

    [MethodImpl(Compile.Hot)]
    public override void Multiply(
        in Matrix result,
        in Operand left,
        in Matrix right,
        double factor = 1,
        Product mode = Product.Overwrite
    )
    {
        var job = new ProductJob(result, left, right, factor, mode);
        int chunk = StripCapacity / (MaxWidth * T.Count) >> (result.IsComplex ? 1 : 0);
        do
        {
            job.EndDepth = Math.Min(left.Depth, job.FirstDepth + chunk);
            if (
                workers.ShouldShare(
                    (long)result.Rows * result.Columns * (job.EndDepth - job.FirstDepth) * (result.IsComplex ? 4 : 1)
                )
            )
            {
                shared = job;
                workers.Run(this, StripCount(result.Columns) * ((result.Rows + BandRows - 1) / BandRows));
            }
            else
            {
                for (int row = 0; row < result.Rows; row += BandRows)
                {
                    for (int column = 0, width; column < result.Columns; column += width * T.Count)
                    {
                        MultiplyStrip(job, row, column, width = StripWidth(result.Columns - column));
                    }
                }
            }

            job.FirstDepth = job.EndDepth;
            job.Mode |= Product.Accumulate;
        } while (job.FirstDepth < left.Depth);
    }

    [MethodImpl(Compile.Hot)]
    void IParallelWork.Run(int part, int worker)
    {
        (int band, int strip) = Math.DivRem(part, StripCount(shared.Result.Columns));
        int column = 0;
        for (; strip > 0; strip--)
        {
            column += StripWidth(shared.Result.Columns - column) * T.Count;
        }

        MultiplyStrip(shared, band * BandRows, column, StripWidth(shared.Result.Columns - column));
    }

    private static int StripCount(int columns) => (columns + (MaxWidth * T.Count) - 1) / (MaxWidth * T.Count);

    /// <summary>The registers in the next strip. Five split as three and two, since a strip of one is slow.</summary>
    [MethodImpl(Compile.Inline)]
    private static int StripWidth(int columnsLeft)
    {
        int registers = (int)((uint)(columnsLeft + T.Count - 1) / (uint)T.Count);
        return MaxWidth == 4 && registers == 5 ? 3 : Math.Min(registers, MaxWidth);
    }

    [MethodImpl(Compile.Hot)]
    private static void MultiplyStrip(in ProductJob job, int firstRow, int column, int width)
    {
        int endRow = Math.Min(job.Result.Rows, firstRow + BandRows);
        endRow = (job.Mode & Product.UpperOnly) != 0 ? Math.Min(endRow, column + (width * T.Count)) : endRow;
        int depth =
            (job.Mode & Product.LowerRight) != 0 ? Math.Clamp(column, job.FirstDepth, job.EndDepth) : job.FirstDepth;
        var tile = new Tile
        {
            Left = job.Left.At(firstRow, depth),
            Right = job.Right.Row(depth) + column,
            Result = job.Result.Row(firstRow) + column,
            Depth = job.EndDepth - depth,
            Keep = (job.Mode & Product.Accumulate) != 0 ? 0 : Arena.Line,
        };
        if (tile.Depth == 0 && tile.Keep == 0)
        {
            return;
        }

        int rows = endRow - firstRow;
        switch (width)
        {
            case 1:
                MultiplyTiles<One>(job, ref tile, rows);
                break;
            case 2:
                MultiplyTiles<Two>(job, ref tile, rows);
                break;
            case 3:
                MultiplyTiles<Three>(job, ref tile, rows);
                break;
            default:
                MultiplyTiles<Four>(job, ref tile, rows);
                break;
        }
    }

    [MethodImpl(Compile.Inline)]
    private static void MultiplyTiles<TWidth>(in ProductJob job, ref Tile tile, int rows)
        where TWidth : struct, ICount
    {
        int shift = job.Result.IsComplex ? 0 : 1;
        while (rows > 0)
        {
            // Four pairs split as two and two, since a tile of one is slow.
            int pairs = (rows + shift) >> shift,
                height = pairs == 4 ? 2 : Math.Min(pairs, 3);
            rows -= height << shift;
            tile.IsOdd = rows < 0;
            switch (height)
            {
                case 1:
                    MultiplyTile<TWidth, One>(job, tile);
                    break;
                case 2:
                    MultiplyTile<TWidth, Two>(job, tile);
                    break;
                default:
                    MultiplyTile<TWidth, Three>(job, tile);
                    break;
            }

            tile.Left += (nint)(height << shift) * job.Left.RowStep;
            tile.Result += (nint)(height << shift) * job.Result.Stride;
        }
    }

    /// <summary>
    /// A complex product runs the real loop twice: over the right factor's imaginary plane, and, after multiplying the
    /// sums by i, over its real plane. For a conjugated left factor it multiplies by −i, which gives the result's conjugate.
    /// </summary>
    [MethodImpl(Compile.Hot | MethodImplOptions.NoInlining)]
    private static void MultiplyTile<TWidth, THeight>(in ProductJob job, in Tile tile)
        where TWidth : struct, ICount
        where THeight : struct, ICount
    {
        Strip<T, TWidth> first0 = default,
            second0 = default,
            first1 = default,
            second1 = default,
            first2 = default,
            last = default,
            right = default;
        bool complex = job.Result.IsComplex;
        double sign = complex && job.Left.Conjugate ? -1 : 1;
        nint depthStep = job.Left.DepthStep,
            stride = job.Right.Stride;
        nint partner = complex ? job.Left.Plane : job.Left.RowStep,
            pair1 = complex ? job.Left.RowStep : 2 * partner;
        nint partner1 = pair1 + partner,
            pair2 = 2 * pair1;

        // With an odd number of rows, the last strip repeats the one before it and is not stored.
        nint lastOffset = ((THeight.Value - 1) * pair1) + (tile.IsOdd ? 0 : partner);
        for (nint plane = job.Right.Plane; ; plane = 0)
        {
            double* a = tile.Left,
                b = tile.Right + plane;
            for (int k = tile.Depth; k > 0; k--, a += depthStep, b += stride)
            {
                right.Load(b);
                first0.Add(T.All(*a), right);
                if (THeight.Value > 1)
                {
                    second0.Add(T.All(a[partner]), right);
                    first1.Add(T.All(a[pair1]), right);
                }

                if (THeight.Value > 2)
                {
                    second1.Add(T.All(a[partner1]), right);
                    first2.Add(T.All(a[pair2]), right);
                }

                last.Add(T.All(a[lastOffset]), right);
            }

            if (plane == 0)
            {
                break;
            }

            if (THeight.Value == 1)
            {
                first0.Turn(ref last, sign);
            }
            else
            {
                first0.Turn(ref second0, sign);
            }

            if (THeight.Value == 2)
            {
                first1.Turn(ref last, sign);
            }

            if (THeight.Value == 3)
            {
                first1.Turn(ref second1, sign);
                first2.Turn(ref last, sign);
            }
        }

        T factor = T.All(job.Factor),
            partnerFactor = T.All(sign * job.Factor),
            keep = LanesFrom(tile.Keep);
        double* c = tile.Result;
        partner = complex ? job.Result.Plane : job.Result.Stride;
        pair1 = complex ? job.Result.Stride : 2 * partner;
        first0.Store(c, factor, keep);
        if (THeight.Value > 1)
        {
            second0.Store(c + partner, partnerFactor, keep);
            first1.Store(c += pair1, factor, keep);
        }

        if (THeight.Value > 2)
        {
            second1.Store(c + partner, partnerFactor, keep);
            first2.Store(c += pair1, factor, keep);
        }

        if (!tile.IsOdd)
        {
            last.Store(c + partner, partnerFactor, keep);
        }
    }

    private struct ProductJob(in Matrix result, in Operand left, in Matrix right, double factor, Product mode)
    {
        public readonly Matrix Result = result;
        public readonly Operand Left = left;
        public readonly Matrix Right = right;
        public readonly double Factor = factor;
        public Product Mode = mode;
        public int FirstDepth;
        public int EndDepth;
    }

    private struct Tile
    {
        public double* Result;
        public double* Left;
        public double* Right;
        public int Depth;
        public bool IsOdd;

        /// <summary>The first lane of the old result to keep: 0 to accumulate, past the last to overwrite.</summary>
        public int Keep;
    }
}

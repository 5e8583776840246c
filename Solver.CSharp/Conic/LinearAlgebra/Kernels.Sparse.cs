using System.Runtime.CompilerServices;

namespace MfRisFunctional.Conic.LinearAlgebra;

internal sealed unsafe partial class Kernels<T>
{
    [MethodImpl(Compile.Hot)]
    public override void Multiply(in Matrix result, SparseOperand left, int firstRow, in Matrix right)
    {
        for (int column = 0; column < result.Columns;)
        {
            int width = StripWidth(result.Columns - column);
            switch (width)
            {
                case 1: SparseStrip<One>(result, left, firstRow, right, column); break;
                case 2: SparseStrip<Two>(result, left, firstRow, right, column); break;
                case 3: SparseStrip<Three>(result, left, firstRow, right, column); break;
                default: SparseStrip<Four>(result, left, firstRow, right, column); break;
            }

            column += width * T.Count;
        }
    }

    [MethodImpl(Compile.Hot)]
    public override void AddStarRow(double* row, int length, double weight, int centre, SparseOperand arms, int star, in StarPanels panels)
    {
        int first = arms.Starts[star], count = arms.Starts[star + 1] - first;
        Matrix layout = panels.MultiplierCentres;
        nint stride = layout.Stride, plane = layout.Plane, middle = centre * stride;
        double* zu = layout.Real, zw = panels.MultiplierArms.Real, su = panels.InverseCentres.Real, sw = panels.InverseArms.Real;
        fixed (int* ends = &arms.Columns[first])
        fixed (double* real = &arms.Real[first], imaginary = &arms.Imaginary[first])
        {
            for (nint at = 0; at < length; at += T.Count)
            {
                T sum = plane == 0
                    ? RealCross(zu + at, sw + at, ends, real, count, stride, middle) + RealCross(zw + at, su + at, ends, real, count, stride, middle)
                    : ComplexCross(zu + at, sw + at, ends, real, imaginary, count, stride, middle, plane)
                        + ComplexCross(zw + at, su + at, ends, real, imaginary, count, stride, middle, plane);
                T.AddProduct(T.Load(row + at), T.All(weight), sum).Store(row + at);
            }
        }
    }

    [MethodImpl(Compile.Hot)]
    public override void ScatterProduct(in Matrix target, int[] places, int firstColumn, SparseRows left, int rows, in Matrix right)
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

    /// <summary>(w x)(u y) + (u x)(w y) for panels x and y, where u picks the middle row and w combines the arm's rows.</summary>
    [MethodImpl(Compile.Inline)]
    private static T RealCross(double* x, double* y, int* ends, double* real, int count, nint stride, nint middle)
    {
        T wx = default, wy = default;
        for (int k = 0; k < count; k++)
        {
            nint end = ends[k] * stride;
            wx = T.AddProduct(wx, T.All(real[k]), T.Load(x + end));
            wy = T.AddProduct(wy, T.All(real[k]), T.Load(y + end));
        }

        return T.AddProduct(wx * T.Load(y + middle), wy, T.Load(x + middle));
    }

    /// <summary>The real part of <see cref="RealCross"/>, with the second factor of each product conjugated.</summary>
    [MethodImpl(Compile.Inline)]
    private static T ComplexCross(double* x, double* y, int* ends, double* real, double* imaginary, int count, nint stride, nint middle, nint plane)
    {
        T xRe = default, xIm = default, yRe = default, yIm = default;
        for (int k = 0; k < count; k++)
        {
            nint end = ends[k] * stride;
            T re = T.All(real[k]), im = T.All(imaginary[k]);
            T first = T.Load(x + end), second = T.Load(x + end + plane);
            xRe = T.SubtractProduct(T.AddProduct(xRe, re, first), im, second);
            xIm = T.AddProduct(T.AddProduct(xIm, im, first), re, second);
            first = T.Load(y + end);
            second = T.Load(y + end + plane);
            yRe = T.SubtractProduct(T.AddProduct(yRe, re, first), im, second);
            yIm = T.AddProduct(T.AddProduct(yIm, im, first), re, second);
        }

        return T.AddProduct(xRe * T.Load(y + middle), xIm, T.Load(y + middle + plane))
            + T.AddProduct(yRe * T.Load(x + middle), yIm, T.Load(x + middle + plane));
    }

    [MethodImpl(Compile.Hot)]
    private static void SparseStrip<TWidth>(in Matrix result, SparseOperand left, int firstRow, in Matrix right, int column)
        where TWidth : struct, ICount
    {
        (int[] starts, int[] columns, double[] real, double[] imaginary) = (left.Starts, left.Columns, left.Real, left.Imaginary);
        double* source = right.Real + column;
        nint stride = right.Stride, plane = right.Plane;
        for (int row = 0, k = starts[firstRow]; row < result.Rows; row++)
        {
            Strip<T, TWidth> re = default, im = default, part = default;
            for (int end = starts[firstRow + row + 1]; k < end; k++)
            {
                double* line = source + (columns[k] * stride);
                T a = T.All(real[k]);
                part.Load(line);
                re.Add(a, part);
                if (plane != 0)
                {
                    T b = T.All(imaginary[k]);
                    im.Add(b, part);
                    part.Load(line + plane);
                    re.Subtract(b, part);
                    im.Add(a, part);
                }
            }

            re.Store(result.Row(row) + column, T.All(1));
            if (plane != 0)
            {
                im.Store(result.Row(row) + column + result.Plane, T.All(1));
            }
        }
    }
}

using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace MfRisFunctional.Conic.LinearAlgebra;

// These work on 4×4 tiles, which is why the arena pads both dimensions to a multiple of four.
internal sealed unsafe partial class Kernels<T>
{
    [MethodImpl(Compile.Hot)]
    public override void Adjoint(in Matrix result, in Matrix source)
    {
        nint from = source.Stride,
            to = result.Stride;
        for (int row = 0; row < source.Rows; row += 4)
        {
            for (int column = 0; column < source.Columns; column += 4)
            {
                double* tile = source.Row(row) + column,
                    target = result.Row(column) + row;
                Square.Load(tile, from).Transposed().Store(target, to, 1);
                if (source.IsComplex)
                {
                    Square.Load(tile + source.Plane, from).Transposed().Store(target + result.Plane, to, -1);
                }
            }
        }
    }

    [MethodImpl(Compile.Hot)]
    public override void AddAdjoint(in Matrix result, in Matrix source, double factor)
    {
        nint stride = source.Stride,
            order = source.Rows;
        for (int part = 0; part < (source.IsComplex ? 2 : 1); part++)
        {
            double* from = source.Real + (part * source.Plane),
                to = result.Real + (part * result.Plane);
            double sign = 1 - (2 * part);
            for (nint row = 0; row < order; row += 4)
            {
                for (nint column = row; column < order; column += 4)
                {
                    nint upper = (row * stride) + column,
                        lower = (column * stride) + row;
                    Square sum = Square.Load(from + lower, stride).Transposed().AddTo(from + upper, stride, sign);
                    sum.Transposed().Store(to + lower, stride, sign * factor);
                    sum.Store(to + upper, stride, factor);
                }
            }
        }
    }

    [MethodImpl(Compile.Hot)]
    public override void Mirror(in Matrix matrix)
    {
        for (int first = 0; first < matrix.Rows; first += 4)
        {
            int end = Math.Min(first + 4, matrix.Rows);
            for (int row = first; row < end; row++)
            {
                for (int column = first; column <= row; column++)
                {
                    matrix[row, column] = matrix[column, row];
                    if (matrix.IsComplex)
                    {
                        matrix.Imaginary(row, column) = column == row ? 0 : -matrix.Imaginary(column, row);
                    }
                }
            }

            Adjoint(matrix.Block(end, matrix.Rows - end, first, 4), matrix.Block(first, 4, end, matrix.Rows - end));
        }
    }

    private readonly struct Square(Vector256<double> a, Vector256<double> b, Vector256<double> c, Vector256<double> d)
    {
        [MethodImpl(Compile.Inline)]
        public static Square Load(double* source, nint stride) =>
            new(
                Vector256.Load(source),
                Vector256.Load(source + stride),
                Vector256.Load(source + (2 * stride)),
                Vector256.Load(source + (3 * stride))
            );

        [MethodImpl(Compile.Inline)]
        public Square Transposed()
        {
            if (T.Count < 4)
            {
                return new Square(Column(0), Column(1), Column(2), Column(3));
            }

            Vector256<double> even = Avx.UnpackLow(a, b),
                odd = Avx.UnpackHigh(a, b),
                evenBelow = Avx.UnpackLow(c, d),
                oddBelow = Avx.UnpackHigh(c, d);
            return new Square(
                Avx.Permute2x128(even, evenBelow, 0x20),
                Avx.Permute2x128(odd, oddBelow, 0x20),
                Avx.Permute2x128(even, evenBelow, 0x31),
                Avx.Permute2x128(odd, oddBelow, 0x31)
            );
        }

        [MethodImpl(Compile.Inline)]
        public Square AddTo(double* other, nint stride, double sign) =>
            new(
                Vector256.Load(other) + (a * sign),
                Vector256.Load(other + stride) + (b * sign),
                Vector256.Load(other + (2 * stride)) + (c * sign),
                Vector256.Load(other + (3 * stride)) + (d * sign)
            );

        [MethodImpl(Compile.Inline)]
        public void Store(double* target, nint stride, double factor)
        {
            (a * factor).Store(target);
            (b * factor).Store(target + stride);
            (c * factor).Store(target + (2 * stride));
            (d * factor).Store(target + (3 * stride));
        }

        [MethodImpl(Compile.Inline)]
        private Vector256<double> Column(int index) => Vector256.Create(a[index], b[index], c[index], d[index]);
    }
}

using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace MfRisFunctional.Conic.LinearAlgebra;

/// <summary>
/// A view of a row-major matrix in an <see cref="Arena"/>. A complex matrix keeps its real and imaginary parts in two
/// planes, so that kernels need no shuffles. Rows are padded with zeros to whole registers, and kernels work on the
/// padding too.
/// </summary>
internal readonly unsafe struct Matrix(double* real, int plane, int rows, int columns, int stride)
{
    public readonly double* Real = real;

    /// <summary>The distance from a real part to its imaginary part, or 0 in a real matrix.</summary>
    public readonly int Plane = plane;
    public readonly int Rows = rows;
    public readonly int Columns = columns;
    public readonly int Stride = stride;

    public bool IsComplex => Plane != 0;

    public Operand Adjoint => new(Real, Plane, Rows, 1, Stride, conjugate: true);

    /// <summary>All the memory of a whole matrix, with its padding.</summary>
    public Vec AsVector => new(Real, Arena.LengthOf(this));

    public bool IsZero
    {
        get
        {
            for (int row = Rows - 1; row >= 0; row--)
            {
                // Shifting the sign out lets −0 pass as zero.
                for (long* entry = (long*)Row(row), end = entry + Columns; entry < end; entry++)
                {
                    if ((*entry | entry[Plane]) << 1 != 0)
                    {
                        return false;
                    }
                }
            }

            return true;
        }
    }

    public double Trace
    {
        get
        {
            double sum = 0;
            for (int i = 0; i < Rows; i++)
            {
                sum += this[i, i];
            }

            return sum;
        }
    }

    /// <summary>The real part of an entry.</summary>
    public ref double this[int row, int column] => ref Row(row)[column];

    [MethodImpl(Compile.Inline)]
    public static implicit operator Operand(in Matrix matrix) =>
        new(matrix.Real, matrix.Plane, matrix.Columns, matrix.Stride, 1, conjugate: false);

    [MethodImpl(Compile.Inline)]
    public double* Row(int row) => Real + ((nint)row * Stride);

    /// <summary>The real parts (plane 0) or imaginary parts (plane 1) of a row.</summary>
    [MethodImpl(Compile.Inline)]
    public Vec RowPart(int row, int plane) => new(Row(row) + (plane * Plane), Columns);

    public ref double Imaginary(int row, int column) => ref Row(row)[Plane + column];

    /// <summary>A part of the matrix. Kernels may write to it only if it starts on a register's boundary.</summary>
    [MethodImpl(Compile.Inline)]
    public Matrix Block(int firstRow, int rows, int firstColumn, int columns) =>
        new(Row(firstRow) + firstColumn, Plane, rows, columns, Stride);

    public void AddToDiagonal(double value)
    {
        for (int i = 0; i < Rows; i++)
        {
            this[i, i] += value;
        }
    }

    /// <summary>
    /// Asks for a narrow block to be cached. The processor foresees runs of addresses, but not rows a page apart.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public void Prefetch()
    {
        for (int row = 0; row < Rows && Sse.IsSupported; row++)
        {
            for (double* line = Row(row), end = line + Columns; line < end; line += Arena.Line)
            {
                Sse.Prefetch1(line);
                Sse.Prefetch1(line + Plane);
            }
        }
    }

    /// <summary>Copies the entries, without the padding, to the top left of a matrix of any layout.</summary>
    [MethodImpl(Compile.Hot)]
    public void CopyTo(in Matrix target)
    {
        for (int row = 0; row < Rows; row++)
        {
            RowPart(row, 0).CopyTo(target.RowPart(row, 0));
            if (IsComplex)
            {
                RowPart(row, 1).CopyTo(target.RowPart(row, 1));
            }
        }
    }

    /// <summary>A matrix of the same layout at another address.</summary>
    [MethodImpl(Compile.Inline)]
    public Matrix At(double* address) => new(address, Plane, Rows, Columns, Stride);
}

/// <summary>The left factor of a product. It is read entry by entry, so an adjoint costs nothing.</summary>
internal readonly unsafe struct Operand(double* real, int plane, int depth, int rowStep, int depthStep, bool conjugate)
{
    public readonly double* Real = real;
    public readonly int Plane = plane;
    public readonly int Depth = depth;
    public readonly int RowStep = rowStep;
    public readonly int DepthStep = depthStep;
    public readonly bool Conjugate = conjugate;

    [MethodImpl(Compile.Inline)]
    public double* At(int row, int depth) => Real + ((nint)row * RowStep) + ((nint)depth * DepthStep);

    [MethodImpl(Compile.Inline)]
    public Operand Block(int firstRow, int firstDepth, int depth) =>
        new(At(firstRow, firstDepth), Plane, depth, RowStep, DepthStep, Conjugate);
}

/// <summary>A view of a real vector in an <see cref="Arena"/>, padded with zeros to whole registers.</summary>
internal readonly unsafe struct Vec(double* data, int length)
{
    public readonly double* Data = data;
    public readonly int Length = length;

    public Span<double> Span => new(Data, Length);

    public Matrix AsRow => new(Data, 0, 1, Length, Length);

    public ref double this[int index] => ref Data[index];

    public Vec Slice(int start, int length) => new(Data + start, length);

    public void Clear() => Span.Clear();

    public void CopyTo(Vec target) => Span.CopyTo(target.Span);
}

/// <summary>A real or complex sparse matrix in compressed rows, as the left factor of a product.</summary>
internal sealed class SparseOperand(int[] starts, int[] columns, double[] real, double[] imaginary)
{
    public int[] Starts { get; } = starts;

    public int[] Columns { get; } = columns;

    public double[] Real { get; } = real;

    public double[] Imaginary { get; } = imaginary;

    /// <summary>
    /// The row of a product that each row here writes, if not its own. The rows are taken in order and the others are
    /// left alone, so a product in place is a substitution.
    /// </summary>
    public int[]? Targets { get; init; }

    public int RowCount => Starts.Length - 1;

    public static SparseOperand Identity(int order, int[]? targets = null) =>
        new(
            [.. Enumerable.Range(0, order + 1)],
            [.. Enumerable.Range(0, order)],
            [.. Enumerable.Repeat(1.0, order)],
            new double[order]
        )
        {
            Targets = targets,
        };
}

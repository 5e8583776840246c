namespace MfRisFunctional.Conic.LinearAlgebra;

/// <summary>A growing set of orthonormal vectors Q, kept as the rows of Qᴴ.</summary>
internal sealed class OrthonormalBasis(int capacity, in Matrix layout, Kernels kernels, Arena arena)
{
    /// <summary>What is left of a vector or a matrix counts as rounding up to this share of its size.</summary>
    private const double Rounding = 2e-14;

    private readonly Matrix rows = arena.Matrix(capacity + 1, layout.Columns, layout.IsComplex, kernels.Lanes);
    private readonly Matrix overlaps = arena.Matrix(capacity + 1, layout.Columns, layout.IsComplex, kernels.Lanes);

    public int Count { get; private set; }

    /// <summary>Qᴴ.</summary>
    public Matrix Adjoint => rows.Block(0, Count, 0, rows.Columns);

    /// <summary>
    /// Grows to span the vectors whose adjoints are a matrix's rows. There must be room for all of them.
    /// </summary>
    public void SpanRows(in Matrix adjoints)
    {
        for (int row = 0; row < adjoints.Rows; row++)
        {
            for (int plane = 0; plane < Planes; plane++)
            {
                adjoints.RowPart(row, plane).CopyTo(rows.RowPart(Count, plane));
            }

            Count += Orthonormalise() ? 1 : 0;
        }
    }

    /// <summary>
    /// Grows to span the range of a matrix, which is overwritten, by Gram–Schmidt with pivoting on the largest entry.
    /// It fails if that takes more vectors than there is room for.
    /// </summary>
    public bool SpanRange(in Matrix matrix)
    {
        double negligible = Rounding * kernels.MaxAbs(matrix.AsVector);
        Deflate(matrix, 0);
        while (LargestColumn(matrix, negligible) is int column)
        {
            for (int i = 0; i < matrix.Rows; i++)
            {
                rows[Count, i] = matrix[i, column];
                if (matrix.IsComplex)
                {
                    rows.Imaginary(Count, i) = -matrix.Imaginary(i, column);
                }
            }

            if (Count == capacity || !Orthonormalise())
            {
                return false;
            }

            Count++;
            Deflate(matrix, Count - 1);
        }

        return true;
    }

    private int Planes => rows.IsComplex ? 2 : 1;

    /// <summary>Removes from a matrix's columns their parts along the vectors from a first one on.</summary>
    private void Deflate(in Matrix matrix, int first)
    {
        if (Count > first)
        {
            Matrix vectors = rows.Block(first, Count - first, 0, rows.Columns),
                parts = overlaps.Block(0, Count - first, 0, rows.Columns);
            kernels.Multiply(parts, vectors, matrix);
            kernels.Multiply(matrix, vectors.Adjoint, parts, -1, Product.Accumulate);
        }
    }

    private int? LargestColumn(in Matrix matrix, double negligible)
    {
        (double largest, Vec line) = (negligible, default);
        for (int row = 0; row < matrix.Rows; row++)
        {
            for (int plane = 0; plane < Planes; plane++)
            {
                double size = kernels.MaxAbs(matrix.RowPart(row, plane));
                (largest, line) = size > largest ? (size, matrix.RowPart(row, plane)) : (largest, line);
            }
        }

        return line.Length > 0 ? line.Span.IndexOfAny(largest, -largest) : null;
    }

    /// <summary>
    /// Makes the row after the last a unit vector orthogonal to the others, unless it lies in their span.
    /// </summary>
    private bool Orthonormalise()
    {
        double before = Norm(Count);

        // The second pass removes what rounding left of the first.
        for (int step = 0; step < 2 * Count; step++)
        {
            RemovePartAlong(step % Count);
        }

        double norm = Norm(Count);
        for (int plane = 0; plane < Planes; plane++)
        {
            Vec part = rows.RowPart(Count, plane);
            kernels.Combine(part, norm > 0 ? 1 / norm : 0, part, 0, part);
        }

        return norm > Rounding * before;
    }

    private void RemovePartAlong(int other)
    {
        (Vec re, Vec otherRe) = (rows.RowPart(Count, 0), rows.RowPart(other, 0));
        if (!rows.IsComplex)
        {
            kernels.Combine(re, 1, re, -kernels.Dot(re, otherRe), otherRe);
            return;
        }

        (Vec im, Vec otherIm) = (rows.RowPart(Count, 1), rows.RowPart(other, 1));
        double real = kernels.Dot(re, otherRe) + kernels.Dot(im, otherIm),
            imaginary = kernels.Dot(im, otherRe) - kernels.Dot(re, otherIm);
        kernels.Combine(re, 1, re, -real, otherRe);
        kernels.Combine(re, 1, re, imaginary, otherIm);
        kernels.Combine(im, 1, im, -real, otherIm);
        kernels.Combine(im, 1, im, -imaginary, otherRe);
    }

    private double Norm(int row)
    {
        double squares = 0;
        for (int plane = 0; plane < Planes; plane++)
        {
            squares += kernels.Dot(rows.RowPart(row, plane), rows.RowPart(row, plane));
        }

        return Math.Sqrt(squares);
    }
}

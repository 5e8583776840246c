using System.Runtime.CompilerServices;
using MfRisFunctional.Conic.LinearAlgebra;

namespace MfRisFunctional.Conic.Cones;

/// <summary>
/// Real or complex matrices X ⪰ 0, with the identity as centre. The cone is unchanged by D X D for a diagonal D.
/// </summary>
internal sealed class SemidefiniteCone(ConeKind kind) : ConeFamily
{
    private const double RootHalf = RotatedCone.RootHalf;

    public override ConeKind Dual => kind;

    public override double Violation(in ConePoint point, double known) => Bisect(point, known);

    public override bool Contains(in ConePoint point, double shift)
    {
        Kernels kernels = point.Workspace.Kernels;
        Matrix matrix = point.Workspace.Square(point.Cone.Size, point.Cone.IsComplex, kernels);
        Unpack(point.Coordinates, point.IsDual ? 0.5 : 1, shift, matrix);
        return kernels.Cholesky(matrix);
    }

    public override int ScaleGroupCount(Cone cone) => cone.Size;

    [MethodImpl(Compile.Hot)]
    public override void AssignScaleGroups(Cone cone, Span<int> first, Span<int> second)
    {
        int shift = cone.IsComplex ? 1 : 0;
        for (int column = 0, at = 0; column < cone.Size; column++)
        {
            for (int part = 0; part <= column << shift; part++, at++)
            {
                (first[at], second[at]) = (part >> shift, column);
            }
        }
    }

    public override bool Loosens(Cone cone, int coordinate, double constant) =>
        constant > 0 && cone.Entry(coordinate).IsDiagonal;

    [MethodImpl(Compile.Hot)]
    public override void Measure(Cone cone, in ConeSizes point)
    {
        int shift = cone.IsComplex ? 1 : 0;
        for (int pass = 0; pass < 2; pass++)
        {
            for (int column = 0, at = 0; column < cone.Size; column++, at++)
            {
                for (int part = 0, last = at + (column << shift); at < last; part++, at++)
                {
                    int first = cone.Coordinate(part >> shift, part >> shift);
                    if (pass == 0)
                    {
                        point.Cover(first, last, at);
                    }
                    else
                    {
                        point.Widen(first, last, at);
                    }
                }
            }
        }
    }

    [MethodImpl(Compile.Hot)]
    public override void Balance(Cone cone, ReadOnlySpan<double> sizes, Span<double> point)
    {
        (int shift, double[] factors) = (cone.IsComplex ? 1 : 0, new double[cone.Size]);
        for (int column = 0, at = 0; column < cone.Size; column++)
        {
            factors[column] = 1 / Math.Sqrt(ConeSizes.Usable(sizes[at + (column << shift)]));
            for (int part = 0; part <= column << shift; part++, at++)
            {
                point[at] *= factors[part >> shift] * factors[column];
            }
        }
    }

    public override WorkingCone Working(Cone cone) =>
        cone.Size == 1 ? WorkingCone.NonNegative
        : cone.Size == 2 ? WorkingCone.SecondOrder
        : WorkingCone.Semidefinite;

    public override double[][] ToWorkingCone(Cone cone, double offDiagonal) =>
        cone.Size != 2 ? []
        : cone.IsComplex
            ?
            [
                [RootHalf, 0, 0, RootHalf],
                [RootHalf, 0, 0, -RootHalf],
                [0, offDiagonal / RootHalf, 0, 0],
                [0, 0, offDiagonal / RootHalf, 0],
            ]
        :
        [
            [RootHalf, 0, RootHalf],
            [RootHalf, 0, -RootHalf],
            [0, offDiagonal / RootHalf, 0],
        ];

    [MethodImpl(Compile.Hot)]
    private static void Unpack(ReadOnlySpan<double> x, double offDiagonal, double shift, in Matrix matrix)
    {
        // Filling rows is faster than filling columns, and the coordinates hold the columns of the upper triangle.
        // So they are read from the end, which gives the conjugate with its rows and columns in reverse order.
        matrix.AsVector.Clear();
        for (int row = 0, at = x.Length; row < matrix.Rows; row++)
        {
            matrix[row, row] = x[--at] + shift;
            for (int column = row + 1; column < matrix.Rows; column++)
            {
                if (matrix.IsComplex)
                {
                    matrix.Imaginary(row, column) = offDiagonal * x[--at];
                }

                matrix[row, column] = offDiagonal * x[--at];
            }
        }
    }
}

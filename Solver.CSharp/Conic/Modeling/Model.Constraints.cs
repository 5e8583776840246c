using System.Numerics;

namespace MfRisFunctional.Conic;

public sealed partial class Model
{
    /// <summary>The relative size up to which an imaginary or skew part is forgiven where there should be none.</summary>
    private const double Forgiven = 1e-9;

    /// <summary>The relative size up to which a part is rounding. As a row of its own, it would be scaled into a real constraint.</summary>
    private const double Rounding = 1e-14;

    private readonly List<Cone> constraintCones = [];
    private readonly SparseRowsBuilder rows = new();
    private readonly List<double> constants = [];

    /// <summary>Requires left ≥ right, both real. The dual value is at least 0.</summary>
    public Constraint<double> AtLeast(Affine left, Affine right)
    {
        int row = AddRow(
            CheckedReal(left, "Each side of an inequality") - CheckedReal(right, "Each side of an inequality")
        );
        return Close(new Cone(ConeKind.NonNegative, 1), multipliers => multipliers[row]);
    }

    /// <summary>Requires left ≤ right, both real. The dual value is at least 0.</summary>
    public Constraint<double> AtMost(Affine left, Affine right) => AtLeast(right, left);

    /// <summary>Requires two real or complex scalars to be equal.</summary>
    public Constraint<Complex> Equal(Affine left, Affine right)
    {
        int first = rows.RowCount;
        ComplexRows placed = AddComplexRows(Checked(left - right));
        return Close(new Cone(ConeKind.Zero, rows.RowCount - first), placed.Read);
    }

    /// <summary>Requires two matrices to be equal, entry by entry.</summary>
    public Constraint<Complex[,]> Equal(AffineMatrix left, AffineMatrix right)
    {
        AffineMatrix difference = Checked(left - right);
        (int first, int width) = (rows.RowCount, difference.Columns);

        // The lower triangle of a Hermitian difference would only repeat the upper one.
        bool hermitian = difference.Rows == width && FirstSkewEntry(difference, Rounding) is null;
        ComplexRows[] placed =
        [
            .. difference.Entries.Select(
                (entry, at) => AddComplexRows(hermitian && at / width > at % width ? Affine.Zero : entry)
            ),
        ];
        return Close(new Cone(ConeKind.Zero, rows.RowCount - first), multipliers =>
            Solution.Tabulate(difference.Rows, width, (row, column) =>
            {
                Complex value = placed[(row * width) + column].Read(multipliers);
                return hermitian
                    ? (value + Complex.Conjugate(placed[(column * width) + row].Read(multipliers))) / 2
                    : value;
            })
        );
    }

    /// <summary>
    /// Requires the Euclidean norm of all the entries to be at most a real bound. The dual value lists the bound's
    /// multiplier and then those of the entries, row by row.
    /// </summary>
    public Constraint<Complex[]> NormAtMost(AffineMatrix entries, Affine bound) =>
        AddNormCone(ConeKind.SecondOrder, [CheckedReal(bound, "The bound on a norm")], entries);

    /// <summary>Requires the sum of the entries' squared moduli to be at most a real bound.</summary>
    public Constraint<Complex[]> SquaredNormAtMost(AffineMatrix entries, Affine bound) =>
        SquaredNormAtMost(entries, bound, 1.0);

    /// <summary>
    /// Requires the sum of the entries' squared moduli to be at most first × second, both real and at least 0. The dual
    /// value lists the multipliers of first, of second and of the entries.
    /// </summary>
    public Constraint<Complex[]> SquaredNormAtMost(AffineMatrix entries, Affine first, Affine second)
    {
        const string What = "The bound on a squared norm";
        Constraint<Complex[]> halved = AddNormCone(
            ConeKind.Rotated,
            [CheckedReal(first, What), CheckedReal(second, What) / 2],
            entries
        );
        return new Constraint<Complex[]>(this, rows.RowCount, multipliers =>
        {
            Complex[] dual = halved.Read(multipliers);
            dual[1] /= 2;
            return dual;
        });
    }

    /// <summary>Requires exp(exponent) ≤ bound, which is also exponent ≤ ln(bound).</summary>
    public Constraint<double[]> ExpAtMost(Affine exponent, Affine bound) => ExpAtMost(exponent, 1.0, bound);

    /// <summary>
    /// Requires scale × exp(exponent / scale) ≤ bound with scale ≥ 0: the exponential cone. The dual value lists the
    /// multipliers of the exponent, the scale and the bound.
    /// </summary>
    public Constraint<double[]> ExpAtMost(Affine exponent, Affine scale, Affine bound)
    {
        int first = rows.RowCount;
        foreach (
            Affine part in Array.ConvertAll([bound, scale, exponent], part =>
                CheckedReal(part, "Each part of an exponential cone")
            )
        )
        {
            AddRow(part);
        }

        return Close<double[]>(new Cone(ConeKind.Exponential, 3), multipliers =>
            [multipliers[first + 2], multipliers[first + 1], multipliers[first]]
        );
    }

    /// <summary>Requires left − right ⪰ 0.</summary>
    public Constraint<Complex[,]> Psd(AffineMatrix left, AffineMatrix right) => Psd(left - right);

    /// <summary>
    /// Requires a Hermitian matrix to be positive semidefinite: a linear matrix inequality. A matrix with no imaginary
    /// part takes the cheaper real cone. The dual value is a positive semidefinite matrix.
    /// </summary>
    public Constraint<Complex[,]> Psd(AffineMatrix matrix)
    {
        int order = Checked(matrix).Order("A matrix inequality");
        ArgumentOutOfRangeException.ThrowIfGreaterThan(order, SizeLimits.MatrixOrder);
        if (FirstSkewEntry(matrix, Forgiven) is var (i, j))
        {
            throw new ArgumentException(
                $"A matrix inequality needs a Hermitian matrix, and entry ({i}, {j}) is not the conjugate of entry ({j}, {i})."
            );
        }

        return AddMatrixCone(matrix, Array.TrueForAll(matrix.Entries, entry => entry.IsReal));
    }

    /// <summary>
    /// The same for a matrix given by its upper triangle, with a real diagonal. That saves making and checking the
    /// rest.
    /// </summary>
    internal Constraint<Complex[,]> PsdFromUpper(int order, Func<int, int, Affine> entry)
    {
        bool isReal = true;
        AffineMatrix upper = AffineMatrix.Create(order, order, (row, column) =>
        {
            Affine value = row <= column ? entry(row, column) : Affine.Zero;
            isReal &= value.IsZero || Checked(value).IsReal;
            return value;
        });
        return AddMatrixCone(upper, isReal);
    }

    private Constraint<Complex[,]> AddMatrixCone(AffineMatrix matrix, bool isReal)
    {
        (int order, int first) = (matrix.Rows, rows.RowCount);
        var cone = new Cone(isReal ? ConeKind.Symmetric : ConeKind.Hermitian, order);
        for (int column = 0; column < order; column++)
        {
            for (int row = 0; row <= column; row++)
            {
                AddRow(matrix[row, column]);
                if (cone.IsComplex && row < column)
                {
                    AddRow(matrix[row, column], imaginary: true);
                }
            }
        }

        return Close(cone, multipliers => Solution.Tabulate(order, order, (row, column) =>
            {
                int at = first + cone.Coordinate(Math.Min(row, column), Math.Max(row, column));
                return row == column
                    ? multipliers[at]
                    : new Complex(multipliers[at], cone.IsComplex ? Math.Sign(column - row) * multipliers[at + 1] : 0)
                        / 2;
            }));
    }

    /// <summary>The first entry that differs from its mirror's conjugate by more than a share of the matrix's size.</summary>
    private static (int Row, int Column)? FirstSkewEntry(AffineMatrix matrix, double share)
    {
        Magnitude size = Magnitude.Of(matrix.Entries);
        for (int row = 0; row < matrix.Rows; row++)
        {
            for (int column = row; column < matrix.Columns; column++)
            {
                if (!size.AreConjugate(matrix[row, column], 1, matrix[column, row], share))
                {
                    return (row, column);
                }
            }
        }

        return null;
    }

    private Constraint<Complex[]> AddNormCone(ConeKind kind, Affine[] bounds, AffineMatrix entries)
    {
        Checked(entries);
        int first = rows.RowCount;
        ComplexRows[] placed =
        [
            .. bounds.Select(bound => new ComplexRows(AddRow(bound), -1)),
            .. entries.Entries.Select(AddComplexRows),
        ];
        return Close(new Cone(kind, rows.RowCount - first), multipliers =>
            Array.ConvertAll(placed, part => part.Read(multipliers))
        );
    }

    private Constraint<T> Close<T>(Cone cone, Func<IReadOnlyList<double>, T> read)
    {
        constraintCones.Add(cone);
        return new Constraint<T>(this, rows.RowCount, read);
    }

    private int AddRow(Affine expression, bool imaginary = false)
    {
        foreach ((int atom, Complex weight) in expression.Terms)
        {
            rows.Add(atom, imaginary ? weight.Imaginary : weight.Real);
        }

        rows.EndRow();
        constants.Add(imaginary ? expression.Offset.Imaginary : expression.Offset.Real);
        return rows.RowCount - 1;
    }

    private ComplexRows AddComplexRows(Affine expression)
    {
        Magnitude size = Magnitude.Of(expression);
        return new ComplexRows(
            size.AreConjugate(expression, -1, expression, Rounding) ? -1 : AddRow(expression),
            size.AreConjugate(expression, 1, expression, Rounding) ? -1 : AddRow(expression, imaginary: true)
        );
    }

    private Affine Checked(Affine expression)
    {
        ArgumentNullException.ThrowIfNull(expression);
        Common(this, expression.Owner);
        return double.IsFinite(Magnitude.Of(expression).All)
            ? expression
            : throw new ArgumentException("An expression holds a number that is not finite.");
    }

    private AffineMatrix Checked(AffineMatrix matrix)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        foreach (Affine entry in matrix.Entries)
        {
            Checked(entry);
        }

        return matrix;
    }

    private Affine CheckedReal(Affine expression, string what) =>
        Magnitude.Of(Checked(expression)).AreConjugate(expression, 1, expression, Forgiven)
            ? expression
            : throw new ArgumentException(
                $"{what} must be real, and this expression has an imaginary part. Take its Real part if that is meant."
            );

    /// <summary>The rows of an expression's two parts, or −1 for a part that is zero.</summary>
    private readonly record struct ComplexRows(int RealRow, int ImaginaryRow)
    {
        public Complex Read(IReadOnlyList<double> multipliers) =>
            new(RealRow < 0 ? 0 : multipliers[RealRow], ImaginaryRow < 0 ? 0 : multipliers[ImaginaryRow]);
    }
}

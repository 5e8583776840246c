using System.Numerics;

namespace MfRisFunctional.Conic;

/// <summary>
/// An immutable matrix of <see cref="Affine"/> entries. A vector is a matrix of one column. Scalars, complex
/// two-dimensional arrays and complex one-dimensional arrays (as columns) convert to it.
/// </summary>
public partial class AffineMatrix
{
    private Affine[]? stored;

    /// <summary>Takes no entries from a subclass that makes them on demand.</summary>
    internal AffineMatrix(int rows, int columns, Affine[]? entries)
    {
        Rows = rows;
        Columns = columns;
        stored = entries;
    }

    /// <summary>The number of rows.</summary>
    public int Rows { get; }

    /// <summary>The number of columns.</summary>
    public int Columns { get; }

    /// <summary>The conjugate transpose.</summary>
    public AffineMatrix Adjoint => Create(Columns, Rows, (row, column) => this[column, row].Conjugate);

    /// <summary>The transpose, with nothing conjugated.</summary>
    public AffineMatrix Transpose => Create(Columns, Rows, (row, column) => this[column, row]);

    /// <summary>The conjugate of each entry.</summary>
    public AffineMatrix Conjugate => Map(entry => entry.Conjugate);

    /// <summary>The real part of each entry.</summary>
    public AffineMatrix Real => Map(entry => entry.Real);

    /// <summary>The imaginary part of each entry.</summary>
    public AffineMatrix Imaginary => Map(entry => entry.Imaginary);

    /// <summary>The sum of the diagonal.</summary>
    public Affine Trace => Affine.Sum(Enumerable.Range(0, Order("A trace")).Select(i => this[i, i]));

    /// <summary>The sum of all entries.</summary>
    public Affine Sum => Affine.Sum(Entries);

    /// <summary>The entries, row by row.</summary>
    internal Affine[] Entries => stored ??= Create(Rows, Columns, EntryAt).Entries;

    internal string Shape => FormattableString.Invariant($"{Rows}×{Columns}");

    /// <summary>An entry, counted from 0.</summary>
    public Affine this[int row, int column] =>
        (uint)row < Rows && (uint)column < Columns
            ? stored?[(row * Columns) + column] ?? EntryAt(row, column)
            : throw new ArgumentOutOfRangeException(nameof(row), $"A {Shape} matrix has no entry ({row}, {column}).");

    /// <summary>An entry of a matrix with one row or one column, counted from 0.</summary>
    public Affine this[int index] =>
        Columns == 1 ? this[index, 0]
        : Rows == 1 ? this[0, index]
        : throw new InvalidOperationException($"A {Shape} matrix is not a vector, so an entry needs two indices.");

    /// <summary>A 1×1 matrix.</summary>
    public static implicit operator AffineMatrix(Affine value) => Scalar(value);

    /// <summary>A constant 1×1 matrix.</summary>
    public static implicit operator AffineMatrix(double value) => Scalar(value);

    /// <summary>A constant matrix.</summary>
    public static implicit operator AffineMatrix(Complex[,] value) => Constant(value);

    /// <summary>A constant column.</summary>
    public static implicit operator AffineMatrix(Complex[] value) => Constant(value);

    /// <summary>The sum.</summary>
    public static AffineMatrix operator +(AffineMatrix left, AffineMatrix right) => Combine(left, right, 1);

    /// <summary>The difference.</summary>
    public static AffineMatrix operator -(AffineMatrix left, AffineMatrix right) => Combine(left, right, -1);

    /// <summary>The negation.</summary>
    public static AffineMatrix operator -(AffineMatrix value) => -1.0 * value;

    /// <summary>A multiple.</summary>
    public static AffineMatrix operator *(double left, AffineMatrix right) => right.Map(entry => entry * left);

    /// <summary>A multiple.</summary>
    public static AffineMatrix operator *(AffineMatrix left, double right) => right * left;

    /// <summary>A multiple.</summary>
    public static AffineMatrix operator *(Complex left, AffineMatrix right) => right.Map(entry => entry * left);

    /// <summary>A multiple.</summary>
    public static AffineMatrix operator *(AffineMatrix left, Complex right) => right * left;

    /// <summary>A scalar times a matrix, such as λ I. One of them must be constant.</summary>
    public static AffineMatrix operator *(Affine left, AffineMatrix right) => right.Map(entry => entry * left);

    /// <summary>A matrix times a scalar. One of them must be constant.</summary>
    public static AffineMatrix operator *(AffineMatrix left, Affine right) => right * left;

    /// <summary>The quotient by a number.</summary>
    public static AffineMatrix operator /(AffineMatrix left, double right) => left.Map(entry => entry / right);

    /// <summary>The matrix product. One factor must be constant.</summary>
    public static AffineMatrix operator *(AffineMatrix left, AffineMatrix right)
    {
        if (left.Columns != right.Rows)
        {
            throw new ArgumentException($"A {left.Shape} matrix cannot multiply a {right.Shape} matrix.");
        }

        (Affine[] first, Affine[] second) = (left.Entries, right.Entries);
        var entries = new Affine[checked(left.Rows * right.Columns)];
        AffineSum sum = AffineSum.Start();
        for (int at = 0; at < entries.Length; at++)
        {
            (int row, int column) = Math.DivRem(at, right.Columns);
            for (int k = 0; k < left.Columns; k++)
            {
                sum.AddProduct(first[(row * left.Columns) + k], second[(k * right.Columns) + column]);
            }

            entries[at] = sum.Take();
        }

        return new AffineMatrix(left.Rows, right.Columns, entries);
    }

    /// <summary>Tr(left · right), without forming the product. One factor must be constant.</summary>
    public static Affine TraceOfProduct(AffineMatrix left, AffineMatrix right)
    {
        ArgumentNullException.ThrowIfNull(left);
        ArgumentNullException.ThrowIfNull(right);
        if (left.Columns != right.Rows || left.Rows != right.Columns)
        {
            throw new ArgumentException($"The product of a {left.Shape} and a {right.Shape} matrix has no trace.");
        }

        AffineSum sum = AffineSum.Start();
        for (int at = 0; at < left.Entries.Length; at++)
        {
            sum.AddProduct(left.Entries[at], right[at % left.Columns, at / left.Columns]);
        }

        return sum.Take();
    }

    /// <summary>One row, as a matrix.</summary>
    public AffineMatrix Row(int row) => Slice(row, 1, 0, Columns);

    /// <summary>One column, as a matrix.</summary>
    public AffineMatrix Column(int column) => Slice(0, Rows, column, 1);

    /// <summary>A rectangular part.</summary>
    public AffineMatrix Slice(int firstRow, int rows, int firstColumn, int columns) =>
        Create(rows, columns, (row, column) => this[firstRow + row, firstColumn + column]);

    /// <inheritdoc/>
    public override string ToString() => $"{Shape} affine matrix";

    internal int Order(string purpose) =>
        Rows == Columns
            ? Rows
            : throw new ArgumentException($"{purpose} needs a square matrix, and this one is {Shape}.");

    private protected virtual Affine EntryAt(int row, int column) => Entries[(row * Columns) + column];

    private static AffineMatrix Combine(AffineMatrix left, AffineMatrix right, double sign)
    {
        if (left.Rows != right.Rows || left.Columns != right.Columns)
        {
            throw new ArgumentException($"A {left.Shape} and a {right.Shape} matrix cannot be added or compared.");
        }

        (Affine[] first, Affine[] second) = (left.Entries, right.Entries);
        var entries = new Affine[first.Length];
        for (int at = 0; at < entries.Length; at++)
        {
            entries[at] = Affine.Combine(first[at], second[at], sign);
        }

        return new AffineMatrix(left.Rows, left.Columns, entries);
    }

    private AffineMatrix Map(Func<Affine, Affine> map) =>
        new(Rows, Columns, Array.ConvertAll(Entries, entry => entry.IsZero ? entry : map(entry)));
}

using System.Numerics;

namespace MfRisFunctional.Conic;

/// <summary>
/// A positive semidefinite matrix variable X. Its methods state dense coefficients of low rank by their factors, which
/// is much cheaper to build and to solve than the same function written as a matrix product.
/// </summary>
public sealed class SemidefiniteVariable : AffineMatrix
{
    private readonly Model model;
    private readonly int index;
    private readonly Cone cone;
    private readonly int firstAtom;
    private readonly List<Complex[]> factors = [];
    private readonly Dictionary<MatrixEntry, int> atoms = [];

    internal SemidefiniteVariable(Model model, int index, Cone cone, int firstAtom)
        : base(cone.Size, cone.Size, null)
    {
        (this.model, this.index, this.cone, this.firstAtom) = (model, index, cone, firstAtom);
    }

    internal Complex[][] Factors => [.. factors];

    /// <summary>vᴴ X v, which is real.</summary>
    public Affine Quadratic(Complex[] vector) => Bilinear(vector, vector);

    /// <summary>aᴴ X b.</summary>
    public Affine Bilinear(Complex[] left, Complex[] right) => Form(Intern(left), Intern(right));

    /// <summary>Aᴴ X A.</summary>
    public AffineMatrix Congruence(Complex[,] factor)
    {
        Factor[] columns = InternColumns(factor);
        return Create(columns.Length, columns.Length, (row, column) => Form(columns[row], columns[column]));
    }

    /// <summary>Tr(Aᴴ X A), which is real.</summary>
    public Affine TraceOfCongruence(Complex[,] factor) =>
        Affine.Sum(InternColumns(factor).Select(column => Form(column, column)));

    /// <summary>The matrix for the values of its variables, which begin with that of entry (0, 0).</summary>
    internal Complex[,] ValueAt(ReadOnlySpan<double> variables)
    {
        var values = new Complex[Rows, Rows];
        for (int column = 0, at = 0; column < Rows; column++)
        {
            for (int row = 0; row < column; row++)
            {
                values[row, column] = new Complex(variables[at++], cone.IsComplex ? variables[at++] : 0);
                values[column, row] = cone.IsComplex ? Complex.Conjugate(values[row, column]) : values[row, column];
            }

            values[column, column] = variables[at++];
        }

        return values;
    }

    // A large variable is mostly used through its diagonal and its factors, so its n² entries are made on demand.
    private protected override Affine EntryAt(int row, int column) => model.MatrixEntry(cone, firstAtom, row, column);

    private Factor[] InternColumns(Complex[,] matrix) =>
        [
            .. Enumerable
                .Range(0, matrix.GetLength(1))
                .Select(column =>
                    Intern([.. Enumerable.Range(0, matrix.GetLength(0)).Select(row => matrix[row, column])])
                ),
        ];

    /// <summary>Stores a vector at unit length, once however often it is used.</summary>
    private Factor Intern(Complex[] vector)
    {
        if (vector.Length != Rows)
        {
            throw new ArgumentException(
                $"A factor of a {Shape} variable needs {Rows} rows, and this one has {vector.Length}."
            );
        }

        double squares = 0;
        (int count, int last) = (0, 0);
        for (int i = 0; i < vector.Length; i++)
        {
            squares += (vector[i].Real * vector[i].Real) + (vector[i].Imaginary * vector[i].Imaginary);
            (count, last) = vector[i] == Complex.Zero ? (count, last) : (count + 1, i);
        }

        if (!double.IsFinite(squares))
        {
            throw new ArgumentException("A factor holds a number that is not finite, or too large to square.");
        }

        if (count <= 1 || squares == 0)
        {
            return new Factor(last, count == 1 ? vector[last] : Complex.Zero);
        }

        double length = Math.Sqrt(squares);
        Complex[] unit = Array.ConvertAll(vector, entry => entry / length);
        int known = factors.FindIndex(factor => factor.AsSpan().SequenceEqual(unit));
        if (known < 0)
        {
            known = factors.Count;
            factors.Add(unit);
        }

        return new Factor(Rows + known, length);
    }

    private Affine Form(Factor left, Factor right)
    {
        Complex weight = Complex.Conjugate(left.Length) * right.Length;
        (int row, int column) = (Math.Min(left.Index, right.Index), Math.Max(left.Index, right.Index));
        if (weight == Complex.Zero)
        {
            return Affine.Zero;
        }

        if (column < Rows)
        {
            return this[left.Index, right.Index] * weight;
        }

        var real = new Term(Atom(new MatrixEntry(row, column, false)), weight);
        if (row == column)
        {
            return new Affine(model, [real], Complex.Zero);
        }

        var imaginary = new Term(
            Atom(new MatrixEntry(row, column, true)),
            weight * new Complex(0, left.Index == row ? 1 : -1)
        );
        return new Affine(model, [real, imaginary], Complex.Zero);
    }

    private int Atom(MatrixEntry entry)
    {
        if (!atoms.TryGetValue(entry, out int atom))
        {
            atom = atoms[entry] = model.AddForm(new FactoredForm(index, entry));
        }

        return atom;
    }

    /// <summary>A multiple of a unit vector (an index below the order) or of a stored factor.</summary>
    private readonly record struct Factor(int Index, Complex Length);
}

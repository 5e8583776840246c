using System.Runtime.Intrinsics.X86;

namespace MfRisFunctional.Conic.LinearAlgebra;

/// <summary>The kernels to use, by the doubles in their registers.</summary>
internal enum InstructionSet
{
    Portable = 2,
    Avx2 = 4,
    Avx512 = 8,
}

[Flags]
internal enum Product
{
    Overwrite = 0,
    Accumulate = 1,

    /// <summary>Only the upper triangle of the result is needed. Entries below it may hold anything.</summary>
    UpperOnly = 2,

    /// <summary>The right factor is lower triangular.</summary>
    LowerRight = 4,
}

/// <summary>
/// The dense kernels, for real and complex matrices alike. None allocates. One thread may call an instance.
/// </summary>
internal abstract unsafe class Kernels
{
    public static InstructionSet Best { get; } =
        Avx512F.IsSupported ? InstructionSet.Avx512
        : Avx2.IsSupported && Fma.IsSupported ? InstructionSet.Avx2
        : InstructionSet.Portable;

    public abstract int Lanes { get; }

    public static Kernels Create(InstructionSet set, Workers workers) =>
        set switch
        {
            InstructionSet.Avx512 => new Kernels<Avx512Lanes>(workers),
            InstructionSet.Avx2 => new Kernels<Avx2Lanes>(workers),
            InstructionSet.Portable => new Kernels<PortableLanes>(workers),
            _ => throw new ArgumentOutOfRangeException(nameof(set)),
        };

    public abstract double Dot(Vec x, Vec y);

    /// <summary>The largest magnitude, or NaN if an entry is not finite.</summary>
    public abstract double MaxAbs(Vec x);

    /// <summary>result = a x + b y.</summary>
    public abstract void Combine(Vec result, double a, Vec x, double b, Vec y);

    /// <summary>The upper triangle of result = point + step × change, for vectors in the result's layout.</summary>
    public abstract void CombineUpper(in Matrix result, Vec point, double step, Vec change);

    /// <summary>result = factor × x ∘ y, entry by entry.</summary>
    public abstract void MultiplyEntries(Vec result, double factor, Vec x, Vec y);

    /// <summary>result = factor × left × right, or that added to it.</summary>
    public abstract void Multiply(
        in Matrix result,
        in Operand left,
        in Matrix right,
        double factor = 1,
        Product mode = Product.Overwrite
    );

    /// <summary>result = left × right, with the rows of a sparse matrix from a first one on.</summary>
    public abstract void Multiply(in Matrix result, SparseOperand left, int firstRow, in Matrix right);

    /// <summary>result = sourceᴴ.</summary>
    public abstract void Adjoint(in Matrix result, in Matrix source);

    /// <summary>result = factor × (source + sourceᴴ), which may be done in place.</summary>
    public abstract void AddAdjoint(in Matrix result, in Matrix source, double factor);

    /// <summary>Fills the lower triangle from the upper one.</summary>
    public abstract void Mirror(in Matrix matrix);

    /// <summary>
    /// Replaces the upper triangle of A by U with A = Uᴴ U. It fails early unless A is positive definite.
    /// </summary>
    public abstract bool Cholesky(in Matrix matrix);

    /// <summary>Replaces a Cholesky factor by the inverse of the matrix that it came from.</summary>
    public abstract void InvertFromCholesky(in Matrix factor, in Matrix scratch);

    /// <summary>Solves Uᵀ U x = b in place, for a real factor.</summary>
    public abstract void SolveCholesky(in Matrix factor, Vec x);

    /// <summary>Factors a real matrix in place with row exchanges. It fails on a pivot below the floor.</summary>
    public abstract bool FactorLu(in Matrix matrix, int[] exchanges, double floor);

    public abstract void SolveLu(in Matrix factors, int[] exchanges, Vec x);

    /// <summary>Adds Re Tr(E Z F S⁻¹) to a range of a row, for one star E and those stars F of the panels.</summary>
    public abstract void AddStarRow(double* row, int from, int to, in Star star, in StarPanels panels);

    /// <summary>The same for E = weight × u uᴴ, a diagonal entry, whose four terms are two pairs.</summary>
    public abstract void AddDiagonalRow(double* row, int from, int to, int index, double weight, in StarPanels panels);

    /// <summary>
    /// Adds the product of a real sparse matrix's first rows and a matrix of <see cref="Arena.Line"/> columns to the
    /// target: row i goes to row places[i], and column j to column places[firstColumn + j].
    /// </summary>
    public abstract void ScatterProduct(
        in Matrix target,
        int[] places,
        int firstColumn,
        SparseRows left,
        int rows,
        in Matrix right
    );
}

/// <summary>
/// For stars F = u wᴴ + w uᴴ, one to a column: the products of the multiplier Z and of the slack's inverse S⁻¹ with
/// the centres u and the arms w. All four have one layout.
/// </summary>
internal struct StarPanels
{
    public Matrix MultiplierCentres;
    public Matrix MultiplierArms;
    public Matrix InverseCentres;
    public Matrix InverseArms;
}

/// <summary>
/// The matrix weight × (u wᴴ + w uᴴ), where u is a unit vector and the arms are the entries of a sparse wᴴ.
/// </summary>
internal unsafe struct Star
{
    public double Weight;
    public int Centre;
    public int ArmCount;
    public int* Ends;
    public double* Real;
    public double* Imaginary;
}

using System.Numerics;

namespace MfRisFunctional.Conic;

/// <summary>
/// A conic program under construction: make variables, add constraints, set the objective and solve. One thread at a
/// time may use a model. It can be extended and solved again.
/// </summary>
public sealed partial class Model
{
    private readonly List<Cone> variableCones = [];
    private readonly Dictionary<int, SemidefiniteVariable> matrixVariables = [];
    private readonly List<FactoredForm> forms = [];

    /// <summary>For each atom, its variable's column, or the complement of its form's index.</summary>
    private readonly List<int> atoms = [];
    private int[] atomColumns = [];
    private Affine objective = Affine.Zero;
    private bool maximizes;

    /// <summary>A new real variable.</summary>
    public Affine Real() => AddScalar(ConeKind.Free);

    /// <summary>A new real variable that is at least 0.</summary>
    public Affine NonNegative() => AddScalar(ConeKind.NonNegative);

    /// <summary>A new complex variable.</summary>
    public Affine ComplexScalar() => Real() + (Complex.ImaginaryOne * Real());

    /// <summary>A column of new real variables.</summary>
    public AffineMatrix RealVector(int length) => RealMatrix(length, 1);

    /// <summary>A column of new real variables that are at least 0.</summary>
    public AffineMatrix NonNegativeVector(int length) => AffineMatrix.Create(length, 1, (_, _) => NonNegative());

    /// <summary>A column of new complex variables.</summary>
    public AffineMatrix ComplexVector(int length) => ComplexMatrix(length, 1);

    /// <summary>A matrix of new real variables.</summary>
    public AffineMatrix RealMatrix(int rows, int columns) => AffineMatrix.Create(rows, columns, (_, _) => Real());

    /// <summary>A matrix of new complex variables.</summary>
    public AffineMatrix ComplexMatrix(int rows, int columns) =>
        AffineMatrix.Create(rows, columns, (_, _) => ComplexScalar());

    /// <summary>A new real symmetric matrix variable, of any inertia.</summary>
    public AffineMatrix SymmetricMatrix(int order) => AddFreeMatrix(new Cone(ConeKind.Symmetric, order));

    /// <summary>A new Hermitian matrix variable, of any inertia.</summary>
    public AffineMatrix HermitianMatrix(int order) => AddFreeMatrix(new Cone(ConeKind.Hermitian, order));

    /// <summary>A new real symmetric matrix variable X ⪰ 0.</summary>
    public SemidefiniteVariable SymmetricPsd(int order) => AddSemidefinite(new Cone(ConeKind.Symmetric, order));

    /// <summary>A new Hermitian matrix variable X ⪰ 0.</summary>
    public SemidefiniteVariable HermitianPsd(int order) => AddSemidefinite(new Cone(ConeKind.Hermitian, order));

    /// <summary>Sets a real objective to minimise, in place of any earlier one.</summary>
    public void Minimize(Affine cost) => (objective, maximizes) = (CheckedReal(cost, "The objective"), false);

    /// <summary>Sets a real objective to maximise, in place of any earlier one.</summary>
    public void Maximize(Affine gain) => (objective, maximizes) = (-CheckedReal(gain, "The objective"), true);

    /// <summary>Solves the model with the default options.</summary>
    public Solution Solve() => Solve(SolverOptions.Default);

    /// <summary>Solves the model.</summary>
    public Solution Solve(SolverOptions options)
    {
        ConicProgram program = ToProgram();
        return SolutionOf(program, program.Solve(options));
    }

    /// <summary>The model as it stands, to solve or to export with <see cref="ConicFile"/>.</summary>
    public ConicProgram ToProgram()
    {
        int[] columns = AtomColumns();
        SparseRows byAtom = rows.Build();
        var costs = new double[columns.Length];
        foreach (Term term in objective.Terms)
        {
            costs[columns[term.Atom]] = term.Weight.Real;
        }

        for (int k = 0; forms.Count > 0 && k < byAtom.Columns.Length; k++)
        {
            byAtom.Columns[k] = columns[byAtom.Columns[k]];
        }

        var factors = matrixVariables
            .Select(pair => (pair.Key, pair.Value.Factors))
            .Where(pair => pair.Factors.Length > 0);
        return new ConicProgram
        {
            Variables = PlacedCone.Place(variableCones),
            Constraints = PlacedCone.Place(constraintCones),
            Coefficients = byAtom,
            Constants = [.. constants],
            Costs = costs,
            CostOffset = objective.Offset.Real,
            Maximizes = maximizes,
            Factored = new FactoredForms([.. forms], factors.ToDictionary()),
        };
    }

    internal static Model? Common(Model? first, Model? second) =>
        first is null || second is null || first == second
            ? first ?? second
            : throw new ArgumentException("Variables of two different models cannot be mixed.");

    /// <summary>Takes the result of the program that the model now stands for.</summary>
    internal Solution SolutionOf(ConicProgram program, ConicResult result) => new(this, program, result, AtomColumns());

    /// <summary>An entry of the matrix variable whose atoms begin at a first one.</summary>
    internal Affine MatrixEntry(Cone cone, int first, int row, int column)
    {
        var real = new Term(first + cone.Coordinate(Math.Min(row, column), Math.Max(row, column)), Complex.One);
        var imaginary = new Term(real.Atom + 1, new Complex(0, row < column ? 1 : -1));
        return new Affine(this, cone.IsComplex && row != column ? [real, imaginary] : [real], Complex.Zero);
    }

    internal int AddForm(FactoredForm form)
    {
        atoms.Add(~forms.Count);
        forms.Add(form);
        return atoms.Count - 1;
    }

    private int[] AtomColumns()
    {
        if (atomColumns.Length != atoms.Count)
        {
            atomColumns = [.. atoms];
            for (int k = 0; k < atomColumns.Length; k++)
            {
                atomColumns[k] = atomColumns[k] >= 0 ? atomColumns[k] : atoms.Count - forms.Count + ~atomColumns[k];
            }
        }

        return atomColumns;
    }

    /// <summary>Adds the variables of a cone, and returns the first of their atoms.</summary>
    private int AddVariables(Cone cone)
    {
        int first = atoms.Count;
        atoms.EnsureCapacity(first + cone.Dimension);
        for (int k = 0; k < cone.Dimension; k++)
        {
            atoms.Add(atoms.Count - forms.Count);
        }

        // One entry for each placed cone, so that an index here is an index in the program.
        variableCones.AddRange(cone.IsSeparable ? Enumerable.Repeat(cone with { Size = 1 }, cone.Size) : [cone]);
        return first;
    }

    private Affine AddScalar(ConeKind kind) =>
        new(this, [new Term(AddVariables(new Cone(kind, 1)), Complex.One)], Complex.Zero);

    /// <summary>Adds the variables of a matrix, and returns the first of their atoms.</summary>
    private int AddMatrix(Cone cone, bool semidefinite)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(cone.Size, "order");
        ArgumentOutOfRangeException.ThrowIfGreaterThan(cone.Size, SizeLimits.MatrixOrder, "order");
        return AddVariables(semidefinite ? cone : new Cone(ConeKind.Free, cone.Dimension));
    }

    private AffineMatrix AddFreeMatrix(Cone cone)
    {
        int first = AddMatrix(cone, semidefinite: false);
        return AffineMatrix.Create(cone.Size, cone.Size, (row, column) => MatrixEntry(cone, first, row, column));
    }

    private SemidefiniteVariable AddSemidefinite(Cone cone)
    {
        int index = variableCones.Count,
            first = AddMatrix(cone, semidefinite: true);
        return matrixVariables[index] = new SemidefiniteVariable(this, index, cone, first);
    }
}

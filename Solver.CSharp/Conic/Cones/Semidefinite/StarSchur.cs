using System.Runtime.CompilerServices;
using MfRisFunctional.Conic.LinearAlgebra;

namespace MfRisFunctional.Conic.Cones;

/// <summary>
/// Adds Re Tr(Aᵢ Z Aⱼ S⁻¹) for coefficient matrices made of stars. For two stars that is four products of entries
/// of Z and S⁻¹ applied to their centres and arms, and a register takes as many stars as it has lanes.
/// </summary>
internal sealed unsafe class StarSchur : IParallelWork
{
    private const int Tile = Arena.Line;

    private readonly StarDecomposition stars;
    private readonly FactoredEntries? factors;
    private readonly Kernels kernels;
    private readonly Workers workers;
    private readonly SparseOperand centres;

    /// <summary>A diagonal entry is the star whose arm is half its centre.</summary>
    private readonly SparseOperand diagonalArms;
    private readonly StarPanels panels;
    private readonly Matrix extendedMultiplier;
    private readonly Matrix extendedInverse;
    private readonly Matrix starRows;
    private readonly (Matrix Rows, Matrix Columns)[] tiles;
    private StarPanels diagonalPanels;
    private Matrix target;

    public StarSchur(StarDecomposition stars, MatrixPattern pattern, in Matrix layout, Kernels kernels, Workspace workspace)
    {
        (this.stars, this.kernels, factors, workers) = (stars, kernels, pattern.Factors, workspace.Workers);
        (int order, bool complex, int width) = (pattern.ExtendedOrder, layout.IsComplex, Arena.RoundUp(stars.Centres.Length, Tile));
        centres = Singles(stars.Centres, 1);
        diagonalArms = Singles([.. Enumerable.Range(0, order)], 0.5);
        panels = new StarPanels(Scratch("Z u", order, width), Scratch("Z w", order, width), Scratch("S u", order, width), Scratch("S w", order, width));
        starRows = Scratch("star rows", Tile, order);
        if (factors is not null)
        {
            (extendedMultiplier, extendedInverse) = (Scratch("V Z V", order, order), Scratch("V S V", order, order));
        }

        tiles = new (Matrix, Matrix)[workers.Count];
        for (int worker = 0; worker < tiles.Length; worker++)
        {
            tiles[worker] = (
                workspace.Scratch("tile rows", Tile, stars.FirstStar + width, false, kernels, worker),
                workspace.Scratch("tile columns", stars.FirstStar + width, Tile, false, kernels, worker));
        }

        Matrix Scratch(string purpose, int rows, int columns) => workspace.Scratch(purpose, rows, columns, complex, kernels);
    }

    [MethodImpl(Compile.Hot)]
    public void AddTo(in Matrix schur, Matrix multiplier, Matrix inverse)
    {
        if (factors is not null)
        {
            factors.Extend(multiplier, extendedMultiplier);
            factors.Extend(inverse, extendedInverse);
            (multiplier, inverse) = (extendedMultiplier, extendedInverse);
        }

        (target, diagonalPanels) = (schur, new StarPanels(multiplier, multiplier, inverse, inverse));
        FillPanel(panels.MultiplierCentres, multiplier, centres);
        FillPanel(panels.MultiplierArms, multiplier, stars.Arms);
        FillPanel(panels.InverseCentres, inverse, centres);
        FillPanel(panels.InverseArms, inverse, stars.Arms);
        int parts = (stars.Variables.Length + Tile - 1) / Tile;
        if (workers.ShouldShare(8L * (stars.Terms.Columns.Length + stars.Arms.Columns.Length) * (stars.DiagonalCount + stars.Centres.Length)))
        {
            workers.Run(this, parts);
            return;
        }

        for (int part = 0; part < parts; part++)
        {
            Run(part, 0);
        }
    }

    /// <summary>Adds the columns of one tile of variables, down to the diagonal.</summary>
    [MethodImpl(Compile.Hot)]
    public void Run(int part, int worker)
    {
        (Matrix rows, Matrix columns) = tiles[worker];
        SparseRows terms = stars.Terms;
        int first = part * Tile, end = Math.Min(first + Tile, stars.Variables.Length);
        int starCount = stars.StarCounts[end - 1], firstStar = stars.FirstStar, width = firstStar + starCount;
        for (int variable = first; variable < end; variable++)
        {
            double* row = rows.Row(variable - first);
            new Span<double>(row, Arena.RoundUp(width, Tile)).Clear();
            for (int k = terms.Starts[variable]; k < terms.Starts[variable + 1]; k++)
            {
                int term = terms.Columns[k], star = term < firstStar ? term : term - firstStar;
                (int centre, SparseOperand arms) = term < firstStar ? (term, diagonalArms) : (stars.Centres[star], stars.Arms);
                kernels.AddStarRow(row, stars.DiagonalCount, terms.Values[k] / 2, centre, arms, star, diagonalPanels);
                kernels.AddStarRow(row + firstStar, starCount, terms.Values[k], centre, arms, star, panels);
            }
        }

        kernels.Adjoint(columns, rows.Block(0, end - first, 0, width));
        kernels.ScatterProduct(target, stars.Variables, first, terms, end, columns.Block(0, width, 0, end - first));
    }

    /// <summary>A sparse matrix with one entry in each row.</summary>
    private static SparseOperand Singles(int[] columns, double value) =>
        new([.. Enumerable.Range(0, columns.Length + 1)], columns, [.. Enumerable.Repeat(value, columns.Length)], new double[columns.Length]);

    /// <summary>Column k of the panel becomes the Hermitian matrix times the adjoint of row k of the vectors.</summary>
    [MethodImpl(Compile.Hot)]
    private void FillPanel(in Matrix panel, in Matrix matrix, SparseOperand vectors)
    {
        for (int first = 0; first < vectors.RowCount; first += Tile)
        {
            Matrix rows = starRows.Block(0, Math.Min(Tile, vectors.RowCount - first), 0, starRows.Columns);
            kernels.Multiply(rows, vectors, first, matrix);
            kernels.Adjoint(panel.Block(0, panel.Rows, first, rows.Rows), rows);
        }
    }
}

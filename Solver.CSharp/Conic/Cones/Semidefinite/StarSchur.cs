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

    /// <summary>
    /// The numbers in a chunk of one panel's rows, so that the chunks of all four stay in the first-level cache.
    /// </summary>
    private const int ChunkCapacity = 768;

    /// <summary>The multiplications for one pair of stars.</summary>
    private const long PairCost = 8;

    private readonly StarDecomposition stars;
    private readonly FactoredEntries? factors;
    private readonly Kernels kernels;
    private readonly Workers workers;
    private readonly SparseOperand centres;
    private readonly int chunk;
    private readonly StarPanels panels;
    private readonly Matrix extendedMultiplier;
    private readonly Matrix extendedInverse;
    private readonly Matrix starRows;
    private readonly (Matrix Rows, Matrix Columns)[] tiles;
    private StarPanels diagonalPanels;
    private Matrix target;

    public StarSchur(
        StarDecomposition stars,
        MatrixPattern pattern,
        in Matrix layout,
        Kernels kernels,
        Workspace workspace
    )
    {
        (this.stars, this.kernels, factors, workers) = (stars, kernels, pattern.Factors, workspace.Workers);
        (int order, bool complex, int width) = (
            pattern.ExtendedOrder,
            layout.IsComplex,
            Arena.RoundUp(stars.Centres.Length, Tile)
        );
        int count = stars.Centres.Length;
        centres = new SparseOperand(
            [.. Enumerable.Range(0, count + 1)],
            stars.Centres,
            [.. Enumerable.Repeat(1.0, count)],
            new double[count]
        );
        panels = new StarPanels
        {
            MultiplierCentres = Scratch("Z u", order, width),
            MultiplierArms = Scratch("Z w", order, width),
            InverseCentres = Scratch("S u", order, width),
            InverseArms = Scratch("S w", order, width),
        };
        int rowsPerVariable = Math.Min(order, 1 + (stars.Arms.Columns.Length / Math.Max(1, stars.Variables.Length)));
        chunk = Arena.RoundUp(1 + (ChunkCapacity / (complex ? 2 : 1) / rowsPerVariable), 2 * Tile);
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
                workspace.Scratch("tile columns", stars.FirstStar + width, Tile, false, kernels, worker)
            );
        }

        Matrix Scratch(string purpose, int rows, int columns) =>
            workspace.Scratch(purpose, rows, columns, complex, kernels);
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

        target = schur;
        diagonalPanels.MultiplierCentres = diagonalPanels.MultiplierArms = multiplier;
        diagonalPanels.InverseCentres = diagonalPanels.InverseArms = inverse;
        FillPanel(panels.MultiplierCentres, multiplier, centres);
        FillPanel(panels.MultiplierArms, multiplier, stars.Arms);
        FillPanel(panels.InverseCentres, inverse, centres);
        FillPanel(panels.InverseArms, inverse, stars.Arms);
        int parts = (stars.Variables.Length + Tile - 1) / Tile;
        if (
            workers.ShouldShare(
                PairCost
                    * (stars.Terms.Columns.Length + stars.Arms.Columns.Length)
                    * (stars.DiagonalCount + stars.Centres.Length)
            )
        )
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
        int first = part * Tile,
            end = Math.Min(first + Tile, stars.Variables.Length);
        int starCount = stars.StarCounts[end - 1],
            firstStar = stars.FirstStar,
            width = firstStar + starCount;
        for (int row = 0; row < end - first; row++)
        {
            new Span<double>(rows.Row(row), Arena.RoundUp(width, Tile)).Clear();
        }

        // A diagonal entry as a column is a star whose centre and arm coincide, which counts it twice.
        AddRows(rows.Block(0, end - first, 0, stars.DiagonalCount), first, 0.5, diagonalPanels);
        AddRows(rows.Block(0, end - first, firstStar, starCount), first, 1, panels);
        kernels.Adjoint(columns, rows.Block(0, end - first, 0, width));
        kernels.ScatterProduct(target, stars.Variables, first, terms, end, columns.Block(0, width, 0, end - first));
    }

    /// <summary>Adds each variable's terms against the panels' columns, a cache's worth of columns at a time.</summary>
    [MethodImpl(Compile.Hot)]
    private void AddRows(in Matrix rows, int firstVariable, double factor, in StarPanels against)
    {
        (int[] starts, int[] terms, double[] weights, int firstStar) = (
            stars.Terms.Starts,
            stars.Terms.Columns,
            stars.Terms.Values,
            stars.FirstStar
        );
        fixed (int* ends = stars.Arms.Columns)
        fixed (
            double* real = stars.Arms.Real,
                imaginary = stars.Arms.Imaginary
        )
        {
            (int[] armStarts, int[] starCentres) = (stars.Arms.Starts, stars.Centres);
            for (int from = 0; from < rows.Columns; from += chunk)
            {
                int to = Math.Min(from + chunk, rows.Columns);
                for (int row = 0, k = starts[firstVariable]; row < rows.Rows; row++)
                {
                    for (int end = starts[firstVariable + row + 1]; k < end; k++)
                    {
                        if (terms[k] < firstStar)
                        {
                            kernels.AddDiagonalRow(rows.Row(row), from, to, terms[k], factor * weights[k], against);
                            continue;
                        }

                        int index = terms[k] - firstStar,
                            at = armStarts[index];
                        var star = new Star
                        {
                            Weight = factor * weights[k],
                            Centre = starCentres[index],
                            ArmCount = armStarts[index + 1] - at,
                            Ends = ends + at,
                            Real = real + at,
                            Imaginary = imaginary + at,
                        };
                        kernels.AddStarRow(rows.Row(row), from, to, star, against);
                    }
                }
            }
        }
    }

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

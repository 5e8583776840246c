using System.Numerics;
using System.Runtime.CompilerServices;
using MfRisFunctional.Conic.LinearAlgebra;

namespace MfRisFunctional.Conic.Cones;

/// <summary>
/// A matrix inequality that many unknowns reach through a few of its entries, as a surface reaches a user's amplitudes.
/// An inner block sees only a few unknowns of its own, C v, so that Gᵀ H G is Cᵀ (a small matrix) C.
/// </summary>
internal sealed unsafe class FunnelledBlock : ConeBlock
{
    /// <summary>An entry with this many terms becomes an inner unknown.</summary>
    private const int LeastTerms = 16;

    /// <summary>The products with C pay once the unknowns outnumber the inner ones by this factor.</summary>
    private const int LeastNarrowing = 2;

    /// <summary>The products are dense, so beyond these sizes they could outweigh the linear system itself.</summary>
    private const int MostInnerUnknowns = 96,
        MostUnknowns = 2048;

    private readonly DenseMatrixBlock inner;
    private readonly Kernels kernels;
    private readonly SchurMatrix innerSchur;

    /// <summary>C, with a column for each unknown used.</summary>
    private readonly Matrix funnel;
    private readonly Matrix weighted;
    private readonly Matrix product;
    private readonly Vec local;
    private readonly Vec narrow;
    private readonly int[] unknowns;

    /// <summary>For each unknown used, the position at which its run of consecutive unknowns ends.</summary>
    private readonly int[] runEnds;

    private FunnelledBlock(MatrixRows innerRows, Matrix funnel, int[] unknowns, Workspace workspace)
    {
        (this.funnel, this.unknowns, kernels) = (funnel, unknowns, workspace.Kernels);
        inner = new DenseMatrixBlock(innerRows, new ColumnNumbering(funnel.Rows), workspace);
        innerSchur = new SchurMatrix(funnel.Rows, workspace, defers: false);
        weighted = workspace.Scratch("weighted funnel", funnel.Rows, unknowns.Length, false, kernels);
        product = workspace.Scratch("funnel product", unknowns.Length, unknowns.Length, false, kernels);
        (local, narrow) = (workspace.Arena.Vector(unknowns.Length), workspace.Arena.Vector(funnel.Rows));
        runEnds = new int[unknowns.Length];
        for (int i = unknowns.Length - 1; i >= 0; i--)
        {
            runEnds[i] = i + 1 < unknowns.Length && unknowns[i + 1] == unknowns[i] + 1 ? runEnds[i + 1] : i + 1;
        }
    }

    public override int Length => inner.Length;

    public override int Degree => inner.Degree;

    /// <summary>The block, if the inequality has that shape.</summary>
    [MethodImpl(Compile.Hot)]
    public static FunnelledBlock? For(MatrixRows rows, ColumnNumbering numbering, Workspace workspace)
    {
        SparseRows byEntry = rows.ByEntry;
        int wide = 0;
        for (int entry = 0; entry < byEntry.RowCount; entry++)
        {
            wide += byEntry.ColumnsOf(entry).Length >= LeastTerms ? 1 : 0;
        }

        if (wide is 0 or > MostInnerUnknowns || rows.Factors.Length > 0)
        {
            return null;
        }

        // The wide entries come first among the inner unknowns, and then the unknowns that other entries use.
        var positions = new int[byEntry.Columns.Length];
        int[] unknowns = numbering.Renumber(byEntry.Columns, positions);
        int[] passed = NumberPassed(byEntry, positions, unknowns.Length, wide, out int count);
        if (LeastNarrowing * count > unknowns.Length || count > MostInnerUnknowns || unknowns.Length > MostUnknowns)
        {
            return null;
        }

        Matrix funnel = workspace.Arena.Matrix(count, unknowns.Length);
        var innerRows = new SparseRowsBuilder(2 * byEntry.RowCount, byEntry.RowCount);
        for (int entry = 0, next = 0; entry < byEntry.RowCount; entry++)
        {
            (int from, int to) = (byEntry.Starts[entry], byEntry.Starts[entry + 1]);
            if (to - from >= LeastTerms)
            {
                for (int at = from; at < to; at++)
                {
                    funnel[next, positions[at]] = byEntry.Values[at];
                }

                innerRows.Add(next++, 1);
            }
            else
            {
                for (int at = from; at < to; at++)
                {
                    funnel[passed[positions[at]], positions[at]] = 1;
                    innerRows.Add(passed[positions[at]], byEntry.Values[at]);
                }
            }

            innerRows.EndRow();
        }

        return new FunnelledBlock(rows with { ByEntry = innerRows.Build() }, funnel, unknowns, workspace);
    }

    public override void SetCentre(Vec s, Vec z) => inner.SetCentre(s, z);

    public override void Recentre(Vec s, Vec z, double mu) => inner.Recentre(s, z, mu);

    public override void AddConstants(Vec result, bool dualOnly) => inner.AddConstants(result, dualOnly);

    public override void ReadMultipliers(Vec z, double[] byRow) => inner.ReadMultipliers(z, byRow);

    public override bool UpdateScaling(Vec s, Vec z) => inner.UpdateScaling(s, z);

    public override void Scale(Vec x, Vec result) => inner.Scale(x, result);

    public override void Target(double mu, Vec ds, Vec dz, Vec result) => inner.Target(mu, ds, dz, result);

    public override double LongestStep(Vec ds, Vec dz, double limit, double precision) =>
        inner.LongestStep(ds, dz, limit, precision);

    [MethodImpl(Compile.Hot)]
    public override void AddImage(Vec v, Vec result)
    {
        for (int i = 0; i < unknowns.Length; i = runEnds[i])
        {
            v.Slice(unknowns[i], runEnds[i] - i).CopyTo(local.Slice(i, runEnds[i] - i));
        }

        for (int row = 0; row < funnel.Rows; row++)
        {
            narrow[row] = kernels.Dot(funnel.RowPart(row, 0), local);
        }

        inner.AddImage(narrow, result);
    }

    [MethodImpl(Compile.Hot)]
    public override void AddAdjointImage(Vec z, Vec result)
    {
        narrow.Clear();
        inner.AddAdjointImage(z, narrow);
        kernels.Multiply(local.AsRow, narrow.AsRow, funnel);
        Spread(local.Data, 0, result.Data);
    }

    [MethodImpl(Compile.Hot)]
    public override void AddSchurComplement(SchurMatrix schur)
    {
        innerSchur.Clear();
        inner.AddSchurComplement(innerSchur);
        kernels.Mirror(innerSchur.Entries);
        kernels.Multiply(weighted, innerSchur.Entries, funnel);
        kernels.Multiply(product, funnel.Adjoint, weighted, 1, Product.UpperOnly);
        for (int i = 0; i < unknowns.Length; i++)
        {
            Spread(product.Row(i), i, schur.Entries.Row(unknowns[i]));
        }
    }

    /// <summary>Numbers the unknowns that narrow entries use, in their order and from a first number on.</summary>
    private static int[] NumberPassed(SparseRows byEntry, int[] positions, int used, int first, out int end)
    {
        var numbers = new int[used];
        for (int entry = 0; entry < byEntry.RowCount; entry++)
        {
            (int from, int to) = (byEntry.Starts[entry], byEntry.Starts[entry + 1]);
            for (int at = from; at < to && to - from < LeastTerms; at++)
            {
                numbers[positions[at]] = 1;
            }
        }

        end = first;
        for (int position = 0; position < used; position++)
        {
            numbers[position] = numbers[position] == 0 ? -1 : end++;
        }

        return numbers;
    }

    /// <summary>Adds the values of the unknowns used, from a position on, to a vector over all unknowns.</summary>
    [MethodImpl(Compile.Hot)]
    private void Spread(double* values, int position, double* result)
    {
        while (position < unknowns.Length)
        {
            double* target = result + unknowns[position] - position;
            int end = runEnds[position];
            for (; position + Vector<double>.Count <= end; position += Vector<double>.Count)
            {
                (Vector.Load(target + position) + Vector.Load(values + position)).Store(target + position);
            }

            for (; position < end; position++)
            {
                target[position] += values[position];
            }
        }
    }
}

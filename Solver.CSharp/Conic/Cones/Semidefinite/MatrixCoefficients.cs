using System.Runtime.CompilerServices;
using MfRisFunctional.Conic.LinearAlgebra;

namespace MfRisFunctional.Conic.Cones;

/// <summary>The entries of a matrix inequality as affine functions of the few variables that it uses.</summary>
internal sealed class MatrixCoefficients
{
    /// <summary>
    /// How many stored zeros a dense product can pass in the time that a sparse one takes for an entry.
    /// </summary>
    private const long DenseSpeedup = 10;

    private readonly Kernels kernels;

    /// <summary>
    /// The coefficients with a row for each entry, if they are dense enough for vector instructions to win.
    /// </summary>
    private readonly Matrix full;
    private readonly Vec local;

    [MethodImpl(Compile.Hot)]
    public MatrixCoefficients(MatrixRows rows, ColumnNumbering numbering, Kernels kernels, Arena arena)
    {
        this.kernels = kernels;
        (int[] starts, double[] weights) = (rows.ByEntry.Starts, rows.ByEntry.Values);
        var columns = new int[weights.Length];
        (Entries, Constants, Variables) = (
            rows.Entries,
            rows.Constants,
            numbering.Renumber(rows.ByEntry.Columns, columns)
        );
        ByVariable = new SparseRows(starts, columns, weights).Transpose(Variables.Length);
        local = arena.Vector(Variables.Length);
        IsDense =
            Variables.Length >= Arena.Line && DenseSpeedup * columns.Length >= (long)Entries.Length * Variables.Length;
        if (IsDense)
        {
            full = arena.Matrix(Entries.Length, Variables.Length);
            for (int entry = 0, at = 0; entry < Entries.Length; entry++)
            {
                for (; at < starts[entry + 1]; at++)
                {
                    full[entry, columns[at]] = weights[at];
                }
            }
        }
    }

    /// <summary>The diagonal and the other entries that are not identically zero, column by column.</summary>
    public MatrixEntry[] Entries { get; }

    public double[] Constants { get; }

    /// <summary>The variables used, in ascending order.</summary>
    public int[] Variables { get; }

    /// <summary>For each variable used, its weight in each entry.</summary>
    public SparseRows ByVariable { get; }

    public bool IsDense { get; }

    /// <summary>The linear part of each entry at a point.</summary>
    [MethodImpl(Compile.Hot)]
    public void Multiply(Vec v, Vec values)
    {
        int[] variables = Variables;
        for (int i = 0; i < variables.Length; i++)
        {
            local[i] = v[variables[i]];
        }

        if (!IsDense)
        {
            values.Clear();
            ByVariable.AddTransposedProduct(local.Span, values.Span);
            return;
        }

        for (int entry = 0; entry < values.Length; entry++)
        {
            values[entry] = kernels.Dot(full.RowPart(entry, 0), local);
        }
    }

    /// <summary>Adds the adjoint of <see cref="Multiply"/>.</summary>
    [MethodImpl(Compile.Hot)]
    public void AddTransposedProduct(Vec values, Vec result)
    {
        MultiplyTransposed(values.AsRow, local.AsRow);
        int[] variables = Variables;
        for (int i = 0; i < variables.Length; i++)
        {
            result[variables[i]] += local[i];
        }
    }

    /// <summary>The adjoint for several rows of values at once, with a column for each variable used.</summary>
    [MethodImpl(Compile.Hot)]
    public void MultiplyTransposed(in Matrix values, in Matrix result)
    {
        if (IsDense)
        {
            kernels.Multiply(result, values, full);
            return;
        }

        for (int row = 0; row < values.Rows; row++)
        {
            result.RowPart(row, 0).Clear();
            ByVariable.AddProduct(values.RowPart(row, 0).Span, result.RowPart(row, 0).Span);
        }
    }
}

using System.Runtime.CompilerServices;
using MfRisFunctional.Conic.LinearAlgebra;

namespace MfRisFunctional.Conic.Cones;

/// <summary>
/// The upper triangle of Gᵀ H G, as the blocks add to it. Dense outer products wait, to be added by one matrix product.
/// </summary>
internal sealed unsafe class SchurMatrix
{
    /// <summary>So many waiting rows make a product that runs at full speed.</summary>
    private const int Capacity = 48;

    /// <summary>A shorter vector is added at once, since it would not fill two registers.</summary>
    private const int LeastDeferred = 12;

    /// <summary>A dense product still wins when a vector fills only one place in this many.</summary>
    private const int SparsestDeferred = 5;

    private readonly Kernels kernels;
    private readonly Matrix waiting;
    private readonly Matrix weighted;
    private int count;
    private int first = int.MaxValue;
    private int end;

    /// <param name="order">The number of unknowns.</param>
    /// <param name="workspace">Memory and kernels.</param>
    /// <param name="defers">Whether to keep room for waiting products, which only vector cones add.</param>
    public SchurMatrix(int order, Workspace workspace, bool defers = true)
    {
        kernels = workspace.Kernels;
        Entries = workspace.Arena.Matrix(order, order);
        if (defers)
        {
            (waiting, weighted) = (workspace.Arena.Matrix(Capacity, order), workspace.Arena.Matrix(Capacity, order));
        }
    }

    /// <summary>The matrix. What lies below its diagonal has no meaning.</summary>
    public Matrix Entries { get; }

    [MethodImpl(Compile.Hot)]
    public void Clear()
    {
        for (int row = 0; row < Entries.Rows; row++)
        {
            int from = row & -Arena.Line;
            new Span<double>(Entries.Row(row) + from, Entries.Stride - from).Clear();
        }
    }

    /// <summary>Adds weight × p pᵀ for a sparse p with ascending indices.</summary>
    [MethodImpl(Compile.Hot)]
    public void AddOuterProduct(double weight, ReadOnlySpan<int> indices, ReadOnlySpan<double> values)
    {
        if (indices.Length >= LeastDeferred && SparsestDeferred * indices.Length >= Entries.Rows)
        {
            Defer(weight, indices, values);
            return;
        }

        for (int i = 0; i < indices.Length; i++)
        {
            double* row = Entries.Row(indices[i]);
            double factor = weight * values[i];
            for (int j = i; j < indices.Length; j++)
            {
                row[indices[j]] += factor * values[j];
            }
        }
    }

    /// <summary>Adds the outer products that are still waiting.</summary>
    [MethodImpl(Compile.Hot)]
    public void Flush()
    {
        if (count > 0)
        {
            int from = first & -Arena.Line,
                width = end - from;
            Matrix left = weighted.Block(0, count, from, width),
                right = waiting.Block(0, count, from, width);
            kernels.Multiply(
                Entries.Block(from, width, from, width),
                left.Adjoint,
                right,
                1,
                Product.Accumulate | Product.UpperOnly
            );
            new Span<double>(waiting.Real, count * waiting.Stride).Clear();
            new Span<double>(weighted.Real, count * weighted.Stride).Clear();
            (count, first, end) = (0, int.MaxValue, 0);
        }
    }

    [MethodImpl(Compile.Hot)]
    private void Defer(double weight, ReadOnlySpan<int> indices, ReadOnlySpan<double> values)
    {
        double* plain = waiting.Row(count),
            scaled = weighted.Row(count);
        for (int i = 0; i < indices.Length; i++)
        {
            (plain[indices[i]], scaled[indices[i]]) = (values[i], weight * values[i]);
        }

        (first, end) = (Math.Min(first, indices[0]), Math.Max(end, indices[^1] + 1));
        if (++count == Capacity)
        {
            Flush();
        }
    }
}

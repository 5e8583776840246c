using System.Runtime.CompilerServices;
using MfRisFunctional.Conic.LinearAlgebra;

namespace MfRisFunctional.Conic.Cones;

/// <summary>
/// Factors a sparse S = Rᴴ R in minimum-degree order, down to a dense core that is inverted. A solve is then a sweep
/// of sparse row operations, a product with the core's inverse, and a sweep back.
/// </summary>
internal sealed unsafe class SparseSlackFactor : SlackFactor
{
    /// <summary>Below this order the dense factor is as fast.</summary>
    private const int LeastOrder = 48;

    /// <summary>With a core above this share of the order, the sweeps cost what they save.</summary>
    private const double LargestCore = 0.75;

    private readonly StructuredSlack slack;
    private readonly MinimumDegree order;
    private readonly Kernels kernels;
    private readonly Matrix inverse;

    /// <summary>For each position, the earlier rows of R with an entry in its column.</summary>
    private readonly SparseRows earlier;

    /// <summary>The place of each of those entries in <see cref="rows"/>.</summary>
    private readonly int[] earlierSlots;

    /// <summary>The rows of R before the core, right of the diagonal.</summary>
    private readonly SparseOperand rows;
    private readonly double[] reciprocals;
    private readonly Matrix work;
    private readonly Matrix core;
    private readonly Matrix coreInverse;
    private readonly Matrix coreSides;
    private readonly Matrix coreSolutions;
    private readonly SparseOperand forward;
    private readonly SparseOperand intoCore;
    private readonly SparseOperand outOfCore;
    private readonly SparseOperand backward;

    private SparseSlackFactor(StructuredSlack slack, MinimumDegree order, Matrix inverse, Kernels kernels, Arena arena)
    {
        (this.slack, this.order, this.inverse, this.kernels) = (slack, order, inverse, kernels);
        (SparseRows fill, int count, int sparse) = (order.Fill, inverse.Rows, order.SparseCount);
        rows = new SparseOperand(
            fill.Starts,
            fill.Columns,
            new double[fill.Columns.Length],
            new double[fill.Columns.Length]
        );
        earlier = fill.Transpose(count);
        earlierSlots = new int[fill.Columns.Length];
        int[] next = [.. earlier.Starts];
        for (int slot = 0; slot < earlierSlots.Length; slot++)
        {
            earlierSlots[next[fill.Columns[slot]]++] = slot;
        }

        (reciprocals, work) = (new double[sparse], New(1, count));
        (core, coreInverse) = (New(count - sparse, count - sparse), New(count - sparse, count - sparse));
        (coreSides, coreSolutions) = (New(count - sparse, Width), New(count - sparse, Width));
        forward = Sweep([.. Enumerable.Range(0, sparse)], earlier, inPlace: true);
        intoCore = Sweep([.. Enumerable.Range(sparse, count - sparse)], earlier, inPlace: false);
        backward = Sweep([.. Enumerable.Range(0, sparse).Reverse()], fill, inPlace: true);
        outOfCore = SparseOperand.Identity(count - sparse, order.Nodes[sparse..]);

        Matrix New(int rows, int columns) => arena.Matrix(rows, columns, inverse.IsComplex, kernels.Lanes);
    }

    public override int Width => CachedColumns;

    /// <summary>The factor, if the slack is sparse and its elimination leaves a core that is small enough.</summary>
    public static SparseSlackFactor? For(StructuredSlack slack, in Matrix inverse, Kernels kernels, Arena arena) =>
        slack is { Rank: 0, Sparse: { RowCount: >= LeastOrder } sparse }
        && new MinimumDegree(sparse) is var order
        && sparse.RowCount - order.SparseCount <= LargestCore * sparse.RowCount
            ? new SparseSlackFactor(slack, order, inverse, kernels, arena)
            : null;

    [MethodImpl(Compile.Hot)]
    public override bool IsPositiveDefinite(Vec values)
    {
        slack.Load(values);
        work.AsVector.Clear();
        core.AsVector.Clear();
        int sparse = order.SparseCount;
        for (int position = 0; position < sparse; position++)
        {
            Reduce(position, work.Real, work.Plane);
            if (!(work[0, position] > 0))
            {
                return false;
            }

            double reciprocal = reciprocals[position] = 1 / Math.Sqrt(work[0, position]);
            for (int slot = rows.Starts[position]; slot < rows.Starts[position + 1]; slot++)
            {
                double* entry = work.Real + rows.Columns[slot];
                rows.Real[slot] = reciprocal * *entry;
                rows.Imaginary[slot] = work.IsComplex ? reciprocal * entry[work.Plane] : 0;
                *entry = entry[work.Plane] = 0;
            }
        }

        for (int position = sparse; position < inverse.Rows; position++)
        {
            Reduce(position, core.Row(position - sparse) - sparse, core.Plane);
        }

        return kernels.Cholesky(core);
    }

    public override bool Invert(Vec values)
    {
        if (!IsPositiveDefinite(values))
        {
            return false;
        }

        core.AsVector.CopyTo(coreInverse.AsVector);
        kernels.InvertFromCholesky(coreInverse, core);
        FillSweeps();
        inverse.AsVector.Clear();
        inverse.AddToDiagonal(1);
        for (int first = 0; first < inverse.Rows; first += Width)
        {
            Matrix columns = inverse.Block(0, inverse.Rows, first, Math.Min(Width, inverse.Rows - first));
            columns.Prefetch();
            Solve(columns);
        }

        return true;
    }

    public override void Solve(in Matrix columns)
    {
        Matrix sides = coreSides.Block(0, core.Rows, 0, columns.Columns),
            solutions = coreSolutions.Block(0, core.Rows, 0, columns.Columns);
        kernels.Multiply(columns, forward, 0, columns);
        kernels.Multiply(sides, intoCore, 0, columns);
        kernels.Multiply(solutions, coreInverse, sides);
        kernels.Multiply(columns, outOfCore, 0, solutions);
        kernels.Multiply(columns, backward, 0, columns);
    }

    /// <summary>
    /// Adds a row of S from its diagonal on, less the earlier rows' updates, to a line that is indexed by position.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private void Reduce(int position, double* line, nint plane)
    {
        (SparseOperand matrix, int node) = (slack.Sparse!, order.Nodes[position]);
        for (int slot = matrix.Starts[node]; slot < matrix.Starts[node + 1]; slot++)
        {
            if (order.Positions[matrix.Columns[slot]] is int column && column >= position)
            {
                line[column] += matrix.Real[slot];
                line[column + plane] += matrix.Imaginary[slot];
            }
        }

        fixed (int* columns = rows.Columns)
        fixed (
            double* real = rows.Real,
                imaginary = rows.Imaginary
        )
        {
            for (int k = earlier.Starts[position]; k < earlier.Starts[position + 1]; k++)
            {
                (nint first, nint end) = (earlierSlots[k], rows.Starts[earlier.Columns[k] + 1]);
                (double a, double b) = (real[first], imaginary[first]);
                for (nint slot = first; slot < end; slot++)
                {
                    line[columns[slot]] -= a * real[slot];
                }

                for (nint slot = first; plane != 0 && slot < end; slot++)
                {
                    line[columns[slot]] -= b * imaginary[slot];
                    line[columns[slot] + plane] -= (a * imaginary[slot]) - (b * real[slot]);
                }
            }
        }
    }

    /// <summary>
    /// The pattern of row operations: each position's own node first, and then those that a matrix lists for it.
    /// </summary>
    private SparseOperand Sweep(int[] positions, SparseRows sources, bool inPlace)
    {
        var pattern = new SparseRowsBuilder();
        foreach (int position in positions)
        {
            pattern.Add(order.Nodes[position], 1);
            foreach (int source in sources.ColumnsOf(position))
            {
                pattern.Add(order.Nodes[source], 1);
            }

            pattern.EndRow();
        }

        SparseRows built = pattern.Build();
        return new SparseOperand(built.Starts, built.Columns, built.Values, new double[built.Values.Length])
        {
            Targets = inPlace ? Array.ConvertAll(positions, position => order.Nodes[position]) : null,
        };
    }

    [MethodImpl(Compile.Hot)]
    private void FillSweeps()
    {
        int sparse = order.SparseCount;
        for (int position = 0; position < inverse.Rows; position++)
        {
            (SparseOperand sweep, int at, double scale) =
                position < sparse
                    ? (forward, forward.Starts[position], reciprocals[position])
                    : (intoCore, intoCore.Starts[position - sparse], 1);
            sweep.Real[at++] = scale;
            for (int k = earlier.Starts[position]; k < earlier.Starts[position + 1]; k++, at++)
            {
                sweep.Real[at] = -scale * rows.Real[earlierSlots[k]];
                sweep.Imaginary[at] = scale * rows.Imaginary[earlierSlots[k]];
            }
        }

        for (int position = sparse - 1, at = 0; position >= 0; position--)
        {
            double scale = backward.Real[at++] = reciprocals[position];
            for (int slot = rows.Starts[position]; slot < rows.Starts[position + 1]; slot++, at++)
            {
                (backward.Real[at], backward.Imaginary[at]) = (-scale * rows.Real[slot], -scale * rows.Imaginary[slot]);
            }
        }
    }
}

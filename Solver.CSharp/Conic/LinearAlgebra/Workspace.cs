namespace MfRisFunctional.Conic.LinearAlgebra;

/// <summary>The memory, threads and kernels of one solve.</summary>
internal sealed class Workspace : IDisposable
{
    private readonly Kernels narrow;
    private readonly Dictionary<(string, int, int, bool, int, int), Matrix> scratch = [];

    public Workspace(InstructionSet set, int threads)
    {
        Workers = new Workers(threads);
        Kernels = Kernels.Create(set, Workers);
        narrow = set == InstructionSet.Avx512 ? Kernels.Create(InstructionSet.Avx2, Workers) : Kernels;
    }

    public Arena Arena { get; } = new();

    public Workers Workers { get; }

    public Kernels Kernels { get; }

    /// <summary>
    /// The kernels for matrices of an order. Tiny ones would leave half of the widest register empty.
    /// </summary>
    public Kernels KernelsFor(int order) => order <= 4 ? narrow : Kernels;

    /// <summary>
    /// A temporary matrix. Those of one purpose and shape are the same memory, which keeps many small blocks in cache.
    /// </summary>
    public Matrix Scratch(string purpose, int rows, int columns, bool complex, Kernels kernels, int worker = 0)
    {
        var key = (purpose, rows, columns, complex, kernels.Lanes, worker);
        if (!scratch.TryGetValue(key, out Matrix matrix))
        {
            matrix = scratch[key] = Arena.Matrix(rows, columns, complex, kernels.Lanes);
        }

        return matrix;
    }

    /// <summary>
    /// A temporary square matrix, which holds nothing from one call of a block's or a cone's method to the next.
    /// </summary>
    public Matrix Square(int order, bool complex, Kernels kernels) => Scratch("square", order, order, complex, kernels);

    public void Dispose()
    {
        Workers.Dispose();
        Arena.Dispose();
    }
}

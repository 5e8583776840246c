using MfRisFunctional.Conic.LinearAlgebra;

namespace MfRisFunctional.Benchmarks;

internal sealed unsafe class KernelBenchmark : IBenchmark
{
    private static readonly int[] Orders = [8, 12, 16, 24, 33, 48, 64, 100, 128, 200, 256];

    public string Name => "kernels";

    public string Description => "matrix product and Cholesky beside OpenBLAS, on one thread";

    public void Run(bool quick)
    {
        if (OpenBlas.Load() is not { } blas)
        {
            Console.WriteLine("Skipped: libopenblas.so.0 was not found. On Debian, install libopenblas0.");
            return;
        }

        Console.WriteLine(
            $"Our GFLOP/s, and in brackets our speed as a share of OpenBLAS's with its {blas.Core} kernels (target 80%).\n"
        );
        Report.Header("order", "real product", "complex product", "real Cholesky", "complex Cholesky");
        double budget = quick ? 0.02 : 0.15;
        foreach (int order in Orders)
        {
            using var workspace = new Workspace(Kernels.Best, 1);
            (string Product, string Cholesky) real = Compare(order, false, workspace, blas, budget),
                complex = Compare(order, true, workspace, blas, budget);
            Report.Row($"{order}", real.Product, complex.Product, real.Cholesky, complex.Cholesky);
        }
    }

    /// <summary>Each side has the same matrix in its own layout, and each factorisation includes a copy of it.</summary>
    private static (string Product, string Cholesky) Compare(
        int order,
        bool complex,
        Workspace workspace,
        OpenBlas blas,
        double budget
    )
    {
        (Kernels kernels, Arena arena, int planes) = (workspace.Kernels, workspace.Arena, complex ? 2 : 1);
        Matrix source = arena.Matrix(order, order, complex, kernels.Lanes),
            result = arena.Like(source);
        Vec theirSource = arena.Vector(planes * order * order),
            theirResult = arena.Vector(theirSource.Length);
        for (int at = 0; at < order * order; at++)
        {
            (int i, int j) = Math.DivRem(at, order);
            theirSource[(planes * at) + planes - 1] = source.Imaginary(i, j) = Math.Sin(i - j);
            theirSource[planes * at] = source[i, j] = i == j ? 2 * order : Math.Cos(i * j);
        }

        double cube = Math.Pow(order, 3) * planes * planes;
        return (
            Cell(
                2 * cube,
                () => kernels.Multiply(result, source, source),
                () => blas.Square(complex, order, theirSource.Data, theirResult.Data)
            ),
            Cell(cube / 3, Factor, () => TheirFactor('U'), () => TheirFactor('L'))
        );

        void Factor()
        {
            source.AsVector.CopyTo(result.AsVector);
            kernels.Cholesky(result);
        }

        void TheirFactor(char triangle)
        {
            theirSource.CopyTo(theirResult);
            blas.Cholesky(complex, triangle, order, theirResult.Data);
        }

        string Cell(double operations, Action ours, params Action[] theirs)
        {
            int batch = (int)Math.Ceiling(2e6 / (operations + 2000));
            double seconds = Time(ours);
            return $"{operations * batch / seconds / 1e9:F0} ({theirs.Min(Time) / seconds:0%})";

            double Time(Action action) =>
                Report.Shortest(
                    () =>
                    {
                        for (int run = 0; run < batch; run++)
                        {
                            action();
                        }
                    },
                    budget
                );
        }
    }
}

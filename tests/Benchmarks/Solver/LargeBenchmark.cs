using MfRisFunctional.Conic;

namespace MfRisFunctional.Benchmarks;

internal sealed class LargeBenchmark : IBenchmark
{
    public string Name => "large";

    public string Description => "generated programs that are large enough for threads, beside the peers";

    public void Run(bool quick)
    {
        int size = quick ? 1 : 2;
        PeerCase[] cases =
        [
            new($"max-cut, {400 * size} nodes", MaxCut(400 * size)),
            new($"Lovász number, {100 * size} nodes", Lovasz(100 * size)),
            new($"dense LMI of order {30 * size}", DenseInequality(30 * size)),
        ];
        for (int threads = 1; threads <= 2; threads++)
        {
            PeerTable.Run(cases, 1e-7, threads, quick);
            Console.WriteLine();
        }
    }

    private static bool[,] RandomGraph(int nodes, double density)
    {
        var random = new Random(1);
        var joined = new bool[nodes, nodes];
        for (int i = 0; i < nodes; i++)
        {
            for (int j = 0; j < i; j++)
            {
                joined[i, j] = joined[j, i] = random.NextDouble() < density;
            }
        }

        return joined;
    }

    private static ConicProgram MaxCut(int nodes)
    {
        (bool[,] joined, var model) = (RandomGraph(nodes, 6.0 / nodes), new Model());
        AffineMatrix diagonal = model.RealVector(nodes);
        model.Psd(AffineMatrix.Create(nodes, nodes, (i, j) => i == j ? diagonal[i]
                : joined[i, j] ? 1
                : 0));
        model.Minimize(diagonal.Sum);
        return model.ToProgram();
    }

    private static ConicProgram Lovasz(int nodes)
    {
        (bool[,] joined, var model) = (RandomGraph(nodes, 0.1), new Model());
        Affine bound = model.Real();
        AffineMatrix upper = AffineMatrix.Create(nodes, nodes, (i, j) => i == j ? bound / 2
            : i < j && joined[i, j] ? model.Real()
            : 0);
        model.Psd(upper + upper.Transpose, AffineMatrix.Create(nodes, nodes, (_, _) => 1));
        model.Minimize(bound);
        return model.ToProgram();
    }

    private static ConicProgram DenseInequality(int order)
    {
        (var random, var model) = (new Random(1), new Model());
        AffineMatrix x = model.RealVector(4 * order);
        AffineMatrix half = AffineMatrix.Create(order, order, (_, _) =>
            Affine.Sum(Enumerable.Range(0, x.Rows).Select(k => (random.NextDouble() - 0.5) * x[k]))
        );
        model.Psd(AffineMatrix.Identity(order) + half + half.Transpose);
        model.Minimize(half.Trace);
        return model.ToProgram();
    }
}

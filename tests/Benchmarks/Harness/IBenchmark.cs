namespace MfRisFunctional.Benchmarks;

/// <summary>A benchmark that prints Markdown. The program finds and runs every class that implements this.</summary>
internal interface IBenchmark
{
    /// <summary>The word that selects it on the command line.</summary>
    string Name { get; }

    string Description { get; }

    /// <summary>Runs it. A quick run takes fewer repeats and leaves out the slowest cases.</summary>
    void Run(bool quick);
}

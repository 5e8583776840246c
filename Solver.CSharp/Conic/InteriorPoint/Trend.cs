namespace MfRisFunctional.Conic.InteriorPoint;

/// <summary>What the recent iterates show together: whether progress has ended, and whether the solution runs away.</summary>
internal struct Trend(double reducedTolerance)
{
    private const int Patience = 10;
    private const int PatienceNearOptimum = 4;

    private double error = double.PositiveInfinity;
    private double certificate = double.PositiveInfinity;
    private double embedding = double.PositiveInfinity;
    private int idle;

    // From one milestone to the next, the embedding's residual falls thirtyfold.
    private (double Residual, double Tau) milestone = (double.PositiveInfinity, 0);
    private int falls;

    /// <summary>Whether none of the measures that matter has halved for a while.</summary>
    public bool IsStuck { get; private set; }

    /// <summary>Whether τ keeps falling with the residual. It settles when the program and its dual both attain their optima.</summary>
    public readonly bool Drifts => falls >= 3;

    /// <summary>Takes note of one more iterate, whose largest relative error is given.</summary>
    public void Add(double latestError, Progress progress)
    {
        // On the way to a large solution the errors may grow for many iterations, while the embedding's own residual falls.
        double residual = progress.Residual * progress.Tau;
        bool near = error <= reducedTolerance;
        bool advanced =
            Halves(ref error, latestError)
            | Halves(ref certificate, progress.CertificateResidual)
            | (Halves(ref embedding, residual) && !near);
        idle = advanced ? 0 : idle + 1;
        IsStuck = idle >= (near ? PatienceNearOptimum : Patience) || !(progress.Tau > 1e-40);
        if (residual < milestone.Residual / 30)
        {
            falls = progress.Tau < 0.95 * milestone.Tau ? falls + 1 : 0;
            milestone = (residual, progress.Tau);
        }
    }

    private static bool Halves(ref double mark, double value)
    {
        bool halved = value < mark / 2;
        mark = halved ? value : mark;
        return halved;
    }
}

namespace MfRisFunctional.Conic.InteriorPoint;

/// <summary>Tells when further iterations are not worth taking: none of the measures that matter has halved for a while.</summary>
internal struct StallDetector(double reducedTolerance)
{
    private const int Patience = 10;
    private const int PatienceNearOptimum = 4;

    private double error = double.PositiveInfinity;
    private double certificate = double.PositiveInfinity;
    private double embedding = double.PositiveInfinity;
    private int idle;

    /// <summary>Takes note of one more iterate, whose largest relative error is given.</summary>
    public bool IsStuck(double latestError, Progress progress)
    {
        // On the way to a large solution the errors may grow for many iterations, while the embedding's own residual falls.
        bool near = error <= reducedTolerance;
        bool advanced = Halves(ref error, latestError) | Halves(ref certificate, progress.CertificateResidual)
            | (Halves(ref embedding, progress.Residual * progress.Tau) && !near);
        idle = advanced ? 0 : idle + 1;
        return idle >= (near ? PatienceNearOptimum : Patience) || !(progress.Tau > 1e-40);
    }

    private static bool Halves(ref double mark, double value)
    {
        bool halved = value < mark / 2;
        mark = halved ? value : mark;
        return halved;
    }
}

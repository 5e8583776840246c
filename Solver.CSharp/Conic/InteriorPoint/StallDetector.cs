namespace MfRisFunctional.Conic.InteriorPoint;

/// <summary>
/// Tells when a run has stopped making progress: none of the measures that matter has halved for a while.
/// </summary>
internal struct StallDetector(double reducedTolerance)
{
    /// <summary>Far from an optimum, a run can take several short steps in a row and still recover.</summary>
    private const int Patience = 10;

    /// <summary>Near one, idle iterations mean that rounding has taken over.</summary>
    private const int PatienceNearOptimum = 4;

    /// <summary>
    /// A point divided by a smaller τ is neither a solution nor, by now, about to become a certificate.
    /// </summary>
    private const double LeastTau = 1e-40;

    private double error = double.PositiveInfinity;
    private double certificate = double.PositiveInfinity;
    private double embedding = double.PositiveInfinity;
    private int idle;

    public bool IsStalled { get; private set; }

    /// <summary>Takes note of one more iterate, whose largest relative error is given.</summary>
    public void Add(double latestError, in IterateMeasures measures)
    {
        // On the way to a large solution the errors may grow for many iterations, while the embedding's own residual
        // falls.
        bool near = error <= reducedTolerance;
        bool advanced =
            Halves(ref error, latestError)
            | Halves(ref certificate, measures.CertificateResidual)
            | (Halves(ref embedding, measures.Residual * measures.Tau) && !near);
        idle = advanced ? 0 : idle + 1;
        IsStalled = idle >= (near ? PatienceNearOptimum : Patience) || !(measures.Tau > LeastTau);
    }

    private static bool Halves(ref double mark, double value)
    {
        bool halved = value < mark / 2;
        mark = halved ? value : mark;
        return halved;
    }
}

namespace MfRisFunctional.Conic.InteriorPoint;

/// <summary>
/// The best certificate of a run. A feasible program with a huge solution looks infeasible at first. So a certificate
/// is pursued beyond the tolerance, and a weak one is withdrawn if the iterates turn away from it.
/// </summary>
internal struct CertificateKeeper
{
    /// <summary>Double precision allows little better, so the run can end.</summary>
    public const double ConclusiveViolation = 1e-14;

    /// <summary>A certificate this good stands even if rounding then leads the iterates astray.</summary>
    private const double FirmViolation = 1e-10;

    /// <summary>An iterate that is this far from being a ray has turned away.</summary>
    private const double AbandonedResidual = 1e-4;

    public ConicResult? Best { get; private set; }

    public readonly bool IsConclusive => Violation(Best) <= ConclusiveViolation;

    /// <summary>Takes note of an iterate, with the certificate that it gave if any.</summary>
    public void Add(ConicResult? latest, in IterateMeasures measures)
    {
        if (Violation(latest) < Violation(Best))
        {
            Best = latest;
        }

        if (Violation(Best) > FirmViolation && !(measures.CertificateResidual < AbandonedResidual))
        {
            Best = null;
        }
    }

    private static double Violation(ConicResult? certificate) =>
        certificate is null ? double.PositiveInfinity
        : certificate.Status == SolveStatus.Infeasible ? certificate.DualResidual
        : certificate.PrimalResidual;
}

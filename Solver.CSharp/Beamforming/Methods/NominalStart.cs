namespace MfRisFunctional.Beamforming;

/// <summary>Improves a start by gradient steps, as if the estimates were exact.</summary>
internal sealed class NominalStart(SystemModel system, CancellationToken cancellation)
{
    // Sharp enough that the rates end within a few percent of their proportions.
    private const double Sharpness = 20;
    private const int Stages = 4;
    private static readonly Effort Stage = new(25, 1e-5);

    private readonly Descent descent = new(system, UncertaintyModel.Perfect, BeamRule.Free, cancellation);

    /// <summary>Raises the smallest rate over target. A user whose target is zero plays no part.</summary>
    public Point Toward(Point start, double[] targets) =>
        Descend(new Run(start, AugmentedLagrangian.Toward(system, targets, Sharpness)));

    /// <summary>Improves the problem's own objective, within its limits.</summary>
    public Point Optimised(Point start) => Descend(new Run(start, AugmentedLagrangian.Of(system)));

    private Point Descend(Run run)
    {
        for (int stage = 0; stage < Stages; stage++)
        {
            descent.Stage(run, Fidelity.Surrogate, Stage);
        }

        return run.Point;
    }
}

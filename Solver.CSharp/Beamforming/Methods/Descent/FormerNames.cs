namespace MfRisFunctional.Beamforming;

// The paper's method calls these until it uses NominalStart.
internal sealed record Merit(SystemModel System)
{
    public double[] Targets { get; init; } = [];

    public double Fairness { get; init; }
}

internal sealed class Trail(Point start, Merit merit)
{
    public Run Run { get; } = new(start, AugmentedLagrangian.Toward(merit.System, merit.Targets, merit.Fairness));

    public Point Point => Run.Point;
}

internal readonly partial record struct Fidelity
{
    public static Fidelity Sketch => Surrogate;
}

internal sealed partial class Descent
{
    public Descent(SystemModel system, UncertaintyModel uncertainty, CancellationToken cancellation)
        : this(system, uncertainty, BeamRule.Free, cancellation) { }

    public void Stage(Trail trail, Fidelity fidelity, int steps, double tolerance) =>
        Stage(trail.Run, fidelity, new Effort(steps, tolerance));
}

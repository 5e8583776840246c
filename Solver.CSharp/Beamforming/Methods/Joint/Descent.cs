namespace MfRisFunctional.Beamforming;

/// <summary>Moves trails downhill, one stage at a time: a new chart, quasi-Newton steps, then new multipliers.</summary>
internal sealed class Descent
{
    private readonly SystemModel system;
    private readonly UncertaintyModel uncertainty;
    private readonly Landscape landscape;
    private readonly QuasiNewton optimiser;
    private readonly CancellationToken cancellation;
    private readonly double[] unusedGradient;

    public Descent(SystemModel system, UncertaintyModel uncertainty, CancellationToken cancellation)
    {
        (this.system, this.uncertainty, this.cancellation) = (system, uncertainty, cancellation);
        landscape = new Landscape(system, uncertainty);
        (optimiser, unusedGradient) = (new QuasiNewton(landscape.Size), new double[landscape.Size]);
    }

    public void Stage(Trail trail, Fidelity fidelity, int steps, double tolerance)
    {
        if (fidelity.Exact && uncertainty == UncertaintyModel.Bounded)
        {
            Revive(trail, fidelity);
        }

        Move(trail, fidelity, steps, tolerance);
    }

    private void Move(Trail trail, Fidelity fidelity, int steps, double tolerance)
    {
        (trail.Value, trail.Settled) = (landscape.Centre(trail.Point, trail.Merit, fidelity), true);
        if (double.IsFinite(trail.Value))
        {
            trail.Settled = optimiser.Minimise(landscape.Evaluate, steps, tolerance, cancellation);
            trail.Value = landscape.Evaluate(optimiser.Position, unusedGradient);
        }

        if (double.IsFinite(trail.Value))
        {
            trail.Path.Add(landscape.Point.Copy());
            trail.Rates = landscape.Rates.ToArray();
            trail.Merit.Tighten();
        }
    }

    // A user whose beam an error can cancel has rate 0 and no gradient. So the errors shrink until everyone has a rate,
    // and grow back as the smallest rate rises.
    private void Revive(Trail trail, Fidelity fidelity)
    {
        double headroom = Headroom(trail.Point),
            previous = 0;
        for (int round = 0; round < 10 && headroom < 1.02 && headroom > 1.02 * previous; round++)
        {
            var revival = new Trail(trail.Point, new Merit(system) { Fairness = 4 });
            Move(revival, fidelity with { ErrorScale = 0.9 * headroom }, 15, 1e-3);
            trail.Path.Add(revival.Point);
            (previous, headroom) = (headroom, Headroom(revival.Point));
        }
    }

    // The factor by which the errors could grow before they cancel the beam of a user who needs a rate.
    private double Headroom(Point point) =>
        Enumerable
            .Range(0, system.Users)
            .Where(user => system.MinRates[user] > 0)
            .Select(user =>
                Math.Sqrt(
                    Vectors.Dot(system.Channel(user, point.Surface), point.Beams[user]).Power()
                        / Vectors.Power(point.Beams[user])
                ) / system.ErrorRadius(user, point.Surface)
            )
            .DefaultIfEmpty(double.PositiveInfinity)
            .Min();
}

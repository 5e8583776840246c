namespace MfRisFunctional.Beamforming;

/// <summary>Moves runs downhill, one stage at a time: a new chart, quasi-Newton steps, then new multipliers.</summary>
internal sealed class Descent
{
    // Revival ends once the errors could grow by this factor, or when a round raised that factor by less.
    private const double EnoughHeadroom = 1.02;

    // Each round of it shrinks the errors to this share of what would cancel a beam.
    private const double RevivalShare = 0.9,
        RevivalSharpness = 4;
    private const int RevivalRounds = 10;
    private static readonly Effort Revival = new(15, 1e-3);

    // With more users than antennas the valleys are long and flat, and a slow run may yet come out ahead.
    private const double CrowdedPatience = 40;

    private readonly UncertaintyModel uncertainty;
    private readonly QuasiNewton optimiser;
    private readonly Differentiable evaluate;

    public Descent(
        SystemModel system,
        UncertaintyModel uncertainty,
        BeamRule rule,
        CancellationToken cancellation,
        int? memory = null
    )
    {
        (System, this.uncertainty, Rule, Cancellation) = (system, uncertainty, rule, cancellation);
        Merit = new MeritFunction(system, uncertainty, rule);
        optimiser = memory is { } pairs
            ? new QuasiNewton(Merit.LargestSize, pairs)
            : new QuasiNewton(Merit.LargestSize);
        evaluate = Merit.Evaluate;
    }

    public SystemModel System { get; }

    public BeamRule Rule { get; }

    public MeritFunction Merit { get; }

    public CancellationToken Cancellation { get; }

    /// <summary>A descent of the same kind on another problem.</summary>
    public Descent On(SystemModel other) => new(other, uncertainty, Rule, Cancellation);

    /// <summary>A descent on the same problem that remembers this many steps.</summary>
    public Descent Remembering(int steps) => new(System, uncertainty, Rule, Cancellation, steps);

    public void Stage(Run run, Fidelity fidelity, Effort effort, Attraction? attraction = null)
    {
        if (fidelity.Exact && uncertainty == UncertaintyModel.Bounded)
        {
            Revive(run, fidelity);
        }

        Move(run, fidelity, System.IsCrowded ? effort with { Patience = CrowdedPatience } : effort, attraction);
    }

    private void Move(Run run, Fidelity fidelity, Effort effort, Attraction? attraction)
    {
        run.Value = Merit.Centre(Rule.Apply(System, run.Point), run.Lagrangian, fidelity, attraction);
        run.End = DescentEnd.Undefined;
        if (double.IsFinite(run.Value))
        {
            run.End = optimiser.Minimise(evaluate, Merit.Size, effort, Cancellation);
            run.Value = optimiser.EndedOnItsLastTrial ? optimiser.Value : Merit.Value(optimiser.Position);
        }

        if (double.IsFinite(run.Value))
        {
            run.Path.Add(Merit.Point.Copy());
            run.Rates = Merit.Rates.ToArray();
            run.Overshoot = run.Lagrangian.Overshoot;
            run.Value += run.Lagrangian.Lag + run.Overshoot;
            run.Lagrangian.Tighten();
        }
    }

    // A user whose beam an error can cancel has rate 0 and no gradient. So the errors shrink until everyone has a rate,
    // and grow back as the smallest rate rises.
    private void Revive(Run run, Fidelity fidelity)
    {
        double headroom = Headroom(run.Point),
            previous = 0;
        for (
            int round = 0;
            round < RevivalRounds && headroom < EnoughHeadroom && headroom > EnoughHeadroom * previous;
            round++
        )
        {
            var revival = new Run(
                run.Point,
                AugmentedLagrangian.Toward(System, System.Objective.NeededRates, RevivalSharpness)
            );
            Move(revival, fidelity with { ErrorScale = RevivalShare * headroom }, Revival, null);
            run.Path.Add(revival.Point);
            (previous, headroom) = (headroom, Headroom(revival.Point));
        }
    }

    // The factor by which the errors could grow before they cancel the beam of a user who needs a rate.
    private double Headroom(Point point) =>
        Enumerable
            .Range(0, System.Users)
            .Where(user => System.Objective.NeededRates[user] > 0)
            .Select(user =>
                Math.Sqrt(
                    Vectors.Dot(System.Channel(user, point.Surface), point.Beams[user]).Power()
                        / Vectors.Power(point.Beams[user])
                ) / System.ErrorRadius(user, point.Surface)
            )
            .DefaultIfEmpty(double.PositiveInfinity)
            .Min();
}

namespace MfRisFunctional.Beamforming;

/// <summary>How finely a descent sees the errors.</summary>
/// <param name="Exact">The exact guarantee, or its closed-form surrogate.</param>
/// <param name="Smoothing">The width of the worst case's rounded corners, as a share of the radius.</param>
/// <param name="Accuracy">The relative error allowed in an exact SINR.</param>
/// <param name="ErrorScale">The share of the bounded errors' radius in force. It is below 1 while a start is revived.</param>
internal readonly record struct Fidelity(bool Exact, double Smoothing, double Accuracy = 1e-8, double ErrorScale = 1)
{
    public static Fidelity Surrogate => new(false, 0.1);

    /// <summary>The exact guarantee, with corners wide enough for long steps.</summary>
    public static Fidelity Rough => new(true, 0.03, 1e-4);
}

/// <summary>An augmented Lagrangian as a differentiable function of unconstrained coordinates around a point.</summary>
internal sealed class MeritFunction
{
    private readonly Workspace space;
    private readonly ErrorEffect errors;
    private readonly SurrogateSinr[] surrogates;
    private readonly ISinr[] exactSinrs;
    private readonly SurfaceLoad load;
    private readonly BeamChart beams;
    private readonly SurfaceChart surface;
    private readonly double[] sinrs,
        rates,
        importances,
        origin;
    private readonly bool hasErrors;
    private AugmentedLagrangian lagrangian;
    private ISinr[] inForce;
    private Attraction? attraction;

    public MeritFunction(SystemModel system, UncertaintyModel uncertainty, BeamRule rule)
    {
        errors = ErrorEffect.Of(system, uncertainty, out space);
        hasErrors = uncertainty != UncertaintyModel.Perfect;
        surrogates = [.. Enumerable.Range(0, system.Users).Select(user => new SurrogateSinr(space, user, errors))];
        exactSinrs = [.. surrogates.Select((surrogate, user) => errors.Exact(user, surrogate))];
        (load, beams, surface) = (new SurfaceLoad(space, errors), rule.Chart(space), new SurfaceChart(space));
        (sinrs, rates, importances) = (new double[system.Users], new double[system.Users], new double[system.Users]);
        (lagrangian, inForce, origin) = (AugmentedLagrangian.Of(system), surrogates, new double[beams.Size]);
    }

    /// <summary>The most coordinates that a chart can have.</summary>
    public int LargestSize => beams.Size + surface.Size;

    /// <summary>The coordinates of the present chart.</summary>
    public int Size => surface.Moves ? LargestSize : beams.Size;

    /// <summary>The point of the last evaluation.</summary>
    public Point Point => space.Point;

    /// <summary>The rates at the last evaluation.</summary>
    public ReadOnlySpan<double> Rates => rates;

    /// <summary>The surface's power at the last evaluation.</summary>
    public double SurfacePower { get; private set; }

    /// <summary>The merit at any point. It leaves no chart.</summary>
    public double At(Point point, AugmentedLagrangian aim, Fidelity fidelity, Attraction? pull = null)
    {
        (lagrangian, inForce, attraction) = (aim, fidelity.Exact ? exactSinrs : surrogates, pull);
        space.Fidelity = fidelity;
        if (fidelity.Exact)
        {
            Array.ForEach(inForce, sinr => sinr.Reset());
            space.Axes.Reset();
        }

        space.Load(point);
        return Measure();
    }

    /// <summary>Puts the origin at a point, and returns the merit there. Where that is not finite, there is no chart.</summary>
    public double Centre(Point point, AugmentedLagrangian aim, Fidelity fidelity, Attraction? pull = null)
    {
        double value = At(point, aim, fidelity, pull);
        for (int user = 0; user < rates.Length; user++)
        {
            importances[user] = lagrangian.Importance(user, rates[user]) * RatePerLogSinr(user);
        }

        if (!double.IsFinite(value) || !(Vectors.Sum(importances) > 0))
        {
            return double.PositiveInfinity;
        }

        beams.Centre(importances, Array.ConvertAll(surrogates, surrogate => surrogate.Disturbance));
        surface.Centre(importances);
        return value;
    }

    /// <summary>The merit alone.</summary>
    public double Value(ReadOnlySpan<double> coordinates)
    {
        if (surface.Moves)
        {
            surface.Apply(coordinates[beams.Size..]);
            space.SurfaceChanged();
        }

        beams.Apply(coordinates[..beams.Size]);
        space.BeamsChanged();
        return Measure();
    }

    public double Evaluate(ReadOnlySpan<double> coordinates, Span<double> gradient)
    {
        double value = Value(coordinates);
        if (!double.IsFinite(value))
        {
            return value;
        }

        Differentiate(gradient[..beams.Size], surface.Moves);
        if (surface.Moves)
        {
            attraction?.AddGradient(space.Gradient.Surface);
            surface.PullBack(gradient[beams.Size..]);
        }

        return value;
    }

    /// <summary>Takes the gradient in the coefficients at the last evaluation, for <see cref="Foresee"/>.</summary>
    public void TakeSlopes()
    {
        Differentiate(new double[beams.Size], inSurface: true);

        // What is left once the gains' part is taken out stays true when an element moves.
        for (int side = 0; side < 2; side++)
        {
            for (int element = 0; element < space.System.Elements; element++)
            {
                space.Gradient.Surface[side][element] -= 2 * GainSlope(side, element) * Point.Surface[side][element];
            }
        }
    }

    /// <summary>What changing one element would add to the merit, if that were linear in the channels and in the gains.</summary>
    public double Foresee(int element, ElementState state)
    {
        double change = 0;
        for (int side = 0; side < 2; side++)
        {
            (Complex before, Complex after) = (Point.Surface[side][element], state[side]);
            change +=
                (space.Gradient.Surface[side][element].Conjugate() * (after - before)).Real
                + (GainSlope(side, element) * (after.Power() - before.Power()));
        }

        return change;
    }

    /// <summary>Changes one element of the present point, without an evaluation.</summary>
    public void SetElement(int element, ElementState state) => space.SetElement(element, state);

    /// <summary>The merit once the centre's beams have followed the changed elements, with the surface's load as it was.</summary>
    public double FollowedValue()
    {
        beams.Apply(origin);
        space.BeamsChanged(keepsIncident: true);
        return Measure();
    }

    private void Differentiate(Span<double> beamGradient, bool inSurface)
    {
        space.ClearGradients();
        for (int user = 0; user < inForce.Length; user++)
        {
            space.BeamPowerGradient[user] += lagrangian.TransmitSlope;
            if (sinrs[user] > 0)
            {
                inForce[user].AddGradient(lagrangian.RateSlopes[user] * RatePerLogSinr(user));
            }
        }

        errors.CollectGradient();
        load.AddGradient(lagrangian.SurfaceSlope);
        space.CollectBeamGradient();
        beams.PullBack(beamGradient, inSurface);
        if (inSurface)
        {
            space.CollectSurfaceGradient();
        }
    }

    private double GainSlope(int side, int element) => space.GainGradient[side][element] + space.SideGainGradient[side];

    private double RatePerLogSinr(int user) => sinrs[user] / (1 + sinrs[user]) / Math.Log(2);

    private double Measure()
    {
        if (space.Fidelity.Exact && hasErrors)
        {
            space.Span.Update(space.Point.Beams);
            space.Axes.Update(space.Fidelity.Accuracy);
        }

        errors.Prepare();
        for (int user = 0; user < inForce.Length; user++)
        {
            sinrs[user] = inForce[user].Evaluate();
            rates[user] = Scoring.Rate(sinrs[user]);
        }

        SurfacePower = load.Evaluate(space.Fidelity.Exact);
        double value = lagrangian.Evaluate(rates, space.TransmitPower, SurfacePower);
        return double.IsFinite(value)
            ? value + (attraction?.Evaluate(space.Point.Surface) ?? 0)
            : double.PositiveInfinity;
    }
}

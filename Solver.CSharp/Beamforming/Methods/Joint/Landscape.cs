namespace MfRisFunctional.Beamforming;

/// <summary>How finely a descent sees the errors.</summary>
/// <param name="Exact">The exact guarantee, or its closed-form sketch.</param>
/// <param name="Smoothing">The width of the worst case's rounded corners, as a share of the radius.</param>
/// <param name="ErrorScale">The share of the bounded errors' radius in force.</param>
internal readonly record struct Fidelity(bool Exact, double Smoothing, double ErrorScale = 1)
{
    public static Fidelity Sketch => new(false, 0.1);
}

/// <summary>A merit as a differentiable function of unconstrained coordinates around a point.</summary>
internal sealed class Landscape
{
    private readonly Workspace space;
    private readonly SketchLink[] sketches;
    private readonly ILink[] exactLinks;
    private readonly SurfaceLoad load;
    private readonly BeamChart beams;
    private readonly SurfaceChart surface;
    private readonly double[] sinrs,
        rates;
    private Merit merit;
    private ILink[] links;

    public Landscape(SystemModel system, UncertaintyModel uncertainty)
    {
        space = new Workspace(system);
        sketches = [.. Enumerable.Range(0, system.Users).Select(user => new SketchLink(space, user, uncertainty))];
        exactLinks = uncertainty switch
        {
            UncertaintyModel.Bounded => [.. sketches.Select((sketch, user) => new WorstCaseLink(space, user, sketch))],
            UncertaintyModel.Statistical => [.. sketches.Select((sketch, user) => new OutageLink(space, user, sketch))],
            _ => sketches,
        };
        (load, beams, surface) = (new SurfaceLoad(space, uncertainty), new BeamChart(space), new SurfaceChart(space));
        (sinrs, rates, merit, links) = (
            new double[system.Users],
            new double[system.Users],
            new Merit(system),
            sketches
        );
    }

    public int Size => beams.Size + surface.Size;

    /// <summary>The point of the last evaluation.</summary>
    public Point Point => space.Point;

    /// <summary>The rates at the last evaluation.</summary>
    public ReadOnlySpan<double> Rates => rates;

    /// <summary>Puts the origin at a point, and returns the merit there. Where that is not finite, there is no chart.</summary>
    public double Centre(Point point, Merit aim, Fidelity fidelity)
    {
        (merit, links) = (aim, fidelity.Exact ? exactLinks : sketches);
        (space.Smoothing, space.ErrorScale) = (fidelity.Smoothing, fidelity.ErrorScale);
        Array.ForEach(links, link => link.Reset());
        load.Reset();
        space.Load(point);
        double value = Measure();
        double[] importances = [.. Enumerable.Range(0, rates.Length).Select(user => -PerLogSinr(user))];
        if (!double.IsFinite(value) || !(importances.Sum() > 0))
        {
            return double.PositiveInfinity;
        }

        beams.Centre(importances, Array.ConvertAll(sketches, sketch => sketch.Disturbance));
        surface.Centre(importances);
        return value;
    }

    public double Evaluate(ReadOnlySpan<double> coordinates, Span<double> gradient)
    {
        surface.Apply(coordinates[beams.Size..]);
        beams.Apply(coordinates[..beams.Size]);
        double value = Measure();
        if (!double.IsFinite(value))
        {
            return double.PositiveInfinity;
        }

        space.ClearGradients();
        for (int user = 0; user < links.Length; user++)
        {
            space.BeamPowerGradient[user] += merit.TransmitSlope;
            if (sinrs[user] > 0)
            {
                links[user].AddGradient(PerLogSinr(user));
            }
        }

        load.AddGradient(merit.SurfaceSlope);
        space.CollectBeamGradient();
        beams.PullBack(gradient[..beams.Size]);
        space.CollectSurfaceGradient();
        surface.PullBack(gradient[beams.Size..]);
        return value;
    }

    private double PerLogSinr(int user) => merit.RateSlopes[user] * sinrs[user] / (1 + sinrs[user]) / Math.Log(2);

    private double Measure()
    {
        bool exact = links != sketches;
        if (exact)
        {
            space.Span.Update(space.Point.Beams);
        }

        for (int user = 0; user < links.Length; user++)
        {
            sinrs[user] = links[user].Evaluate();
            rates[user] = Scoring.Rate(sinrs[user]);
        }

        return merit.Evaluate(rates, space.TransmitPower, load.Evaluate(exact));
    }
}

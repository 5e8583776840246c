namespace MfRisFunctional.Beamforming;

/// <summary>Errors in a ball of radius ε. The loss is ε‖w‖, and the leak ε² times the other beams' strongest direction.</summary>
internal sealed class BoundedErrorEffect(Workspace space) : ErrorEffect(space)
{
    // The corner of ε at u = 0 is rounded over this share of the width that the other corners get.
    private const double CornerShare = 0.3;

    private readonly StrongestLeaks strongest = new(space);
    private readonly (double Radius, double Slope)[] radii = new (double, double)[space.System.Users];

    public override double IncidentRadius => Space.System.BaseToSurfaceError.Radius;

    /// <summary>ε with its corner at u = 0 rounded upward, and its derivative in ‖u‖².</summary>
    public static (double Radius, double Slope) RoundedRadius(Workspace space, int user)
    {
        (UserErrors errors, Fidelity fidelity) = (space.System.Errors[user], space.Fidelity);
        double perGain = errors.Cascade.Radius * errors.Cascade.Radius,
            square = perGain * space.SideGains[space.System.SideOf(user)];
        double corner = CornerShare * fidelity.Smoothing * errors.Direct.Radius,
            cascade = square > 0 ? Math.Sqrt(square + (corner * corner)) : 0;
        return (
            fidelity.ErrorScale * (errors.Direct.Radius + cascade),
            cascade > 0 ? fidelity.ErrorScale * perGain / (2 * cascade) : 0
        );
    }

    public override double NoiseVariance(int user) => Space.System.Errors[user].FromSurface.Variance;

    public override ISinr Exact(int user, SurrogateSinr surrogate) => new WorstCaseSinr(Space, user, surrogate);

    public override void Prepare() => strongest.Evaluate();

    public override (double Loss, double Leak) Evaluate(int user)
    {
        (double radius, _) = radii[user] = RoundedRadius(Space, user);
        return (radius * Math.Sqrt(Space.BeamPowers[user]), radius * radius * strongest.Values[user]);
    }

    // 1 − x/r with r⁴ = 1 + x⁴, which follows the worst case until the error nearly cancels the beam.
    public override (double Share, double LogSlope) KeptShare(double lossShare)
    {
        double square = lossShare * lossShare,
            rootSquare = Math.Sqrt(1 + (square * square)),
            root = Math.Sqrt(rootSquare),
            inverseGap = (root + lossShare) * (rootSquare + square);
        return (1 / (root * inverseGap), -inverseGap / (rootSquare * rootSquare));
    }

    public override void AddGradient(int user, double perLoss, double perLeak)
    {
        ((double radius, double slope), double length) = (radii[user], Math.Sqrt(Space.BeamPowers[user]));
        Space.BeamPowerGradient[user] += perLoss * radius / (2 * length);
        strongest.Slopes[user] = perLeak * radius * radius;
        Space.SideGainGradient[Space.System.SideOf(user)] +=
            slope * ((perLoss * length) + (2 * perLeak * radius * strongest.Values[user]));
    }

    public override void CollectGradient() => strongest.AddGradient();
}

using static MfRisFunctional.Conic.AffineMatrix;

namespace MfRisFunctional.Beamforming;

/// <summary>One successive convex approximation in the beams, for bounded errors and a fixed surface.</summary>
internal sealed class BoundedBeamStep : BoundedStep
{
    public BoundedBeamStep(SystemModel system, Iterate about, StepGoal goal, LmiForm form)
        : base(system, about, goal, form)
    {
        Point point = about.Point;
        double unit = Math.Sqrt(point.TransmitPower);
        AffineMatrix scaled = NewScaledBeams();
        Beams = unit * scaled;
        AddUsers();
        Affine norm = BoundedLmis.NormBound(Model, scaled),
            power = Model.Real();
        Model.SquaredNormAtMost(norm, power);
        Goal.Complete(
            unit * unit * power,
            system.Surface.Amplifies && Jagged.Power(point.Surface) > 0 ? SurfaceOutput(unit * norm) : null,
            0.0
        );
    }

    protected override AffineMatrix Beams { get; }

    public override Point Read(Solution solution) => Current with { Beams = ReadBeams(solution) };

    protected override AffineMatrix Coefficients(int side) => Current.Surface[side];

    protected override AffineMatrix Amplitudes(int user) => CurrentChannel(user) * Beams;

    protected override Affine CoefficientNorm(int side) => Math.Sqrt(Vectors.Power(Current.Surface[side]));

    // Both errors add up to one ball of radius ε, for an order of N + 1.
    protected override (AffineMatrix Part, AffineMatrix Current)[] CompactSignalParts(int user)
    {
        double radius = System.ErrorRadius(user, Current.Surface);
        return [(radius * Beams.Column(user), radius * Constant(Current.Beams[user]))];
    }

    protected override Affine AmplifiedNoise(int user, double unit) => Math.Sqrt(CurrentNoise(user)) / unit;

    private Affine SurfaceOutput(Affine beamNorm)
    {
        double[] amplitudes =
        [
            .. Enumerable.Range(0, System.Elements).Select(element => Math.Sqrt(Current.Gain(element)) / OutputUnit),
        ];
        double radius = System.BaseToSurfaceError.Radius;
        Affine output,
            power = Model.Real();
        if (SurfacePowerMatters())
        {
            // The blocks are best scaled when the beams in them have unit size.
            double beamUnit = Math.Sqrt(Current.TransmitPower);
            BoundedLmis.AmplifiedAtMost(
                Model,
                beamUnit * Constant(amplitudes),
                Rows(System.ToElement),
                radius,
                Beams / beamUnit,
                output = Model.Real()
            );
        }
        else
        {
            // ‖diag(d) G W‖_F, through a square root of Gᴴ diag(d²) G, which has N rows instead of M.
            Spectrum gram = Spectrum.OfOuterProducts(System.ToElement, element =>
                amplitudes[element] * amplitudes[element]
            );
            AffineMatrix root = Create(System.Antennas, System.Antennas, (row, column) =>
                Math.Sqrt(Math.Max(0, gram.Values[row])) * gram.Directions[row][column]
            );
            output = BoundedLmis.NormBound(Model, root * Beams) + (radius * amplitudes.Max() * beamNorm);
        }

        Model.SquaredNormAtMost(output, power);
        return (OutputUnit * OutputUnit * power) + (System.SurfaceNoise * Jagged.Power(Current.Surface));
    }
}

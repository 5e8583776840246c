using static MfRisFunctional.Conic.AffineMatrix;

namespace MfRisFunctional.Beamforming;

/// <summary>
/// One step of the penalty convex-concave procedure in the surface, for bounded errors and fixed beams. The paper ties
/// each |u|² to its gain from both sides, with penalised slacks. At their best the two slacks add up to |u − u₀|², so
/// that is penalised directly, relative to ‖u₀‖². If the beams follow, they are variables too, and each product of a
/// beam and the surface is replaced by its tangent.
/// </summary>
internal sealed class BoundedSurfaceStep : BoundedStep
{
    // A side whose power falls to this share in one step is off, and the rest is the solver's error.
    private const double SwitchedOff = 1e-5;

    // The cone bound on the amplified noise stands in for the exact blocks while it adds less than this share to a
    // user's interference and noise.
    private const double NegligibleNoiseShare = 2e-3;

    // Coefficients are variables in units of their root-mean-square amplitude.
    private readonly double amplitudeUnit;
    private readonly Side?[] sides;
    private readonly AffineMatrix? elementAmplitudes;
    private readonly Affine peak;

    // What each present beam brings to each element.
    private readonly Complex[][] incident;

    public BoundedSurfaceStep(
        SystemModel system,
        Iterate about,
        StepGoal goal,
        LmiForm form,
        double penalty,
        bool beamsFollow = false
    )
        : base(system, about, goal, form)
    {
        Point point = about.Point;
        MovesBoth = beamsFollow;
        incident = Jagged.Create(system.Users, system.Elements, (beam, element) =>
            Vectors.Dot(system.ToElement[element], point.Beams[beam])
        );
        double beamUnit = Math.Sqrt(point.TransmitPower);
        Beams = beamsFollow ? beamUnit * NewScaledBeams() : CurrentBeams;
        amplitudeUnit = Math.Sqrt(Jagged.Power(point.Surface) / system.Elements);
        sides =
        [
            .. point.Surface.Select(coefficients =>
                Vectors.Power(coefficients) > 0 ? new Side(Model, coefficients, amplitudeUnit) : null
            ),
        ];
        Side[] lit = [.. sides.OfType<Side>()];
        peak = Model.Real();
        system.Surface.LimitAmplitude(Model, amplitudeUnit * peak);
        elementAmplitudes =
            system.Surface.Amplifies && SurfacePowerMatters() ? Model.RealVector(system.Elements) : null;
        for (int element = 0; element < system.Elements; element++)
        {
            Model.NormAtMost(Vector(lit.Select(side => side.Scaled[element])), elementAmplitudes?[element] ?? peak);
            if (elementAmplitudes is not null)
            {
                Model.AtMost(elementAmplitudes[element], peak);
            }
        }

        AddUsers();
        Affine slack = Model.Real();
        Model.SquaredNormAtMost(Stack(lit.Select(side => side.Move)) / Math.Sqrt(system.Elements), slack);
        Affine? output = system.Surface.Amplifies ? SurfaceOutput(lit) : null;
        if (!beamsFollow)
        {
            Goal.Complete(null, output, penalty * slack);
            return;
        }

        // The surface's output is taken to grow in proportion to the transmit power.
        Affine growth = Model.Real();
        Model.SquaredNormAtMost(Beams / beamUnit, growth);
        Goal.Complete(
            point.TransmitPower * growth,
            output is null ? null : output + (about.Score.SurfacePowerWatts * (growth - 1)),
            penalty * slack
        );
    }

    protected override AffineMatrix Beams { get; }

    protected override bool MovesBoth { get; }

    public override Point Read(Solution solution) =>
        new(ReadBeams(solution), [ReadSide(solution, 0), ReadSide(solution, 1)]);

    protected override AffineMatrix Coefficients(int side) =>
        amplitudeUnit * (sides[side]?.Scaled ?? Zero(System.Elements, 1));

    protected override AffineMatrix Amplitudes(int user)
    {
        var paths = new Complex[System.Elements];
        AffineMatrix throughSurface = Create(1, System.Users, (_, beam) =>
        {
            Complex direct = Vectors.Dot(System.Direct[user], Current.Beams[beam]);
            for (int element = 0; element < paths.Length; element++)
            {
                paths[element] = amplitudeUnit * System.FromSurface[user][element] * incident[beam][element];
            }

            return sides[System.SideOf(user)] is { } side ? direct + Affine.Combination(paths, side.Scaled) : direct;
        });
        return MovesBoth ? throughSurface + (CurrentChannel(user) * (Beams - CurrentBeams)) : throughSurface;
    }

    protected override Affine CoefficientNorm(int side) => amplitudeUnit * (sides[side]?.Norm ?? 0.0);

    // Δh·w is one scalar, and ΔF·w matters only along u₀ and across it, for an order of 4.
    protected override (AffineMatrix Part, AffineMatrix Current)[] CompactSignalParts(int user)
    {
        double beamNorm = Math.Sqrt(Vectors.Power(Current.Beams[user]));
        (double direct, double cascade) = (
            System.Errors[user].Direct.Radius * beamNorm,
            System.Errors[user].Cascade.Radius * beamNorm * amplitudeUnit
        );
        Affine stretch = MovesBoth ? BoundedLmis.NormBound(Model, Beams.Column(user) / beamNorm) : 1.0;
        if (sides[System.SideOf(user)] is not { } side)
        {
            return [(direct * stretch, direct)];
        }

        AffineMatrix parts = Vector(side.Along + (side.CurrentNorm * (stretch - 1)), side.Across);
        return [(direct * stretch, direct), (cascade * parts, cascade * Vector(side.CurrentNorm, 0.0))];
    }

    protected override Affine AmplifiedNoise(int user, double unit)
    {
        if (System.SurfaceNoise == 0 || sides[System.SideOf(user)] is not { } side)
        {
            return 0.0;
        }

        (Complex[] link, double radius) = (System.FromSurface[user], System.Errors[user].FromSurface.Radius);
        double nominal = Math.Sqrt(
            link.Zip(Current.Surface[System.SideOf(user)], (entry, coefficient) => (entry * coefficient).Power()).Sum()
        );
        double coneBound = nominal + (radius * Math.Sqrt(Enumerable.Range(0, System.Elements).Max(Current.Gain)));
        double scale = Math.Sqrt(System.SurfaceNoise) * amplitudeUnit / unit;
        if ((System.SurfaceNoise * coneBound * coneBound) - CurrentNoise(user) < NegligibleNoiseShare * unit * unit)
        {
            return BoundedLmis.NormBound(
                    Model,
                    Create(link.Length, 1, (element, _) => scale * link[element].Magnitude * side.Scaled[element])
                ) + (scale * radius * peak);
        }

        Affine bound = Model.Real();
        BoundedLmis.AmplifiedAtMost(
            Model,
            scale * side.Amplitudes,
            Constant(Array.ConvertAll(link, entry => entry.Magnitude)),
            radius,
            1.0,
            bound
        );
        return bound;
    }

    private Complex[] ReadSide(Solution solution, int side)
    {
        Complex[] coefficients = solution.VectorValue(Coefficients(side));
        bool off = Vectors.Power(coefficients) < SwitchedOff * Vectors.Power(Current.Surface[side]);
        return off ? new Complex[System.Elements] : coefficients;
    }

    private Affine SurfaceOutput(Side[] lit)
    {
        (double scale, double radius) = (amplitudeUnit / OutputUnit, System.BaseToSurfaceError.Radius);
        Affine output,
            power = Model.Real();
        if (elementAmplitudes is not null)
        {
            BoundedLmis.AmplifiedAtMost(
                Model,
                scale * elementAmplitudes,
                Rows(System.ToElement),
                radius,
                CurrentBeams,
                output = Model.Real()
            );
        }
        else
        {
            double[] reaching =
            [
                .. Enumerable
                    .Range(0, System.Elements)
                    .Select(element => Math.Sqrt(SurfacePower.Incident(System, Current.Beams, element))),
            ];
            output =
                BoundedLmis.NormBound(
                    Model,
                    Create(System.Elements, lit.Length, (element, side) =>
                        scale * reaching[element] * lit[side].Scaled[element]
                    )
                ) + (scale * radius * Math.Sqrt(Current.TransmitPower) * peak);
        }

        Model.SquaredNormAtMost(
            Vector([output, .. lit.Select(side => scale * Math.Sqrt(System.SurfaceNoise) * side.Norm)]),
            power
        );
        return OutputUnit * OutputUnit * power;
    }

    /// <summary>One side's coefficients as variables, in the step's unit.</summary>
    private sealed class Side
    {
        private readonly Model model;

        public Side(Model model, Complex[] current, double unit)
        {
            this.model = model;
            CurrentNorm = Math.Sqrt(Vectors.Power(current)) / unit;
            AffineMatrix direction = Constant(current) / (unit * CurrentNorm);
            Scaled = model.ComplexVector(current.Length);
            Along = (direction.Adjoint * Scaled)[0];

            // The distance from any multiple of u₀ is least for the component along it. Unlike that, a variable keeps
            // the rows sparse.
            Across = BoundedLmis.NormBound(model, Scaled - (model.ComplexScalar() * direction));
            Norm = BoundedLmis.NormBound(model, Vector(Along, Across));
        }

        public AffineMatrix Scaled { get; }

        /// <summary>‖u₀‖.</summary>
        public double CurrentNorm { get; }

        /// <summary>The component along u₀.</summary>
        public Affine Along { get; }

        /// <summary>At least the norm of the rest.</summary>
        public Affine Across { get; }

        /// <summary>At least ‖u‖.</summary>
        public Affine Norm { get; }

        /// <summary>A vector at least as long as u − u₀.</summary>
        public AffineMatrix Move => Vector(Along - CurrentNorm, Across);

        /// <summary>At least |u_m|. Made on first use, since most steps do without.</summary>
        public AffineMatrix Amplitudes =>
            field ??= Create(Scaled.Rows, 1, (element, _) => BoundedLmis.NormBound(model, Scaled[element]));
    }
}

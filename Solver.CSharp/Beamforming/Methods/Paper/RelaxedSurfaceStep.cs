using static MfRisFunctional.Conic.AffineMatrix;

namespace MfRisFunctional.Beamforming;

/// <summary>
/// The semidefinite relaxation in V = [u; 1][u; 1]ᴴ for fixed beams. Every |g·x|², every gain and s² are linear in V.
/// The one product, s² ‖C gᴴ‖², is bounded by the mean inequality, and the error terms are linearised in T.
/// </summary>
internal sealed class RelaxedSurfaceStep : RelaxedStep
{
    // The trust region on an element's gain. A limit far above the gains in use would slow the solver.
    private const double LargestGrowth = 10;

    // A slight penalty on ‖u − u₀‖²/‖u₀‖². Without a direct link nothing else ties V's last row to the rest, and
    // without a reason to move nothing makes V of rank one.
    private const double Proximity = 1e-3;

    // The step of the central difference in T: far below the trust region, and far above rounding.
    private const double RatioStep = 1e-3;

    // ‖C gᴴ‖² serves as a unit, so it stays above this share of s² ‖C‖².
    private const double LeastPull = 1e-9;

    private readonly SystemModel system;
    private readonly Point point;
    private readonly BeamSpan span;

    // Coefficients are variables in units of their root-mean-square amplitude.
    private readonly double amplitudeUnit;
    private readonly int[] lit;
    private readonly Affine[][] gains;

    public RelaxedSurfaceStep(SystemModel system, Iterate about, StepGoal goal)
        : base(system, about.Point, goal)
    {
        (this.system, point, span) = (system, about.Point, BeamSpan.Of(about.Point.Beams));
        int elements = system.Elements;
        amplitudeUnit = Math.Sqrt(Jagged.Power(point.Surface) / elements);
        lit = [.. Enumerable.Range(0, 2).Where(side => Vectors.Power(point.Surface[side]) > 0)];
        Matrices.AddRange(lit.Select(_ => Model.HermitianPsd(elements + 1)));
        Matrices.ForEach(matrix => Model.Equal(matrix[elements, elements], 1.0));
        gains =
        [
            .. Enumerable
                .Range(0, 2)
                .Select(side =>
                    Enumerable
                        .Range(0, elements)
                        .Select(element => amplitudeUnit * amplitudeUnit * (Matrix(side)?[element, element] ?? 0.0))
                        .ToArray()
                ),
        ];

        Affine[] elementGains = [.. gains[0].Zip(gains[1], (reflect, refract) => reflect + refract)];
        double largest = Enumerable.Range(0, elements).Max(point.Gain);
        Array.ForEach(elementGains, gain => system.Surface.LimitGain(Model, gain, LargestGrowth * largest));
        Array.ForEach(Goal.Users, AddUser);
        double everywhere = (IncidentVariance() * point.TransmitPower) + system.SurfaceNoise;
        Affine output = Affine.Sum(
            elementGains.Select(
                (gain, element) => (SurfacePower.Incident(system, point.Beams, element) + everywhere) * gain
            )
        );
        Goal.Complete(
            null,
            system.Surface.Amplifies ? output : null,
            Proximity * Affine.Sum(lit.Select(SquaredMove)) / elements
        );
    }

    public override Point Read(IReadOnlyList<Complex[]> leading)
    {
        Complex[][] surface = Jagged.Zeros(2, system.Elements);
        foreach ((int side, Complex[] vector) in lit.Zip(leading))
        {
            Vectors.AddScaled(surface[side], Complex.FromPolarCoordinates(amplitudeUnit, -vector[^1].Phase), vector);
        }

        return point with
        {
            Surface = surface,
        };
    }

    private SemidefiniteVariable? Matrix(int side) =>
        lit.Contains(side) ? (SemidefiniteVariable)Matrices[Array.IndexOf(lit, side)] : null;

    // ‖u − u₀‖² for a side, in the step's unit.
    private Affine SquaredMove(int side)
    {
        SemidefiniteVariable matrix = Matrix(side)!;
        return Affine.Sum(
            point
                .Surface[side]
                .Select(
                    (coefficient, element) =>
                    {
                        Complex old = coefficient / amplitudeUnit;
                        return matrix[element, element]
                            - (2 * (old.Conjugate() * matrix[element, system.Elements]).Real)
                            + old.Power();
                    }
                )
        );
    }

    // |g·x|² = |h·x|² + 2 Re(h·x (uᵀF x)*) + |uᵀF x|². As one quadratic form in V, a weak surface's terms would be
    // small differences within it, which takes the solver several times as many iterations.
    private Affine Received(int user, Complex[] vector)
    {
        Complex direct = Vectors.Dot(system.Direct[user], vector);
        if (Matrix(system.SideOf(user)) is not { } matrix)
        {
            return direct.Power();
        }

        Complex[] cascade = new Complex[system.Elements + 1],
            last = new Complex[system.Elements + 1];
        for (int element = 0; element < system.Elements; element++)
        {
            Complex path = system.FromSurface[user][element] * Vectors.Dot(system.ToElement[element], vector);
            cascade[element] = amplitudeUnit * path.Conjugate();
        }

        last[^1] = direct.Conjugate();
        return direct.Power() + (2 * matrix.Bilinear(cascade, last).Real) + matrix.Quadratic(cascade);
    }

    private void AddUser(int user)
    {
        var bound = new BernsteinBound(system, point, user);
        Complex[] channel = span.Project(system.Channel(user, point.Surface));
        Spectrum Form(double ratio) =>
            Spectrum.OfOuterProducts(span.Coordinates, other => other == user ? ratio / Goal.Sinr(user) : -1);
        double Cost(Spectrum spectrum) => bound.ErrorCost(spectrum.Values, spectrum.Powers(channel));

        // g C gᴴ and ‖C gᴴ‖² are sums over C's eigenvectors, which keeps their coefficients of low rank.
        Spectrum form = Form(1);
        Affine[] powers = Array.ConvertAll(form.Directions, direction =>
        {
            var vector = new Complex[system.Antennas];
            Vectors.Combine(vector, direction, span.Basis);
            return Received(user, vector);
        });
        double unit = CurrentSignal(user) / Goal.Sinr(user),
            costSlope =
                bound.Variance > 0 ? (Cost(Form(1 + RatioStep)) - Cost(Form(1 - RatioStep))) / (2 * RatioStep) : 0;
        Affine signal = Received(user, point.Beams[user]);
        Affine interference = (signal / Goal.Sinr(user)) - Affine.Combination(form.Values, powers);
        Affine disturbance =
            interference + bound.MeanNoiseAt(gains[system.SideOf(user)]) + (costSlope * (Goal.Ratio(user) - 1));
        Goal.RequireAbovePower(
            user,
            signal / CurrentSignal(user),
            (disturbance / unit) + ErrorCost(user, bound, form, form.Powers(channel), powers, unit)
        );
    }

    private Affine ErrorCost(
        int user,
        BernsteinBound bound,
        Spectrum form,
        double[] currentPowers,
        Affine[] powers,
        double unit
    )
    {
        Affine[] sideGains = gains[system.SideOf(user)];
        if (bound.Variance == 0)
        {
            return (
                    (Math.Sqrt(2 * bound.Exponent) * bound.NoiseSpreadAt(sideGains))
                    + (bound.Exponent * bound.NoisePeak)
                ) / unit;
        }

        double[] squares = Array.ConvertAll(form.Values, value => value * value);
        double pull = Vectors.Dot(squares, currentPowers) + (LeastPull * bound.Variance * squares.Sum());
        Affine variance = bound.Errors.Direct.Variance + (bound.Errors.Cascade.Variance * Affine.Sum(sideGains));
        Affine meanOfRatios = ((variance / bound.Variance) + (Affine.Combination(squares, powers) / pull)) / 2;
        Affine spread = BoundedLmis.NormBound(
            Model,
            Vector(
                Math.Sqrt(squares.Sum()) * variance,
                Math.Sqrt(2 * bound.Variance * pull) * meanOfRatios,
                bound.NoiseSpreadAt(sideGains)
            ) / unit
        );
        Affine peak = -form.Values[0] * bound.Variance > bound.NoisePeak ? -form.Values[0] * variance : bound.NoisePeak;
        return (Math.Sqrt(2 * bound.Exponent) * spread)
            + (((bound.Exponent * peak) - (form.Values.Sum() * variance)) / unit);
    }
}

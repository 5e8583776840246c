using static MfRisFunctional.Conic.AffineMatrix;

namespace MfRisFunctional.Beamforming;

/// <summary>
/// The Bernstein inequality for one user, at given coefficients:
/// s² Tr C + g C gᴴ − mean noise ≥ √(2b) · ‖(s² C, √2 s C gᴴ, noise spread)‖ + b · max(s² λ_max(−C), noise peak).
/// With perfect knowledge every error term is zero.
/// </summary>
internal sealed class BernsteinBound
{
    private readonly double[] noiseMeans,
        noiseVariances,
        gains;
    private readonly double userNoise;

    public BernsteinBound(SystemModel system, Point point, int user)
    {
        Errors = system.Problem.Uncertainty == UncertaintyModel.Perfect ? default : system.Errors[user];
        (Complex[] coefficients, Complex[] link) = (point.Surface[system.SideOf(user)], system.FromSurface[user]);
        (double error, double noise) = (Errors.FromSurface.Variance, system.SurfaceNoise);
        gains = new double[link.Length];
        (noiseMeans, noiseVariances) = (new double[link.Length], new double[link.Length]);
        (double sum, double largest, double squares) = (0, 0, 0);
        for (int element = 0; element < link.Length; element++)
        {
            double gain = gains[element] = coefficients[element].Power();
            noiseMeans[element] = noise * (link[element].Power() + error);
            noiseVariances[element] = noise * noise * error * (error + (2 * link[element].Power()));
            sum += gain;
            largest = Math.Max(largest, gain);
            squares += gain * gain * noiseVariances[element];
        }

        Exponent = -Math.Log(system.Problem.Errors.Outage);
        Variance = Errors.Variance(sum);
        userNoise = system.UserNoise;
        MeanNoise = userNoise + Vectors.Dot(noiseMeans, gains);
        NoiseSpread = Math.Sqrt(squares);
        NoisePeak = error * noise * largest;
    }

    public UserErrors Errors { get; }

    /// <summary>b = ln(1/ρ).</summary>
    public double Exponent { get; }

    /// <summary>s².</summary>
    public double Variance { get; }

    public double MeanNoise { get; }

    public double NoiseSpread { get; }

    public double NoisePeak { get; }

    /// <summary>The mean noise at other gains |u_m|².</summary>
    public Affine MeanNoiseAt(Affine[] newGains) =>
        userNoise + Affine.Combination(noiseMeans, newGains);

    /// <summary>The tangent of the noise's spread at other gains.</summary>
    public Affine NoiseSpreadAt(Affine[] newGains) =>
        NoiseSpread > 0
            ? Affine.Combination(
                [.. gains.Zip(noiseVariances, (gain, variance) => gain * variance / NoiseSpread)],
                newGains
            )
            : 0.0;

    /// <summary>
    /// What the errors take from g C gᴴ, for C with these eigenvalues and g with these powers along them.
    /// </summary>
    public double ErrorCost(double[] values, double[] powers)
    {
        double square = values.Zip(powers, (value, power) => value * value * Variance * (Variance + (2 * power))).Sum();
        return Math.Sqrt(2 * Exponent * (square + (NoiseSpread * NoiseSpread)))
            + (Exponent * Math.Max(NoisePeak, -Variance * values.Min()))
            - (Variance * values.Sum());
    }

    /// <summary>
    /// A bound on <see cref="ErrorCost(double[], double[])"/> for an affine C, in units of <paramref name="unit"/>.
    /// C is made only if there are errors.
    /// </summary>
    public Affine ErrorCost(Model model, Func<AffineMatrix> makeForm, AffineMatrix channel, double unit)
    {
        if (Variance == 0)
        {
            return ErrorCost([0], [0]) / unit;
        }

        // A Hermitian matrix has the norm of its diagonal and √2 times its upper triangle.
        AffineMatrix form = makeForm(),
            scaled = Variance / unit * form;
        IEnumerable<Affine> triangle =
            from row in Enumerable.Range(0, form.Rows)
            from column in Enumerable.Range(row, form.Rows - row)
            select row == column ? scaled[row, row].Real : Math.Sqrt(2) * scaled[row, column];
        Affine spread = BoundedLmis.NormBound(
            model,
            Stack(Vector(triangle), Math.Sqrt(2 / Variance) * scaled * channel.Adjoint, Vector(NoiseSpread / unit))
        );
        Affine peak = (NoisePeak / unit) + model.NonNegative();
        model.PsdFromUpper(form.Rows, (row, column) =>
            row == column ? peak + scaled[row, row].Real : scaled[row, column]
        );
        return (Math.Sqrt(2 * Exponent) * spread) + (Exponent * peak) - scaled.Trace.Real;
    }
}

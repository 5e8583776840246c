namespace MfRisFunctional.Beamforming;

/// <summary>
/// The SINR that holds with the outage probability. The M terms of the amplified noise are lumped into one of the same
/// mean and variance, so the cost does not grow with M.
/// </summary>
internal sealed class OutageSinr : ExactSinr
{
    private readonly GaussianMargin margin;
    private readonly GaussianForm form;
    private readonly ErrorCovariance covariance;
    private readonly Whitening? whitening;
    private readonly int rank;
    private readonly bool isNoisy;
    private readonly double noiseVariance;

    // |u_m|² (ϖ_f² + 2|f_m|²): half the derivative in |u_m|² of the noise's variance, over σ₁⁴ ϖ_f².
    private readonly double[] spreads,
        perGain;
    private double variance;

    public OutageSinr(Workspace space, int user, SurrogateSinr surrogate)
        : base(space, user, surrogate)
    {
        SystemModel system = space.System;
        rank = space.Span.Rank;
        covariance = system.Covariances[user];
        noiseVariance = system.Errors[user].FromSurface.Variance;
        whitening = covariance.AlongSurface > 0 && system.Uses(Side) ? new Whitening(space, user) : null;
        Frame = whitening?.Frame ?? Frame;
        isNoisy = system.SurfaceNoise > 0 && system.Uses(Side);
        margin = new GaussianMargin(rank, isHigh: false, system.Problem.Errors.Outage, isNoisy ? 1 : 0)
        {
            Noise = system.UserNoise,
        };
        form = margin.Form;
        spreads = new double[system.Elements];
        perGain = Array.ConvertAll(system.FromSurfacePowers[user], power => noiseVariance + (2 * power));
    }

    protected override Margin Margin => margin;

    protected override bool IsErrorFree(double power)
    {
        double coloured = whitening is null
            ? 0
            : covariance.AlongSurface * Vectors.Dot(Space.Gains[Side], Space.System.ToElementPowers);
        variance = Math.Max(
            covariance.White(Space.SideGains[Side], Space.PathGains[User]),
            ErrorCovariance.LeastWhiteShare * coloured
        );
        return ((variance + coloured) * Space.TransmitPower)
                + (noiseVariance * Space.System.SurfaceNoise * Space.SideGains[Side])
            < NegligibleShare * power;
    }

    protected override bool Prepare(double signal)
    {
        whitening?.Update(variance > 0 ? covariance.AlongSurface / variance : 0);
        margin.Variance = variance;
        if (isNoisy)
        {
            LumpNoise();
        }

        return true;
    }

    protected override void AddSurfaceGradient(double factor)
    {
        double perLogRatio = whitening?.PullBack() ?? 0;
        if (!(Space.SideGains[Side] > 0))
        {
            return;
        }

        double perVariance = (factor * margin.PerVariance()) - (variance > 0 ? perLogRatio / variance : 0);
        Space.SideGainGradient[Side] += perVariance * covariance.PerSideGain;
        Space.PathGainGradient[User] += perVariance * covariance.PerPathGain;
        if (isNoisy && form.Powers[rank] > 0)
        {
            AddNoiseGradient(factor);
        }
    }

    // The noise over σ₁² has the mean S₁ and the variance ϖ_f² S₂. So has λ|x|² with x ~ CN(μ, ϖ_f²), if
    // λ(|μ|² + ϖ_f²) = S₁ and ϖ_f² λ² − 2 S₁ λ + S₂ = 0.
    private void LumpNoise()
    {
        double[] gains = Space.Gains[Side];
        Vectors.Multiply(spreads, gains, perGain);

        double first = Space.PathGains[User] + (noiseVariance * Space.SideGains[Side]),
            second = Vectors.Dot(gains, spreads),
            root = Math.Sqrt(Math.Max(0, (first * first) - (noiseVariance * second))),
            weight = second > 0 ? second / (first + root) : 0;
        form.Weights[rank] = -Space.System.SurfaceNoise * weight;
        (form.Powers[rank], form.Variances[rank]) = (weight > 0 ? root / weight : 0, noiseVariance);
    }

    // With a = λϖ_f² and b = λ|μ|², the margin's derivatives are ⟨t d⟩ in b, and ⟨t d⟩ + b σ₁² ⟨t² d²⟩ in a.
    private void AddNoiseGradient(double factor)
    {
        (double once, double twice) = margin.Moments(rank);
        double noise = Space.System.SurfaceNoise,
            scale = -factor * margin.PerNode * noise,
            perSecond = scale * noise * noiseVariance * twice / 2,
            perFirst = (scale * once) + (2 * perSecond * form.Weights[rank] / noise);
        Space.PathGainGradient[User] += perFirst;
        Space.SideGainGradient[Side] += perFirst * noiseVariance;
        Vectors.AddScaled(Space.GainGradient[Side], 2 * perSecond, spreads);
    }
}

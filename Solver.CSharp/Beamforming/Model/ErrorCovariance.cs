namespace MfRisFunctional.Beamforming;

/// <summary>
/// What the Gaussian error e of one user's channel looks like for the coefficients u of that user's side:
/// E[eᴴe] = <see cref="White"/> · I + <see cref="AlongSurface"/> · Gᴴ diag(|u|²) G.
/// </summary>
/// <param name="Floor">The white part with the surface off.</param>
/// <param name="PerSideGain">Its derivative in ‖u‖².</param>
/// <param name="PerPathGain">Its derivative in ‖f ∘ u‖².</param>
/// <param name="AlongSurface">The factor of the part that follows G.</param>
internal readonly record struct ErrorCovariance(
    double Floor,
    double PerSideGain,
    double PerPathGain,
    double AlongSurface
)
{
    /// <summary>The least white part beside a coloured one, as a share of its trace, so that whitening is well posed.</summary>
    public const double LeastWhiteShare = 1e-9;

    /// <summary>
    /// Independent errors are e = Δh + uᵀΔF, which is Gaussian. Physical ones are
    /// e = Δh + (Δf ∘ u)ᵀ G + ((f + Δf) ∘ u)ᵀ ΔG, which is taken as Gaussian with its true covariance.
    /// </summary>
    public static ErrorCovariance Of(ErrorSource source, UserErrors user, LinkError baseToSurface) =>
        source switch
        {
            ErrorSource.Independent => new(user.Direct.Variance, user.Cascade.Variance, 0, 0),
            ErrorSource.Physical => new(
                user.Direct.Variance,
                baseToSurface.Variance * user.FromSurface.Variance,
                baseToSurface.Variance,
                user.FromSurface.Variance
            ),
            _ => throw Require.Unknown(source),
        };

    /// <param name="sideGain">‖u‖².</param>
    /// <param name="pathGain">‖f ∘ u‖².</param>
    public double White(double sideGain, double pathGain) =>
        Floor + (PerSideGain * sideGain) + (PerPathGain * pathGain);
}

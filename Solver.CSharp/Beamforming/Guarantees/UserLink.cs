namespace MfRisFunctional.Beamforming;

/// <summary>One user's view of a design, and the SINR that each guarantee promises them.</summary>
internal sealed class UserLink
{
    private readonly SystemModel system;
    private readonly int user;
    private readonly UserErrors errors;
    private readonly Complex[][] beams;
    private readonly Complex[] channel;

    // n_m = σ₁²|u_m|², and |f_m|².
    private readonly double[] noiseWeights,
        noisePowers;
    private readonly double signal,
        interference,
        radius,
        variance;

    public UserLink(SystemModel system, Point point, BeamSpan span, int user)
    {
        (this.system, this.user, errors) = (system, user, system.Errors[user]);
        Complex[] coefficients = point.Surface[system.SideOf(user)];
        (beams, channel) = (span.Coordinates, span.Project(system.Channel(user, point.Surface)));
        noiseWeights = Array.ConvertAll(coefficients, coefficient => system.SurfaceNoise * coefficient.Power());
        noisePowers = Array.ConvertAll(system.FromSurface[user], entry => entry.Power());
        signal = Vectors.Dot(channel, beams[user]).Power();
        interference = beams.Where((_, other) => other != user).Sum(beam => Vectors.Dot(channel, beam).Power());
        (radius, variance) = (errors.Radius(Vectors.Power(coefficients)), errors.Variance(Vectors.Power(coefficients)));
        Require.That(
            double.IsFinite(signal + interference + variance + NominalNoise),
            $"The channels or the coefficients are too large to compute with; check their units."
        );
    }

    private double BeamPower => Vectors.Power(beams[user]);

    private double NominalNoise => Vectors.Dot(noiseWeights, noisePowers) + system.UserNoise;

    private double MeanNoise => NominalNoise + (errors.FromSurface.Variance * noiseWeights.Sum());

    private double WorstNoise =>
        BallMaximum.Of(noiseWeights, noisePowers, errors.FromSurface.Radius).Value + system.UserNoise;

    private double WorstSignal => Math.Pow(Math.Max(0, Math.Sqrt(signal) - (radius * Math.Sqrt(BeamPower))), 2);

    // The γ at which Q has mean zero.
    private double MeanSinr =>
        (signal + (variance * BeamPower)) / (interference + (variance * (Jagged.Power(beams) - BeamPower)) + MeanNoise);

    public double Sinr(Guarantee guarantee) =>
        guarantee switch
        {
            Guarantee.Perfect => signal / (interference + NominalNoise),
            Guarantee.Split => WorstSignal / (Math.Max(interference, Largest(Form(0))) + WorstNoise),
            Guarantee.WorstCase => WorstCase(),
            Guarantee.Bernstein => Roots.LargestUnderConcaveMargin(BernsteinMargin, MeanSinr),
            Guarantee.Outage => Outage(),
            _ => throw new ArgumentException($"{guarantee} is not a guarantee."),
        };

    // C = t·w wᴴ − Σ w_j w_jᴴ with t = 1/γ: its eigenvalues, and the channel's power along each eigenvector.
    private (double[] Weights, double[] Powers) Form(double inverseSinr)
    {
        Spectrum spectrum = Spectrum.OfOuterProducts(beams, other => other == user ? inverseSinr : -1);
        return (spectrum.Values, spectrum.Powers(channel));
    }

    // The largest −(g + e) C (g + e)ᴴ over the ball.
    private double Largest((double[] Weights, double[] Powers) form) =>
        BallMaximum.Of(Array.ConvertAll(form.Weights, weight => -weight), form.Powers, radius).Value;

    private double WorstCase()
    {
        double noise = WorstNoise;
        double ceiling = Math.Min(WorstSignal / noise, Sinr(Guarantee.Perfect));
        return Math.Max(
            Sinr(Guarantee.Split),
            Roots.LargestUnderConcaveMargin(inverseSinr => -Largest(Form(inverseSinr)) - noise, ceiling)
        );
    }

    private double BernsteinMargin(double inverseSinr)
    {
        (double[] weights, double[] powers) = Form(inverseSinr);
        double mean = -MeanNoise,
            square = 0,
            steepest = 0,
            noiseVariance = errors.FromSurface.Variance;
        for (int index = 0; index < weights.Length; index++)
        {
            mean += weights[index] * (variance + powers[index]);
            square += weights[index] * weights[index] * variance * (variance + (2 * powers[index]));
            steepest = Math.Max(steepest, -variance * weights[index]);
        }

        for (int element = 0; element < noiseWeights.Length; element++)
        {
            square +=
                noiseWeights[element]
                * noiseWeights[element]
                * noiseVariance
                * (noiseVariance + (2 * noisePowers[element]));
            steepest = Math.Max(steepest, noiseVariance * noiseWeights[element]);
        }

        double exponent = -Math.Log(system.Problem.Errors.Outage);
        return mean - Math.Sqrt(2 * exponent * square) - (exponent * steepest);
    }

    private double Outage()
    {
        int rank = channel.Length,
            noisy = system.SurfaceNoise > 0 ? system.Elements : 0;
        var form = new GaussianForm(rank + noisy, system.UserNoise);
        Array.Fill(form.Variances, variance, 0, rank);
        for (int element = 0; element < noisy; element++)
        {
            form.Weights[rank + element] = -noiseWeights[element];
            form.Powers[rank + element] = noisePowers[element];
            form.Variances[rank + element] = errors.FromSurface.Variance;
        }

        double allowed = Math.Sqrt(-Math.Log(system.Problem.Errors.Outage));

        // √(−log P) is close to linear in log γ, which suits a secant search.
        double Margin(double sinr)
        {
            (double[] weights, double[] powers) = Form(1 / sinr);
            weights.CopyTo(form.Weights, 0);
            powers.CopyTo(form.Powers, 0);
            return Math.Min(Math.Sqrt(-form.LogProbabilityNegative(1e-8)), 100) - allowed;
        }

        return Roots.LargestUnderFallingMargin(Margin, MeanSinr);
    }
}

namespace MfRisFunctional.Beamforming;

/// <summary>One user's view of a design, and the SINR that each guarantee promises them.</summary>
internal sealed class UserGuarantees
{
    private readonly SystemModel system;
    private readonly int user;
    private readonly UserErrors errors;
    private readonly BeamSpan span;
    private readonly Complex[] coefficients;
    private readonly View plain;

    // n_m = σ₁²|u_m|², and |f_m|².
    private readonly double[] noiseWeights,
        noisePowers;
    private readonly double signal,
        interference,
        radius;

    public UserGuarantees(SystemModel system, Point point, BeamSpan span, int user)
    {
        (this.system, this.user, this.span, errors) = (system, user, span, system.Errors[user]);
        coefficients = point.Surface[system.SideOf(user)];
        (Complex[][] beams, Complex[] channel) = (span.Coordinates, span.Project(system.Channel(user, point.Surface)));
        noiseWeights = Array.ConvertAll(coefficients, coefficient => system.SurfaceNoise * coefficient.Power());
        noisePowers = system.FromSurfacePowers[user];
        signal = Vectors.Dot(channel, beams[user]).Power();
        interference = beams.Where((_, other) => other != user).Sum(beam => Vectors.Dot(channel, beam).Power());
        radius = errors.Radius(Vectors.Power(coefficients));
        double pathGain = coefficients
            .Select((coefficient, element) => coefficient.Power() * noisePowers[element])
            .Sum();
        plain = new View(beams, channel, system.Covariances[user].White(Vectors.Power(coefficients), pathGain));
        Require.That(
            double.IsFinite(signal + interference + plain.Variance + NominalNoise),
            $"The channels or the coefficients are too large to compute with; check their units."
        );
    }

    private double NominalNoise => Vectors.Dot(noiseWeights, noisePowers) + system.UserNoise;

    private double MeanNoise => NominalNoise + (errors.FromSurface.Variance * noiseWeights.Sum());

    private double WorstNoise =>
        BallMaximum.Of(noiseWeights, noisePowers, errors.FromSurface.Radius).Value + system.UserNoise;

    private double WorstSignal =>
        Math.Pow(Math.Max(0, Math.Sqrt(signal) - (radius * Math.Sqrt(Vectors.Power(plain.Beams[user])))), 2);

    public double Sinr(Guarantee guarantee) =>
        guarantee switch
        {
            Guarantee.Perfect => signal / (interference + NominalNoise),
            Guarantee.Split => WorstSignal / (Math.Max(interference, Largest(Form(plain, 0))) + WorstNoise),
            Guarantee.WorstCase => WorstCase(),
            Guarantee.Bernstein => Bernstein(Whitened()),
            Guarantee.Outage => Outage(Whitened()),
            _ => throw Require.Unknown(guarantee),
        };

    /// <summary>The probability of an SINR below this one, under Gaussian errors.</summary>
    public double MissProbability(double sinr)
    {
        // Without errors a rate meets its own promise, which rounding must not turn into a certain miss.
        const double Rounding = 1e-9;
        View view = Whitened();
        return !(sinr > 0) ? 0
            : !(MeanSinr(view) > 0) || double.IsInfinity(sinr) ? 1
            : Math.Exp(LogMissProbability(view)(sinr * (1 - Rounding)));
    }

    // The γ at which Q has mean zero.
    private double MeanSinr(View view)
    {
        double own = view.Variance * Vectors.Power(view.Beams[user]);
        return (signal + own) / (interference + ((view.Variance * Jagged.Power(view.Beams)) - own) + MeanNoise);
    }

    // C = t·w wᴴ − Σ w_j w_jᴴ with t = 1/γ: its eigenvalues, and the channel's power along each eigenvector.
    private (double[] Weights, double[] Powers) Form(View view, double inverseSinr)
    {
        Spectrum spectrum = Spectrum.OfOuterProducts(view.Beams, other => other == user ? inverseSinr : -1);
        return (spectrum.Values, spectrum.Powers(view.Channel));
    }

    // Along each eigenvector of the covariance, the beams are multiplied by the deviation and the channel divided by it.
    private View Whitened()
    {
        double along = system.Covariances[user].AlongSurface;
        if (along * Vectors.Power(coefficients) == 0)
        {
            return plain;
        }

        Complex[][] rows = Array.ConvertAll(system.ToElement, span.Project);
        Array.ForEach(rows, row => Vectors.Conjugate(row));
        Spectrum colour = Spectrum.OfOuterProducts(rows, element => along * coefficients[element].Power());
        double white = Math.Max(plain.Variance, ErrorCovariance.LeastWhiteShare * colour.Values.Sum());
        double[] deviations = Array.ConvertAll(colour.Values, value => Math.Sqrt(white + Math.Max(0, value)));
        return white > 0
            ? new View(
                Jagged.Create(system.Users, span.Rank, (beam, index) =>
                    deviations[index] * Vectors.Inner(colour.Directions[index], plain.Beams[beam])
                ),
                [
                    .. colour.Directions.Zip(deviations, (direction, deviation) =>
                        Vectors.Dot(plain.Channel, direction) / deviation
                    ),
                ],
                1
            )
            : plain;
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
            Roots.LargestUnderConcaveMargin(inverseSinr => -Largest(Form(plain, inverseSinr)) - noise, ceiling)
        );
    }

    private double Bernstein(View view) =>
        Roots.LargestUnderConcaveMargin(inverseSinr => BernsteinMargin(view, inverseSinr), MeanSinr(view));

    private double BernsteinMargin(View view, double inverseSinr)
    {
        (double[] weights, double[] powers) = Form(view, inverseSinr);
        double mean = -MeanNoise,
            square = 0,
            steepest = 0,
            variance = view.Variance,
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

    // √(−log P) is close to linear in log γ, which suits a secant search.
    private double Outage(View view)
    {
        Func<double, double> logProbability = LogMissProbability(view);
        double allowed = Math.Sqrt(-Math.Log(system.Problem.Errors.Outage));
        return Roots.LargestUnderFallingMargin(
            sinr => Math.Min(Math.Sqrt(-logProbability(sinr)), 100) - allowed,
            MeanSinr(view)
        );
    }

    private Func<double, double> LogMissProbability(View view)
    {
        int rank = view.Channel.Length,
            noisy = system.SurfaceNoise > 0 ? system.Elements : 0;
        var form = new GaussianForm(rank + noisy, system.UserNoise);
        Array.Fill(form.Variances, view.Variance, 0, rank);
        for (int element = 0; element < noisy; element++)
        {
            form.Weights[rank + element] = -noiseWeights[element];
            form.Powers[rank + element] = noisePowers[element];
            form.Variances[rank + element] = errors.FromSurface.Variance;
        }

        return sinr =>
        {
            (double[] weights, double[] powers) = Form(view, 1 / sinr);
            weights.CopyTo(form.Weights, 0);
            powers.CopyTo(form.Powers, 0);
            return form.LogProbabilityNegative(1e-8);
        };
    }

    /// <summary>The beams and the channel within the beams' span, and the variance of the error's white part there.</summary>
    private sealed record View(Complex[][] Beams, Complex[] Channel, double Variance);
}

using MfRisFunctional.Nonlinear.Expressions;
using static System.FormattableString;

namespace MfRisFunctional.Beamforming;

/// <summary>Noise that is random itself: Σ weight · |f + Δf|², with a row of weights and of |f|² for each receiver.</summary>
/// <param name="Weights">The weights.</param>
/// <param name="Powers">|f|², a constant.</param>
/// <param name="Variances">The variance of each entry of Δf, a constant column.</param>
internal sealed record RandomNoise(Expression Weights, Expression Powers, Expression Variances);

/// <summary>Each receiver's guaranteed SINR or, without a noise, its guaranteed power.</summary>
internal sealed class GuaranteedKernel : CorneredKernel
{
    // At the widest smoothing, the corners of a worst case are rounded over this share of the radius.
    private const double WidestBlur = 0.3;

    // A smaller ratio may count as none.
    private const double LeastRatio = 1e-12;

    private readonly Site site;
    private readonly Slot channels,
        beams,
        sizes;
    private readonly Slot? noises,
        noiseWeights;
    private readonly BeamSpan span;
    private readonly Complex[][] columns,
        columnGradients;
    private readonly double[] beamPowers;
    private readonly Receiver[] receivers;

    private GuaranteedKernel(Site site, ErrorBound bound, Range[] wanted)
    {
        this.site = site;
        channels = site.Inputs[0];
        beams = site.Inputs[1];
        sizes = site.Inputs[2];
        noises = site.Inputs.ElementAtOrDefault(3);
        noiseWeights = site.Inputs.ElementAtOrDefault(4);
        span = new BeamSpan(beams.Rows, beams.Columns);
        columns = Jagged.Zeros(beams.Columns, beams.Rows);
        columnGradients = Jagged.Zeros(beams.Columns, beams.Rows);
        beamPowers = new double[beams.Columns];
        receivers = [.. wanted.Select((own, row) => new Receiver(this, row, own, bound))];
    }

    private int NoiseTerms => noiseWeights?.Columns ?? 0;

    /// <param name="bound">The guarantee, whose size is a column.</param>
    /// <param name="channels">A row for each receiver.</param>
    /// <param name="beams">A column for each beam.</param>
    /// <param name="wanted">The beams that each receiver wants. The rest interfere.</param>
    /// <param name="noise">A column, or null for a power.</param>
    /// <param name="random">More noise, for the low quantile only.</param>
    public static Expression Of(
        ErrorBound bound,
        Expression channels,
        Expression beams,
        Range[] wanted,
        Expression? noise,
        RandomNoise? random = null
    )
    {
        Expression?[] inputs = [channels, beams, bound.Size, noise, random?.Weights, random?.Powers, random?.Variances];
        var operation = new Operation(
            (bound.IsHigh ? "highest" : "lowest") + (noise is null ? "Power" : "Sinr"),
            Invariant($"{bound.Outage:R} {string.Join(' ', wanted)}"),
            site => new GuaranteedKernel(site, bound, wanted)
        );
        return Expression.Of(operation, [.. inputs.OfType<Expression>()], (channels.Rows, 1), isReal: true, floor: 0);
    }

    public override void Forward()
    {
        for (int beam = 0; beam < columns.Length; beam++)
        {
            for (int antenna = 0; antenna < beams.Rows; antenna++)
            {
                columns[beam][antenna] = beams.Value[(antenna * columns.Length) + beam];
            }

            beamPowers[beam] = Vectors.Power(columns[beam]);
        }

        span.Update(columns);
        for (int row = 0; row < receivers.Length; row++)
        {
            site.Output.Value[row] = receivers[row].Evaluate();
        }
    }

    public override void Backward()
    {
        Jagged.Clear(columnGradients);
        for (int row = 0; row < receivers.Length; row++)
        {
            double perLogarithm = site.Output.Gradient[row].Real * site.Output.Value[row].Real;
            if (perLogarithm != 0)
            {
                receivers[row].AddGradient(perLogarithm);
            }
        }

        for (int index = 0; beams.Varies && index < beams.Value.Length; index++)
        {
            beams.Gradient[index] += columnGradients[index % columns.Length][index / columns.Length];
        }
    }

    public override void Reset() => Array.ForEach(receivers, receiver => receiver.Reset());

    public override void Observe(int probe) { }

    private sealed class Receiver
    {
        private readonly GuaranteedKernel owner;
        private readonly int row;
        private readonly (int Offset, int Length) wanted;
        private readonly bool isHigh;
        private readonly Frame frame;
        private readonly GuaranteedRatio ratio;

        // A ball of radius 0 also stands for Gaussian errors that are lost in rounding.
        private readonly BallMargin ball;
        private readonly GaussianMargin? gaussian;
        private Margin margin;

        public Receiver(GuaranteedKernel owner, int row, Range wantedBeams, ErrorBound bound)
        {
            int antennas = owner.beams.Rows;
            this.owner = owner;
            this.row = row;
            wanted = wantedBeams.GetOffsetAndLength(owner.beams.Columns);
            isHigh = bound.IsHigh;
            frame = new Frame(new Complex[antennas], owner.span, new Complex[antennas], owner.columnGradients);
            ratio = new GuaranteedRatio(antennas, owner.beams.Columns, wantedBeams);
            margin = ball = new BallMargin(owner.span.Rank, isHigh);
            gaussian = bound.Outage is { } outage
                ? new GaussianMargin(owner.span.Rank, isHigh, outage, owner.NoiseTerms)
                : null;
        }

        public void Reset() => ratio.Reset();

        public double Evaluate()
        {
            owner.channels.Value.AsSpan(row * frame.Channel.Length, frame.Channel.Length).CopyTo(frame.Channel);
            double size = owner.sizes.Value[row].Real,
                spread = gaussian is null ? size * size : size,
                signal = 0,
                interference = 0;
            for (int beam = 0; beam < owner.columns.Length; beam++)
            {
                double power = Vectors.Dot(frame.Channel, owner.columns[beam]).Power();
                bool isWanted = beam >= wanted.Offset && beam < wanted.Offset + wanted.Length;
                signal += isWanted ? power : 0;
                interference += isWanted ? 0 : power;
            }

            double all = Vectors.Sum(owner.beamPowers),
                own = Vectors.Sum(owner.beamPowers.AsSpan(wanted.Offset, wanted.Length)),
                reached = signal + (spread * own),
                noise = owner.noises?.Value[row].Real ?? reached;
            (double meanNoise, double uncertainNoise) = ReadRandomNoise();
            if (
                !(size >= 0 && double.IsFinite(reached + interference + all + noise + meanNoise))
                || (owner.noises is not null && !(noise > 0))
            )
            {
                return double.NaN;
            }

            if (reached == 0 || (gaussian is null && !isHigh && wanted.Length == 1 && signal <= spread * own))
            {
                return 0;
            }

            bool isErrorFree =
                (spread * all) + uncertainNoise
                < GuaranteedRatio.NegligibleShare * Math.Min(signal, interference + noise + meanNoise);
            double level = owner.site.Smoothing.Level;
            margin = gaussian is null || isErrorFree ? ball : gaussian;
            margin.Noise = noise + (isErrorFree ? meanNoise : 0);
            ball.Radius = gaussian is null ? size : 0;
            ball.Smoothing = WidestBlur * level;
            gaussian?.Variance = size;
            double estimate = reached / (interference + (spread * (all - own)) + noise + meanNoise),
                accuracy = Math.Max(margin == ball ? 1e-12 : 1e-9, 1e-5 * level);
            double root = ratio.Solve(frame, margin, estimate, accuracy);

            // Only a ball can take a signal to nothing. Otherwise no root is a failure, which must not pass for a safe value.
            bool hasFailed = root == 0 && estimate > LeastRatio && (isHigh || gaussian is not null);
            return hasFailed ? double.NaN : root * (owner.noises is null ? noise : 1);
        }

        public void AddGradient(double perLogarithm)
        {
            Array.Clear(frame.ChannelGradient);
            double factor = ratio.AddGradient(frame, margin, perLogarithm);
            if (owner.channels.Varies)
            {
                Vectors.AddScaled(
                    owner.channels.Gradient.Slice(row * frame.Channel.Length, frame.Channel.Length),
                    1,
                    frame.ChannelGradient
                );
            }

            if (owner.sizes.Varies)
            {
                double perSize =
                    margin == gaussian ? gaussian.PerVariance()
                    : ball.Radius > 0 ? 2 * ball.Radius * ball.PerSquaredRadius()
                    : 0;
                owner.sizes.Gradient[row] += factor * perSize;
            }

            if (owner.noises is { Varies: true })
            {
                owner.noises.Gradient[row] += factor * margin.PerNoise();
            }

            for (int term = 0; owner.noiseWeights is { Varies: true } && term < owner.NoiseTerms; term++)
            {
                int place = owner.span.Rank + term;
                owner.noiseWeights.Gradient[(row * owner.NoiseTerms) + term] +=
                    factor
                    * (
                        margin == gaussian ? -gaussian.PerWeight(place) : gaussian!.Form.Powers[place] * ball.PerNoise()
                    );
            }
        }

        // Fills the form's further terms, and returns their mean and the part of it that the errors bring.
        private (double Mean, double Uncertain) ReadRandomNoise()
        {
            double nominal = 0,
                uncertain = 0;
            for (int term = 0; gaussian is not null && term < owner.NoiseTerms; term++)
            {
                int at = (row * owner.NoiseTerms) + term,
                    place = owner.span.Rank + term;
                double weight = owner.noiseWeights!.Value[at].Real;
                gaussian.Form.Weights[place] = -weight;
                nominal += weight * (gaussian.Form.Powers[place] = owner.site.Inputs[5].Value[at].Real);
                uncertain += weight * (gaussian.Form.Variances[place] = owner.site.Inputs[6].Value[row].Real);
            }

            return (nominal + uncertain, uncertain);
        }
    }
}

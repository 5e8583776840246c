namespace MfRisFunctional.Beamforming;

/// <summary>Beams along the columns of the estimated channels' pseudo-inverse, so that only their powers are free.</summary>
internal sealed class ZeroForcingBeams : BeamRule
{
    // Channels scaled to this power make I + C Cᴴ equal to C Cᴴ but for rounding, and a zero channel still inverts.
    private const double ChannelPower = 1e14;

    // Channels count as dependent where a beam's leaks hold more than this share of its signal's power.
    private const double LargestLeak = 1e-10;

    public override Point Apply(SystemModel system, Point point) =>
        point with
        {
            Beams = Precoding.RegularisedZeroForcing(
                system.Channels(point.Surface),
                _ => ChannelPower,
                (user, _) => Vectors.Power(point.Beams[user])
            ),
        };

    public override BeamChart Chart(Workspace space) => new PowerChart(space);

    /// <summary>Whether no beam reaches another user, on the estimates.</summary>
    public static bool Nulls(SystemModel system, Point point)
    {
        Complex[][] channels = system.Channels(point.Surface);
        double Share(int user, Complex[] beam) =>
            Vectors.Power(channels[user]) is > 0 and double power
                ? Vectors.Dot(channels[user], beam).Power() / power
                : 0;
        return point
            .Beams.Index()
            .All(beam =>
                Enumerable.Range(0, system.Users).Where(user => user != beam.Index).Sum(user => Share(user, beam.Item))
                <= LargestLeak * Share(beam.Index, beam.Item)
            );
    }

    // The coordinates are the logarithms of what each user receives of their own beam.
    private sealed class PowerChart(Workspace space) : BeamChart(space)
    {
        // Keeps the steps of a user whom the objective has dropped within reason.
        private const double LeastImportance = 0.01;

        private readonly double[] baseAmplitudes = new double[space.System.Users],
            scales = new double[space.System.Users];

        public override int Size => scales.Length + 1;

        protected override void CentreSteps(double[] importances, double[] disturbances)
        {
            for (int user = 0; user < scales.Length; user++)
            {
                double power = Vectors.Power(Space.Channels[user]);
                ChannelScales[user] = power > 0 ? Math.Sqrt(ChannelPower / power) : 0;
                baseAmplitudes[user] = ChannelScales[user] * Space.Received[user][user].Magnitude;
                scales[user] = 1 / Math.Sqrt(importances[user] + (LeastImportance * Vectors.Sum(importances)));
            }
        }

        protected override void ApplySteps(ReadOnlySpan<double> steps, Complex[][] trialBeams)
        {
            Jagged.Clear(trialBeams);
            for (int user = 0; user < scales.Length; user++)
            {
                Residual[user][user] = baseAmplitudes[user] * Math.Exp(scales[user] * steps[user]);
            }
        }

        protected override void PullBackSteps(Span<double> gradient, Complex[][] beamSlopes, Complex[][] residualSlopes)
        {
            for (int user = 0; user < scales.Length; user++)
            {
                gradient[user] = residualSlopes[user][user].Real * Residual[user][user].Real * scales[user];
            }
        }
    }
}

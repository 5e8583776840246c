namespace MfRisFunctional.Beamforming;

/// <summary>
/// The paper's method. The paper names no start, and alternation depends much on it. So a few starts run for two rounds
/// each, and the best goes on. The method's own starts assume perfect knowledge: every robust step is a conic program.
/// </summary>
internal static class PaperMethod
{
    private const int TrialRounds = 2;

    /// <summary>Refuses what the conic steps cannot express. Hardware is no obstacle where they leave the surface alone.</summary>
    public static void RequireSupported(SystemModel system)
    {
        Problem problem = system.Problem;
        if (problem.Scheme == SurfaceScheme.NoSurface)
        {
            return;
        }

        Require.That(
            problem.Cascade == ErrorSource.Independent || problem.Uncertainty != UncertaintyModel.Statistical,
            $"The paper's method cannot design for a physical cascade: its Bernstein bound assumes that the cascaded error is independent. Use the joint method."
        );
        string? obstacle = problem switch
        {
            { GivenSurface: not null } => null,
            { PhaseBits: > 0 } => "phase bits: its steps move phases continuously",
            { Amplitude: SurfaceAmplitude.Full } => "full amplitude: its steps bound each gain from above only",
            { Scheme: SurfaceScheme.Active or SurfaceScheme.SingleFunctional } => null,
            { Protocol: SurfaceProtocol.ModeSwitching } => "mode switching: its steps cannot assign elements to sides",
            { Protocol: SurfaceProtocol.Coupled } => "coupled phases: its steps move the two sides' phases freely",
            _ => null,
        };
        Require.That(obstacle is null, $"The paper's method cannot design for {obstacle}. Use the joint method.");
    }

    public static Incumbent Run(
        SystemModel system,
        Guarantee guarantee,
        PaperOptions options,
        Point[] givenStarts,
        CancellationToken cancellation
    )
    {
        RequireTractable(system, guarantee, options.Lmi);

        // From random phases the first rounds say little about the end, so each start runs to it.
        bool random = options.Start == PaperStart.Random;
        int trialRounds = random ? options.MaxIterations : Math.Min(TrialRounds, options.MaxIterations);
        Alternation Begin(Point start)
        {
            var best = new Incumbent(system, guarantee);
            best.Offer(start);
            best.Record();
            return new Alternation(system, best, options, cancellation).Run(trialRounds);
        }

        return (random ? RandomStarts(system) : OwnStarts(system, guarantee, cancellation))
            .Concat(givenStarts)
            .Select(Begin)
            .MaxBy(run => run.Best.Standing)!
            .Run(options.MaxIterations)
            .Best;
    }

    /// <summary>Designs that raise the smallest rate on the estimates, with the surface on and with it off.</summary>
    public static IEnumerable<Point> OwnStarts(SystemModel system, Guarantee guarantee, CancellationToken cancellation)
    {
        var descent = new Descent(system, UncertaintyModel.Perfect, cancellation);
        double[] shares = system.Uses(0) || system.Uses(1) ? [0.45, 0] : [0];
        foreach (double share in shares)
        {
            Point start = Starts.Random(system, new SeededRandom(0), share, share);

            // Users without a minimum rate count like the least demanding, unless no signal can reach them.
            double usual = system.MinRates.Where(rate => rate > 0).DefaultIfEmpty(1).Min();
            double[] targets =
            [
                .. system.MinRates.Select(
                    (rate, user) =>
                        rate > 0 ? rate
                        : Vectors.Power(start.Beams[user]) > 0 ? usual
                        : 0
                ),
            ];
            var trail = new Trail(start, new Merit(system) { Targets = targets, Fairness = 20 });
            for (int stage = 0; stage < 4; stage++)
            {
                descent.Stage(trail, Fidelity.Sketch, 25, 1e-5);
            }

            yield return guarantee == Guarantee.Split ? WithLiveBeams(system, trail.Point) : trail.Point;
        }
    }

    private static IEnumerable<Point> RandomStarts(SystemModel system) =>
        from share in (double[])(system.Uses(0) || system.Uses(1) ? [0.45, 0] : [0])
        select Starts.Random(system, new SeededRandom(0), share, share);

    // Where an error can cancel a beam, the signal's tangent is zero for every new beam. A matched beam is safest from that.
    private static Point WithLiveBeams(SystemModel system, Point point) =>
        point with
        {
            Beams =
            [
                .. point.Beams.Select(
                    (beam, user) =>
                    {
                        Complex[] channel = system.Channel(user, point.Surface);
                        double reach = 1.2 * system.ErrorRadius(user, point.Surface);
                        return
                            Vectors.Dot(channel, beam).Power() >= reach * reach * Vectors.Power(beam)
                            || Vectors.Power(channel) == 0
                            ? beam
                            : Array.ConvertAll(channel, entry =>
                                entry.Conjugate() * Math.Sqrt(Vectors.Power(beam) / Vectors.Power(channel))
                            );
                    }
                ),
            ],
        };

    // Past these sizes one step takes minutes, or more memory than a laptop has.
    private static void RequireTractable(SystemModel system, Guarantee guarantee, LmiForm form)
    {
        (long antennas, long users, long elements) = (
            system.Antennas,
            system.Users,
            system.Sides > 0 ? system.Elements : 0
        );
        long unknowns =
            guarantee == Guarantee.Split
                ? Math.Max(2 * antennas * users, (users + 7) * elements / 2)
                : Math.Max(users * antennas * antennas, 5 * elements);
        Require.That(
            unknowns <= 3000,
            $"At N = {antennas}, M = {system.Elements}, K = {users} the paper's method needs conic programs that are too large (about {unknowns} unknowns; the limit is 3000). Use the joint method."
        );
        long order = (system.Elements * antennas) + antennas + 1;
        Require.That(
            guarantee != Guarantee.Split || form == LmiForm.Compact || order <= 300,
            $"The full LMIs have order MN + N + 1 = {order}, above the limit of 300. Use the compact ones, which have the same optimum."
        );
    }
}

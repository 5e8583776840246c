namespace MfRisFunctional.Beamforming;

/// <summary>The points from which the paper's method begins. The paper names none.</summary>
internal sealed class PaperStarts(SystemModel system, Guarantee guarantee, CancellationToken cancellation)
{
    // A surface is turned down in steps of 10 dB, at most this many times.
    private const int MostDimmings = 8;

    // An error bound this much larger must still leave a beam some signal, or its tangent allows next to no step.
    private const double ErrorHeadroom = 1.2;

    // A power is tried at this multiple or fraction of itself. The steps cover such a factor quickly.
    private const double PowerStep = 3;

    // Another power must gain this much, or the search would follow a level objective to the budget or to zero.
    private const double LeastPowerGain = 1e-3;

    // Errors that let in less than this multiple of the noise would change the nominal start too little to matter.
    private const double DominantLeak = 4;

    // Shares of the transmit power for a beam that must not disturb the others, in the order tried.
    private static readonly double[] FaintShares = [1e-2, 1e-4, 1e-6];

    /// <summary>
    /// Random phases and regularised zero-forcing, at a gain that does not drown the users in its errors.
    /// </summary>
    public Iterate Random(bool surfaceOn)
    {
        Point point = Unoptimised(surfaceOn);
        if (!surfaceOn || !system.Surface.CanDim)
        {
            return Prepared(point);
        }

        Iterate At(int dimmings) => Prepared(Starts.WithFreshBeams(system, Dimmed(point.Surface, dimmings)));
        static int Served(Iterate start) => start.Score.Rates.Count(rate => rate > 0);
        int least = Dimmings(point);
        Iterate start = At(least);

        // Near the size at which errors cancel a matched beam, even a faint surface can tip a user over.
        int reachable = Served(start) < system.Users ? Served(Random(surfaceOn: false)) : 0;
        for (int dimmings = least + 1; dimmings <= MostDimmings && Served(start) < reachable; dimmings++)
        {
            start = At(dimmings);
        }

        return start;
    }

    /// <summary>
    /// The same phases and beams, after gradient steps that take the estimates for exact. Where the errors let in far
    /// more power than the noise has, the steps are also taken with that much noise, and the better end counts.
    /// </summary>
    public Iterate Nominal(bool surfaceOn)
    {
        Point point = Unoptimised(surfaceOn);
        SystemModel noisier = WithErrorsAsNoise(point);
        Iterate start = Descended(noisier, point);
        return noisier != system && Descended(system, point) is var other && other.Beats(start) ? other : start;
    }

    private Iterate Descended(SystemModel assumed, Point point)
    {
        var descent = new NominalStart(assumed, cancellation);
        if (!system.Objective.FavoursUsers)
        {
            return Prepared(descent.Optimised(point));
        }

        // Whom to favour depends on the errors, so all are served alike. Users without a minimum rate count like the
        // least demanding, unless no signal can reach them.
        double usual = system.MinRates.Where(rate => rate > 0).DefaultIfEmpty(1).Min();
        double Target(double minimum, int user) =>
            minimum > 0 ? minimum
            : Vectors.Power(point.Beams[user]) > 0 ? usual
            : 0;
        return Prepared(descent.Toward(point, [.. system.MinRates.Select(Target)]));
    }

    /// <summary>Beams made for no surface, with a surface that is turned down too far to disturb them much.</summary>
    public Iterate WithFaintSurface(Iterate off, Iterate on) =>
        off.At(off.Point with { Surface = Dimmed(on.Point.Surface, Dimmings(on.Point) + 1) });

    /// <summary>
    /// How many times the surface must be turned down by 10 dB until it costs the users under half their SNR.
    /// </summary>
    public int Dimmings(Point point)
    {
        // Σ ln SINR with matched beams of equal power, if the other beams interfered only through the errors.
        double Quality(Complex[][] surface) =>
            Enumerable
                .Range(0, system.Users)
                .Sum(user =>
                {
                    var bound = new BernsteinBound(system, point with { Surface = surface }, user);
                    double floor = system.Users * (bound.Variance + (bound.MeanNoise / point.TransmitPower));
                    return Math.Log(double.Epsilon + (Vectors.Power(system.Channel(user, surface)) / floor));
                });
        double least = Quality(Jagged.Zeros(2, system.Elements)) - (system.Users * Math.Log(2));
        return Enumerable
            .Range(0, MostDimmings)
            .TakeWhile(count => Quality(Dimmed(point.Surface, count)) < least)
            .Count();
    }

    /// <summary>
    /// The same beams at about the best power, so that a budget far above what is useful leaves no trace.
    /// </summary>
    public static Iterate AtBestPower(Iterate start)
    {
        static Iterate Scaled(Iterate iterate, double factor)
        {
            Point point = iterate.Point.Copy();
            Jagged.Scale(point.Beams, Math.Sqrt(factor));
            return iterate.At(point);
        }

        Iterate best = start;
        while (
            !best.Score.Feasible
            && Scaled(best, PowerStep) is var louder
            && (louder.Score.Feasible || louder.RateShare > (1 + LeastPowerGain) * best.RateShare)
        )
        {
            best = louder;
        }

        while (
            start.Score.Feasible
            && Scaled(best, 1 / PowerStep) is { Score.Feasible: true } softer
            && softer.GainOver(best) > LeastPowerGain
        )
        {
            best = softer;
        }

        return best;
    }

    /// <summary>
    /// Gives a faint beam to each silent user whom the objective needs, if the design stays feasible.
    /// </summary>
    public Iterate WithNeededUsers(Iterate feasible)
    {
        Point point = feasible.Point;
        bool IsMissing(int user) => system.Objective.NeededRates[user] > 0 && feasible.Score.Rates[user] == 0;
        Iterate With(double share)
        {
            Complex[] Beam(Complex[] beam, int user) =>
                IsMissing(user) ? Matched(system.Channel(user, point.Surface), share * point.TransmitPower) : beam;
            return feasible.At(point with { Beams = [.. point.Beams.Select(Beam)] });
        }

        return Enumerable.Range(0, system.Users).Any(IsMissing)
            ? FaintShares.Select(With).FirstOrDefault(trial => trial.Score.Feasible, feasible)
            : feasible;
    }

    /// <summary>The beam of this power that a channel receives best.</summary>
    public static Complex[] Matched(Complex[] channel, double power)
    {
        double scale = Vectors.Power(channel) is > 0 and double gain ? Math.Sqrt(power / gain) : 0;
        return Array.ConvertAll(channel, entry => scale * entry.Conjugate());
    }

    private static Complex[][] Dimmed(Complex[][] surface, int dimmings)
    {
        Complex[][] dimmed = Jagged.Copy(surface);
        Jagged.Scale(dimmed, Math.Pow(10, -dimmings / 2.0));
        return dimmed;
    }

    private Point Unoptimised(bool surfaceOn) =>
        Starts.Random(system, new SeededRandom(0), surfaceOn ? Starts.EvenShare : 0, surfaceOn ? Starts.EvenShare : 0);

    // With next to no noise, a design for exact estimates spends the surface on nulls that the errors fill, or switches
    // it off for its own noise, where the errors call for a strong signal.
    private SystemModel WithErrorsAsNoise(Point point)
    {
        double noise =
            point.TransmitPower
            * Enumerable.Range(0, system.Users).Average(user => new BernsteinBound(system, point, user).Variance);
        Problem problem = system.Problem;
        return noise > DominantLeak * system.UserNoise
            ? new SystemModel(problem with { Power = problem.Power with { UserNoiseWatts = noise } })
            : system;
    }

    private Iterate Prepared(Point point) => AtBestPower(WithLiveBeams(new Iterate(system, point, guarantee)));

    /// <summary>
    /// Replaces each beam that the errors can cancel by a matched one, which is the hardest to cancel. A user without
    /// any rate gives a step no slope to follow.
    /// </summary>
    private Iterate WithLiveBeams(Iterate start)
    {
        Complex[] Live(Complex[] beam, int user)
        {
            Complex[] channel = system.Channel(user, start.Point.Surface);
            double reach =
                guarantee == Guarantee.Split ? ErrorHeadroom * system.ErrorRadius(user, start.Point.Surface) : 0;
            bool lives =
                start.Score.Rates[user] > 0
                && Vectors.Dot(channel, beam).Power() >= reach * reach * Vectors.Power(beam);
            return lives ? beam : Matched(channel, Vectors.Power(beam));
        }

        Complex[][] beams = [.. start.Point.Beams.Select(Live)];
        return beams.SequenceEqual(start.Point.Beams) ? start : start.At(start.Point with { Beams = beams });
    }
}

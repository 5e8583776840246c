namespace MfRisFunctional.Beamforming;

/// <summary>Designs in closed form that no conic step reaches from a start which serves all users alike.</summary>
internal sealed class FreshDesigns(SystemModel system)
{
    // Errors and amplified noise can make a lower gain better, so a focused side is turned down in steps of 5 dB.
    private const int MostDimmings = 10;
    private static readonly double Dimming = Math.Pow(10, -0.25);

    // Beam steps are trusted to win back the rest of a minimum rate, and of the objective, from these shares.
    private const double LeastRateShare = 0.7,
        LeastObjectiveShare = 0.95;

    // A design is scored if its estimate reaches this share of the present objective, at the best few of its gains.
    private const double LeastEstimateShare = 0.7;
    private const int GainsScored = 2;

    // Past this, the regularisation is lost in rounding, and dependent channels would make the inverse singular.
    private const double LargestSnr = 1e14;

    /// <summary>
    /// The best design that turns the surface on one user and gives the others just their minimum rate, if it comes
    /// near the present one. Under large errors only such a coherent sum of paths may outweigh them.
    /// </summary>
    public Iterate? Focused(Iterate present) =>
        system.Objective.FavoursUsers && system.Surface.IsAdjustable
            ? Enumerable
                .Range(0, system.Users)
                .Where(user => system.Weights[user] > 0)
                .SelectMany(user => FocusedOn(user, present))
                .Where(design => Promise(design) > LeastObjectiveShare * present.Score.Objective)
                .MaxBy(Promise)
            : null;

    /// <summary>
    /// Zero-forcing beams, with the present surface or without one, if they beat the present design. Nulls deeper than
    /// the solver's precision can be had in no other way.
    /// </summary>
    public Iterate? ZeroForcing(Iterate present)
    {
        Complex[][][] surfaces = system.Surface.IsAdjustable
            ? [present.Point.Surface, Jagged.Zeros(2, system.Elements)]
            : [present.Point.Surface];
        Func<int, double, double>[] shares = [(user, _) => system.Weights[user], (_, gain) => 1 / gain];
        IEnumerable<Iterate> designs =
            from surface in surfaces
            from share in shares
            select PaperStarts.AtBestPower(present.At(new Point(Nulling(surface, share), surface)));
        return designs.Where(design => design.Beats(present)).MaxBy(design => design.Standing);
    }

    private static double Promise(Iterate design) => design.RateShare >= LeastRateShare ? design.Score.Objective : 0;

    private Complex[][] Nulling(Complex[][] surface, Func<int, double, double> share)
    {
        Complex[][] beams = Precoding.RegularisedZeroForcing(
            system.Channels(surface),
            power => Math.Min(LargestSnr, power * system.TransmitBudget / system.Users / system.UserNoise),
            share
        );
        double sent = Jagged.Power(beams);
        return double.IsNormal(sent)
            ? Jagged.Create(system.Users, system.Antennas, (user, antenna) =>
                beams[user][antenna] * Math.Sqrt(system.TransmitBudget / sent)
            )
            : Jagged.Zeros(system.Users, system.Antennas);
    }

    private IEnumerable<Iterate> FocusedOn(int user, Iterate present)
    {
        int side = system.SideOf(user);
        Complex[][] alone = Starts.FocusedOn(system, Jagged.Zeros(2, system.Elements), user).Surface;
        double largest = alone[side].Max(coefficient => coefficient.Power());
        Vectors.Scale(alone[side], largest > 0 ? Math.Sqrt(system.Surface.GainLimit / largest) : 0);
        if (Ceiling(user, alone) < LeastObjectiveShare * present.Score.Objective)
        {
            return [];
        }

        Complex[][] shared = Jagged.Copy(alone);
        shared[1 - side] = present.Point.Surface[1 - side];
        bool otherSideServes =
            Vectors.Power(shared[1 - side]) > 0
            && system.MinRates.Where((_, other) => system.SideOf(other) != side).Any(rate => rate > 0);
        double[] powers = [present.Point.TransmitPower, system.Objective.StartingPower];
        return from surface in otherSideServes ? [alone, shared] : new[] { alone }
               from power in powers.Where(power => power > 0)
               from design in AtBestGain(user, surface, power, present)
               select design;
    }

    // The objective if the user had the whole budget for nothing, and no interference.
    private double Ceiling(int user, Complex[][] surface)
    {
        double[] rates = [.. system.MinRates];
        rates[user] = Scoring.Rate(
            system.TransmitBudget * Vectors.Power(system.Channel(user, surface)) / system.UserNoise
        );
        return system.Objective.Value(rates, system.StaticPower);
    }

    // Scores cost most, so estimates choose the gains that are worth one.
    private IEnumerable<Iterate> AtBestGain(int user, Complex[][] surface, double power, Iterate present)
    {
        List<Sketch> sketches = [Favouring(user, surface, power, present)];
        bool HasFallen() => sketches is [.., var before, var last] && !(last.Estimate >= before.Estimate);
        while (sketches.Count <= MostDimmings && !HasFallen())
        {
            Complex[][] dimmed = Jagged.Copy(sketches[^1].Surface);
            Vectors.Scale(dimmed[system.SideOf(user)], Dimming);
            sketches.Add(Favouring(user, dimmed, power, present));
        }

        return sketches
            .Where(sketch => sketch.Estimate > LeastEstimateShare * present.Score.Objective)
            .OrderByDescending(sketch => sketch.Estimate)
            .Take(GainsScored)
            .Select(sketch => sketch.Design());
    }

    private Sketch Favouring(int user, Complex[][] surface, double power, Iterate present)
    {
        Complex[][] matched = Jagged.Zeros(system.Users, system.Antennas);
        matched[user] = PaperStarts.Matched(system.Channel(user, surface), power);
        if (!system.MinRates.Where((_, other) => other != user).Any(rate => rate > 0))
        {
            Iterate alone = present.At(new Point(matched, surface));
            return new Sketch(alone.Point.Surface, Promise(alone), () => alone);
        }

        // The errors add little to the surface's power, and the design's own score will count them.
        Point single = Starts.WithinLimits(system, new Point(matched, surface), Guarantee.Perfect);
        double surfacePower = SurfacePower.Of(system, single, Guarantee.Perfect) * power / single.TransmitPower;
        var beams = new FavouringBeams(system, single, present.Score.Guarantee, power, surfacePower);
        return new Sketch(
            single.Surface,
            single.TransmitPower > 0 ? beams.Estimate(other => other == user) : 0,
            () => present.At(single with { Beams = beams.For(other => other == user) })
        );
    }

    /// <summary>A surface, the objective that it roughly allows, and the design for it on demand.</summary>
    private sealed record Sketch(Complex[][] Surface, double Estimate, Func<Iterate> Design);
}

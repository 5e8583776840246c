namespace MfRisFunctional.Nonlinear.Expressions;

/// <summary>
/// The largest or the least entry of each group. A search sees the largest p·x − width · ‖p − p₀‖²/2 over shares p,
/// which is the augmented Lagrangian of one more variable held above each entry. Moving p₀ to p makes it exact in the
/// limit, at any width. Entries that cannot be negative are compared by their logarithms, so that their units play no part.
/// </summary>
internal sealed class Extreme(Site site, Groups groups, int sign) : CorneredKernel
{
    // A narrower rounding only makes the descent stiff.
    private const double NarrowestWidth = 0.02,
        Tiny = 1e-150;

    private readonly Slot output = site.Output,
        input = site.Inputs[0];
    private readonly bool isRelative = site.Inputs[0].Source.Floor >= 0;
    private readonly double[] anchors = site.Recorder.Keep(site.Inputs[0].Value.Length),
        scales = site.Recorder.Keep(groups.Count),
        shares = new double[site.Inputs[0].Value.Length],
        heights = new double[site.Inputs[0].Value.Length],
        centre = new double[site.Inputs[0].Value.Length];

    public override bool NeedsProbes => !isRelative;

    /// <param name="operand">The entries.</param>
    /// <param name="over">How they are grouped.</param>
    /// <param name="sign">1 for the largest, and −1 for the least.</param>
    public static Expression Of(Expression operand, Over over, int sign)
    {
        string name = sign > 0 ? "largest" : "least";
        operand.RequireReal($"The argument of {name}");
        Groups groups = Groups.Of(over, operand);
        Demand.That(groups.Members > 0, $"{operand.Described} has no entries to take the {name} of.");
        return groups.Members == 1
            ? operand
            : Expression.Of(
                new Operation(name, over.ToString(), site => new Extreme(site, groups, sign), new Choice(sign, over)),
                [operand],
                groups.Shape,
                isReal: true,
                operand.Floor
            );
    }

    [MethodImpl(Hot)]
    public override void Forward()
    {
        for (int group = 0; group < groups.Count; group++)
        {
            output.Value[group] = site.Smoothing.IsExact ? Exact(group) : Rounded(group);
        }
    }

    [MethodImpl(Hot)]
    public override void Backward()
    {
        Span<Complex> from = output.Gradient,
            to = input.Gradient;
        bool viaLogarithms = isRelative && !site.Smoothing.IsExact;
        for (int group = 0; group < groups.Count; group++)
        {
            for (int member = 0; member < groups.Members; member++)
            {
                int index = groups.At(group, member);
                double slope = viaLogarithms ? output.Value[group].Real / (input.Value[index].Real + Tiny) : 1;
                to[index] += from[group].Real * shares[index] * slope;
            }
        }
    }

    public override void Reset()
    {
        Array.Fill(anchors, 1.0 / groups.Members);
        Array.Fill(scales, 1);
    }

    // The scale is the most that any probe moves an entry. At the widest it also spans the entries, so that each has a slope.
    public override void Observe(int probe)
    {
        for (int group = 0; group < groups.Count && !isRelative; group++)
        {
            double moved = 0;
            for (int member = 0; member < groups.Members; member++)
            {
                int index = groups.At(group, member);
                double value = input.Value[index].Real;
                centre[index] = probe == 0 ? value : centre[index];
                double gap = site.Smoothing.Level == 1 ? 2 * Math.Abs(value - centre[groups.At(group, 0)]) : 0,
                    weight = Math.Max(anchors[index], 1.0 / groups.Members);
                moved += weight * Math.Max(gap, Math.Abs(value - centre[index]));
            }

            if (probe > 0 && moved > 0 && double.IsFinite(moved))
            {
                scales[group] = probe == 1 ? moved : Math.Max(scales[group], moved);
            }
        }
    }

    public override double Tighten()
    {
        double error = 0;
        for (int group = 0; group < groups.Count && !site.Smoothing.IsExact; group++)
        {
            double highest = double.NegativeInfinity,
                mixed = 0;
            for (int member = 0; member < groups.Members; member++)
            {
                int index = groups.At(group, member);
                highest = Math.Max(highest, heights[index]);
                mixed += shares[index] * heights[index];
                anchors[index] = shares[index];
            }

            error = Math.Max(error, (highest - mixed) / scales[group]);
        }

        return error;
    }

    private double Exact(int group)
    {
        int best = groups.At(group, 0);
        for (int member = 0; member < groups.Members; member++)
        {
            int index = groups.At(group, member);
            double value = input.Value[index].Real;
            shares[index] = 0;
            best = double.IsNaN(value) || sign * value > sign * input.Value[best].Real ? index : best;
        }

        shares[best] = 1;
        return input.Value[best].Real;
    }

    [MethodImpl(Hot)]
    private double Rounded(int group)
    {
        double width = scales[group] * Math.Max(site.Smoothing.Level, NarrowestWidth),
            highest = double.NegativeInfinity;
        for (int member = 0; member < groups.Members; member++)
        {
            int index = groups.At(group, member);
            double value = input.Value[index].Real;
            heights[index] = sign * (isRelative ? Math.Log(value + Tiny) : value);
            highest = Math.Max(highest, heights[index]);
        }

        for (int member = 0; member < groups.Members; member++)
        {
            int index = groups.At(group, member);
            shares[index] = anchors[index] + ((heights[index] - highest) / width);
        }

        double level = WaterLevel(group),
            sum = highest;
        for (int member = 0; member < groups.Members; member++)
        {
            int index = groups.At(group, member);
            double share = shares[index] = Math.Max(0, shares[index] - level),
                move = share - anchors[index];
            sum += (share > 0 ? share * (heights[index] - highest) : 0) - (width * move * move / 2);
        }

        return double.IsNaN(level) ? level
            : isRelative ? Math.Exp(sign * sum)
            : sign * sum;
    }

    // The level above which the shares add up to 1. Each pass drops those below it, and the highest is at least 0.
    [MethodImpl(Hot)]
    private double WaterLevel(int group)
    {
        double level = -1;
        for (int kept = int.MaxValue; ;)
        {
            double sum = 0;
            int above = 0;
            for (int member = 0; member < groups.Members; member++)
            {
                double share = shares[groups.At(group, member)];
                sum += share > level ? share : 0;
                above += share > level ? 1 : 0;
            }

            if (above >= kept || above == 0)
            {
                return above == 0 ? double.NaN : level;
            }

            kept = above;
            level = (sum - 1) / above;
        }
    }

    /// <summary>Which extreme an operation takes.</summary>
    internal sealed record Choice(int Sign, Over Over);
}

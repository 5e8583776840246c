namespace MfRisFunctional.Beamforming;

/// <summary>One start on its way down: where it has been, and the multipliers that it has learnt.</summary>
internal sealed class Trail(Point start, Merit merit)
{
    /// <summary>The start, and the point after each stage.</summary>
    public List<Point> Path { get; } = [start];

    public Point Point => Path[^1];

    public Merit Merit => merit;

    /// <summary>The merit after the last stage, which estimates the optimum that the trail leads to.</summary>
    public double Value { get; set; } = double.PositiveInfinity;

    public double[] Rates { get; set; } = new double[start.Beams.Length];

    /// <summary>Whether the last stage ended at a stationary point of its merit.</summary>
    public bool Settled { get; set; }

    public (bool Reflect, bool Refract) SidesOn =>
        (Vectors.Power(Point.Surface[0]) > 0, Vectors.Power(Point.Surface[1]) > 0);

    /// <summary>Whether both trails seem to lead to the same optimum.</summary>
    public bool Resembles(Trail other) =>
        SidesOn == other.SidesOn
        && Rates.Zip(other.Rates, (mine, theirs) => Math.Abs(mine - theirs)).Max() <= 0.04 * Rates.Max();
}

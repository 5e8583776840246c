namespace MfRisFunctional.Beamforming;

/// <summary>A point within the power and gain limits, and its score. It may miss a minimum rate.</summary>
internal sealed class Iterate
{
    private readonly SystemModel system;

    public Iterate(SystemModel system, Point point, Guarantee guarantee)
    {
        this.system = system;
        Point = Starts.WithinLimits(system, point, guarantee);
        Score = Scoring.Evaluate(system, Point, guarantee);
    }

    public Point Point { get; }

    public Score Score { get; }

    /// <summary>The least share of a minimum rate that a user gets.</summary>
    public double RateShare => Standings.RateShare(system, Score);

    public (bool Feasible, double Value) Standing => Standings.Of(system, Score);

    /// <summary>Whether a surface step has anything to move. It cannot switch a surface on.</summary>
    public bool SurfaceCanMove => system.Surface.IsAdjustable && Jagged.Power(Point.Surface) > 0;

    /// <summary>
    /// Whether steps could meet the minimum rates. They need power to scale by, and cannot make a channel from none.
    /// </summary>
    public bool CanReachRates =>
        Point.TransmitPower > 0
        && Enumerable
            .Range(0, system.Users)
            .All(user => system.MinRates[user] == 0 || Vectors.Power(system.Channel(user, Point.Surface)) > 0);

    /// <summary>
    /// Whether a user who matters has a rate. A step toward the objective takes its slopes from theirs.
    /// </summary>
    public bool ServesAnyone => Enumerable.Range(0, system.Users).Any(Serves);

    /// <summary>Whether a user has a rate, and either needs it or adds to the objective by it.</summary>
    public bool Serves(int user) =>
        Score.Rates[user] > 0 && (system.MinRates[user] > 0 || system.Objective.Counts(user, Score));

    /// <summary>Another point of the same problem, under the same guarantee.</summary>
    public Iterate At(Point point) => new(system, point, Score.Guarantee);

    /// <summary>The iterate at this fraction of the way to a target.</summary>
    public Iterate Toward(Point target, double length) =>
        At(new Point(Between(Point.Beams, target.Beams, length), Between(Point.Surface, target.Surface, length)));

    public static Complex[][] Between(Complex[][] start, Complex[][] end, double length) =>
        Jagged.Create(start.Length, start[0].Length, (vector, index) =>
            start[vector][index] + (length * (end[vector][index] - start[vector][index]))
        );

    public bool Beats(Iterate other) => Standing.CompareTo(other.Standing) > 0;

    /// <summary>By what fraction the objective is better than another's.</summary>
    public double GainOver(Iterate other)
    {
        (double now, double before) = (system.Objective.Rank(Score), system.Objective.Rank(other.Score));
        return now == before ? 0 : (now - before) / Math.Abs(before);
    }

    /// <summary>
    /// The gain once a beam step has brought the users who were held at their minimum rate back to it: the change in
    /// the Lagrangian. A price is the fraction of the objective that a unit of a user's ln γ costs.
    /// </summary>
    public double GainOver(Iterate other, double[] prices) =>
        GainOver(other)
        + Enumerable
            .Range(0, system.Users)
            .Where(user => prices[user] > 0)
            .Sum(user => prices[user] * Math.Log(Sinr(user) / other.Sinr(user)));

    public double Sinr(int user) => Scoring.Sinr(Score.Rates[user]);
}

namespace MfRisFunctional.Beamforming;

/// <summary>The best point so far, by the independent score. Every design that a method returns passed through here.</summary>
internal sealed class Incumbent(SystemModel system, Guarantee guarantee, BeamRule? rule = null)
{
    private readonly List<double> history = [];
    private (Point Point, Score Score)? best;

    public Point Point => Best.Point;

    public Score Score => Best.Score;

    public bool Feasible => best is { Score.Feasible: true };

    public RejectedDesign? Rejected => Feasible ? null : new RejectedDesign(Point.ToDesign(), Score);

    /// <summary>Why the best point is not feasible, and what may help. A method that knows better may say so.</summary>
    public string Explanation
    {
        get => field ?? Advice.For(system, Score, Neediest);
        set;
    }

    public PaperDiagnostics? Diagnostics { get; set; }

    /// <summary>Whether a gradient search ended before the best point had settled.</summary>
    public bool IsUnsettled { get; set; }

    /// <summary>Orders incumbents: feasible ones by their objective, and below them the rest by how near they come.</summary>
    public (bool Feasible, double Value) Standing => best is { } held ? Standings.Of(system, held.Score) : (false, -1);

    private int Neediest => Standings.Neediest(system, Score);

    private (Point Point, Score Score) Best =>
        best ?? throw new InvalidOperationException("No point has been offered yet.");

    /// <summary>Brings a point into the allowed set and the budgets, scores it, and keeps it if it is better.</summary>
    /// <returns>Whether it was kept.</returns>
    public bool Offer(Point point) => OfferUnchanged(Starts.WithinLimits(system, point, guarantee, rule));

    /// <summary>The same, but returns the point's score, whether or not it was kept.</summary>
    public Score ScoreAndOffer(Point point)
    {
        Point inside = Starts.WithinLimits(system, point, guarantee, rule);
        Score score = Scoring.Evaluate(system, inside, guarantee);
        Offer(inside, score);
        return score;
    }

    /// <summary>Scores a point as it stands, and keeps it if it is better.</summary>
    /// <returns>Whether it was kept.</returns>
    public bool OfferUnchanged(Point point) => Offer(point, Scoring.Evaluate(system, point, guarantee));

    /// <summary>Keeps a point if the score that it has been given is better.</summary>
    /// <returns>Whether it was kept.</returns>
    public bool Offer(Point point, Score score)
    {
        bool better = Standings.Of(system, score).CompareTo(Standing) > 0;
        best = better ? (point, score) : best;
        return better;
    }

    /// <summary>Marks the end of an outer iteration.</summary>
    public void Record()
    {
        if (Feasible)
        {
            history.Add(Score.Objective);
        }
    }

    /// <summary>The design, or else a proof that there is none, or else how near the search came.</summary>
    public DesignResult Conclude(CancellationToken cancellation)
    {
        DesignResult result =
            Feasible ? new FeasibleDesign(Point.ToDesign(), Score, history)
            : RelaxationProof.Find(system, cancellation) is { } proof ? new ProvedInfeasible(guarantee, proof)
            : new DesignNotFound(guarantee, Score.Rates[Neediest], Explanation);
        result.Rejected = Rejected;
        result.Diagnostics = Diagnostics;
        result.StoppedAtLimit = Feasible && (IsUnsettled || Diagnostics is { Stop: not PaperStop.Converged });
        return result;
    }
}

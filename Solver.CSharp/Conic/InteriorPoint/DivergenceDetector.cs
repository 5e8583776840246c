namespace MfRisFunctional.Conic.InteriorPoint;

/// <summary>
/// Tells whether the iterates run off to infinity. The solution is a point divided by τ, so τ settles as the residuals
/// fall if the program and its dual attain their optima, and keeps falling if they do not.
/// </summary>
internal struct DivergenceDetector()
{
    /// <summary>τ is noted each time that the embedding's residual has fallen by this factor.</summary>
    private const double Interval = 30;

    /// <summary>
    /// Even a solution that grows only as the residual's logarithm shrinks τ by more than this over an interval.
    /// </summary>
    private const double Fall = 0.95;

    /// <summary>τ often falls for one or two intervals before it settles.</summary>
    private const int TellingFalls = 3;

    /// <summary>A solution that is this much larger than the data, and still growing, is in doubt at once.</summary>
    private const double SmallTau = 0.03;

    /// <summary>τ is at rest if it changes by less than this share, well below the slowest divergence.</summary>
    private const double Rest = 0.02;

    /// <summary>One interval of rest can be a turning point.</summary>
    private const int TellingRests = 2;

    /// <summary>Above this residual, a conflict in the small entries of the data has not begun to show.</summary>
    private const double TellingResidual = 1e-4;

    /// <summary>A residual below this is rounding, and falls no further.</summary>
    private const double Rounding = 1e-15;

    /// <summary>
    /// A run that reaches rounding in fewer intervals has jumped to an exact point. Each step then counts as one.
    /// </summary>
    private const int FewIntervals = 7;

    private (double Residual, double Tau) noted = (double.PositiveInfinity, 0);
    private int intervals;
    private int falls;
    private int rests;

    public readonly bool Diverges => falls >= TellingFalls || (falls > 0 && !HasSettled && noted.Tau < SmallTau);

    /// <summary>
    /// Whether τ has come to rest. Rounding shakes it again in the end, so only a steady fall undoes that.
    /// </summary>
    public bool HasSettled { get; private set; }

    public void Add(in IterateMeasures measures)
    {
        double residual = measures.Residual * measures.Tau;
        if (residual < Rounding ? intervals < FewIntervals : residual < noted.Residual / Interval)
        {
            intervals++;
            falls = measures.Tau < Fall * noted.Tau ? falls + 1 : 0;
            rests = Math.Abs(measures.Tau - noted.Tau) < Rest * noted.Tau ? rests + 1 : 0;
            HasSettled =
                (HasSettled && falls < TellingFalls) || (rests >= TellingRests && measures.Residual < TellingResidual);
            noted = (residual, measures.Tau);
        }
    }
}

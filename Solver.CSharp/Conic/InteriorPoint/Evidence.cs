namespace MfRisFunctional.Conic.InteriorPoint;

/// <summary>
/// What a run showed about its point, beyond the residuals. Small residuals alone do not show that a program is
/// feasible: a weakly infeasible one is violated ever less by points that grow without end.
/// </summary>
internal enum Evidence
{
    /// <summary>The iterates neither grew nor were seen to settle.</summary>
    None,

    /// <summary>The iterates were still growing as the residuals fell.</summary>
    Diverging,

    /// <summary>A variable was dropped by facial reduction, so the point stands for a limit.</summary>
    OnFace,

    /// <summary>The iterates had stopped growing.</summary>
    Settled,

    /// <summary>The point lies strictly inside the cones.</summary>
    StrictlyFeasible,
}

namespace MfRisFunctional.Conic;

/// <summary>What a run of iterations is for. One solve may take several runs.</summary>
public enum SolveStage
{
    /// <summary>The first run towards an optimum.</summary>
    Main,

    /// <summary>Another run towards it, in other units or with less presolve, after one that fell short.</summary>
    Restart,

    /// <summary>A search for a feasible point, with no objective.</summary>
    Feasibility,
}

/// <summary>
/// One line of the iteration log. Its numbers are the iterations' own estimates, which nothing has verified yet.
/// </summary>
public readonly record struct IterationReport
{
    /// <summary>The number of steps taken so far, over all runs.</summary>
    public int Iteration { get; internal init; }

    /// <summary>What the current run is for.</summary>
    public SolveStage Stage { get; internal init; }

    /// <summary>The objective, in the program's units and sense. It is NaN in a search for a feasible point.</summary>
    public double Objective { get; internal init; }

    /// <summary>The largest residual of the primal and dual equations, in the solver's units.</summary>
    public double Residual { get; internal init; }

    /// <summary>The relative gap.</summary>
    public double Gap { get; internal init; }

    /// <summary>
    /// How far the iterate is from proving infeasibility or unboundedness. It is infinite while it suggests neither.
    /// </summary>
    public double CertificateResidual { get; internal init; }

    /// <summary>
    /// The embedding's τ. It starts at 1, and falls towards 0 if the solution is huge or does not exist.
    /// </summary>
    public double Tau { get; internal init; }

    /// <summary>The length of the step that led here, up to 1. It is 0 at the start of a run.</summary>
    public double Step { get; internal init; }

    /// <summary>The time since the solve began.</summary>
    public double Seconds { get; internal init; }

    /// <inheritdoc/>
    public override string ToString() =>
        FormattableString.Invariant(
            $"iteration {Iteration}, objective {Objective:G10}, residual {Residual:0.0e+00}, gap {Gap:0.0e+00}, step {Step:F3}"
        );
}

namespace MfRisFunctional

open MfRisFunctional.Beamforming

/// How a search for a design ended.
[<RequireQualifiedAccess; NoComparison>]
type Outcome =
    /// A design whose feasibility was verified from the problem's own data.
    | Feasible of found: Found
    /// No design exists, for the stated reason.
    | Infeasible of proof: string
    /// None was found, though one may exist: the best smallest rate reached, and what to relax.
    | NotFound of bestSmallestRate: float * advice: string

/// What a solution holds beside its outcome.
[<NoEquality; NoComparison>]
type internal Details =
    {
        Rejected: Found option
        Diagnostics: PaperDiagnostics option
        /// Whether the surface was the user's, so that only the beams were designed.
        GivenSurface: bool
    }

/// The outcome for one draw of a scenario, with what made it.
[<Sealed>]
type Solution
    internal (scenario: Scenario, draw: int, guarantee: Guarantee, outcome: Outcome, seconds: float, details: Details) =
    internal new(scenario: Scenario, draw: int, guarantee: Guarantee, outcome: Outcome, seconds: float) =
        let plain =
            {
                Rejected = None
                Diagnostics = None
                GivenSurface = false
            }

        Solution(scenario, draw, guarantee, outcome, seconds, plain)

    /// The scenario that was solved.
    member _.Scenario: Scenario = scenario

    /// The draw, counted from 0.
    member _.Draw: int = draw

    /// The guarantee that the method worked on.
    member _.Guarantee: Guarantee = guarantee

    /// The design, or why there is none.
    member _.Outcome: Outcome = outcome

    /// The time spent designing.
    member _.Seconds: float = seconds

    /// The design and its scores, if it meets every limit.
    member _.Found: Found option =
        match outcome with
        | Outcome.Feasible found -> Some found
        | Outcome.Infeasible _
        | Outcome.NotFound _ -> None

    /// Where no design meets every limit, the one that the method ended with, if it has any.
    member _.Rejected: Found option = details.Rejected

    /// The design, whether or not it meets every limit.
    member internal this.Scored: Found option = Option.orElse details.Rejected this.Found

    /// What the paper's method did: its conic programs, why its rounds ended, and how near it came to rank one.
    member _.Diagnostics: PaperDiagnostics option = details.Diagnostics

    member internal _.GivenSurface: bool = details.GivenSurface

    /// This solution for another scenario that poses the same problem, with each design that it holds adapted.
    member internal _.For(other: Scenario, change: Design -> Design) : Solution =
        let adapted =
            match outcome with
            | Outcome.Feasible found -> Outcome.Feasible(found.Map change)
            | Outcome.Infeasible _
            | Outcome.NotFound _ -> outcome

        let rejected = details.Rejected |> Option.map (fun found -> found.Map change)
        Solution(other, draw, guarantee, adapted, seconds, { details with Rejected = rejected })

    /// <c>feasible</c>, <c>infeasible</c> or <c>not-found</c>.
    member _.Status: string =
        match outcome with
        | Outcome.Feasible _ -> "feasible"
        | Outcome.Infeasible _ -> "infeasible"
        | Outcome.NotFound _ -> "not-found"

    /// The status and the objective, for display.
    override this.ToString() : string =
        match this.Found with
        | Some found ->
            let goal = Goal.ofScenario scenario
            $"""feasible, {Text.format "0.0000" found.Objective} {goal.Unit} under {Guarantee.name guarantee}"""
        | None -> this.Status

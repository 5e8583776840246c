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
        StoppedAtLimit: bool
        /// Whether the method promised its rates on the estimates, whatever guarantee then judged it.
        TrustsEstimates: bool
        /// The name of the user's channel model, where the channels are not the scenario's, and those channels. Store
        /// entries of releases 0.1 and 0.2 hold only the name.
        ChannelModel: (string * Channels option) option
    }

module internal Details =
    let plain: Details =
        {
            Rejected = None
            Diagnostics = None
            GivenSurface = false
            StoppedAtLimit = false
            TrustsEstimates = false
            ChannelModel = None
        }

    let lostChannels (model: string) : string =
        $"The design was made on channels from the model \"{Text.excerpt model}\", which its file does not hold. "
        + "Run its experiment again with Store.reuseOlder, and save the trial's solution with Solution.save."

/// The outcome for one draw of a scenario, with what made it.
[<Sealed>]
type Solution
    internal (scenario: Scenario, draw: int, guarantee: Guarantee, outcome: Outcome, seconds: float, details: Details) =
    internal new(scenario: Scenario, draw: int, guarantee: Guarantee, outcome: Outcome, seconds: float) =
        Solution(scenario, draw, guarantee, outcome, seconds, Details.plain)

    /// The scenario that was solved.
    member _.Scenario: Scenario = scenario

    /// The draw, counted from 0.
    member _.Draw: int = draw

    /// The guarantee that the method worked on.
    member _.Guarantee: Guarantee = guarantee

    /// The guarantee whose rates the method promised: that of the estimates for a non-robust design, else its own.
    member _.Promise: Guarantee =
        if details.TrustsEstimates then
            Guarantee.Perfect
        else
            guarantee

    /// The name of your channel model, where the channels came from it and not from the scenario.
    member _.ChannelModel: string option = Option.map fst details.ChannelModel

    /// The channels that the design was made on.
    member _.Channels() : Channels =
        match details.ChannelModel with
        | None -> Scenario.channels draw scenario
        | Some(_, Some channels) -> channels
        | Some(model, None) -> Input.fail (Details.lostChannels model)

    member internal _.Details: Details = details

    /// This solution, with the channels that a user's model gave for it.
    member internal _.OnChannels(model: string, channels: Channels) : Solution =
        Solution(
            scenario,
            draw,
            guarantee,
            outcome,
            seconds,
            { details with
                ChannelModel = Some(model, Some channels)
            }
        )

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

    /// Whether the search ran into its limit before this feasible design had settled, so that a better one may lie nearby.
    member _.StoppedAtLimit: bool = details.StoppedAtLimit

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

namespace MfRisFunctional

open MfRisFunctional.Beamforming

/// The guarantees and their names.
[<RequireQualifiedAccess>]
module Guarantee =
    /// All five guarantees.
    let all: Guarantee list =
        [
            Guarantee.Perfect
            Guarantee.Split
            Guarantee.WorstCase
            Guarantee.Bernstein
            Guarantee.Outage
        ]

    /// The name in results, such as <c>worst_case</c>.
    let name (guarantee: Guarantee) : string =
        match guarantee with
        | Guarantee.WorstCase -> "worst_case"
        | other -> other.ToString().ToLowerInvariant()

    let internal tryFind (text: string) : Guarantee option =
        all |> List.tryFind (fun guarantee -> name guarantee = text)

    /// The guarantee that gives nothing away under an error model.
    let exact (model: ErrorModel) : Guarantee =
        match model with
        | ErrorModel.Statistical -> Guarantee.Outage
        | ErrorModel.Bounded -> Guarantee.WorstCase
        | ErrorModel.Perfect -> Guarantee.Perfect

/// A design that meets every limit, and what it achieves under its solution's guarantee.
[<Sealed>]
type Found internal (design: Design, rates: float list, history: float list, figure: string -> float) =
    /// The beams and the surface's coefficients.
    member _.Design: Design = design

    /// Each user's rate, in bit/s/Hz.
    member _.Rates: float list = rates

    /// The objective at the first feasible point, and after each outer iteration.
    member _.History: float list = history

    /// The unweighted sum of rates over the total power, in bit/s/Hz per watt.
    member val EnergyEfficiency: float = figure "energy_efficiency"

    /// The scenario's objective, with its weights.
    member val Objective: float = figure "objective"

    /// What the base station sends.
    member val TransmitPowerWatts: float = figure "transmit_power_w"

    /// What the surface sends.
    member val SurfacePowerWatts: float = figure "surface_power_w"

    /// What the whole system consumes.
    member val TotalPowerWatts: float = figure "total_power_w"

    /// The efficiency, for display.
    override this.ToString() : string =
        Text.format "0.0000" this.EnergyEfficiency + " bit/s/Hz/W"

/// The single numbers that describe a design, under their names in files.
module internal Figures =
    let private table: (string * (Score -> float) * (Found -> float)) list =
        [
            "energy_efficiency", _.EnergyEfficiency, _.EnergyEfficiency
            "objective", _.Objective, _.Objective
            "transmit_power_w", _.TransmitPowerWatts, _.TransmitPowerWatts
            "surface_power_w", _.SurfacePowerWatts, _.SurfacePowerWatts
            "total_power_w", _.TotalPowerWatts, _.TotalPowerWatts
        ]

    let names: string list = [ for name, _, _ in table -> name ]

    let ofScore (score: Score) : (string * float) list =
        [ for name, read, _ in table -> name, read score ]

    let ofFound (found: Found) : (string * float) list =
        [ for name, _, read in table -> name, read found ]

    let found (design: Design) (score: Score) (history: float seq) : Found =
        let figures = dict (ofScore score)
        Found(design, List.ofSeq score.Rates, List.ofSeq history, fun name -> figures[name])

/// How a search for a design ended.
[<RequireQualifiedAccess; NoComparison>]
type Outcome =
    /// A design whose feasibility was verified from the problem's own data.
    | Feasible of found: Found
    /// No design exists, for the stated reason.
    | Infeasible of proof: string
    /// None was found, though one may exist: the best smallest rate reached, and what to relax.
    | NotFound of bestSmallestRate: float * advice: string

/// The outcome for one draw of a scenario, with what made it.
[<Sealed>]
type Solution internal (scenario: Scenario, draw: int, guarantee: Guarantee, outcome: Outcome, seconds: float) =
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

    /// The design and its figures, if there is one.
    member _.Found: Found option =
        match outcome with
        | Outcome.Feasible found -> Some found
        | Outcome.Infeasible _
        | Outcome.NotFound _ -> None

    /// <c>feasible</c>, <c>infeasible</c> or <c>not-found</c>.
    member _.Status: string =
        match outcome with
        | Outcome.Feasible _ -> "feasible"
        | Outcome.Infeasible _ -> "infeasible"
        | Outcome.NotFound _ -> "not-found"

    /// The status and the efficiency, for display.
    override this.ToString() : string =
        match this.Found with
        | Some found -> $"feasible, {found} under {Guarantee.name guarantee}"
        | None -> this.Status

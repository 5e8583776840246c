namespace MfRisFunctional

open MfRisFunctional.Beamforming

/// A design that a method found, and what it achieves under its solution's guarantee.
[<Sealed>]
type Found
    internal
    (design: Design, rates: float list, history: float list, violations: string list, quantity: string -> float) =
    /// A design that meets every limit.
    internal new(design: Design, rates: float list, history: float list, quantity: string -> float) =
        Found(design, rates, history, [], quantity)

    /// The beams and the surface's coefficients.
    member _.Design: Design = design

    /// Each user's rate, in bit/s/Hz.
    member _.Rates: float list = rates

    /// The objective at the first feasible point, and after each outer iteration. It is empty for a rejected design.
    member _.History: float list = history

    /// A sentence for each limit that the design misses. Only a rejected design has any.
    member _.Violations: string list = violations

    /// The unweighted sum of rates over the total power, in bit/s/Hz per watt.
    member val EnergyEfficiency: float = quantity "energy_efficiency"

    /// The scenario's objective, with its weights. For least power it is the total power in watts.
    member val Objective: float = quantity "objective"

    /// What the base station sends.
    member val TransmitPowerWatts: float = quantity "transmit_power_w"

    /// What the surface sends.
    member val SurfacePowerWatts: float = quantity "surface_power_w"

    /// What the whole system consumes.
    member val TotalPowerWatts: float = quantity "total_power_w"

    /// The same numbers for a design that is equivalent to this one.
    member internal _.Map(change: Design -> Design) : Found =
        Found(change design, rates, history, violations, quantity)

    /// The efficiency, for display.
    override this.ToString() : string =
        Text.format "0.0000" this.EnergyEfficiency + " bit/s/Hz/W"

/// The single numbers that describe a design, under their names in files.
module internal Quantities =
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

    let create
        (design: Design)
        (rates: float list)
        (history: float list)
        (violations: string list)
        (values: (string * float) list)
        : Found =
        let byName = Map values
        Found(design, rates, history, violations, fun name -> byName[name])

    let found (design: Design) (score: Score) (history: float seq) : Found =
        create design (List.ofSeq score.Rates) (List.ofSeq history) (List.ofSeq score.Violations) (ofScore score)

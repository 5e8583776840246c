/// The paper's claims on how often a design exists.
module internal MfRisFunctional.FeasibilityClaims

/// The paper's feasibility figure holds δ_G at 0.01. Its method's rounds count from the first feasible point, and
/// only improve on it, so one is enough.
let forFeasibility: Scenario -> Scenario =
    PaperRanges.withPlainErrors
    >> PaperRanges.setUnlessGiven Key.deltaG 0.01
    >> Scenario.set Key.maxIterations 1

let private at (setting: PaperSetting) (level: float) =
    forFeasibility setting.Point
    |> Scenario.set Key.deltaH level
    |> Scenario.set Key.deltaF level

let private withErrors (setting: PaperSetting) =
    let side (level: float) =
        Condition.side $"the draws at an error level of {Text.number level}" (at setting level)

    Condition.above (side setting.Ranges.ErrorLevels.Head) (side (List.last setting.Ranges.ErrorLevels))

let private sized (key: Key<int>, noun: string) (factor: int) (setting: PaperSetting) =
    let count, levels =
        factor * Scenario.get key setting.Point, setting.Ranges.ErrorLevels

    let compared =
        if setting.IsAbridged then
            [ levels[levels.Length / 2] ]
        else
            levels

    {
        Noun = $"the cases with {Text.plural count noun}"
        Scenarios = compared |> List.map (at setting >> Scenario.set key count)
    }

let private antennas = sized (Key.antennas, "antenna")
let private elements = sized (Key.elements, "element")

let all: Claim list =
    let falls (id: string) =
        Claim.create id "Fig. 6" Quantity.FeasibilityDrop

    [
        falls
            "feasibility-errors"
            ("Feasibility falls as the errors grow", "fewer designs under larger errors")
            withErrors
        |> Claim.clearCut
        falls
            "feasibility-antennas"
            ("Feasibility falls as N grows (here: doubles)", "fewer designs with more antennas")
            (Condition.ifDrawn (fun setting -> Condition.above (antennas 1 setting) (antennas 2 setting)))
        falls
            "feasibility-elements"
            ("Feasibility falls as M grows, and faster than with N", "fewer designs with more elements")
            (Condition.ifDrawn (fun setting ->
                Condition.All
                    [
                        Condition.above (elements 1 setting) (elements 2 setting)
                        Condition.above (antennas 2 setting) (elements 2 setting)
                    ]))
    ]

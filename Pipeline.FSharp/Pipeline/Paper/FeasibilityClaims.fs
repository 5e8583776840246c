/// The paper's claims on how often a design exists.
module internal MfRisFunctional.FeasibilityClaims

let private at (variant: Variant) (level: float) =
    PaperExperiments.forFeasibility variant.Point
    |> Scenario.set Key.deltaH level
    |> Scenario.set Key.deltaF level

let private falls (pairs: Variant -> (Scenario * Scenario) list) find (variant: Variant) =
    let possible = variant.Whole && not variant.Grids.FeasibilityElements.IsEmpty
    Finding.judge Target.positive (Measure.feasibilityDrop find (if possible then pairs variant else []))

let private withErrors (variant: Variant) =
    [
        at variant variant.Grids.ErrorLevels.Head, at variant (List.last variant.Grids.ErrorLevels)
    ]

let private doubled (key: Key<int>) (point: Scenario) =
    Scenario.set key (2 * Scenario.get key point) point

let private between (first: Scenario -> Scenario) (second: Scenario -> Scenario) =
    falls (fun variant ->
        [
            for level in variant.Grids.ErrorLevels -> first (at variant level), second (at variant level)
        ])

let private faster find variant =
    Finding.all
        [
            "Fall when M doubles", between id (doubled Key.elements) find variant
            "Fall when M doubles, less that when N does",
            between (doubled Key.antennas) (doubled Key.elements) find variant
        ]

let all: Claim list =
    [
        Claim.create "feasibility-errors" "points" "Feasibility falls as the errors grow" (falls withErrors)
        Claim.create
            "feasibility-antennas"
            "points"
            "Feasibility falls as N grows (here: doubles)"
            (between id (doubled Key.antennas))
        Claim.create "feasibility-elements" "points" "Feasibility falls as M grows, and faster than with N" faster
    ]

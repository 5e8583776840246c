/// The paper's claims on the gains in efficiency, and on the shapes of its curves.
module internal MfRisFunctional.EfficiencyClaims

let private scheme = Scenario.set Key.scheme
let private model = Scenario.set Key.errorModel
let private power = Scenario.set Key.totalPowerDbm
let private elements = Scenario.set Key.elements
let private position = Scenario.set Key.surfaceX
let private efficiencyUnit = "bit/s/Hz/W"

let private above (find: Measure.Source) (first: Scenario) (second: Scenario) =
    Finding.judge Target.positive (Measure.gain find first second)

/// A channel file fixes the sizes and the geometry, so claims that move them are not run.
let private ifDrawn (measure: Measure.Source -> Scenario -> Evidence) (find: Measure.Source) (point: Scenario) =
    if (Scenario.availableDraws point).IsSome then
        Evidence.NotRun
    else
        measure find point

let private gains =
    let over (other: Scheme) (change: Scenario -> Scenario) find point =
        Measure.gain find (change point) (scheme other (change point))

    [
        Claim.create "mf-ris-best" "%" "MF-RIS is more efficient than each other scheme" (fun find variant ->
            Finding.all
                [
                    for other in List.except [ Scheme.MfRis ] Scheme.all ->
                        $"Gain over {Labels.scheme other}", above find variant.Point (scheme other variant.Point)
                ])
        Claim.ofNumber
            "gain-star-35dbm"
            24.0
            "%"
            "Gain of MF-RIS over STAR-RIS at 35 dBm"
            (over Scheme.StarRis (power 35.0))
        Claim.ofNumber
            "gain-no-ris-35dbm"
            90.0
            "%"
            "Gain of MF-RIS over no RIS at 35 dBm"
            (over Scheme.NoRis (power 35.0))
        Claim.ofNumber
            "gain-sf-48"
            86.0
            "%"
            "Gain of MF-RIS over SF-RIS at M = 48"
            (ifDrawn (over Scheme.SfRis (elements PaperExperiments.namedElements)))
        Claim.ofNumber
            "gain-active-introduction"
            51.0
            "%"
            "Gain of MF-RIS over active RIS (introduction)"
            (over Scheme.ActiveRis id)
        Claim.ofNumber
            "gain-active-conclusion"
            38.0
            "%"
            "Gain of MF-RIS over active RIS (conclusion)"
            (over Scheme.ActiveRis id)
        Claim.ofNumber "gain-sf-conclusion" 79.0 "%" "Gain of MF-RIS over SF-RIS (conclusion)" (over Scheme.SfRis id)
        Claim.create "star-above-active" "%" "STAR-RIS is more efficient than active RIS" (fun find variant ->
            above find (scheme Scheme.StarRis variant.Point) (scheme Scheme.ActiveRis variant.Point))
        Claim.ofNumber
            "perfect-above-statistical"
            4.0
            "%"
            "Gain of perfect knowledge over statistical errors"
            (fun find point -> Measure.gain find (model ErrorModel.Perfect point) point)
        Claim.ofNumber "statistical-above-bounded" 8.0 "%" "Gain of statistical over bounded errors" (fun find point ->
            Measure.gain find point (model ErrorModel.Bounded point))
    ]

let private saturation (find: Measure.Source) (variant: Variant) =
    let powers = List.rev variant.Grids.Powers

    Finding.all
        [
            for kind in Scheme.all do
                let at (dbm: float) =
                    variant.Point |> scheme kind |> power dbm

                let span (low: float) (high: float) =
                    $"{Labels.scheme kind}, from {Text.number low} to {Text.number high} dBm"

                span 20.0 powers[1], above find (at powers[1]) (at 20.0)

                span powers[1] powers[0],
                Finding.judge (Target.within 1.0) (Measure.gain find (at powers[0]) (at powers[1]))
        ]

/// Each condition is that a scheme is more efficient at the first size than at the second.
let private inElements
    (kinds: Scheme list)
    (conditions: (int -> float) -> int list -> (int * int) list)
    (find: Measure.Source)
    (variant: Variant)
    =
    Finding.all
        [
            for kind in kinds do
                let at (count: int) =
                    variant.Point |> scheme kind |> elements count

                if variant.Grids.Elements.Length >= 3 then
                    for better, worse in conditions (at >> Measure.meanEfficiency find) variant.Grids.Elements ->
                        $"{Labels.scheme kind}, M = {better} over M = {worse}", above find (at better) (at worse)
        ]

let private peak (efficiency: int -> float) (sizes: int list) =
    let best = sizes[1 .. sizes.Length - 2] |> List.maxBy efficiency
    [ best, sizes.Head; best, List.last sizes ]

let private rise (_: int -> float) (sizes: int list) =
    [ for smaller, larger in List.pairwise sizes -> larger, smaller ]

let private bestPosition (find: Measure.Source) (variant: Variant) =
    Finding.all
        [
            for kind in List.except [ Scheme.NoRis ] Scheme.all do
                let at (x: float) =
                    variant.Point |> scheme kind |> position x

                for x in List.except [ 0.0 ] variant.Grids.Positions ->
                    $"{Labels.scheme kind}, x = 0 over x = {Text.number x}", above find (at 0.0) (at x)
        ]

let private shapes =
    let moved (kind: Scheme) =
        ifDrawn (fun find point ->
            Measure.drop find (point |> scheme kind |> position 0.0) (point |> scheme kind |> position -9.0))

    [
        Claim.create "saturation" "%" "Efficiency rises with the power budget, then levels off" saturation
        Claim.create
            "peak-in-elements"
            "%"
            "MF-RIS and active RIS peak in M, within the range run"
            (inElements [ Scheme.MfRis; Scheme.ActiveRis ] peak)
        Claim.create
            "rise-in-elements"
            "%"
            "STAR-RIS and SF-RIS keep rising with M"
            (inElements [ Scheme.StarRis; Scheme.SfRis ] rise)
        Claim.create "best-position" "%" "Every surface does best at x = 0" bestPosition
        Claim.ofNumber "drop-mf-ris" 0.02 efficiencyUnit "Loss of MF-RIS from x = 0 to x = −9 m" (moved Scheme.MfRis)
        Claim.ofNumber
            "drop-star-ris"
            0.07
            efficiencyUnit
            "Loss of STAR-RIS from x = 0 to x = −9 m"
            (moved Scheme.StarRis)
    ]

let all: Claim list = gains @ shapes

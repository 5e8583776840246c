/// The paper's claims on the gains in efficiency, and on the shapes of its curves.
module internal MfRisFunctional.EfficiencyClaims

/// The paper names this budget for its gains over STAR-RIS and over no surface.
let namedPowerDbm = 35.0

let gainOverStarRis, gainOverNoRis = 24.0, 90.0

/// A change of less than this many percent counts as level.
let private levelPercent = 1.0

/// A change to the default point, with its words.
type private Place = string * (Scenario -> Scenario)

let private usual: Place = "", id

let private power (dbm: float) : Place =
    $" at {Text.number dbm} dBm", Scenario.set Key.totalPowerDbm dbm

let private elements (count: int) : Place =
    $""" with {Text.plural count "element"}""", Scenario.set Key.elements count

let private position (x: float) : Place =
    $""" at x = {Wording.exact "m" x}""", Scenario.set Key.surfaceX x

let private under (model: ErrorModel) : Place =
    $" under {Wording.errors model}", Scenario.set Key.errorModel model

let private at (setting: PaperSetting) (kind: Scheme) ((words, change): Place) =
    Condition.side (Wording.scheme kind + words) (setting.Point |> Scenario.set Key.scheme kind |> change)

let private over (other: Scheme) (place: Place) (target: Target) (setting: PaperSetting) =
    Condition.Compare(target, at setting Scheme.MfRis place, at setting other place)

let private between (kind: Scheme) (first: Place) (second: Place) (target: Target) (setting: PaperSetting) =
    Condition.Compare(target, at setting kind first, at setting kind second)

let private gains =
    let gain (id: string) (source: string) (percent: float) =
        Claim.ofNumber id source (Quantity.Gain, percent)

    [
        Claim.create
            "mf-ris-best"
            "Fig. 3"
            Quantity.Gain
            ("MF-RIS is more efficient than each other scheme", "MF-RIS as the most efficient scheme")
            (fun setting ->
                Condition.All
                    [
                        for other in List.except [ Scheme.MfRis ] Scheme.all ->
                            over other usual Target.positive setting
                    ])
        gain
            "gain-star-35dbm"
            "Fig. 3"
            gainOverStarRis
            ("Gain of MF-RIS over STAR-RIS at 35 dBm", "gain over STAR-RIS")
            (over Scheme.StarRis (power namedPowerDbm))
        gain
            "gain-no-ris-35dbm"
            "Fig. 3"
            gainOverNoRis
            ("Gain of MF-RIS over no RIS at 35 dBm", "gain over no surface")
            (over Scheme.NoRis (power namedPowerDbm))
        gain
            "gain-sf-48"
            "Fig. 4"
            86.0
            ("Gain of MF-RIS over SF-RIS at M = 48", "gain over SF-RIS")
            (over Scheme.SfRis (elements 48) >> Condition.ifDrawn)
        gain
            "gain-active-introduction"
            "Section I"
            51.0
            ("Gain of MF-RIS over active RIS (introduction)", "gain over active RIS")
            (over Scheme.ActiveRis usual)
        gain
            "gain-active-conclusion"
            "Section VII"
            38.0
            ("Gain of MF-RIS over active RIS (conclusion)", "gain over active RIS")
            (over Scheme.ActiveRis usual)
        gain
            "gain-sf-conclusion"
            "Section VII"
            79.0
            ("Gain of MF-RIS over SF-RIS (conclusion)", "gain over SF-RIS")
            (over Scheme.SfRis usual)
        Claim.create
            "star-above-active"
            "Fig. 3"
            Quantity.Gain
            ("STAR-RIS is more efficient than active RIS", "STAR-RIS above active RIS")
            (fun setting -> Condition.above (at setting Scheme.StarRis usual) (at setting Scheme.ActiveRis usual))
        gain
            "perfect-above-statistical"
            "Fig. 4"
            4.0
            ("Gain of perfect knowledge over statistical errors", "gain of perfect knowledge")
            (between Scheme.MfRis (under ErrorModel.Perfect) (under ErrorModel.Statistical))
        gain
            "statistical-above-bounded"
            "Fig. 4"
            8.0
            ("Gain of statistical over bounded errors", "gain of statistical over bounded errors")
            (between Scheme.MfRis (under ErrorModel.Statistical) (under ErrorModel.Bounded))
    ]

let private saturation (setting: PaperSetting) =
    let low, high, highest = PaperRanges.saturationPowers

    Condition.All
        [
            for kind in Scheme.all do
                between kind (power high) (power low) Target.positive setting
                between kind (power highest) (power high) (Target.within levelPercent) setting
        ]

let private larger (setting: PaperSetting) (kind: Scheme) (better: int) (worse: int) =
    between kind (elements better) (elements worse) Target.positive setting

let private peak (setting: PaperSetting) =
    let sizes = setting.Ranges.ClaimElements

    let peaksAt (kind: Scheme) (inner: int) =
        Condition.All(List.map (larger setting kind inner) [ sizes.Head; List.last sizes ])

    Condition.All
        [
            for kind in [ Scheme.MfRis; Scheme.ActiveRis ] ->
                Condition.Any(List.map (peaksAt kind) sizes[1 .. sizes.Length - 2])
        ]

let private rise (setting: PaperSetting) =
    Condition.All
        [
            for kind in [ Scheme.StarRis; Scheme.SfRis ] do
                for fewer, more in List.pairwise setting.Ranges.ClaimElements -> larger setting kind more fewer
        ]

let private bestPosition (setting: PaperSetting) =
    Condition.All
        [
            for kind in List.except [ Scheme.NoRis ] Scheme.all do
                for x in PaperRanges.claimPositions -> between kind (position 0.0) (position x) Target.positive setting
        ]

let private shapes =
    let loss (id: string) (kind: Scheme) (published: float) =
        Claim.ofNumber
            id
            "Fig. 5"
            (Quantity.Loss, published)
            ($"Loss of {Wording.scheme kind} from x = 0 to x = −9 m", $"loss when {Wording.scheme kind} moves 9 m")
            (between kind (position 0.0) (position -9.0) >> Condition.ifDrawn)

    [
        Claim.create
            "saturation"
            "Fig. 3"
            Quantity.Gain
            ("Efficiency rises with the power budget, then levels off", "efficiency levelling off with power")
            saturation
        |> Claim.clearCut
        Claim.create
            "peak-in-elements"
            "Fig. 4"
            Quantity.Gain
            ("MF-RIS and active RIS peak in M, within the range run", "a best size for amplifying surfaces")
            (Condition.ifDrawn peak)
        |> Claim.clearCut
        Claim.create
            "rise-in-elements"
            "Fig. 4"
            Quantity.Gain
            ("STAR-RIS and SF-RIS keep rising with M", "passive surfaces gaining with size")
            (Condition.ifDrawn rise)
        Claim.create
            "best-position"
            "Fig. 5"
            Quantity.Gain
            ("Every surface does best at x = 0", "the central position being best")
            (Condition.ifDrawn bestPosition)
        loss "drop-mf-ris" Scheme.MfRis 0.02
        loss "drop-star-ris" Scheme.StarRis 0.07
    ]

let all: Claim list = gains @ shapes

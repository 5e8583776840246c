/// How many draws each claim gets in each setting. The quick study spends them where they decide the most verdicts
/// for their time. The numbers are fixed, since stopping on a result would spoil its interval.
module internal MfRisFunctional.Allocation

/// Under this reading most efficiency points have no design, and a search that fails is the slowest kind.
let private lacksDesigns (setting: PaperSetting) =
    Scenario.get Key.reading setting.Point = Reading.Printed

/// With stronger amplifiers or another geometry, most runs end at the quick study's limit and give only a bound.
let private runsConverge (setting: PaperSetting) =
    let isGeometry (change: Alternative) =
        change.Choice = OpenChoice.Arrays || change.Choice = OpenChoice.Placement

    Scenario.get Key.maxGainDb setting.Point <= 30.0
    && not (List.exists isGeometry (PaperSetting.changes setting))

let draws (study: Reproduction) (setting: PaperSetting) (claim: Claim) : int =
    let fewest = study.Draws
    let isSlow = Claim.methodIn setting claim = Method.Paper

    match claim.Quantity with
    | Quantity.Gain
    | Quantity.Loss ->
        if lacksDesigns setting || (isSlow && claim.IsClearCut) then
            fewest
        elif isSlow then
            study.DrawsOr 5
        elif claim.IsClearCut then
            study.DrawsOr 4
        else
            study.DrawsOr 10
    | Quantity.FeasibilityDrop ->
        if isSlow then fewest
        elif claim.IsClearCut then study.DrawsOr 5
        else study.DrawsOr 8
    | Quantity.ExtraIterations ->
        if runsConverge setting && not (lacksDesigns setting) then
            study.DrawsOr 8
        else
            fewest

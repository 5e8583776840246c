/// The verdicts as tables.
module internal MfRisFunctional.ClaimTable

open System

/// `claims.csv`: a row for each claim, method and reading that was run with the other choices at their defaults.
let claims (assessments: Assessment list) : Table =
    let columns (claim: Claim) (setting: PaperSetting) =
        Reading.name (Scenario.get Key.reading setting.Point), Method.name (Claim.methodIn setting claim)

    let isNamedByColumns (setting: PaperSetting) =
        PaperSetting.changes setting
        |> List.forall (fun change -> change.Choice = OpenChoice.Reading || change.Choice = OpenChoice.Method)

    let row (claim: Claim) (setting: PaperSetting, finding: Finding) =
        let reading, method = columns claim setting

        let bound (value: float) =
            Cell.Number(
                if Double.IsFinite value && finding.Verdict <> Verdict.NotRun then
                    value
                else
                    nan
            )

        List.map Cell.Text [ claim.Id; claim.Statement; reading; method; Claim.unit claim ]
        @ [
            Cell.ofOption claim.Published
            Cell.Interval finding.Estimate
            bound finding.Target.From
            bound finding.Target.To
            Cell.Text(Verdict.name finding.Verdict)
            Cell.ofInt finding.Draws
            Cell.Text finding.Note
        ]

    Table(
        [
            "claim"
            "statement"
            "reading"
            "method"
            "unit"
            "paper"
            "ours"
            "target_lower"
            "target_upper"
            "verdict"
            "draws"
            "note"
        ],
        [
            for { Claim = claim; Findings = findings } in assessments do
                yield!
                    findings
                    |> List.filter (fst >> isNamedByColumns)
                    |> List.distinctBy (fst >> columns claim)
                    |> List.map (row claim)
        ]
    )

let private choiceKeys = List.collect OpenChoice.keys OpenChoice.all

/// A key that has no bearing, such as the start of the joint method, stays empty.
let private choiceCells (setting: PaperSetting) =
    let bears (key: Key) =
        Scenario.uses setting.Point key
        && (key.Name <> Key.start.Name
            || Scenario.get Key.method setting.Point = Method.Paper)

    [
        for key in choiceKeys ->
            if bears key then
                Cell.ofValue (Scenario.value key setting.Point)
            else
                Cell.Text ""
    ]

/// `sensitivity.csv`: a row for each claim and setting.
let sensitivity (assessments: Assessment list) : Table =
    Table(
        "claim" :: [ for key in choiceKeys -> key.Name ]
        @ [ "ours"; "verdict"; "draws"; "method"; "note" ],
        [
            for { Claim = claim; Findings = findings } in assessments do
                for setting, finding in findings ->
                    Cell.Text claim.Id :: choiceCells setting
                    @ [
                        Cell.Interval finding.Estimate
                        Cell.Text(Verdict.name finding.Verdict)
                        Cell.ofInt finding.Draws
                        Cell.Text(Method.name (Claim.methodIn setting claim))
                        Cell.Text finding.Note
                    ]
        ]
    )

/// `findings.csv`: a row for each claim, with what its verdicts come to.
let findings (assessments: Assessment list) : Table =
    Table(
        [
            "claim"
            "in_the_paper"
            "finding"
            "holds"
            "does_not_hold"
            "undecided"
            "range"
        ],
        [
            for assessment in assessments ->
                List.map Cell.Text [ assessment.Claim.Id; assessment.Claim.Source; ClaimText.standing assessment ]
                @ [
                    for among in [ Assessment.holding; Assessment.failing; Assessment.undecided ] ->
                        Cell.ofInt (among assessment).Length
                ]
                @ [ Cell.Text(ClaimText.range assessment) ]
        ]
    )

/// The default setting's verdicts, and what all settings come to.
let brief (assessments: Assessment list) : Table =
    let row (assessment: Assessment) =
        let claim, (setting, finding) = assessment.Claim, assessment.Findings.Head

        [
            claim.Statement
            Method.name (Claim.methodIn setting claim)
            ClaimText.published claim
            Wording.estimate (Claim.unit claim) finding.Estimate
            Verdict.name finding.Verdict
            ClaimText.standing assessment
        ]

    let settings = Assessment.settings assessments.Head

    Table(
        [
            "claim"
            "method"
            "paper"
            $"ours ({Scenario.get Key.reading settings.Head.Point})"
            "verdict"
            $"""across {Text.plural settings.Length "setting"}"""
        ],
        List.map (row >> List.map Cell.Text) assessments
    )

/// Every claim in every setting, as one picture.
module internal MfRisFunctional.VerdictMap

open Giraffe.ViewEngine

let shade (verdict: Verdict) : XmlAttribute =
    _class ((Verdict.name verdict).Replace(' ', '-'))

let numberOf (claim: Claim) : string =
    string (1 + List.findIndex ((=) claim) Assessment.claims)

/// The marks tell the verdicts apart without their colours.
let private mark (verdict: Verdict) =
    match verdict with
    | Verdict.Holds -> "✓"
    | Verdict.DoesNotHold -> "×"
    | Verdict.Inconclusive -> "?"
    | Verdict.NoDesignExists -> "∅"
    | Verdict.NotRun -> "–"

let private heading (setting: PaperSetting) =
    let label (change: Alternative) =
        if change.Choice = OpenChoice.Method then
            change.Label + " method"
        else
            change.Label

    let words =
        match PaperSetting.changes setting with
        | [] -> "our defaults"
        | changes -> String.concat ", " (List.map label changes)

    th [ _scope "col"; _title (Wording.capital (PaperSetting.phrase setting)) ] [ span [] [ str words ] ]

let private row (assessment: Assessment) =
    let claim = assessment.Claim

    let number =
        if claim.Published.IsSome then
            ": " + ClaimText.published claim
        else
            ""

    tr
        []
        [
            th [ _scope "row" ] [ str $"{numberOf claim}. {claim.Statement}{number}" ]
            for _, finding in assessment.Findings do
                td [ shade finding.Verdict; _title finding.Note ] [ str (mark finding.Verdict) ]
        ]

let create (assessments: Assessment list) : XmlNode =
    let key =
        [
            for verdict in
                assessments
                |> List.collect _.Findings
                |> List.map (snd >> _.Verdict)
                |> List.distinct
                |> List.sortDescending do
                span [ shade verdict ] [ str (mark verdict) ]
                str $" {Verdict.name verdict} "
        ]

    let corner =
        td
            [ _class "key" ]
            [
                yield! key
                small
                    []
                    [
                        str
                            "Each column changes our defaults as it says. A level in dB is a limit on an element's gain. Point at a cell for its finding."
                    ]
            ]

    Page.section
        "Every claim in every setting"
        [
            div
                [ _class "scroll" ]
                [
                    table
                        [ _class "verdicts" ]
                        [
                            thead [] [ tr [] (corner :: List.map heading (Assessment.settings assessments.Head)) ]
                            tbody [] (List.map row assessments)
                        ]
                ]
        ]

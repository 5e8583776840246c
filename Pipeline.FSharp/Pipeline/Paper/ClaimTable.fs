/// The verdicts, as tables and as HTML.
module internal MfRisFunctional.ClaimTable

open System
open Giraffe.ViewEngine

/// One claim by one method, under each reading.
[<NoEquality; NoComparison>]
type Row =
    {
        Claim: Claim
        Method: Method
        Findings: (Reading * Finding) list
    }

let test (find: Measure.Source) (variants: Variant list) : Row list =
    let byMethod = List.groupBy (fun (variant: Variant) -> variant.Method) variants

    [
        for claim in EfficiencyClaims.all @ FeasibilityClaims.all @ ConvergenceClaims.all do
            for method, readings in
                (if claim.PaperMethodOnly then
                     [ Method.Paper, snd byMethod.Head ]
                 else
                     byMethod) ->
                {
                    Claim = claim
                    Method = method
                    Findings = [ for variant in readings -> variant.Reading, claim.Test find variant ]
                }
    ]

let private unitSuffix (claim: Claim) =
    if claim.Unit = "%" then "%" else " " + claim.Unit

let private published (claim: Claim) =
    claim.Published
    |> Option.map (fun value -> Text.number value + unitSuffix claim)
    |> Option.defaultValue "yes"

let private measured (claim: Claim) (estimate: Estimate) =
    let pattern =
        match abs estimate.Value with
        | size when size < 0.2 && claim.Unit <> "%" -> "0.000"
        | size when size < 1.0 -> "0.00"
        | size when size < 100.0 -> "0.0"
        | _ -> "0"

    // The second section writes a true minus sign, and the third none on a value that rounds to zero.
    let shown (value: float) =
        if Double.IsInfinity value then
            "∞"
        else
            Text.format $"{pattern};−{pattern};{pattern}" value

    if Double.IsNaN estimate.Value then
        ""
    elif Double.IsNaN estimate.Lower then
        shown estimate.Value + unitSuffix claim
    // A no-break space keeps the interval on one line.
    else
        $"{shown estimate.Value}{unitSuffix claim} [{shown estimate.Lower},\u00a0{shown estimate.Upper}]"

/// `claims.csv`: a row for each claim, method and reading.
let tidy (draws: int) (rows: Row list) : Table =
    let bound (finding: Finding) (value: float) =
        Cell.Number(
            if Double.IsFinite value && finding.Verdict <> Verdict.NotRun then
                value
            else
                nan
        )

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
            for row in rows do
                for reading, finding in row.Findings ->
                    List.map
                        Cell.Text
                        [
                            row.Claim.Id
                            row.Claim.Statement
                            Reading.name reading
                            Method.name row.Method
                            row.Claim.Unit
                        ]
                    @ [
                        Cell.ofOption row.Claim.Published
                        Cell.Interval finding.Estimate
                        bound finding finding.Target.From
                        bound finding finding.Target.To
                        Cell.Text(Verdict.name finding.Verdict)
                        Cell.ofInt (if finding.Verdict = Verdict.NotRun then 0 else draws)
                        Cell.Text finding.Note
                    ]
        ]
    )

/// The first reading alone.
let brief (rows: Row list) : Table =
    Table(
        [
            "claim"
            "method"
            "paper"
            $"ours ({fst rows.Head.Findings.Head})"
            "verdict"
        ],
        [
            for row in rows do
                let finding = snd row.Findings.Head

                List.map
                    Cell.Text
                    [
                        row.Claim.Statement
                        Method.name row.Method
                        published row.Claim
                        if Double.IsNaN finding.Estimate.Value then
                            finding.Note
                        else
                            measured row.Claim finding.Estimate
                        Verdict.name finding.Verdict
                    ]
        ]
    )

let toNode (rows: Row list) : XmlNode =
    let cell (claim: Claim) (finding: Finding) =
        let verdict = Verdict.name finding.Verdict

        td
            [ _class (verdict.Replace(' ', '-')) ]
            [
                strong [] [ str verdict ]
                div [] [ str (measured claim finding.Estimate) ]
                small [] [ str finding.Note ]
            ]

    let line (row: Row) =
        let texts = [ row.Claim.Statement; published row.Claim; Method.name row.Method ]

        tr
            []
            ([ for text in texts -> td [] [ str text ] ]
             @ [ for _, finding in row.Findings -> cell row.Claim finding ])

    let headings =
        [ "Claim"; "Paper"; "Method" ]
        @ [ for reading, _ in rows.Head.Findings -> Reading.name reading ]

    let header = thead [] [ tr [] [ for heading in headings -> th [] [ str heading ] ] ]
    div [ _class "scroll" ] [ table [ _class "claims" ] [ header; tbody [] (List.map line rows) ] ]

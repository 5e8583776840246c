/// A claim's value against the choice that decides it.
module internal MfRisFunctional.ClaimFigure

open System

/// A value this many times the paper's would flatten the others on a linear axis.
let private widestLinearSpan = 50.0

let name (claim: Claim) : string = "claim-" + claim.Id

/// Where no choice turns the verdict, it is the one that brings the claim nearest to holding, or else the gain limit.
let private choiceOf (assessment: Assessment) =
    [
        yield! Assessment.deciding assessment
        if not (Assessment.passes assessment).IsEmpty then
            OpenChoice.GainLimit
        yield! List.map _.Choice (PaperSetting.changes (Assessment.bestSetting assessment))
        OpenChoice.GainLimit
    ]
    |> List.head

let private quantityLabel (quantity: Quantity) =
    match quantity with
    | Quantity.Gain -> "Gain in efficiency (%)"
    | Quantity.Loss -> "Loss in efficiency (bit/s/Hz/W)"
    | Quantity.ExtraIterations -> "Extra iterations"
    | Quantity.FeasibilityDrop -> "Fall in feasibility (percentage points)"

let create (assessment: Assessment) : Figure =
    let claim, choice, settings =
        assessment.Claim, choiceOf assessment, Assessment.settings assessment

    let finding = Assessment.findingIn assessment

    let lineName (line: PaperSetting list) =
        match
            PaperSetting.changes line.Head
            |> List.filter (fun change -> change.Choice <> choice)
        with
        | [] -> "Our defaults otherwise"
        | changes -> "With " + Text.listed "and" (List.map _.Phrase changes)

    let lines =
        [ settings.Head; Assessment.bestSetting assessment ]
        |> List.map (fun through -> PaperSetting.along choice through settings)
        |> List.distinct

    let labels =
        [ for setting in lines.Head -> (PaperSetting.pick choice setting).Label ]

    let x, stroke, place =
        if choice = OpenChoice.GainLimit then
            Ruler.linear (Labels.axis Key.maxGainDb.Name), Stroke.Marked, (fun (pick: Alternative) -> pick.Position)
        else
            Ruler.named (Wording.capital (OpenChoice.name choice)) labels,
            Stroke.Markers,
            (fun pick -> float (List.findIndex ((=) pick.Label) labels))

    let samples (line: PaperSetting list) =
        [
            for setting in line do
                if Double.IsFinite (finding setting).Estimate.Value then
                    place (PaperSetting.pick choice setting), (finding setting).Estimate
        ]

    let reference = defaultArg claim.Published 0.0

    let values =
        reference :: [ for _, estimate in List.collect samples lines -> estimate.Value ]

    let y =
        if List.min values > 0.0 && List.max values > widestLinearSpan * reference then
            Ruler.logarithmic (quantityLabel claim.Quantity)
        else
            Ruler.linear (quantityLabel claim.Quantity)

    let mark =
        match claim.Published with
        | Some number ->
            let target = Target.near number

            Panel.withTarget
                $"Paper: {ClaimText.published claim}"
                {
                    Value = number
                    Lower = target.From
                    Upper = target.To
                }
        | None -> Panel.withReference "No difference" 0.0

    let panel =
        lines
        |> List.mapi (fun index line -> Curve.create (lineName line) (LineStyle.nth index) stroke (samples line))
        |> Panel.create x y
        |> mark

    let caption =
        [
            $"From the paper's {claim.Source}; {ClaimText.standing assessment}."
            "With our defaults, " + Wording.lowerCase (finding settings.Head).Note
            if claim.Published.IsSome then
                "The band about the paper's number is the target."
            match claim.Condition settings.Head with
            | Condition.All _
            | Condition.Any _ -> "Each point shows the condition that decides there."
            | Condition.Compare _
            | Condition.Impossible _ -> ()
            if lines |> List.exists (fun line -> (samples line).Length < line.Length) then
                "A setting without a value has no point."
        ]

    let rows =
        [
            for line in lines do
                for setting in line ->
                    [
                        Cell.Text(lineName line)
                        Cell.ofValue (
                            if choice = OpenChoice.GainLimit then
                                Scenario.value Key.maxGainDb setting.Point
                            else
                                Word (PaperSetting.pick choice setting).Label
                        )
                        Cell.Interval (finding setting).Estimate
                        Cell.ofOption claim.Published
                        Cell.Text(Verdict.name (finding setting).Verdict)
                    ]
        ]

    Figure(
        claim.Statement,
        String.concat " " caption,
        Drawing.sideBySide [ panel ],
        Table([ "curve"; "choice"; "ours"; "paper"; "verdict" ], rows)
    )

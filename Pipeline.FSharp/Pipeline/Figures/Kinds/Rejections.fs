/// What a figure says under its panels when designs were rejected or computations failed. Either can pull a mean down
/// unseen, and a caption does not travel with the image.
module internal MfRisFunctional.Rejections

/// With more methods than this to tell of, one footnote covers them all.
let private mostMethods = 3

let private ofTrials (counting: string) (trials: Trial list) =
    let rejected, failed = Trials.rejected trials, Trials.count Ending.Error trials

    [
        if rejected > 0 then
            $"""{rejected} of {Text.plural trials.Length "design"} rejected, and {counting}."""

            match Trials.causes trials with
            | [] -> ()
            | [ _, _, sentence ] -> (if rejected = 1 then "Why: " else "For example: ") + sentence
            | (_, _, sentence) :: _ as causes -> $"The commonest of {causes.Length} causes: {sentence}"
        if failed > 0 then
            $"""{failed} of {Text.plural trials.Length "draw"} ended in an error, and {counting}."""
    ]
    |> String.concat " "

/// A footnote for each method that is affected. `counting` says what becomes of such a draw, such as "left out".
let footnotes (counting: string) (points: Series.Sample list) (results: Results) : string list =
    let methods =
        Series.varying results
        |> List.filter (fun (_, axis) -> List.contains Key.method.Name axis.Columns)

    let notes =
        [
            for name, group in List.groupBy (fst >> CurveStyles.nameOn methods) points do
                match ofTrials counting (List.collect snd group) with
                | "" -> ()
                | note -> if name = "" then note else $"{name}: {note}"
        ]

    if notes.Length > mostMethods then
        [ ofTrials counting (List.collect snd points) ]
    else
        notes

/// A metric that counts a rejected design with its own value needs none.
let ofMetric (metric: Metric) (results: Results) : string list =
    let counting =
        match metric.Otherwise with
        | Some value -> "counted as " + Text.significant 6 (Metric.shown metric value)
        | None -> "left out"

    if metric.CountsRejected then
        []
    else
        footnotes
            counting
            [
                for point, trials in results.Points -> point, List.filter metric.Applies trials
            ]
            results

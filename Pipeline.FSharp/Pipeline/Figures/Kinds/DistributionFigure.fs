/// The empirical distribution function of a metric over the draws.
module internal MfRisFunctional.DistributionFigure

/// Each distinct value, with the share of the values that are no larger.
let private steps (shown: Metric) (trials: Trial list) : (float * float) list =
    let values = List.collect (Metric.samples shown) trials

    List.sort (List.countBy id values)
    |> List.scan (fun (_, below) (value, count) -> value, below + count) (nan, 0)
    |> List.tail
    |> List.map (fun (value, below) -> value, float below / float values.Length)

let figure (shown: Metric) (results: Results) : Figure =
    let measured = [ for point, trials in results.Points -> point, steps shown trials ]

    // The staircase rises from zero at its first value.
    let trace (group: (Point * (float * float) list) list) =
        let all = List.collect snd group

        [ for value, _ in List.truncate 1 all -> value, 0.0 ] @ all
        |> List.map (fun (value, share) -> value, Estimate.point share)

    let counted, pooling =
        match shown.Parts with
        | Some parts when results.Trials |> List.exists (fun trial -> parts.Count trial > 0) ->
            "values", "Each draw gives several values, such as one for each user, and they are pooled. "
        | Some _
        | None -> "draws", ""

    let rulers =
        Ruler.linear shown.Label, Ruler.linear $"Share of {counted} at or below"

    let rows =
        [
            for point, all in measured do
                for value, share in all -> point.Cells @ [ Cell.Number value; Cell.Number share ]
        ]

    Figure(
        "Distribution of the " + Labels.inSentence (fst (Labels.splitUnit shown.Label)),
        $"""The empirical distribution function over {Text.plural results.Experiment.Draws "paired draw"}. """
        + pooling
        + Metric.accounting shown results.Trials,
        Series.panels (Series.varying results) rulers Stroke.Steps trace measured
        |> Drawing.withFootnotes (Rejections.ofMetric shown results),
        Table(Grid.columns results.Experiment @ [ shown.Name; "share_at_or_below" ], rows)
    )

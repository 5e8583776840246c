/// Figures with one estimate for each point of an experiment.
module internal MfRisFunctional.PointFigures

let private create
    (subject: string)
    (column: string)
    (y: Ruler)
    (estimate: Trial list -> Estimate)
    (caption: string)
    (results: Results)
    =
    let against =
        match Series.horizontal results with
        | Some(_, axis) ->
            let name = Labels.name axis.Columns.Head

            " against "
            + (if name = axis.Columns.Head then
                   name
               else
                   name.Substring(0, 1).ToLowerInvariant() + name.Substring 1)
        | None -> ""

    let row (point: Point, trials: Trial list) =
        point.Cells
        @ [
            Cell.ofInt trials.Length
            Cell.ofInt (Trials.withDesign trials)
            Cell.Interval(estimate trials)
        ]

    let data =
        Table(Grid.columns results.Experiment @ [ "draws"; "feasible"; column ], List.map row results.Points)

    Figure(subject + against, caption, Series.against y estimate results, data)

let means (results: Results) : string =
    match results.Experiment.Draws with
    | 1 -> "One draw, which gives no interval."
    | draws -> $"Means of {draws} paired draws, with 95%% intervals."

let metric (shown: Metric) (results: Results) : Figure =
    let caption = means results + " " + Metric.accounting shown results.Trials
    create (shown.Label.Split(" (")[0]) shown.Name (Ruler.linear shown.Label) (Metric.mean shown) caption results

let feasibility (results: Results) : Figure =
    let count (status: string) = Trials.withStatus status results.Trials

    let caption =
        $"""The share of {Text.plural results.Experiment.Draws "paired draw"} with a verified design, with Wilson's 95%% intervals. """
        + $"""Of {results.Trials.Length} cases, {count "infeasible"} were proved infeasible, and in {count "not-found"} the search found nothing."""
        + (if count "error" = 0 then
               ""
           else
               $""" {count "error"} ended in an error, and count as having no design.""")

    let ruler =
        {
            Label = "Feasibility rate"
            Scale = Scale.Between(-0.05, 1.05)
        }

    create "Feasibility rate" "feasibility" ruler Results.feasibility caption results

/// Figures with one estimate for each point of an experiment.
module internal MfRisFunctional.PointFigures

/// The subject and what it is drawn against.
let title (subject: string) (axes: (int * Axis) list) : string =
    let words (_, axis: Axis) =
        Labels.inSentence (fst (Labels.splitUnit (Labels.axisOf axis)))

    if axes.IsEmpty then
        subject
    else
        subject + " against " + Text.listed "and" (List.map words axes)

/// A row for each point, with its estimate under this column.
let table (column: string) (estimate: Trial list -> Estimate) (results: Results) : Table =
    let row (point: Point, trials: Trial list) =
        point.Cells
        @ [
            Cell.ofInt trials.Length
            Cell.ofInt (Trials.withDesign trials)
            Cell.Interval(estimate trials)
        ]

    Table(Grid.columns results.Experiment @ [ "draws"; "feasible"; column ], List.map row results.Points)

let private create
    (column: string)
    (y: Ruler)
    (estimate: Trial list -> Estimate)
    (caption: string, footnotes: string list)
    (results: Results)
    =
    Figure(
        title (fst (Labels.splitUnit y.Label)) (Option.toList (Series.horizontal results)),
        caption,
        Series.against y results [ for point, trials in results.Points -> point, estimate trials ]
        |> Drawing.withFootnotes footnotes,
        table column estimate results
    )

let means (results: Results) : string =
    match results.Experiment.Draws with
    | 1 -> "One draw, which gives no interval."
    | draws -> $"Means of {draws} paired draws, with 95%% intervals."

let metric (shown: Metric) (results: Results) : Figure =
    let caption = means results + " " + Metric.accounting shown results.Trials

    create
        shown.Name
        (Ruler.linear shown.Label)
        (Metric.mean shown)
        (caption, Rejections.ofMetric shown results)
        results

/// `metric`, with values from elsewhere as markers. A point that has several of them has a row for each.
let overlaid (overlay: Overlay) (results: Results) : Figure =
    let shown = overlay.Metric
    let plain = metric shown results
    let byPlace = Map(List.groupBy fst overlay.Points)

    let rows =
        [
            for (point, _), row in List.zip results.Points plain.Data.Rows do
                for _, value in defaultArg (byPlace.TryFind point.Place) [ [], Estimate.point nan ] ->
                    row @ [ Cell.Interval value ]
        ]

    let markers =
        if overlay.Points |> List.exists (snd >> Estimate.hasInterval) then
            $"{overlay.Name} values have bars for their own 95%% intervals."
        else
            $"{overlay.Name} values come without intervals."

    Figure(
        plain.Title,
        $"{plain.Description} {markers}",
        [ for point, trials in results.Points -> point, Metric.mean shown trials ]
        |> Series.againstWith (overlay.Name, overlay.Points) (Ruler.linear shown.Label) results
        |> Drawing.withFootnotes plain.Drawing.Footnotes,
        Table(plain.Data.Columns @ [ "published" ], rows)
    )

let feasibility (results: Results) : Figure =
    let count (ending: Ending) = Trials.count ending results.Trials

    let caption =
        $"""The share of {Text.plural results.Experiment.Draws "paired draw"} with a verified design, with Wilson's 95%% intervals. """
        + $"""Of {results.Trials.Length} cases, {count Ending.Infeasible} were proved infeasible, and in {count Ending.NotFound} the search found nothing."""
        + (if count Ending.Error = 0 then
               ""
           else
               $""" {count Ending.Error} ended in an error, and count as having no design.""")

    let ruler = Ruler.linear "Feasibility rate" |> Ruler.between -0.05 1.05

    create
        "feasibility"
        ruler
        Results.feasibility
        (caption, Rejections.footnotes "counted as having no design" results.Points results)
        results

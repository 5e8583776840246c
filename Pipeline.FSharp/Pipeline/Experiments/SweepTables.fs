/// A sweep's ratios, and its summary for the console.
module internal MfRisFunctional.SweepTables

/// Ratios run along the last varied axis, against its first level.
let private baseline (results: Results) : (int * string) option =
    List.indexed results.Experiment.Axes
    |> List.tryFindBack (fun (_, axis) -> axis.Levels.Length > 1)
    |> Option.map (fun (index, axis) ->
        let named =
            List.map2 (fun column cell -> $"{column} = {Cell.exact cell}") axis.Columns axis.Levels[0].Cells

        index, String.concat ", " named)

let private seeksLeastPower (results: Results) =
    MetricChoice.seeksLeastPower (List.map fst results.Points)

/// The baseline in words, and a row of ratios to it for each other point: that of the objective, and for least power
/// that of the transmit power, which the static power hides in the total.
let ratios (results: Results) : (string * Table) option =
    let objective = (Results.objectives results).Head

    let along (axis: int) =
        let table = Results.ratiosAlong objective axis 0 results

        let headings, columns =
            List.unzip
                [
                    "metric", table.Rows |> List.map (fun _ -> Cell.Text objective.Name)
                    if seeksLeastPower results then
                        Metric.transmitPower.Name + "_ratio",
                        (Results.ratiosAlong Metric.transmitPower axis 0 results).Rows
                        |> List.map List.last
                ]

        Table(
            table.Columns @ List.map (Results.freeColumn results) headings,
            List.map2 (@) table.Rows (List.transpose columns)
        )

    baseline results |> Option.map (fun (axis, words) -> words, along axis)

/// It is written even without rows, so that an earlier sweep's does not stay behind.
let ratiosFile (results: Results) : Table =
    match ratios results with
    | Some(_, table) -> table
    | None -> Table([ "pairs"; "ratio"; "ratio_lower"; "ratio_upper"; "metric" ], [])

/// The first mean says in full what it holds, and the others are read alike.
let brief (results: Results) : Table =
    let metrics =
        Results.lead results :: Results.objectives results @ Results.headline results
        |> List.distinctBy _.Name

    let mean (index: int) (metric: Metric) =
        let heading =
            match index, metric.Otherwise with
            | 0, Some value -> $"{metric.Name} [95%% interval], {Text.number value} without a design"
            | 0, None -> $"{metric.Name} [95%% interval], of the feasible"
            | _ -> metric.Name

        heading, fun (_: Point, trials: Trial list) -> Cell.Interval(Metric.mean metric trials)

    let powerRatio (axis: int, words: string) =
        let pairsAt = Results.pairsAlong Metric.transmitPower axis 0 results

        $"{Metric.transmitPower.Name} over that at {words}",
        fun (point: Point, trials: Trial list) ->
            if point.Place[axis] = 0 then
                Cell.Number nan
            else
                Cell.Interval(Estimate.ratio (pairsAt (point, trials)))

    let means = List.mapi mean metrics

    let headings, cells =
        List.unzip
            [
                "feasible",
                (fun (_: Point, trials: Trial list) -> Cell.Text $"{Trials.withDesign trials}/{trials.Length}")
                means.Head
                if seeksLeastPower results then
                    yield! baseline results |> Option.map powerRatio |> Option.toList
                yield! means.Tail
            ]

    Table(
        Grid.columns results.Experiment @ headings,
        [
            for sample in results.Points -> (fst sample).Cells @ [ for cell in cells -> cell sample ]
        ]
    )

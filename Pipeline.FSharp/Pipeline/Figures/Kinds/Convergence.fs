/// The objective after each outer iteration, and how far it still is from where it ends.
module internal MfRisFunctional.Convergence

/// In percent. Below it, the logarithmic panel would show only the last steps of single draws.
let private smallestGap = 1e-3

let private histories (trials: Trial list) : float array list =
    trials |> List.choose _.Found |> List.map (_.History >> Array.ofList)

/// A draw that has stopped keeps its last value, so that every iteration averages the same draws.
let private after (iteration: int) (history: float array) : float =
    history[min iteration (history.Length - 1)]

/// No objective is negative, and neither is a gap.
let private mean (values: float list) =
    Estimate.mean values |> Estimate.map (max 0.0)

let private objective (iteration: int) (trials: Trial list) : Estimate =
    histories trials |> List.map (after iteration) |> mean

/// A history rises or falls, as its objective is maximised or minimised.
let private gap (iteration: int) (trials: Trial list) : Estimate =
    mean
        [
            for history in histories trials -> 100.0 * abs (1.0 - after iteration history / Array.last history)
        ]

let private objectiveLabel (results: Results) =
    Results.objectives results
    |> List.tryExactlyOne
    |> Option.fold (fun _ metric -> metric.Label) "Objective"

let figure (results: Results) : Figure =
    let iterations =
        [
            0 .. (histories results.Trials
                  |> List.fold (fun last history -> max last (history.Length - 1)) 0)
        ]

    let last = float (max 1 (List.last iterations))

    let across = Ruler.linear "Iteration" |> Ruler.between (-0.04 * last) (1.04 * last)

    let panel (y: Ruler) (sample: int -> Trial list -> Estimate option) =
        let trace (samples: Series.Sample list) =
            iterations
            |> List.choose (fun iteration ->
                sample iteration (List.collect snd samples)
                |> Option.map (fun value -> float iteration, value))

        Panel.create across y (Series.curves (Series.varying results) Stroke.Dense trace results.Points)

    let visibleGap (iteration: int) (trials: Trial list) =
        Some (gap iteration trials).Value
        |> Option.filter (fun value -> value >= smallestGap)
        |> Option.map Estimate.point

    let panels =
        [
            panel (Ruler.linear (objectiveLabel results)) (fun iteration -> objective iteration >> Some)
            panel (Ruler.logarithmic "Gap to the final value (%)") visibleGap
        ]

    let rows =
        [
            for point, trials in results.Points do
                for iteration in iterations ->
                    point.Cells
                    @ List.map Cell.ofInt [ (histories trials).Length; iteration ]
                    @ List.map Cell.Interval [ objective iteration trials; gap iteration trials ]
        ]

    let caption =
        $"{PointFigures.means results} Iteration 0 is the first feasible point, and a draw that has stopped keeps its last "
        + $"value. The second panel shows how much is still to be gained. {Metric.accounting Metric.iterations results.Trials}"

    Figure(
        "Convergence",
        caption,
        Drawing.stacked panels,
        Table(
            Grid.columns results.Experiment
            @ [ "feasible"; "iteration"; "objective"; "gap_percent" ],
            rows
        )
    )

/// The objective after each outer iteration.
module internal MfRisFunctional.Convergence

/// A draw that has stopped keeps its last value, so that every iteration averages the same draws.
let private meanHistory (trials: Trial list) : Estimate list =
    let histories =
        trials |> List.choose _.Found |> List.map (_.History >> Array.ofList)

    let longest =
        histories |> List.fold (fun length history -> max length history.Length) 0

    List.init longest (fun iteration ->
        Estimate.mean [ for history in histories -> history[min iteration (history.Length - 1)] ])

let private objectiveLabel (results: Results) =
    let scenarios = [ for _, trials in results.Points -> trials.Head.Scenario ]

    let unweighted =
        scenarios |> List.forall (Scenario.get Key.weights >> List.forall ((=) 1.0))

    match scenarios |> List.map (Scenario.get Key.objective) |> List.distinct with
    | [ Objective.EnergyEfficiency ] when unweighted -> Metric.energyEfficiency.Label
    | [ Objective.SumRate ] when unweighted -> Metric.sumRate.Label
    | [ Objective.EnergyEfficiency ] -> "Weighted efficiency (bit/s/Hz/W)"
    | [ Objective.SumRate ] -> "Weighted sum rate (bit/s/Hz)"
    | _ -> "Objective"

let figure (results: Results) : Figure =
    let trace (samples: Series.Sample list) =
        samples
        |> List.collect snd
        |> meanHistory
        |> List.mapi (fun iteration value -> float iteration, value)

    let drawing =
        Series.panels
            (Series.varying results)
            (Ruler.linear "Iteration")
            (Ruler.linear (objectiveLabel results))
            (fun axes -> Series.curves axes Stroke.Dense trace)
            results.Points

    let rows =
        [
            for point, trials in results.Points do
                let designs = trials |> List.filter _.Found.IsSome |> List.length

                for iteration, value in List.indexed (meanHistory trials) ->
                    point.Cells @ [ Cell.ofInt designs; Cell.ofInt iteration; Cell.Interval value ]
        ]

    let caption =
        $"{PointFigures.means results} Iteration 0 is the first feasible point. A curve ends where its slowest draw "
        + $"stops, and the others keep their last value. {Metric.accounting Metric.iterations results.Trials}"

    Figure(
        "Convergence",
        caption,
        drawing,
        Table(Grid.columns results.Experiment @ [ "feasible"; "iteration"; "objective" ], rows)
    )

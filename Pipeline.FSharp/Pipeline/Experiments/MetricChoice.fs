/// The metrics that a grid's objectives and methods call for, beside those that the user asked to measure.
module internal MfRisFunctional.MetricChoice

let private setups (points: Point list) : Setup list =
    [ for point in points -> point.Jobs.Head.Setup ]

let private usesMethod (test: Method -> bool) (points: Point list) : bool =
    setups points |> List.exists (Setup.builtInMethod >> Option.exists test)

let usesPaperMethod (points: Point list) : bool = usesMethod ((=) Method.Paper) points

/// An objective is weighted if any of its points has weights.
let objectives (points: Point list) : Metric list =
    setups points
    |> List.map _.Scenario
    |> List.groupBy (Scenario.get Key.objective)
    |> List.map (fun (objective, scenarios) ->
        Metric.ofGoal (Goal.create objective (List.exists Goal.hasWeights scenarios)))

let outages (points: Point list) : Metric list =
    if usesMethod Methods.isBaseline points then
        [ Metric.minRateOutage; Metric.promisedRateOutage ]
    else
        []

/// What a sweep shows first. Baselines often miss a limit, so with them each objective is also shown for all designs.
let headline (points: Point list) : Metric list =
    let optimised =
        [
            for objective in objectives points do
                objective

                // The static power dwarfs the part that a design can change.
                if objective.Name = Metric.totalPower.Name then
                    Metric.transmitPowerDbm
        ]

    [
        yield! optimised
        if usesMethod Methods.isBaseline points then
            yield! List.map Metric.withRejected optimised
        yield! outages points
    ]

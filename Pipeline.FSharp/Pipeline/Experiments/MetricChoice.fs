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

let private hasErrors (setup: Setup) : bool =
    Scenario.get Key.errorModel setup.Scenario <> ErrorModel.Perfect

/// They assume Gaussian errors, so under perfect knowledge they would read as failures to keep a promise never made.
let outages (points: Point list) : Metric list =
    let uncertain = points |> List.filter (fun point -> hasErrors point.Jobs.Head.Setup)

    [
        if usesMethod Methods.isBaseline uncertain then
            for metric in [ Metric.minRateOutage; Metric.promisedRateOutage ] do
                { metric with
                    Applies = fun trial -> hasErrors trial.Job.Setup
                }
    ]

let seeksLeastPower (points: Point list) : bool =
    objectives points |> List.exists (fun metric -> metric.Name = Metric.totalPower.Name)

/// What a sweep shows first. Baselines often miss a limit, so with them each objective is also shown for all designs.
let headline (points: Point list) : Metric list =
    let optimised =
        [
            for objective in objectives points do
                // The static power dwarfs the part that a design can change.
                if objective.Name = Metric.totalPower.Name then
                    Metric.transmitPowerDbm

                objective
        ]

    [
        yield! optimised
        if usesMethod Methods.isBaseline points then
            yield! List.map Metric.withRejected optimised
        yield! outages points
    ]

/// The metric that an experiment can give under a column's name, known before it runs.
let named (experiment: Experiment) (name: string) : Metric option =
    experiment.Metrics
    |> List.tryFind (fun metric -> metric.Name = name)
    |> Option.orElseWith (fun () -> Metric.tryFind name)

/// The metrics that a grid's objectives and methods call for, beside those that the user asked to measure.
module internal MfRisFunctional.MetricChoice

let private setups (points: Point list) : Setup list =
    [ for point in points -> point.Jobs.Head.Setup ]

let private usesMethod (test: Method -> bool) (points: Point list) : bool =
    setups points |> List.exists (Setup.builtInMethod >> Option.exists test)

let usesPaperMethod (points: Point list) : bool = usesMethod ((=) Method.Paper) points

let usesFormulations (points: Point list) : bool =
    List.exists Setup.isFormulated (setups points)

let usesScenarios (points: Point list) : bool =
    not (List.forall Setup.isFormulated (setups points))

let private objectiveNames =
    [
        for form in [ id; Metric.withRejected; Metric.inDbm ] -> (form (Metric.expression Reported.objective)).Name
    ]

/// A trial that can be asked what its job would give.
let private unsolved (job: Job) = Trial([], job, Error "")

/// A metric with what the jobs tell of it: whether it has several numbers, and whether it is a minimised objective.
let private fitted (jobs: Job list) (metric: Metric) : Metric =
    let hasSeveral (parts: Parts) =
        jobs |> List.exists (fun job -> parts.Count(unsolved job) > 0)

    let senses = jobs |> List.choose Job.formulation |> List.map _.Maximises

    { metric with
        Parts = Option.filter hasSeveral metric.Parts
        LowerIsBetter =
            metric.LowerIsBetter
            || List.contains metric.Name objectiveNames && List.distinct senses = [ false ]
    }

/// A job of each point, unless its channels always fail.
let private examples (points: Point list) : Job list =
    points |> List.choose (_.Jobs >> List.tryFind (_.Work.IsFail >> not))

/// The experiment with what its formulations tell of its metrics. Without any, it is the very same value.
let completed (experiment: Experiment) (points: Point list) : Experiment =
    if usesFormulations points then
        { experiment with
            Metrics = List.map (fitted (examples points)) experiment.Metrics
        }
    else
        experiment

/// A metric for everything that the points' formulations report.
let reports (points: Point list) : Metric list =
    let jobs = examples points

    jobs
    |> List.collect Reported.names
    |> List.distinct
    |> List.map (Metric.expression >> fitted jobs)

/// An objective is weighted if any of its points has weights. Those of all formulations are one metric, the last.
let objectives (points: Point list) : Metric list =
    [
        for objective, scenarios in
            setups points
            |> List.filter (Setup.isFormulated >> not)
            |> List.map _.Scenario
            |> List.groupBy (Scenario.get Key.objective) do
            Metric.ofGoal (Goal.create objective (List.exists Goal.hasWeights scenarios))
        if usesFormulations points then
            fitted (examples points) (Metric.expression Reported.objective)
    ]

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
    objectives points
    |> List.exists (fun metric -> metric.Name = Metric.totalPower.Name)

/// Baselines often miss a limit, so with them each objective is also shown for all designs.
let private unasked (forLeastPower: Metric list) (points: Point list) : Metric list =
    let optimised =
        [
            for objective in objectives points do
                if objective.Name = Metric.totalPower.Name then
                    yield! forLeastPower
                else
                    objective
        ]

    [
        yield! optimised
        if usesMethod Methods.isBaseline points then
            yield! List.map Metric.withRejected optimised
        yield! outages points
    ]

/// What a sweep shows first. In the total power, the static power dwarfs the part that a design can change.
let headline (points: Point list) : Metric list =
    unasked [ Metric.transmitPowerDbm; Metric.totalPower ] points

/// The same metrics in the order of `summary.csv`, whose columns scripts may read by position.
let tabulated (points: Point list) : Metric list =
    unasked [ Metric.totalPower; Metric.transmitPowerDbm ] points

/// The first draw's job of each formulation, at the first level of the other axes.
let private probes (experiment: Experiment) : Job list =
    let methods, later =
        match
            experiment.Axes
            |> List.skipWhile (_.Columns >> List.contains Key.method.Name >> not)
        with
        | [] -> [ experiment.Base ], []
        | axis :: later -> [ for level in axis.Levels -> level.Apply experiment.Base ], later

    let stride = later |> List.fold (fun points axis -> points * axis.Levels.Length) 1

    [
        for index, setup in List.indexed methods do
            if Setup.isFormulated setup then
                Job.create 0 (Grid.siteAt experiment (index * stride))
    ]

/// The metric that an experiment can give under a column's name, known before it runs.
let named (experiment: Experiment) (name: string) : Metric option =
    let jobs = probes experiment

    let reported =
        if jobs.IsEmpty then
            []
        else
            List.map Metric.expression (Reported.objective :: List.collect Reported.names jobs)

    experiment.Metrics @ reported
    |> List.tryFind (fun metric -> metric.Name = name)
    |> Option.map (if jobs.IsEmpty then id else fitted jobs)
    |> Option.orElseWith (fun () -> Metric.tryFind name)

/// Fails before any work if a report would take another column's name, or if a measured metric has no value anywhere.
let check (taken: string list) (experiment: Experiment) (schedule: Schedule) : unit =
    let jobs = schedule.First.Jobs |> Array.map snd
    let reported = jobs |> Seq.collect Reported.names |> Seq.distinct |> List.ofSeq

    let applies (metric: Metric) =
        metric.Name = Metric.seconds.Name
        || Array.exists (unsolved >> metric.Applies) jobs

    Input.check
        [
            for name in reported do
                if List.contains name (Reported.objective :: taken @ Grid.columns experiment) then
                    $"The results already have a column {Text.excerpt name}. Report that expression under another name."
            for metric in experiment.Metrics |> List.filter (applies >> not) do
                $"The metric {Text.excerpt metric.Name} has no value at any point."
                + (if jobs |> Array.exists _.Work.IsSearch then
                       $""" A formulation gives its objective and what it names with Formulation.report: {Text.listed "and" reported}."""
                   else
                       "")
        ]

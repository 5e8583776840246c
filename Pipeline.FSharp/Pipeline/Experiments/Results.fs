namespace MfRisFunctional

/// What an experiment gave: a trial for each point and draw.
[<Sealed>]
type Results internal (experiment: Experiment, points: (Point * Trial list) list) =
    /// The experiment that was run.
    member _.Experiment: Experiment = experiment

    /// The trials, point by point with the last varied key changing fastest, and draw by draw within a point.
    member val Trials: Trial list = List.collect snd points

    member internal _.Points: (Point * Trial list) list = points

    /// How many trials there are, and how many have a design.
    override this.ToString() : string =
        let designs = Trials.withDesign this.Trials
        $"""{Text.plural points.Length "point"} × {Text.plural experiment.Draws "draw"}, {designs} with a design"""

/// Results as tables.
[<RequireQualifiedAccess>]
module Results =
    let internal assemble
        (options: RunOptions)
        (experiment: Experiment)
        (sites: Site array)
        (settled: Runner.Settled list array)
        : Results =
        let trialsAt (site: Site) (draws: Runner.Settled list) =
            Grid.pointOf site (List.map fst draws),
            [ for job, attempt in draws -> Trial(site.Setup.Labels, job, attempt) ]

        let samples = List.ofArray (Array.map2 trialsAt sites settled)
        let points = List.map fst samples

        let results = Results(MetricChoice.completed experiment points, samples)

        // A metric may be costly. It remembers its values, so they are computed here, on all cores.
        for metric in experiment.Metrics @ MetricChoice.outages points @ MetricChoice.reports points do
            Workers.map options (Metric.tabulated metric) (Array.ofList results.Trials)
            |> ignore

        results

    let internal feasibility (trials: Trial list) : Estimate =
        Estimate.proportion (Trials.withDesign trials) trials.Length

    let private trialColumns = [ "guarantee"; "note"; "entry" ]

    /// The columns that hold no metric.
    let private fixedColumns: string list =
        [
            "draw"
            "status"
            "draws"
            "feasible"
            "infeasible"
            "not_found"
            "error"
            "feasibility"
            "ratio"
            "pairs"
        ]
        @ trialColumns

    /// The names that neither a varied column nor a metric may take.
    let internal reservedColumns: string list =
        fixedColumns @ List.map _.Name Metric.standard

    /// Fails before any work where the results of these jobs could not be tabulated.
    let internal check (experiment: Experiment) (schedule: Schedule) : unit =
        MetricChoice.check fixedColumns experiment schedule

    let private pointsOf (results: Results) = List.map fst results.Points

    /// The columns that a grid calls for give way to a user's column of the same name.
    let private unlessTaken (name: 'T -> string) (results: Results) (columns: 'T list) : 'T list =
        let taken =
            Grid.columns results.Experiment @ List.map _.Name results.Experiment.Metrics

        columns |> List.filter (fun column -> not (List.contains (name column) taken))

    /// Formulations have only the built-in metrics that they report.
    let private applicable (results: Results) (metrics: Metric list) : Metric list =
        metrics |> List.filter (fun metric -> List.exists metric.Applies results.Trials)

    /// The user's own setting of a formulation's objective, such as its label, takes the plain one's place.
    let private asMeasured (results: Results) (metric: Metric) : Metric =
        results.Experiment.Metrics
        |> List.tryFind (fun own -> own.Name = metric.Name && own.Name = Reported.objective)
        |> Option.defaultValue metric

    /// What the experiment optimises, as metrics: one, unless the objective itself is varied, or formulations stand
    /// beside built-in methods.
    let objectives (results: Results) : Metric list =
        MetricChoice.objectives (pointsOf results) |> List.map (asMeasured results)

    /// What a sweep shows unasked, apart from the metrics that the experiment measures.
    let internal headline (results: Results) : Metric list =
        MetricChoice.headline (pointsOf results) |> unlessTaken _.Name results

    /// The one metric to compare points by: the objective, or for least power the transmit power.
    let internal lead (results: Results) : Metric =
        asMeasured results (MetricChoice.headline (pointsOf results)).Head

    /// What a sweep draws unasked.
    let internal drawn (results: Results) : Metric list =
        headline results @ applicable results [ Metric.energyEfficiency ]
        |> List.distinctBy _.Name

    /// The metrics that the experiment measures or reports, with a column for each of the several numbers that one may have.
    let private measured (results: Results) : Metric list =
        let whole =
            results.Experiment.Metrics @ MetricChoice.reports (pointsOf results)
            |> List.distinctBy _.Name

        let isFree (part: Metric) =
            whole |> List.forall (fun metric -> metric.Name <> part.Name)

        whole
        |> List.collect (fun metric ->
            metric
            :: unlessTaken _.Name results (List.tail (Metric.withParts results.Trials metric) |> List.filter isFree))

    /// A row for each point and draw, as in `results.csv`. It holds no times, so equal runs give equal tables. A design
    /// that misses a limit has its scores here too, beside its status.
    let table (results: Results) : Table =
        let ofMetric (metric: Metric) =
            metric.Name, Metric.tabulated metric >> Cell.ofOption

        let text (name: string) (read: Trial -> string option) =
            name, read >> Option.defaultValue "" >> Cell.Text

        let objective (trial: Trial) =
            trial.Scored
            |> Option.map _.Objective
            |> Option.orElse (trial.Answer |> Option.map _.Objective)

        let calledFor =
            [
                Reported.objective, objective >> Cell.ofOption
                yield! List.map ofMetric (applicable results [ Metric.transmitPowerDbm ])
                yield! List.map ofMetric (MetricChoice.outages (pointsOf results))
                if MetricChoice.usesPaperMethod (pointsOf results) then
                    yield! List.map ofMetric [ Metric.programsSolved; Metric.programsFailed; Metric.rankOneGap ]
                    text Diagnostics.stopMember (_.Diagnostics >> Option.map (_.Stop >> Diagnostics.stopName))
            ]

        let names, cells =
            (List.distinctBy fst >> List.unzip)
                [
                    "draw", fun (trial: Trial) -> Cell.ofInt trial.Draw
                    text "status" (_.Status >> Some)
                    yield! List.map ofMetric (applicable results Metric.standard @ measured results)
                    yield! unlessTaken fst results calledFor
                    if MetricChoice.usesScenarios (pointsOf results) then
                        text "guarantee" (_.Solution >> Result.toOption >> Option.map (_.Guarantee >> Guarantee.name))
                    text "note" (fun trial -> Some(trial.Note.ReplaceLineEndings " "))
                    text "entry" (_.Job >> Store.entryName >> Some)
                ]

        Table(
            Grid.columns results.Experiment @ names,
            [
                for point, trials in results.Points do
                    for trial in trials -> point.Cells @ [ for cell in cells -> cell trial ]
            ]
        )

    let private summarised (results: Results) : Metric list =
        let ofFeasible =
            { Metric.energyEfficiency with
                Name = "energy_efficiency_of_feasible"
                Otherwise = None
            }

        let asked =
            measured results
            @ unlessTaken _.Name results (MetricChoice.tabulated (pointsOf results))
            @ unlessTaken
                _.Name
                results
                [
                    if MetricChoice.usesPaperMethod (pointsOf results) then
                        Metric.converged
                ]

        let always =
            applicable results [ Metric.energyEfficiency; ofFeasible; Metric.sumRate ]

        // The user's own setting of a metric, such as what a failed draw counts as, takes the standard one's place.
        let asAsked (metric: Metric) =
            asked
            |> List.tryFind (fun other -> other.Name = metric.Name)
            |> Option.defaultValue metric

        List.map asAsked always @ asked |> List.distinctBy _.Name

    /// How the means of `summary` count a draw without a feasible design, in a few sentences.
    let internal counting (results: Results) : string =
        let sentence (metric: Metric) =
            let design =
                if metric.CountsRejected then
                    "any design"
                else
                    "a feasible design"

            match metric.Otherwise with
            | Some value -> $"A draw without {design} counts as {Text.significant 6 (Metric.shown metric value)} in"
            | None -> $"A draw without {design} is left out of"

        summarised results
        |> List.filter (fun metric -> metric.Name <> Metric.seconds.Name)
        |> List.groupBy sentence
        |> List.map (fun (start, metrics) -> start + " " + Text.listed "and" (List.map _.Name metrics) + ".")
        |> String.concat " "

    /// A row for each point: its draws by status, the feasibility rate, and means with 95% intervals of the efficiency,
    /// the sum rate, the objective and the measured metrics. `energy_efficiency` counts a draw without a feasible
    /// design as zero, and `energy_efficiency_of_feasible` leaves it out.
    let summary (results: Results) : Table =
        let metrics = summarised results

        let row (point: Point, trials: Trial list) =
            point.Cells
            @ List.map Cell.ofInt (trials.Length :: [ for ending in Ending.all -> Trials.count ending trials ])
            @ List.map Cell.Interval (feasibility trials :: [ for metric in metrics -> Metric.mean metric trials ])

        Table(
            Grid.columns results.Experiment
            @ "draws"
              :: [ for ending in Ending.all -> (Ending.name ending).Replace('-', '_') ]
            @ "feasibility" :: List.map _.Name metrics,
            List.map row results.Points
        )

    /// A name for a column of ours, which gives way to a varied column.
    let rec internal freeColumn (results: Results) (name: string) : string =
        if List.contains name (Grid.columns results.Experiment) then
            freeColumn results (name + "_")
        else
            name

    /// A row for each point and each kind of limit that designs missed there: how many of the point's designs were
    /// rejected in all, how many miss such a limit, and the first such draw with its sentence.
    let rejections (results: Results) : Table =
        Table(
            Grid.columns results.Experiment
            @ List.map (freeColumn results) [ "draws"; "rejected"; "with_cause"; "first_draw"; "cause" ],
            [
                for point, trials in results.Points do
                    for count, first, sentence in Trials.causes trials ->
                        point.Cells
                        @ List.map Cell.ofInt [ trials.Length; Trials.rejected trials; count; first.Draw ]
                        @ [ Cell.Text sentence ]
            ]
        )

    /// The paired draws of each point and its baseline, where the baseline is at this level of this axis.
    let internal pairsAlong (metric: Metric) (axis: int) (baseline: int) (results: Results) =
        let byPlace = Map [ for point, trials in results.Points -> point.Place, trials ]

        fun (point: Point, trials: Trial list) ->
            Metric.pairs metric trials byPlace[List.updateAt axis baseline point.Place]

    let internal ratiosAlong (metric: Metric) (axis: int) (baseline: int) (results: Results) : Table =
        let pairsAt = pairsAlong metric axis baseline results

        let row (point: Point, trials: Trial list) =
            let pairs = pairsAt (point, trials)
            point.Cells @ [ Cell.ofInt pairs.Length; Cell.Interval(Estimate.ratio pairs) ]

        Table(
            Grid.columns results.Experiment @ [ "pairs"; "ratio" ],
            results.Points
            |> List.filter (fun (point, _) -> point.Place[axis] <> baseline)
            |> List.map row
        )

    /// The axis that has a column, and the level at which the column has a value.
    let internal baselineOf (column: string) (baseline: string) (results: Results) : int * int =
        let axes = results.Experiment.Axes

        match axes |> List.tryFindIndex (fun axis -> List.contains column axis.Columns) with
        | None ->
            Input.fail
                $"""{column} is not varied. The experiment varies {Text.listed "and" (Grid.columns results.Experiment)}."""
        | Some axis ->
            let within = List.findIndex ((=) column) axes[axis].Columns
            let values = [ for level in axes[axis].Levels -> Cell.exact level.Cells[within] ]

            match List.tryFindIndex ((=) baseline) values with
            | Some index -> axis, index
            | None -> Input.fail $"""{column} is never {baseline}. It is {Text.listed "or" values}."""

    /// Each point's mean over that of its baseline, with a 95% interval from the paired draws. The baseline is the
    /// point that differs only in having this value in this column, such as `"surface.scheme" "no-ris"`.
    let ratios (metric: Metric) (column: string) (baseline: string) (results: Results) : Table =
        let axis, level = baselineOf column baseline results
        ratiosAlong metric axis level results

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
        (attempts: Runner.Attempts)
        (experiment: Experiment)
        (points: Point list)
        : Results =
        let trialsAt (point: Point) =
            let labels = List.zip (Grid.columns experiment) (List.map Cell.exact point.Cells)
            point, [ for job in point.Jobs -> Trial(labels, job, attempts[job.Key]) ]

        let results = Results(experiment, List.map trialsAt points)

        // A metric may be costly. It remembers its values, so they are computed here, on all cores.
        for metric in experiment.Metrics @ MetricChoice.outages points do
            Workers.map options (Metric.tabulated metric) (Array.ofList results.Trials)
            |> ignore

        results

    let internal feasibility (trials: Trial list) : Estimate =
        Estimate.proportion (Trials.withDesign trials) trials.Length

    let private statuses = [ "feasible"; "infeasible"; "not-found"; "error" ]

    let private trialColumns = [ "guarantee"; "note"; "entry" ]

    /// The names that neither a varied column nor a metric may take.
    let internal reservedColumns: string list =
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
        @ List.map _.Name Metric.standard

    let private note (trial: Trial) =
        match trial.Solution |> Result.map _.Outcome with
        | Ok(Outcome.Feasible _) -> ""
        | Ok(Outcome.Infeasible text)
        | Ok(Outcome.NotFound(_, text))
        | Error text -> text.ReplaceLineEndings " "

    let private pointsOf (results: Results) = List.map fst results.Points

    /// The columns that a grid calls for give way to a user's column of the same name.
    let private unlessTaken (name: 'T -> string) (results: Results) (columns: 'T list) : 'T list =
        let taken =
            Grid.columns results.Experiment @ List.map _.Name results.Experiment.Metrics

        columns |> List.filter (fun column -> not (List.contains (name column) taken))

    /// What the experiment optimises, as metrics: one, unless the objective itself is varied.
    let objectives (results: Results) : Metric list =
        MetricChoice.objectives (pointsOf results)

    /// What a sweep shows unasked, apart from the metrics that the experiment measures.
    let internal headline (results: Results) : Metric list =
        MetricChoice.headline (pointsOf results) |> unlessTaken _.Name results

    /// A row for each point and draw, as in `results.csv`. It holds no times, so equal runs give equal tables. A design
    /// that misses a limit has its scores here too, beside its status.
    let table (results: Results) : Table =
        let ofMetric (metric: Metric) =
            metric.Name, Metric.tabulated metric >> Cell.ofOption

        let text (name: string) (read: Trial -> string option) =
            name, read >> Option.defaultValue "" >> Cell.Text

        let calledFor =
            [
                "objective", fun (trial: Trial) -> Cell.ofOption (trial.Scored |> Option.map _.Objective)
                yield! List.map ofMetric (Metric.transmitPowerDbm :: MetricChoice.outages (pointsOf results))
                if MetricChoice.usesPaperMethod (pointsOf results) then
                    yield! List.map ofMetric [ Metric.programsSolved; Metric.programsFailed; Metric.rankOneGap ]
                    text Diagnostics.stopMember (_.Diagnostics >> Option.map (_.Stop >> Diagnostics.stopName))
            ]

        let names, cells =
            List.unzip
                [
                    "draw", fun (trial: Trial) -> Cell.ofInt trial.Draw
                    text "status" (_.Status >> Some)
                    yield!
                        Metric.standard @ results.Experiment.Metrics
                        |> List.distinctBy _.Name
                        |> List.map ofMetric
                    yield! unlessTaken fst results calledFor
                    text "guarantee" (_.Solution >> Result.toOption >> Option.map (_.Guarantee >> Guarantee.name))
                    text "note" (note >> Some)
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
            results.Experiment.Metrics
            @ headline results
            @ unlessTaken
                _.Name
                results
                [
                    if MetricChoice.usesPaperMethod (pointsOf results) then
                        Metric.converged
                ]

        let always = [ Metric.energyEfficiency; ofFeasible; Metric.sumRate ]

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
            let having (status: string) = Trials.withStatus status trials

            point.Cells
            @ List.map Cell.ofInt (trials.Length :: List.map having statuses)
            @ List.map Cell.Interval (feasibility trials :: [ for metric in metrics -> Metric.mean metric trials ])

        Table(
            Grid.columns results.Experiment
            @ "draws" :: [ for status in statuses -> status.Replace('-', '_') ]
            @ "feasibility" :: List.map _.Name metrics,
            List.map row results.Points
        )

    let internal ratiosAlong (metric: Metric) (axis: int) (baseline: int) (results: Results) : Table =
        let byPlace = Map [ for point, trials in results.Points -> point.Place, trials ]

        let row (point: Point, trials: Trial list) =
            let pairs =
                Metric.pairs metric trials byPlace[List.updateAt axis baseline point.Place]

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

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

        // A user's metric may be costly. It remembers its values, so they are computed here, on all cores.
        for metric in experiment.Metrics do
            Workers.map options metric.Measure (Array.ofList results.Trials) |> ignore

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

    /// A row for each point and draw, as in `results.csv`. It holds no times, so equal runs give equal tables.
    let table (results: Results) : Table =
        let metrics = Metric.standard @ results.Experiment.Metrics

        let row (point: Point) (trial: Trial) =
            let guarantee =
                trial.Solution
                |> Result.map (_.Guarantee >> Guarantee.name)
                |> Result.defaultValue ""

            point.Cells
            @ [ Cell.ofInt trial.Draw; Cell.Text trial.Status ]
            @ [ for metric in metrics -> Cell.ofOption (metric.Measure trial) ]
            @ List.map Cell.Text [ guarantee; note trial; Store.entryName trial.Job ]

        Table(
            Grid.columns results.Experiment
            @ [ "draw"; "status" ]
            @ List.map _.Name metrics
            @ trialColumns,
            results.Points
            |> List.collect (fun (point, trials) -> List.map (row point) trials)
        )

    /// A row for each point: its draws by status, the feasibility rate, and means with 95% intervals.
    /// `energy_efficiency` counts a draw without a design as zero, and `energy_efficiency_of_feasible` leaves it out.
    let summary (results: Results) : Table =
        let ofFeasible =
            { Metric.energyEfficiency with
                Name = "energy_efficiency_of_feasible"
                Otherwise = None
            }

        let metrics =
            [ Metric.energyEfficiency; ofFeasible; Metric.sumRate ]
            @ results.Experiment.Metrics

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

    /// Each point's mean over that of its baseline, with a 95% interval from the paired draws. The baseline is the
    /// point that differs only in having this value in this column, such as `"surface.scheme" "no-ris"`.
    let ratios (metric: Metric) (column: string) (baseline: string) (results: Results) : Table =
        let axes = results.Experiment.Axes

        match axes |> List.tryFindIndex (fun axis -> List.contains column axis.Columns) with
        | None ->
            Input.fail
                $"""{column} is not varied. The experiment varies {Text.listed "and" (Grid.columns results.Experiment)}."""
        | Some axis ->
            let within = List.findIndex ((=) column) axes[axis].Columns
            let values = [ for level in axes[axis].Levels -> Cell.exact level.Cells[within] ]

            match List.tryFindIndex ((=) baseline) values with
            | Some index -> ratiosAlong metric axis index results
            | None -> Input.fail $"""{column} is never {baseline}. It is {Text.listed "or" values}."""

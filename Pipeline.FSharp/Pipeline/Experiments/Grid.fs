namespace MfRisFunctional

/// One value of an axis: a cell for each of its columns, and what it changes.
[<NoEquality; NoComparison>]
type internal Level =
    {
        Cells: Cell list
        Apply: Setup -> Setup
    }

/// Keys that move in step share an axis, and have a column each.
[<NoEquality; NoComparison>]
type internal Axis =
    {
        Columns: string list
        Levels: Level array
    }

/// A grid of scenarios, with the draws to design for at each point. It is a value: nothing runs until it is asked to.
[<NoEquality; NoComparison; StructuredFormatDisplay("{Summary}")>]
type Experiment =
    internal
        {
            Base: Setup
            Axes: Axis list
            Draws: int
            Metrics: Metric list
        }

    /// The scenario, each varied key with its values, and the number of draws.
    member this.Summary: string =
        let describe (axis: Axis) =
            axis.Columns
            |> List.mapi (fun index name ->
                name
                + " = "
                + String.concat ", " [ for level in axis.Levels -> Cell.exact level.Cells[index] ])
            |> String.concat " in step with "

        String.concat
            "; "
            ([ this.Base.Scenario.Summary ]
             @ List.map describe this.Axes
             @ [ Text.plural this.Draws "draw" ])

    /// The scenario, each varied key with its values, and the number of draws.
    override this.ToString() : string = this.Summary

/// A point of the grid, with the index of its level on each axis.
[<NoEquality; NoComparison>]
type internal Point =
    {
        Place: int list
        Cells: Cell list
        Jobs: Job list
    }

[<RequireQualifiedAccess>]
module internal Grid =
    let private problemsShown = 10

    let columns (experiment: Experiment) : string list = List.collect _.Columns experiment.Axes

    let size (experiment: Experiment) : int64 =
        experiment.Axes
        |> List.fold (fun count axis -> count * int64 axis.Levels.Length) 1L

    /// Runs after each change, so that a grid is refused before it is ever laid out.
    let withinLimits (experiment: Experiment) : Experiment =
        let points = size experiment

        if points > int64 Limits.gridPoints then
            Input.fail $"The grid has {Text.count points} points, above the limit of {Text.count Limits.gridPoints}."
        elif points * int64 experiment.Draws > Limits.designs then
            Input.fail
                $"Points × draws is {Text.count (points * int64 experiment.Draws)}, above the limit of {Text.count Limits.designs}."
        else
            experiment

    let private check (draws: int) (setup: Setup) =
        Input.problemsOf (fun () ->
            Scenario.validate setup.Scenario
            Scenario.checkDraws draws setup.Scenario)

    /// A channel model that fails costs only its own draws, and says why there.
    let private refusals (job: Job) : string list =
        let problem () =
            try
                Some(Job.problem job)
            with _ when job.Setup.Channels.Generate.IsSome ->
                None

        match Setup.builtInMethod job.Setup |> Option.bind (fun _ -> problem ()) with
        | Some posed -> Input.problemsOf (fun () -> Methods.check job.Setup.Scenario posed)
        | None -> []

    let private report (problems: string seq) : unit =
        problems
        |> Seq.distinct
        |> Seq.truncate problemsShown
        |> List.ofSeq
        |> Input.check

    /// The points, with the last axis changing fastest. Every one is checked first, by its method too.
    let points (experiment: Experiment) : Point list =
        let extend (partial: (int list * Cell list * Setup) list) (axis: Axis) =
            [
                for place, cells, setup in partial do
                    for index, level in Array.indexed axis.Levels ->
                        place @ [ index ], cells @ level.Cells, level.Apply setup
            ]

        let setups = List.fold extend [ [], [], experiment.Base ] experiment.Axes

        report (setups |> Seq.collect (fun (_, _, setup) -> check experiment.Draws setup))

        let jobs =
            Job.ofGrid (columns experiment) experiment.Draws [ for _, _, setup in setups -> setup ]

        report (jobs |> Seq.collect (List.head >> refusals))

        [
            for (place, cells, _), draws in List.zip setups jobs ->
                {
                    Place = place
                    Cells = cells
                    Jobs = draws
                }
        ]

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
        /// The user's own parameters among the columns.
        Parameters: Parameter list
        Levels: Level array
    }

/// A grid of scenarios, with the draws to design for at each point. It is a value: nothing runs until it is asked to.
[<NoEquality; NoComparison; StructuredFormatDisplay("{Summary}")>]
type Experiment =
    internal
        {
            Base: Setup
            Axes: Axis list
            /// Keys that follow from the parameters, set once the axes have set those.
            Derived: (Key * (Setup -> Setup)) list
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
             @ [ for pair in this.Base.Parameters -> $"{pair.Key} = {Text.number pair.Value}" ]
             @ List.map describe this.Axes
             @ [ for key, _ in this.Derived -> $"{key.Name} from the parameters" ]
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
    let columns (experiment: Experiment) : string list = List.collect _.Columns experiment.Axes

    let parameters (experiment: Experiment) : Parameter list =
        List.collect _.Parameters experiment.Axes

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

    /// The point with this number, where the last axis changes fastest.
    let siteAt (experiment: Experiment) (number: int) : Site =
        let place, _ =
            List.mapFoldBack
                (fun (axis: Axis) rest -> rest % axis.Levels.Length, rest / axis.Levels.Length)
                experiment.Axes
                number

        let levels =
            List.map2 (fun (axis: Axis) index -> axis.Levels[index]) experiment.Axes place

        let cells = levels |> List.collect _.Cells

        let labelled =
            { experiment.Base with
                Labels = List.zip (columns experiment) (List.map Cell.exact cells)
            }

        (labelled, List.map _.Apply levels @ List.map snd experiment.Derived)
        ||> List.fold (fun setup change -> change setup)
        |> Site.create place cells experiment.Draws

    /// A size counts as varied whether it is a column or changes through named cases.
    let private variedSizes (experiment: Experiment) (sites: Site array) : Key<int> list =
        let isVaried (key: Key<int>) =
            List.contains key.Name (columns experiment)
            || (sites |> Array.distinctBy (fun site -> Scenario.get key site.Setup.Scenario)).Length > 1

        Site.sizes |> List.map fst |> List.filter isVaried

    /// The points, each checked, with the last axis changing fastest.
    let sites (options: RunOptions) (experiment: Experiment) : Site array =
        for key, _ in experiment.Derived do
            if List.contains key.Name (columns experiment) then
                Input.fail $"{key.Name} is both varied and derived from the parameters. Leave one of the two out."

        let all =
            Workers.check options "points checked" (siteAt experiment) [| 0 .. int (size experiment) - 1 |]

        if all |> Array.exists _.Setup.Channels.Generate.IsSome then
            let varied = variedSizes experiment all
            all |> Array.map (fun site -> { site with VariedSizes = varied })
        else
            all

    let pointOf (site: Site) (jobs: Job list) : Point =
        {
            Place = site.Place
            Cells = site.Cells
            Jobs = jobs
        }

    /// The points with all their jobs at once, for small grids. Every one is checked first, by its method too.
    let points (experiment: Experiment) : Point list =
        let options = RunOptions.standard
        let schedule = Schedule.create options (sites options experiment)

        [
            for index, jobs in Schedule.rounds schedule |> Seq.collect _.Jobs |> Seq.groupBy fst ->
                pointOf schedule.Sites[index] [ for _, job in jobs -> job ]
        ]

namespace MfRisFunctional

open System
open System.Text.RegularExpressions

/// What a column of a published curve holds.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type internal PublishedColumn =
    | Varied of column: string
    /// A scenario key that the experiment does not vary.
    | Fixed of Key
    | Mean of Metric
    | StandardError of Metric
    | Other

module internal PublishedColumn =
    let private errorEnding = "_error"

    let private spelling (name: string) : string =
        Regex.Replace(name.ToLowerInvariant(), @"[\s_-]+", "_")

    let private tryVaried (experiment: Experiment) (name: string) : string option =
        let matching (part: string -> string) =
            Grid.columns experiment
            |> List.filter (fun column -> spelling (part column) = spelling name)
            |> List.tryExactlyOne

        matching id
        |> Option.orElse (matching (fun column -> column.Substring(column.IndexOf '.' + 1)))

    let private tryMetric (experiment: Experiment) (name: string) : Metric option =
        experiment.Metrics
        |> List.tryFind (fun metric -> spelling metric.Name = spelling name)
        |> Option.orElseWith (fun () -> List.tryPick (MetricChoice.named experiment) [ name; spelling name ])

    let ofName (experiment: Experiment) (name: string) : PublishedColumn =
        let spelled = spelling name

        let ofError () =
            if spelled.EndsWith(errorEnding, StringComparison.Ordinal) then
                tryMetric experiment (spelled.Substring(0, spelled.Length - errorEnding.Length))
            else
                None

        [
            fun () -> tryVaried experiment name |> Option.map PublishedColumn.Varied
            fun () ->
                Key.all
                |> List.tryFind (fun key -> spelling key.Name = spelled)
                |> Option.map PublishedColumn.Fixed
            fun () -> tryMetric experiment name |> Option.map PublishedColumn.Mean
            fun () -> ofError () |> Option.map PublishedColumn.StandardError
        ]
        |> List.tryPick (fun attempt -> attempt ())
        |> Option.defaultValue PublishedColumn.Other

    /// The name by which the product knows the column.
    let tryName (column: PublishedColumn) : string option =
        match column with
        | PublishedColumn.Varied name -> Some name
        | PublishedColumn.Fixed key -> Some key.Name
        | PublishedColumn.Mean metric -> Some metric.Name
        | PublishedColumn.StandardError metric -> Some(metric.Name + errorEnding)
        | PublishedColumn.Other -> None

    /// The place of the one method on an axis that otherwise has only given designs. Adding those to a sweep must not
    /// spoil its published file, so a row that names no method is held against this one.
    let trySoleMethod (experiment: Experiment) (axis: Axis) : int option =
        let isGiven (level: Level) =
            (level.Apply experiment.Base).OwnMethod |> Option.exists _.Approach.IsGiven

        if axis.Columns = [ Key.method.Name ] && axis.Levels.Length > 1 then
            [ 0 .. axis.Levels.Length - 1 ]
            |> List.filter (fun place -> not (isGiven axis.Levels[place]))
            |> List.tryExactlyOne
        else
            None

    /// What keeps a header from describing points of the experiment.
    let problems (experiment: Experiment) (header: string list) (columns: PublishedColumn list) : string list =
        let names = List.choose tryName columns
        let has (name: string) = List.contains name names

        let found =
            header
            |> List.filter ((<>) "")
            |> List.truncate 12
            |> List.map Text.excerpt
            |> Text.listed "and"

        [
            for name, count in List.countBy id names do
                if count > 1 then
                    $"{count} columns are named {Text.excerpt name}. Keep one."
            for axis in experiment.Axes do
                if
                    axis.Levels.Length > 1
                    && not (List.exists has axis.Columns)
                    && (trySoleMethod experiment axis).IsNone
                then
                    $"no column is named {Text.excerpt axis.Columns.Head}, which the sweep varies. The header has {found}."
            if not (List.exists (fun (column: PublishedColumn) -> column.IsMean) columns) then
                $"no column is named like a metric, such as sum_rate or transmit_power_dbm. The header has {found}."
            else
                for column in columns do
                    match column with
                    | PublishedColumn.StandardError metric when not (has metric.Name) ->
                        $"there is a column {metric.Name}{errorEnding}, but no {metric.Name}."
                    | _ -> ()
        ]

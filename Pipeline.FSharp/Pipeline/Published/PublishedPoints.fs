namespace MfRisFunctional

open System

/// A published mean, at a point of an experiment's grid.
[<NoEquality; NoComparison>]
type internal PublishedPoint =
    {
        Place: int list
        Metric: Metric
        Mean: float
        /// Zero where the file gives none.
        StandardError: float
        /// What one unit of the mean's last digit is worth.
        LastDigit: float
    }

/// Finds each row of a published curve on an experiment's grid.
module internal PublishedPoints =
    let private mostProblems = 20

    /// A spreadsheet keeps fifteen digits.
    let private isSame (first: float) (second: float) : bool =
        abs (first - second) <= 1e-14 * abs second

    /// Whether a field names a cell of the grid. A key's choices and lists may be spelled as a scenario allows.
    let private names (mark: char option) (column: string) (text: string) : Cell -> bool =
        let number = lazy (SheetNumber.read mark column text).Value

        let canonical =
            lazy
                (Input.attempt (fun () -> (Key.find column).Check(Environment.CurrentDirectory, Value.ofText text))
                 |> Result.map Value.text
                 |> Result.defaultValue text)

        fun cell ->
            match Cell.tryNumber cell with
            | Some value when SheetNumber.isNumber text -> isSame number.Value value
            | _ -> canonical.Value.Equals(Cell.exact cell, StringComparison.OrdinalIgnoreCase)

    let private levelOn (mark: char option) (fields: Map<string, string>) (axis: Axis) : int =
        let given =
            [
                for index, column in List.indexed axis.Columns do
                    for text in Option.toList (fields.TryFind column) -> index, column, text
            ]

        let tests = [ for index, column, text in given -> index, names mark column text ]

        let wanted =
            Text.listed
                "and"
                [
                    for _, column, text in given ->
                        $"""{column} = {if text = "" then "(empty)" else Text.excerpt text}"""
                ]

        let matching =
            Array.indexed axis.Levels
            |> Array.filter (fun (_, level) -> tests |> List.forall (fun (index, test) -> test level.Cells[index]))
            |> Array.distinctBy (snd >> _.Cells)

        match matching with
        | [| place, _ |] -> place
        | [||] ->
            let held =
                [
                    for level in Array.truncate 12 axis.Levels do
                        String.concat
                            " with "
                            [ for index, _, _ in given -> Text.excerpt (Cell.exact level.Cells[index]) ]
                    if axis.Levels.Length > 12 then
                        $"{axis.Levels.Length - 12} more"
                ]

            Input.fail
                $"""the grid has no point at {wanted}. It has {Text.listed "and" held}. Add the value to the sweep, or leave the row out."""
        | _ ->
            Input.fail
                $"""{wanted} fits {matching.Length} points of the grid. Give a column for each of {Text.listed "and" axis.Columns}."""

    let private checkFixed
        (experiment: Experiment)
        (mark: char option)
        (place: int list)
        (key: Key)
        (text: string)
        : unit =
        let number =
            (0, experiment.Axes, place)
            |||> List.fold2 (fun number axis level -> number * axis.Levels.Length + level)

        let setup = (Grid.siteAt experiment number).Setup
        let ours = Cell.ofValue (Scenario.value key setup.Scenario)

        if not (names mark key.Name text ours) then
            Input.fail (
                $"the grid has no point at {key.Name} = {Text.excerpt text}: the sweep keeps it at "
                + $"{Text.excerpt (Cell.exact ours)}. Vary that key, or leave the row out."
            )

    /// The method that a file without a column of methods is held against.
    let private impliedMethod (experiment: Experiment) (columns: PublishedColumn list) : string option =
        if List.contains Key.method.Name (List.choose PublishedColumn.tryName columns) then
            None
        else
            experiment.Axes
            |> List.tryPick (fun axis ->
                PublishedColumn.trySoleMethod experiment axis
                |> Option.map (fun place -> Cell.exact axis.Levels[place].Cells.Head))

    let private ofRow
        (experiment: Experiment)
        (columns: PublishedColumn list)
        (mark: char option)
        (row: SheetRow)
        : PublishedPoint list =
        if row.IsUnclosed then
            Input.fail "a quote is opened and never closed."
        elif
            row.Fields
            |> Array.indexed
            |> Array.exists (fun (index, field) -> index >= columns.Length && field <> "")
        then
            Input.fail
                $"the row has more fields than the header's {columns.Length}. A number with a decimal comma needs quotes, or semicolons between the fields."

        let cells = columns |> List.mapi (fun index column -> column, Sheet.field index row)

        let fields =
            Map
                [
                    for column, text in cells do
                        for name in Option.toList (PublishedColumn.tryName column) -> name, text
                    for method in Option.toList (impliedMethod experiment columns) -> Key.method.Name, method
                ]

        let place = List.map (levelOn mark fields) experiment.Axes

        let standardError (metric: Metric) =
            let name = (PublishedColumn.tryName (PublishedColumn.StandardError metric)).Value

            match defaultArg (fields.TryFind name) "" with
            | "" -> 0.0
            | text ->
                match (SheetNumber.read mark name (text.TrimStart('±', ' '))).Value with
                | negative when negative < 0.0 ->
                    Input.fail $"{name} is {Text.excerpt text}, but a standard error cannot be negative."
                | error -> error

        let means = cells |> List.filter (fun (column, _) -> column.IsMean)

        [
            for column, text in cells do
                match column with
                | PublishedColumn.Fixed key -> checkFixed experiment mark place key text
                // Of several metrics, a row may leave some out.
                | PublishedColumn.Mean metric when text <> "" || List.forall (snd >> (=) "") means ->
                    let mean = SheetNumber.read mark metric.Name text

                    {
                        Place = place
                        Metric = metric
                        Mean = mean.Value
                        StandardError = standardError metric
                        LastDigit = mean.LastDigit
                    }
                | _ -> ()
        ]

    /// A spreadsheet drops trailing zeros, so a column is as precise as its longest number.
    let private withColumnPrecision (points: PublishedPoint list) : PublishedPoint list =
        let finest =
            points
            |> List.groupBy _.Metric.Name
            |> List.map (fun (name, same) -> name, same |> List.map _.LastDigit |> List.min)
            |> Map

        [
            for point in points ->
                { point with
                    LastDigit = finest[point.Metric.Name]
                }
        ]

    let private notes
        (path: string)
        (experiment: Experiment)
        (header: string list)
        (columns: PublishedColumn list)
        : string list =
        let unused =
            [
                for name, column in List.zip header columns do
                    if column.IsOther && name <> "" then
                        Text.excerpt name
            ]

        [
            if not unused.IsEmpty then
                $"""In {path}, nothing depends on {Text.listed "or" (List.truncate 12 unused)}. """
                + "A standard error goes in a column named like its metric, with _error at the end."
            for method in Option.toList (impliedMethod experiment columns) do
                $"{path} has no column {Key.method.Name}, so its points are held against {Text.excerpt method}."
        ]

    /// The points in the file's order, and what was assumed in reading them.
    let read (path: string) (text: string) (experiment: Experiment) : PublishedPoint list * string list =
        let isKnown (name: string) =
            name.Length < 200
            && not (SheetNumber.isNumber name)
            && not (PublishedColumn.ofName experiment name).IsOther

        let sheet =
            Sheet.tryParse isKnown text
            |> Option.defaultWith (fun () -> Input.fail $"{path} is empty.")

        let header =
            sheet.Header.Fields
            |> List.ofArray
            |> List.rev
            |> List.skipWhile ((=) "")
            |> List.rev

        let columns = List.map (PublishedColumn.ofName experiment) header
        let onLine (row: SheetRow) = Input.within $"{path}, line {row.Line}"

        Input.within $"{path}, line {sheet.Header.Line}" (fun () ->
            Input.check (PublishedColumn.problems experiment header columns)

            if sheet.Rows.IsEmpty then
                Input.fail "no row of numbers follows the header.")

        let mark =
            SheetNumber.decimalMark
                sheet.Delimiter
                [
                    for index, column in List.indexed columns do
                        if not column.IsOther then
                            yield! List.map (Sheet.field index) sheet.Rows
                ]

        match
            Input.attempt (fun () ->
                Input.all
                    [
                        for row in sheet.Rows -> fun () -> onLine row (fun () -> ofRow experiment columns mark row)
                    ])
        with
        | Error problems -> Input.failAll (List.truncate mostProblems problems)
        | Ok points -> withColumnPrecision (List.concat points), notes path experiment header columns

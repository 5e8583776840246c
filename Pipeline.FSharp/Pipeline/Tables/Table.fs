namespace MfRisFunctional

open System
open System.Globalization
open System.Text
open System.Text.RegularExpressions
open Giraffe.ViewEngine

/// Numbers and text are kept apart, so that text is never taken for a formula nor a number quoted as text.
[<RequireQualifiedAccess>]
type internal Cell =
    | Whole of int64
    /// NaN stands for a missing number.
    | Number of float
    /// One column to the eye, and three in a CSV file.
    | Interval of Estimate
    | Text of string

[<RequireQualifiedAccess>]
module internal Cell =
    let ofInt (value: int) : Cell = Cell.Whole(int64 value)

    let ofOption (value: float option) : Cell = Cell.Number(defaultArg value nan)

    let ofValue (value: Value) : Cell =
        match value with
        | Whole number -> Cell.Whole number
        | Real number
        | Reals [ number ] -> Cell.Number number
        | Word _
        | Reals _ -> Cell.Text(Value.text value)

    let tryNumber (cell: Cell) : float option =
        match cell with
        | Cell.Whole number -> Some(float number)
        | Cell.Number number -> Some number
        | Cell.Interval _
        | Cell.Text _ -> None

    let private format (pattern: string) (cell: Cell) =
        match cell with
        | Cell.Whole value -> value.ToString CultureInfo.InvariantCulture
        | Cell.Number value when Double.IsNaN value -> ""
        | Cell.Number value when Double.IsInfinity value -> if value > 0.0 then "Inf" else "-Inf"
        | Cell.Number value -> (value + 0.0).ToString(pattern, CultureInfo.InvariantCulture)
        | Cell.Interval estimate -> estimate.ToString()
        | Cell.Text text -> text

    /// With every digit, so that it reads back as the same number.
    let exact (cell: Cell) : string = format "R" cell

    /// A setting such as 32.125 is short already, and is shown whole.
    let rounded (cell: Cell) : string =
        if (exact cell).Length <= 8 then
            exact cell
        else
            format "G4" cell

/// Named columns of numbers and text. It prints as aligned text, and converts to CSV and HTML.
[<Sealed>]
type Table internal (columns: string list, rows: Cell list list) =
    member internal _.Columns: string list = columns

    member internal _.Rows: Cell list list = rows

    /// The table as aligned text, with numbers rounded to four digits.
    override _.ToString() : string =
        let printable =
            String.map (fun letter -> if Char.IsControl letter then ' ' else letter)

        columns :: List.map (List.map Cell.rounded) rows
        |> List.map (List.map printable)
        |> Text.columns
        |> String.concat "\n"

/// Tables as CSV and HTML.
[<RequireQualifiedAccess>]
module Table =
    let private longestShown = 500

    // A spreadsheet runs such text as a formula, even between quotes, unless an apostrophe comes first.
    let private looksLikeFormula (text: string) =
        let start = text.TrimStart()
        start.Length > 0 && "=+-@".Contains start[0]

    let private quoted (text: string) =
        let inert = if looksLikeFormula text then "'" + text else text

        if
            inert.IndexOfAny [| ','; ';'; '"'; '\t'; '\r'; '\n' |] >= 0
            || inert <> inert.Trim()
        then
            "\"" + inert.Replace("\"", "\"\"") + "\""
        else
            inert

    let private fields (cell: Cell) =
        match cell with
        | Cell.Text text -> [ quoted text ]
        | Cell.Interval estimate ->
            [ estimate.Value; estimate.Lower; estimate.Upper ]
            |> List.map (Cell.Number >> Cell.exact)
        | Cell.Whole _
        | Cell.Number _ -> [ Cell.exact cell ]

    let private header (source: Table) =
        source.Columns
        |> List.mapi (fun index name ->
            match List.tryHead source.Rows |> Option.map (List.item index) with
            | Some(Cell.Interval _) -> [ name; name + "_lower"; name + "_upper" ]
            | _ -> [ name ])
        |> List.collect (List.map quoted)

    /// The table as CSV: one header line, numbers with every digit and a decimal point, and an empty field for a missing
    /// number. Text that a spreadsheet would take for a formula gets a leading apostrophe.
    let toCsv (source: Table) : string =
        let text = StringBuilder()

        for line in Seq.append [ header source ] (Seq.map (List.collect fields) source.Rows) do
            text.AppendJoin(',', line).Append('\n') |> ignore

        text.ToString()

    /// Writes the table as CSV. An earlier file stays whole if the writing fails.
    let save (path: string) (source: Table) : unit =
        AtomicFile.writeText path (toCsv source)

    /// The tables' rows under the union of their columns, after a column that numbers the tables from 1.
    let internal concat (numbering: string) (sources: Table list) : Table =
        let columns = sources |> List.collect _.Columns |> List.distinct

        let cellsOf (source: Table) (row: Cell list) = List.zip source.Columns row

        let examples =
            Map
                [
                    for source in sources do
                        for row in List.truncate 1 source.Rows do
                            yield! cellsOf source row
                ]

        let blank (column: string) =
            match examples.TryFind column with
            | Some(Cell.Interval _) -> Cell.Interval(Estimate.point nan)
            | _ -> Cell.Number nan

        let widen (index: int) (source: Table) =
            [
                for row in source.Rows do
                    let cells = Map(cellsOf source row)

                    Cell.ofInt (index + 1)
                    :: [ for column in columns -> defaultArg (cells.TryFind column) (blank column) ]
            ]

        Table(numbering :: columns, List.concat (List.mapi widen sources))

    let internal toNode (source: Table) : XmlNode =
        let cell (value: Cell) =
            match value with
            | Cell.Text text -> td [] [ str text ]
            | _ -> td [ _class "number" ] [ str (Cell.rounded value) ]

        // A long name may wrap after an underscore.
        let heading (name: string) =
            th
                []
                [
                    for part in Regex.Split(name, "(?<=_)") do
                        yield! [ str part; wbr [] ]
                ]

        let header = tr [] (List.map heading source.Columns)

        let rows =
            [
                for row in List.truncate longestShown source.Rows -> tr [] (List.map cell row)
            ]

        let notice =
            [
                if rows.Length < source.Rows.Length then
                    caption
                        []
                        [
                            str $"The first {rows.Length} of {source.Rows.Length} rows. The CSV form has them all."
                        ]
            ]

        table [] (notice @ [ thead [] [ header ]; tbody [] rows ])

    /// The table's first 500 rows as an HTML element, with numbers rounded to four digits.
    let toHtml (source: Table) : string =
        RenderView.AsString.htmlNode (toNode source)

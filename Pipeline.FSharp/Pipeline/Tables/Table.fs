namespace MfRisFunctional

open System
open System.Text.RegularExpressions
open Giraffe.ViewEngine

/// Named columns of numbers and text. It prints as aligned text, and converts to CSV, HTML, LaTeX and Markdown.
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

/// One row of a table. An unknown column, or one of another kind, raises an InputException.
[<Sealed>]
type TableRow internal (columns: string list, cells: Cell list) =
    let cell (column: string) =
        List.item (Cell.place columns column) cells

    /// A cell as text, with every digit of a number.
    member _.Text(column: string) : string = Cell.exact (cell column)

    /// A cell's value and interval. A plain number has no interval, so both ends are NaN.
    member _.Estimate(column: string) : Estimate =
        match cell column with
        | Cell.Interval estimate -> estimate
        | Cell.Whole number -> Estimate.point (float number)
        | Cell.Number number -> Estimate.point number
        | Cell.Text text ->
            Input.fail $"The column {Text.excerpt column} holds the text \"{Text.excerpt text}\", and no number."

    /// A cell's number, or the value of its estimate. A missing number is NaN.
    member this.Number(column: string) : float = (this.Estimate column).Value

    member internal _.Cells: Cell list = cells

    /// Each column with its cell, rounded to four digits.
    override _.ToString() : string =
        List.map2 (fun name value -> $"{name} = {Cell.rounded value}") columns cells
        |> String.concat ", "

/// Reads tables, picks from them, and writes them. Bad input raises an InputException.
[<RequireQualifiedAccess>]
module Table =
    let private longestShown = 500

    /// The names of the columns. An estimate with its interval is one column.
    let columns (source: Table) : string list = source.Columns

    /// The rows, whose cells are read by column: `row.Number "sum_rate"`.
    let rows (source: Table) : TableRow list =
        [ for cells in source.Rows -> TableRow(source.Columns, cells) ]

    /// The rows that pass a test.
    let filter (test: TableRow -> bool) (source: Table) : Table =
        Table(source.Columns, rows source |> List.filter test |> List.map _.Cells)

    /// These columns, in this order.
    let select (names: string list) (source: Table) : Table =
        if names.IsEmpty then
            Input.fail "A table needs at least one column."

        let places = List.map (Cell.place source.Columns) names
        Table(names, [ for cells in source.Rows -> [ for place in places -> cells[place] ] ])

    /// Gives a column another heading.
    let rename (name: string) (newName: string) (source: Table) : Table =
        if newName <> name && List.contains newName source.Columns then
            Input.fail $"The table already has a column {Text.excerpt newName}."

        Table(List.updateAt (Cell.place source.Columns name) newName source.Columns, source.Rows)

    /// The table as CSV: one header line, numbers with every digit and a decimal point, and an empty field for a missing
    /// number. Text that a spreadsheet would take for a formula gets a leading apostrophe.
    let toCsv (source: Table) : string =
        CsvTable.write source.Columns source.Rows

    /// The table as a LaTeX `tabular` that needs no package, with numbers rounded to four digits. Text stays text.
    let toLatex (source: Table) : string =
        LatexTable.write source.Columns source.Rows

    /// The table in GitHub's Markdown, with numbers rounded to four digits. Text stays text.
    let toMarkdown (source: Table) : string =
        MarkdownTable.write source.Columns source.Rows

    /// Writes the table: as LaTeX if the path ends in `.tex`, as Markdown if in `.md`, and otherwise as CSV. An earlier
    /// file stays whole if the writing fails.
    let save (path: string) (source: Table) : unit =
        let write =
            match Files.extension (Files.absolute path) with
            | ".tex" -> toLatex
            | ".md" -> toMarkdown
            | _ -> toCsv

        AtomicFile.writeText path (write source)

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

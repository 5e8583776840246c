namespace MfRisFunctional

open System
open System.Text.RegularExpressions
open Giraffe.ViewEngine

/// Named columns of numbers and text. It prints as aligned text, and converts to CSV, HTML, LaTeX and Markdown.
[<Sealed>]
type Table internal (columns: string list, formats: ColumnFormat list, rows: Cell list list) =
    internal new(columns: string list, rows: Cell list list) = Table(columns, List.map ColumnFormat.usual columns, rows)

    member internal _.Formats: ColumnFormat list = formats

    member internal _.Columns: string list = columns

    member internal _.Rows: Cell list list = rows

    /// The table as aligned text, with four digits unless told otherwise.
    override _.ToString() : string =
        let printable =
            String.map (fun letter -> if Char.IsControl letter then ' ' else letter)

        columns :: List.map (List.map2 (ColumnFormat.print Cell.rounded) formats) rows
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
        Table(source.Columns, source.Formats, rows source |> List.filter test |> List.map _.Cells)

    /// These columns, in this order.
    let select (names: string list) (source: Table) : Table =
        if names.IsEmpty then
            Input.fail "A table needs at least one column."

        let places = List.map (Cell.place source.Columns) names
        let pick (all: 'T list) = [ for place in places -> all[place] ]
        Table(names, pick source.Formats, List.map pick source.Rows)

    /// Gives a column another heading, in which `$P_{max}$` is a formula.
    let rename (name: string) (newName: string) (source: Table) : Table =
        if newName <> name && List.contains newName source.Columns then
            Input.fail $"The table already has a column {Text.excerpt newName}."

        Table(List.updateAt (Cell.place source.Columns name) newName source.Columns, source.Formats, source.Rows)

    /// Puts other text in the place of one of a column's values, such as `"surface.scheme" "mf-ris" "MF-RIS"`.
    let replace (column: string) (value: string) (text: string) (source: Table) : Table =
        let place = Cell.place source.Columns column
        let holds (cells: Cell list) = Cell.exact cells[place] = value

        if not (List.exists holds source.Rows) then
            Input.fail $"The column {Text.excerpt column} never holds \"{Text.excerpt value}\"."

        let change (cells: Cell list) =
            if holds cells then
                List.updateAt place (Cell.Text text) cells
            else
                cells

        Table(source.Columns, source.Formats, List.map change source.Rows)

    /// A row for each combination of values in the columns `down`, and a column for each value in `across`, which holds
    /// the cells of `values`: `Table.pivot [ "power.total_dbm" ] "surface.scheme" "sum_rate"`.
    let pivot (down: string list) (across: string) (values: string) (source: Table) : Table =
        let names = values :: across :: down

        if List.distinct names <> names then
            Input.fail "A pivot takes its rows, its headings and its values from different columns."

        let picked = select names source

        let heading (cells: Cell list) =
            defaultArg (ColumnFormat.word picked.Formats[1] cells[1]) (Cell.exact cells[1])

        let headings = List.distinct (List.map heading picked.Rows)

        for name in headings do
            if List.contains name down then
                Input.fail
                    $"{Text.excerpt name} is a value in {Text.excerpt across} and a column too. Rename the column."

        let row (labels: string list, group: Cell list list) =
            let cell (name: string) =
                match group |> List.filter (heading >> (=) name) with
                | [] -> Cell.Number nan
                | [ only ] -> only.Head
                | several ->
                    let place =
                        List.map2 (fun column value -> $"{column} = {value}") (across :: down) (name :: labels)

                    Input.fail (
                        $"""{several.Length} rows have {Text.listed "and" (List.map Text.excerpt place)}. """
                        + "Filter the table, or also name the column that tells them apart."
                    )

            List.skip 2 group.Head @ List.map cell headings

        Table(
            down @ headings,
            List.skip 2 picked.Formats @ List.replicate headings.Length picked.Formats.Head,
            picked.Rows |> List.groupBy (List.skip 2 >> List.map Cell.exact) |> List.map row
        )

    let private withPrecision (precision: Precision) (chosen: int -> bool) (source: Table) =
        match precision with
        | Precision.Digits count when count < 1 || count > 15 -> Input.fail $"A number has 1 to 15 digits, not {count}."
        | Precision.Decimals count when count < 0 || count > 15 ->
            Input.fail $"A number has 0 to 15 decimals, not {count}."
        | Precision.Digits _
        | Precision.Decimals _ -> ()

        let change (place: int) (format: ColumnFormat) =
            if chosen place then
                { format with
                    Precision = Some precision
                }
            else
                format

        Table(source.Columns, List.mapi change source.Formats, source.Rows)

    /// Settings, such as 0.125, are told from measurements by being short already.
    let private isMeasured (source: Table) (place: int) =
        source.Rows
        |> List.exists (fun cells -> cells[place].IsInterval || Cell.rounded cells[place] <> Cell.exact cells[place])

    /// Prints what was measured with this many significant digits. Settings stay whole, and CSV keeps every digit.
    let digits (count: int) (source: Table) : Table =
        withPrecision (Precision.Digits count) (isMeasured source) source

    /// Prints what was measured with this many digits after the point. Settings stay whole, and CSV keeps every digit.
    let decimals (count: int) (source: Table) : Table =
        withPrecision (Precision.Decimals count) (isMeasured source) source

    /// `decimals` for one column.
    let decimalsIn (column: string) (count: int) (source: Table) : Table =
        withPrecision (Precision.Decimals count) ((=) (Cell.place source.Columns column)) source

    /// Whether estimates are printed with their intervals. CSV keeps them in any case.
    let intervals (shown: bool) (source: Table) : Table =
        Table(source.Columns, [ for format in source.Formats -> { format with ShowsIntervals = shown } ], source.Rows)

    /// The table as CSV: one header line, numbers with every digit and a decimal point, and an empty field for a missing
    /// number. Text that a spreadsheet would take for a formula gets a leading apostrophe.
    let toCsv (source: Table) : string =
        CsvTable.write source.Columns source.Rows

    let private latex (source: Table) =
        let written = LatexTable.write source.Columns source.Formats source.Rows
        written, List.choose id [ Formula.complaint source.Columns; Tex.complaint written ]

    /// The table as a LaTeX `tabular` that needs no package, with four digits unless told otherwise. Text stays text,
    /// apart from the formulas in headings. A comment at the top names anything that may not print.
    let toLatex (source: Table) : string =
        let written, complaints = latex source

        String.concat "" [ for complaint in complaints -> $"%% {complaint}\n" ]
        + written

    /// The table in GitHub's Markdown, with four digits unless told otherwise. Text stays text, apart from the formulas
    /// in headings.
    let toMarkdown (source: Table) : string =
        MarkdownTable.write source.Columns source.Formats source.Rows

    /// Writes the table: as LaTeX if the path ends in `.tex`, as Markdown if in `.md`, and otherwise as CSV. An earlier
    /// file stays whole if the writing fails. Anything that may not print is named on standard error.
    let save (path: string) (source: Table) : unit =
        let text, complaints =
            match Files.extension (Files.absolute path) with
            | ".tex" -> toLatex source, snd (latex source)
            | ".md" -> toMarkdown source, Option.toList (Formula.complaint source.Columns)
            | _ -> toCsv source, []

        AtomicFile.writeText path text

        for complaint in complaints do
            Console.Error.WriteLine $"warning: {path}: {complaint}"

    /// The tables' rows under the union of their columns, after a column that numbers the tables from 1.
    let internal concat (numbering: string) (sources: Table list) : Table =
        // A table may have two columns of one name, which must not become one.
        let keysOf (source: Table) =
            source.Columns
            |> List.mapi (fun place name -> name, source.Columns[..place] |> List.filter ((=) name) |> List.length)

        let keys = sources |> List.collect keysOf |> List.distinct

        let rec unused (name: string) =
            if List.exists (fst >> (=) name) keys then
                unused ("outer_" + name)
            else
                name

        let widen (index: int) (source: Table) =
            let places = [ for key in keys -> List.tryFindIndex ((=) key) (keysOf source) ]

            [
                for row in source.Rows ->
                    Cell.ofInt (index + 1)
                    :: [
                        for place in places -> place |> Option.fold (fun _ at -> row[at]) (Cell.Number nan)
                    ]
            ]

        Table(unused numbering :: List.map fst keys, List.concat (List.mapi widen sources))

    let internal toNode (source: Table) : XmlNode =
        let cell (format: ColumnFormat) (value: Cell) =
            td (if value.IsText then [] else [ _class "number" ]) [ str (ColumnFormat.print Cell.rounded format value) ]

        // A long name may wrap after an underscore.
        let heading (name: string) =
            th
                []
                [
                    for piece in Formula.pieces name do
                        match piece with
                        | Formula.Piece.Formula terms -> rawText (Glyphs.toMarkup (Glyphs.ofFormula terms))
                        | Formula.Piece.Text text ->
                            for part in Regex.Split(text, "(?<=_)") do
                                yield! [ str part; wbr [] ]
                ]

        let header = tr [] (List.map heading source.Columns)

        let rows =
            [
                for row in List.truncate longestShown source.Rows -> tr [] (List.map2 cell source.Formats row)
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

    /// The table's first 500 rows as an HTML element, with four digits unless told otherwise.
    let toHtml (source: Table) : string =
        RenderView.AsString.htmlNode (toNode source)

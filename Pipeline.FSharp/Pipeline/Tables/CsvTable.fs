/// Tables as CSV.
module internal MfRisFunctional.CsvTable

open System.Text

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

/// A column with any interval has three fields in every row.
let private fields (isWide: bool) (cell: Cell) =
    let padding = if isWide then [ ""; "" ] else []

    match cell with
    | Cell.Text text -> quoted text :: padding
    | Cell.Interval estimate ->
        [ estimate.Value; estimate.Lower; estimate.Upper ]
        |> List.map (Cell.Number >> Cell.exact)
    | Cell.Whole _
    | Cell.Number _ -> Cell.exact cell :: padding

let private headings (isWide: bool) (name: string) =
    List.map
        quoted
        (if isWide then
             [ name; name + "_lower"; name + "_upper" ]
         else
             [ name ])

let write (columns: string list) (rows: Cell list list) : string =
    let wide =
        (List.replicate columns.Length false, rows)
        ||> List.fold (List.map2 (fun isWide (cell: Cell) -> isWide || cell.IsInterval))

    let text = StringBuilder()

    for line in Seq.append [ List.map2 headings wide columns ] (Seq.map (List.map2 fields wide) rows) do
        text.AppendJoin(',', List.concat line).Append('\n') |> ignore

    text.ToString()

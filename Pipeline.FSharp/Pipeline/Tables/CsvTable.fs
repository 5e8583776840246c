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

let private fields (cell: Cell) =
    match cell with
    | Cell.Text text -> [ quoted text ]
    | Cell.Interval estimate ->
        [ estimate.Value; estimate.Lower; estimate.Upper ]
        |> List.map (Cell.Number >> Cell.exact)
    | Cell.Whole _
    | Cell.Number _ -> [ Cell.exact cell ]

let private header (columns: string list) (rows: Cell list list) =
    columns
    |> List.mapi (fun index name ->
        match List.tryHead rows |> Option.map (List.item index) with
        | Some(Cell.Interval _) -> [ name; name + "_lower"; name + "_upper" ]
        | _ -> [ name ])
    |> List.collect (List.map quoted)

let write (columns: string list) (rows: Cell list list) : string =
    let text = StringBuilder()

    for line in Seq.append [ header columns rows ] (Seq.map (List.collect fields) rows) do
        text.AppendJoin(',', line).Append('\n') |> ignore

    text.ToString()

/// Tables in GitHub's Markdown.
module internal MfRisFunctional.MarkdownTable

open System.Text.RegularExpressions

/// An underscore inside a word is no markup, and column names are full of them.
let private inert (text: string) =
    let escaped =
        Regex.Replace(text, @"[\\`*\[\]<>|&$~]|(?<![^\W_])_|_(?![^\W_])", @"\$0")

    Regex.Replace(escaped, @"\p{Cc}", " ")

let private shown (cell: Cell) =
    if cell.IsText then
        inert (Cell.exact cell)
    else
        Cell.printed cell

let write (columns: string list) (rows: Cell list list) : string =
    let rule =
        [
            for numeric in Cell.numericColumns columns.Length rows -> if numeric then "---:" else "---"
        ]

    List.map inert columns :: rule :: List.map (List.map shown) rows
    |> List.map (fun cells -> "| " + String.concat " | " cells + " |")
    |> Text.lines

/// Tables in GitHub's Markdown.
module internal MfRisFunctional.MarkdownTable

open System.Text.RegularExpressions

/// An underscore inside a word is no markup, and column names are full of them.
let private inert (text: string) =
    let escaped =
        Regex.Replace(text, @"[\\`*\[\]<>|&$~]|(?<![^\W_])_|_(?![^\W_])", @"\$0")

    Regex.Replace(escaped, @"\p{Cc}", " ")

/// Set with HTML's tags, which every reader of Markdown knows.
let private heading (name: string) =
    Formula.pieces name
    |> List.map (function
        | Formula.Piece.Text text -> inert text
        | Formula.Piece.Formula terms ->
            Regex.Replace(Glyphs.toMarkup (Glyphs.ofFormula terms), @"[\\`*\[\]|~_]", @"\$0"))
    |> String.concat ""

let private shown (format: ColumnFormat) (cell: Cell) =
    ColumnFormat.print Cell.printed format cell |> if cell.IsText then inert else id

let write (columns: string list) (formats: ColumnFormat list) (rows: Cell list list) : string =
    let rule =
        [
            for numeric in Cell.numericColumns columns.Length rows -> if numeric then "---:" else "---"
        ]

    List.map heading columns :: rule :: List.map (List.map2 shown formats) rows
    |> List.map (fun cells -> "| " + String.concat " | " cells + " |")
    |> Text.lines

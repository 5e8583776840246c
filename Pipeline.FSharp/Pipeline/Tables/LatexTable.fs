/// Tables as a LaTeX tabular that needs no package and no particular font encoding.
module internal MfRisFunctional.LatexTable

open System.Text.RegularExpressions

let private number (text: string) =
    let finite = Regex.Replace(text, "Inf(inity)?", @"\infty")
    let powers = Regex.Replace(finite, @"E\+?(-?)0*(\d+)", @"\times10^{$1$2}")

    if text = "" then
        "--"
    else
        "$" + powers.Replace(" [", @"\ [") + "$"

let private shown (format: ColumnFormat) (cell: Cell) =
    ColumnFormat.print Cell.printed format cell
    |> if ColumnFormat.isText format cell then Tex.text else number

let write (columns: string list) (formats: ColumnFormat list) (rows: Cell list list) : string =
    let alignment =
        [
            for numeric in Cell.numericColumns columns.Length rows -> if numeric then "r" else "l"
        ]

    let line (cells: string list) = String.concat " & " cells + @" \\"

    let headings = List.map Tex.label columns

    // Accents and powers would touch the rule above them.
    let strut =
        if headings |> List.exists _.Contains('$') then
            @"\rule{0pt}{2.6ex}"
        else
            ""

    Text.lines
        [
            @"\begin{tabular}{" + String.concat "" alignment + "}"
            @"\hline"
            strut + line headings
            @"\hline"
            yield! List.map (List.map2 shown formats >> line) rows
            @"\hline"
            @"\end{tabular}"
        ]

/// Tables as a LaTeX tabular that needs no package and no particular font encoding.
module internal MfRisFunctional.LatexTable

open System
open System.Text.RegularExpressions

/// What TeX would obey or would print as something else, and the symbols of the field that pdfLaTeX does not know.
let private replacements =
    let math (name: string) = "$" + name + "$"

    Map
        [
            for letter in "#$%&_{}" do
                letter, @"\" + string letter
            for letter, name in Seq.zip "\\^~<>|" [ "backslash"; "asciicircum"; "asciitilde"; "less"; "greater"; "bar" ] do
                letter, @"\text" + name + "{}"
            // After a row's end, a bracket or a star would be read as its argument.
            for letter in "[]*" do
                letter, "{" + string letter + "}"
            for letter, name in Greek.letters do
                letter, (if name.Length = 1 then name else math (@"\" + name))
            for letter, name in Seq.zip "×∞≤≥≈≠±‖→√·" ("times infty leq geq approx neq pm | to surd cdot".Split ' ') do
                letter, math (@"\" + name)
            for digit, (low, high) in Seq.indexed (Seq.zip "₀₁₂₃₄₅₆₇₈₉" "⁰¹²³⁴⁵⁶⁷⁸⁹") do
                low, math $"_{digit}"
                high, math $"^{digit}"
            yield!
                [
                    '−', "$-$"
                    '"', "\\texttt{\"}"
                    '`', @"\`{}"
                    '\u00a0', "~"
                    '\u2009', @"\,"
                ]
        ]

let private inert (text: string) =
    let replace (letter: char) =
        defaultArg (replacements.TryFind letter) (if Char.IsControl letter then " " else string letter)

    // Hyphens in a row would join into a dash.
    Regex.Replace(String.collect replace text, "-(?=-)", "-{}")

let private number (text: string) =
    let finite = Regex.Replace(text, "Inf(inity)?", @"\infty")
    let powers = Regex.Replace(finite, @"E\+?(-?)0*(\d+)", @"\times10^{$1$2}")

    if text = "" then
        "--"
    else
        "$" + powers.Replace(" [", @"\ [") + "$"

let private shown (cell: Cell) =
    if cell.IsText then
        inert (Cell.exact cell)
    else
        number (Cell.printed cell)

let write (columns: string list) (rows: Cell list list) : string =
    let alignment =
        [
            for numeric in Cell.numericColumns columns.Length rows -> if numeric then "r" else "l"
        ]

    let line (cells: string list) = String.concat " & " cells + @" \\"

    Text.lines
        [
            @"\begin{tabular}{" + String.concat "" alignment + "}"
            @"\hline"
            line (List.map inert columns)
            @"\hline"
            yield! List.map (List.map shown >> line) rows
            @"\hline"
            @"\end{tabular}"
        ]

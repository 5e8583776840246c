/// Sets a label's variables in italics with their subscripts, measures it, and breaks it into lines.
module internal MfRisFunctional.Typesetting

open System
open System.Text.RegularExpressions

/// A variable that plain text shows to be one, or any other letter.
let private piece =
    [
        @"(?<![\w/\\.])(?:(?<variable>[A-ZΑ-Ωα-ω])_(?<sub>[A-Za-z\d]+)|(?<variable>[a-z])_(?<sub>[A-Za-z\d]{1,3}))(?!\.?\w)"
        @"(?<!\w)(?<variable>[α-ω])(?!\w)"
        @"(?<!\S)(?<variable>[A-Za-z])(?= = )"
        @"(?<=^|, |= )(?<variable>[A-Za-z])(?=$| \(|,)"
        "(?s:.)"
    ]
    |> String.concat "|"
    |> Regex

let private ofText (isFirst: bool, isLast: bool) (text: string) =
    // A lone letter is no variable merely because a formula starts or ends beside it.
    let edge (isEnd: bool) = if isEnd then "" else "\u0001"
    let framed = edge isFirst + text + edge isLast

    let glyphs =
        [
            for found in piece.Matches framed do
                let letters (name: string) =
                    [ for letter in found.Groups[name].Value -> Formula.Term.Letter letter ]

                if found.Groups["variable"].Success then
                    yield!
                        Glyphs.ofFormula (
                            letters "variable"
                            @ [ Formula.Term.Scripted(Formula.Script.Sub, letters "sub") ]
                        )
                else
                    yield! Glyphs.upright found.Value
        ]

    glyphs[(edge isFirst).Length .. glyphs.Length - 1 - (edge isLast).Length]

let parse (label: string) : Glyph list =
    let pieces = Formula.pieces label

    [
        for index, part in List.indexed pieces do
            match part with
            | Formula.Piece.Text text when text.StartsWith '$' -> yield! Glyphs.upright text
            | Formula.Piece.Text text -> yield! ofText (index = 0, index = pieces.Length - 1) text
            | Formula.Piece.Formula terms -> yield! Glyphs.ofFormula terms
    ]

/// Times' widths in ems, by class of letter and rounded up, so that what is measured to fit does fit.
let private ems (glyph: Glyph) =
    let among (letters: string) = letters.Contains glyph.Letter

    let full =
        if
            Char.GetUnicodeCategory glyph.Letter = Globalization.UnicodeCategory.NonSpacingMark
            || Char.IsLowSurrogate glyph.Letter
        then
            0.0
        elif among " .,:;'|/ijlt\u2009" then
            0.28
        elif among "()[]-!frI" then
            0.34
        elif among "acesz" then
            0.45
        elif among "MW%@—→←↔⇒⇐⇔↦…⋯≪≫\u2003" || glyph.Letter >= '\u2E80' then
            1.0
        elif among "mw" then
            0.78
        elif Char.IsUpper glyph.Letter || among "∞∑∏∈∉⊗⊙⊕" then
            0.71
        elif Char.IsAsciiLetterOrDigit glyph.Letter then
            0.5
        else
            0.6

    full * 0.7 ** float glyph.Scripts.Length * (if glyph.Bold then 1.1 else 1.0)

let private lineWidth (size: float) (line: Glyph list) = size * List.sumBy ems line

/// The widest line, in the unit of the font's size.
let width (size: float) (lines: Glyph list list) : float =
    lines |> List.fold (fun widest line -> max widest (lineWidth size line)) 0.0

/// Lines no wider than `room`, broken at a space, and after a comma if that is asked and possible. A longer word is cut
/// only if asked.
let private breakLines (atCommas: bool, cutWords: bool) (size: float) (room: float) (label: string) =
    let rec lines (rest: Glyph list) =
        let fitting =
            List.scan (fun used glyph -> used + size * ems glyph) 0.0 rest
            |> List.filter (fun used -> used <= room)
            |> fun widths -> max 1 (widths.Length - 1)

        let text = String(Array.ofList (List.map _.Letter rest))

        let before (separator: string) =
            text.Substring(0, min text.Length (fitting + 1)).LastIndexOf(separator, StringComparison.Ordinal)

        let split (length: int) (skipped: int) =
            List.take length rest :: lines (List.skip (length + skipped) rest)

        if rest.IsEmpty then
            []
        elif fitting >= rest.Length then
            [ rest ]
        elif atCommas && before ", " > 0 then
            split (before ", " + 1) 1
        elif before " " > 0 then
            split (before " ") 1
        elif before "-" > 0 && before "-" < fitting then
            split (before "-" + 1) 0
        elif cutWords then
            split fitting 0
        elif text.IndexOf ' ' > 0 then
            split (text.IndexOf ' ') 1
        else
            [ rest ]

    lines (parse label)

/// Lines that all fit into `room`. An empty label has none.
let wrap (size: float) (room: float) (label: string) : Glyph list list = breakLines (true, true) size room label

/// The same for sentences, whose lines are filled.
let wrapText (size: float) (room: float) (text: string) : Glyph list list = breakLines (false, true) size room text

/// The same, but a word that is too long sticks out.
let wrapWholeWords (size: float) (room: float) (label: string) : Glyph list list =
    breakLines (true, false) size room label

/// The lines in Plotly's markup.
let markup (lines: Glyph list list) : string =
    String.concat "<br>" (List.map Glyphs.toMarkup lines)

/// A label on one line, in Plotly's markup.
let toPlotly (label: string) : string = markup [ parse label ]

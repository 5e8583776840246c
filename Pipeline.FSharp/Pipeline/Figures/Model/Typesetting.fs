/// Sets a label's variables in italics with their subscripts, measures it, and breaks it into lines.
module internal MfRisFunctional.Typesetting

open System
open System.Text.RegularExpressions

[<RequireQualifiedAccess>]
type Script =
    | Normal
    | Sub
    | Super

type Glyph =
    {
        Letter: char
        Italic: bool
        Script: Script
    }

let private upright (script: Script) (text: string) =
    [
        for letter in text ->
            {
                Letter = if Char.IsControl letter then ' ' else letter
                Italic = false
                Script = script
            }
    ]

/// Latin letters and small Greek ones are italic. A word in a subscript, such as "max", is a name and stays upright.
let private variables (script: Script) (text: string) =
    let isWord = script <> Script.Normal && Regex.IsMatch(text, "^[A-Za-z]{2,}$")

    [
        for glyph in upright script text ->
            { glyph with
                Italic = not isWord && Regex.IsMatch(string glyph.Letter, "[A-Za-zα-ω]")
            }
    ]

let private commands =
    Map
        [
            for letter, name in Greek.letters do
                name, string letter
            for name in [ "max"; "min"; "log"; "%"; "_" ] do
                name, name
            yield! [ "times", "×"; "cdot", "·"; "le", "≤"; "ge", "≥"; "infty", "∞"; "circ", "∘" ]
            yield! [ "|", "‖"; ",", "\u2009"; "mathrm", ""; "text", "" ]
        ]

let private command = @"\\(?<command>[A-Za-z]+|.)"

let private token =
    Regex(
        @"(?<script>[_^])?(?:(?<roman>\\mathrm|\\text)?\{(?<group>(?:[^{}]|\{[^{}]*\})*)\}|"
        + command
        + "|(?<letter>.))"
    )

let rec private formula (outer: Script) (source: string) : Glyph list =
    [
        for found in token.Matches source do
            let part (name: string) = found.Groups[name]

            let script =
                if not (part "script").Success then outer
                elif (part "script").Value = "_" then Script.Sub
                else Script.Super

            let group = (part "group").Value

            if (part "roman").Success then
                yield! upright script group
            elif (part "group").Success then
                yield!
                    (if Seq.forall Char.IsLetter group then
                         variables
                     else
                         formula)
                        script
                        group
            elif (part "command").Success then
                let text = defaultArg (commands.TryFind (part "command").Value) found.Value
                yield! (if text.Length = 1 then variables else upright) script text
            else
                yield! variables script ((part "letter").Value.Replace('-', '−'))
    ]

let private isKnown (source: string) =
    Regex.Matches(source, command)
    |> Seq.forall (fun found -> commands.ContainsKey found.Groups["command"].Value)

/// A formula between dollar signs, a variable that plain text shows to be one, or any other letter. Prices are no
/// formula: there a space follows the first sign or comes before the second, or a digit follows the second.
let private piece =
    [
        @"\\(?<dollar>\$)"
        @"\$(?<formula>[^$\s](?:[^$]*[^$\s\\])?)\$(?!\d)"
        @"(?<![\w/\\.])(?:(?<variable>[A-ZΑ-Ωα-ω])_(?<sub>[A-Za-z\d]+)|(?<variable>[a-z])_(?<sub>[A-Za-z\d]{1,3}))(?!\.?\w)"
        @"(?<!\w)(?<variable>[α-ω])(?!\w)"
        @"(?<!\S)(?<variable>[A-Za-z])(?= = )"
        @"(?<=^|, |= )(?<variable>[A-Za-z])(?=$| \(|,)"
        "(?s:.)"
    ]
    |> String.concat "|"
    |> Regex

let parse (label: string) : Glyph list =
    [
        for found in piece.Matches label do
            let part (name: string) = found.Groups[name]

            if (part "dollar").Success then
                yield! upright Script.Normal "$"
            elif (part "formula").Success && isKnown (part "formula").Value then
                yield! formula Script.Normal (part "formula").Value
            elif (part "variable").Success then
                yield! variables Script.Normal (part "variable").Value
                yield! variables Script.Sub (part "sub").Value
            else
                yield! upright Script.Normal found.Value
    ]

/// Times' widths in ems, by class of letter and rounded up, so that what is measured to fit does fit.
let private ems (glyph: Glyph) =
    let among (letters: string) = letters.Contains glyph.Letter

    let full =
        if among " .,:;'|/ijlt\u2009" then 0.28
        elif among "()[]-!frI" then 0.34
        elif among "acesz" then 0.45
        elif among "MW%@—" || glyph.Letter >= '\u2E80' then 1.0
        elif among "mw" then 0.78
        elif Char.IsUpper glyph.Letter then 0.71
        elif Char.IsAsciiLetterOrDigit glyph.Letter then 0.5
        else 0.6

    if glyph.Script = Script.Normal then full else 0.7 * full

let private lineWidth (size: float) (line: Glyph list) = size * List.sumBy ems line

/// The widest line, in the unit of the font's size.
let width (size: float) (lines: Glyph list list) : float =
    lines |> List.fold (fun widest line -> max widest (lineWidth size line)) 0.0

/// Lines no wider than `room`, broken after a comma if possible, else at a space. A longer word is cut only if asked.
let private breakLines (cutWords: bool) (size: float) (room: float) (label: string) =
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
        elif before ", " > 0 then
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
let wrap (size: float) (room: float) (label: string) : Glyph list list = breakLines true size room label

/// The same, but a word that is too long sticks out.
let wrapWholeWords (size: float) (room: float) (label: string) : Glyph list list = breakLines false size room label

/// Plotly reads tags and entities in any text, and a notebook's MathJax reads what stands between dollar signs.
let private inert (text: string) =
    text.Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;").Replace("$", "&#36;")

let rec private tagged (line: Glyph list) : string =
    match line with
    | [] -> ""
    | first :: _ ->
        let run =
            line
            |> List.takeWhile (fun glyph -> glyph.Italic = first.Italic && glyph.Script = first.Script)

        let text = inert (String(Array.ofList (List.map _.Letter run)))
        let slanted = if first.Italic then $"<i>{text}</i>" else text

        let placed =
            match first.Script with
            | Script.Normal -> slanted
            | Script.Sub -> $"<sub>{slanted}</sub>"
            | Script.Super -> $"<sup>{slanted}</sup>"

        placed + tagged (List.skip run.Length line)

/// The lines in Plotly's markup.
let markup (lines: Glyph list list) : string =
    String.concat "<br>" (List.map tagged lines)

/// A label on one line, in Plotly's markup.
let toPlotly (label: string) : string = markup [ parse label ]

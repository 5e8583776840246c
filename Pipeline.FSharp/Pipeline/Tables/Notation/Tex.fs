/// Text and formulas as LaTeX that needs no package and no particular font encoding. Nothing that a user typed is passed
/// on as a command.
module internal MfRisFunctional.Tex

open System
open System.Text.RegularExpressions
open MfRisFunctional.Formula

/// What TeX would obey, or would print as something else.
let private inText =
    Map
        [
            for letter in "#$%&_{}" do
                letter, @"\" + string letter
            for letter, name in Seq.zip "\\^~<>|" [ "backslash"; "asciicircum"; "asciitilde"; "less"; "greater"; "bar" ] do
                letter, @"\text" + name + "{}"
            // After a row's end, a bracket or a star would be read as its argument.
            for letter in "[]*" do
                letter, "{" + string letter + "}"
            yield! [ '"', "\\texttt{\"}"; '`', @"\`{}"; '…', @"\ldots{}" ]
            yield! [ '\u00a0', "~"; '\u2009', @"\,"; '\u202f', @"\,"; '\u2003', @"\quad{}" ]
        ]

/// The command of the AMS fonts where the document has them, and bold letters where it has not.
let private blackboard (letters: string) =
    @"\ifdefined\mathbb\mathbb{" + letters + @"}\else\mathbf{" + letters + @"}\fi "

/// A character that only a formula can print.
let private sign (letter: char) : string option =
    match letter, Symbols.doubleStruck |> List.tryFind (fst >> (=) letter) with
    | _, Some(_, plain) -> Some(blackboard (string plain))
    | '−', _ -> Some "-"
    | '°', _ -> Some @"{}^\circ "
    | '′', _ -> Some @"{}^\prime "
    | '\u00b5', _ -> Some @"\mu "
    | '\u2126', _ -> Some @"\Omega "
    | '\u2206', _ -> Some @"\Delta "
    | '✗', _ -> Some @"\times "
    | _ -> Symbols.commandOf letter |> Option.map (fun name -> @"\" + name + " ")

/// Beside ASCII, what pdfLaTeX reads by itself in every font encoding.
let private isNative (letter: char) =
    Char.IsAscii letter
    || "–—‘’“”¡¿£§©¶".Contains letter
    || (letter >= 'À'
        && letter <= 'ž'
        && not ("ÐðÞþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲų".Contains letter))

let private isScript (letter: char) =
    Symbols.superscripts.Contains letter || Symbols.subscripts.Contains letter

let private plainLetter (letter: char) =
    match inText.TryFind letter, sign letter, Symbols.latinTwin letter with
    | Some escaped, _, _ -> escaped
    | None, Some command, _ -> "$" + command.TrimEnd() + "$"
    | None, None, Some twin -> string twin
    | None, None, None -> if Char.IsControl letter then " " else string letter

let private boxed (text: string) =
    @"\mbox{" + String.collect plainLetter text + "}"

let private braced (command: string) (content: string) = command + "{" + content.TrimEnd() + "}"

let rec private ofTerms (terms: Term list) : string =
    // A second script of one kind is an error, unless it has a base of its own.
    let write (taken: Script list) (term: Term) =
        match term with
        | Term.Scripted(script, _) when List.contains script taken -> "{}" + ofTerm term, [ script ]
        | Term.Scripted(script, _) -> ofTerm term, script :: taken
        | Term.Letter letter when isScript letter || letter = '°' || letter = '′' ->
            ofTerm term, [ Script.Sub; Script.Super ]
        | _ -> ofTerm term, []

    String.concat "" (fst (List.mapFold write [] terms))

and private ofTerm (term: Term) : string =
    match term with
    | Term.Letter letter when Char.IsAsciiLetterOrDigit letter || "+=<>()[]|/,.;:!?*".Contains letter -> string letter
    | Term.Letter letter when isScript letter -> "{}" + script (string letter)
    | Term.Letter letter -> sign letter |> Option.defaultWith (fun () -> boxed (string letter))
    | Term.Words text
    | Term.Unknown text -> boxed text
    | Term.Function name -> @"\" + name + " "
    | Term.Group terms -> braced "" (ofTerms terms)
    | Term.Faced(Face.Upright, terms) -> braced @"\mathrm" (ofTerms terms)
    | Term.Faced(Face.Italic, terms) -> braced @"\mathit" (ofTerms terms)
    | Term.Faced(Face.Bold, terms) -> braced @"\mathbf" (ofTerms terms)
    | Term.Faced(Face.Calligraphic, terms) -> braced @"\mathcal" (ofTerms terms)
    | Term.Faced(Face.BoldItalic, terms) -> @"\mbox{\boldmath${" + ofTerms terms + "}$}"
    | Term.Faced(Face.Blackboard, terms) -> braced "" (blackboard (ofTerms terms))
    | Term.Accented(combining, terms) ->
        let names =
            [
                for letter, name in Symbols.accents do
                    if letter = combining then
                        name
            ]

        braced "" (braced (@"\" + (if terms.Length > 1 then List.last names else names.Head)) (ofTerms terms))
    | Term.Scripted(Script.Super, [ Term.Letter '′' ]) -> @"^{\prime}"
    | Term.Scripted(place, terms) ->
        asName terms
        |> Option.map (braced @"\mathrm")
        |> Option.defaultWith (fun () -> ofTerms terms)
        |> braced (if place = Script.Sub then "_" else "^")
    | Term.Fraction(above, below) -> braced @"\frac" (ofTerms above) + braced "" (ofTerms below)
    | Term.Root terms -> braced @"\sqrt" (ofTerms terms)

/// A run of raised characters, or of lowered ones.
and private script (run: string) : string =
    let place =
        if Symbols.subscripts.Contains run[0] then
            Script.Sub
        else
            Script.Super

    ofTerm (Term.Scripted(place, [ for letter in run -> Term.Letter(Symbols.onTheLine letter) ]))

/// A formula, without its dollar signs.
let formula (terms: Term list) : string =
    match (ofTerms terms).TrimEnd() with
    | "" -> "{}"
    | written -> written

/// Letters that pdfLaTeX lacks in one piece, and that the field writes for an estimate or a mean.
let private composed =
    Map
        [
            'ȳ', "y\u0304"
            'ḡ', "g\u0304"
            'ẑ', "z\u0302"
            'ẋ', "x\u0307"
            'ẽ', "e\u0303"
            'ṽ', "v\u0303"
            'ỹ', "y\u0303"
        ]

let private cluster =
    let marks = String(Array.ofList (List.map fst Symbols.accents))
    Regex($"(?<script>[{Symbols.superscripts}]+|[{Symbols.subscripts}]+)|(?s:(?<base>.)(?<accent>[{marks}])*)")

/// Text that prints as it is.
let text (plain: string) : string =
    let write (found: Match) =
        let accents = [ for capture in found.Groups["accent"].Captures -> capture.Value[0] ]

        if found.Groups["script"].Success then
            "${}" + script found.Value + "$"
        elif accents.IsEmpty then
            plainLetter found.Value[0]
        else
            let accented =
                List.fold (fun inner accent -> Term.Accented(accent, [ inner ])) (Term.Letter found.Value[0]) accents

            "$" + formula [ accented ] + "$"

    let apart =
        plain
        |> String.collect (fun letter -> defaultArg (composed.TryFind letter) (string letter))
    // Hyphens in a row would join into a dash.
    Regex.Replace(cluster.Replace(apart, MatchEvaluator write), "-(?=-)", "-{}")

/// Text in which what stands between dollar signs is a formula.
let label (source: string) : string =
    pieces source
    |> List.map (function
        | Piece.Text plain -> text plain
        | Piece.Formula terms -> "$" + formula terms + "$")
    |> String.concat ""

/// A sentence that names the characters of finished LaTeX that pdfLaTeX may not know, if there are any.
let complaint (written: string) : string option =
    let foreign =
        [
            for rune in written.EnumerateRunes() do
                if not (rune.IsBmp && isNative (char rune.Value)) then
                    rune.ToString()
        ]

    match List.distinct foreign with
    | [] -> None
    | all ->
        Some
            $"""pdfLaTeX may not know {Text.excerpt (String.concat " " all)}. Use XeLaTeX or LuaLaTeX, with a font that has them."""

namespace MfRisFunctional

open System
open MfRisFunctional.Formula

/// One character of a label, as it is set.
type internal Glyph =
    {
        Letter: char
        Italic: bool
        Bold: bool
        /// The subscripts and superscripts in which it stands, from the outermost.
        Scripts: Script list
    }

/// Formulas as a line of characters, for the places that have no TeX: charts and pages.
[<RequireQualifiedAccess>]
module internal Glyphs =
    let upright (text: string) : Glyph list =
        [
            for letter in text ->
                {
                    Letter = if Char.IsControl letter then ' ' else letter
                    Italic = false
                    Bold = false
                    Scripts = []
                }
        ]

    let private isVariable (letter: char) =
        Char.IsAsciiLetter letter
        || (letter >= 'α' && letter <= 'ω')
        || "ϵϑϕϖϱ".Contains letter

    /// Times has no calligraphic letters, and few double-struck ones.
    let private inFace (face: Face) (glyph: Glyph) =
        let struck = Symbols.doubleStruck |> List.tryFind (snd >> (=) glyph.Letter)

        match face, struck with
        | Face.Upright, _ -> { glyph with Italic = false }
        | (Face.Italic | Face.Calligraphic), _ ->
            { glyph with
                Italic = Char.IsLetter glyph.Letter
            }
        | Face.BoldItalic, _ -> { glyph with Bold = true }
        | Face.Blackboard, Some(letter, _) ->
            { glyph with
                Letter = letter
                Italic = false
            }
        | (Face.Bold | Face.Blackboard), _ ->
            { glyph with
                Bold = true
                Italic = false
            }

    /// The room between two terms of a formula's main line.
    let private gap (isFirst: bool) (left: Term) (right: Term) =
        let isSign (test: char -> bool) (term: Term) =
            match term with
            | Term.Letter letter -> test letter
            | _ -> false

        let isOperand =
            isSign (fun letter -> Symbols.isRelation letter || "([,".Contains letter) >> not

        match left, right with
        | _, Term.Scripted _ -> ""
        | _ when
            isSign Symbols.isRelation right
            || (isSign Symbols.isRelation left && not isFirst)
            ->
            " "
        | Term.Letter ',', Term.Letter letter when Char.IsDigit letter -> ""
        | Term.Letter ',', _ -> "\u2009"
        | Term.Function _, Term.Letter('(' | '[') -> ""
        | Term.Function _, _ -> "\u2009"
        | _, Term.Function _ when isOperand left -> "\u2009"
        | _ -> ""

    let rec private ofTerms (spaced: bool) (terms: Term list) : Glyph list =
        [
            for index, term in List.indexed terms do
                if spaced && index > 0 then
                    yield! upright (gap (index = 1) terms[index - 1] term)

                yield! ofTerm spaced term
        ]

    /// A fraction and a root are written on the line, so all but a single factor needs brackets.
    and private factor (terms: Term list) : Glyph list =
        let glyphs = ofTerms false terms

        let main =
            glyphs
            |> List.filter (fun glyph -> glyph.Scripts.IsEmpty && not (Char.IsDigit glyph.Letter))

        let digits =
            glyphs
            |> List.exists (fun glyph -> glyph.Scripts.IsEmpty && Char.IsDigit glyph.Letter)

        if main.Length > (if digits then 0 else 1) then
            upright "(" @ glyphs @ upright ")"
        else
            glyphs

    and private ofTerm (spaced: bool) (term: Term) : Glyph list =
        match term with
        | Term.Letter letter ->
            [
                for glyph in upright (string letter) ->
                    { glyph with
                        Italic = isVariable letter
                    }
            ]
        | Term.Words text
        | Term.Function text
        | Term.Unknown text -> upright text
        | Term.Group terms -> ofTerms spaced terms
        | Term.Faced(face, terms) -> List.map (inFace face) (ofTerms spaced terms)
        | Term.Accented(combining, terms) ->
            [
                for glyph in ofTerms spaced terms do
                    glyph

                    if glyph.Scripts.IsEmpty then
                        { glyph with Letter = combining }
            ]
        | Term.Scripted(Script.Super, [ Term.Letter '∘' ]) -> upright "°"
        | Term.Scripted(Script.Super, [ Term.Letter '′' ]) -> upright "′"
        | Term.Scripted(script, terms) ->
            [
                for glyph in
                    asName terms
                    |> Option.map upright
                    |> Option.defaultWith (fun () -> ofTerms false terms) ->
                    { glyph with
                        Scripts = script :: glyph.Scripts
                    }
            ]
        | Term.Fraction(above, below) -> factor above @ upright "/" @ factor below
        | Term.Root terms -> upright "√" @ factor terms

    let ofFormula (terms: Term list) : Glyph list = ofTerms true terms

    /// Plotly reads tags and entities in any text, and a notebook's MathJax reads what stands between dollar signs.
    let private inert (text: string) =
        text.Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;").Replace("$", "&#36;")

    /// With the tags that HTML and Plotly share.
    let rec toMarkup (line: Glyph list) : string =
        match line with
        | [] -> ""
        | first :: _ ->
            let run =
                line
                |> List.takeWhile (fun glyph -> { glyph with Letter = first.Letter } = first)

            let tags =
                [
                    for script in first.Scripts do
                        if script = Script.Sub then "sub" else "sup"
                    if first.Bold then
                        "b"
                    if first.Italic then
                        "i"
                ]

            let text = inert (String(Array.ofList (List.map _.Letter run)))

            List.foldBack (fun tag inner -> $"<{tag}>{inner}</{tag}>") tags text
            + toMarkup (List.skip run.Length line)

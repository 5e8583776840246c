/// Reads the formulas that stand between dollar signs in labels and headings.
module internal MfRisFunctional.Formula

open System
open System.Text.RegularExpressions

[<RequireQualifiedAccess>]
type Script =
    | Sub
    | Super

[<RequireQualifiedAccess>]
type Face =
    | Upright
    | Italic
    | Bold
    | BoldItalic
    | Calligraphic
    | Blackboard

[<RequireQualifiedAccess>]
type Term =
    /// A variable, a digit or a sign.
    | Letter of char
    /// Upright, with its spaces.
    | Words of string
    /// Such as max or log.
    | Function of string
    | Faced of Face * Term list
    | Accented of combining: char * Term list
    /// It belongs to the term before it.
    | Scripted of Script * Term list
    | Fraction of Term list * Term list
    | Root of Term list
    | Group of Term list
    /// A command that we cannot set, as it was typed.
    | Unknown of string

let private faces =
    Map
        [
            "mathrm", Face.Upright
            "mathsf", Face.Upright
            "mathit", Face.Italic
            "mathbf", Face.Bold
            "boldsymbol", Face.BoldItalic
            "bm", Face.BoldItalic
            "mathcal", Face.Calligraphic
            "mathbb", Face.Blackboard
        ]

let private functions =
    set ("max min log ln lg exp sin cos tan arg det sup inf lim dim deg Pr".Split ' ')

/// Commands that stand for one character, beside those of `Symbols`.
let private spellings =
    Map
        [
            for letter in "%_{}#&" do
                string letter, letter
            yield!
                [
                    "|", '‖'
                    "lVert", '‖'
                    "rVert", '‖'
                    "vert", '|'
                    "lvert", '|'
                    "rvert", '|'
                ]
            yield! [ ",", '\u2009'; ":", '\u2009'; ";", '\u00a0'; " ", '\u00a0'; "quad", '\u2003' ]
        ]

/// Commands that change only a size or a gap, which a line of text has no use for.
let private idle =
    set ("left right big Big bigl bigr Bigl Bigr limits displaystyle textstyle !".Split ' ')

let private token =
    Regex(@"\\(?:text|textrm|mbox|operatorname) *\{[^{}\\]*\}|\\[A-Za-z]+|\\?(?s:.)")

/// The terms up to the brace that closes them, or to the end, and the tokens after that brace.
let rec private sequence (found: Term list) (tokens: string list) : Term list * string list option =
    match tokens with
    | [] -> List.rev found, None
    | "}" :: rest -> List.rev found, Some rest
    | " " :: rest -> sequence found rest
    | @"\rm" :: rest
    | @"\bf" :: rest ->
        let later, after = sequence [] rest
        let face = if tokens.Head = @"\rm" then Face.Upright else Face.Bold
        List.rev (Term.Faced(face, later) :: found), after
    | first :: rest ->
        let next, after = term first rest
        sequence (next :: found) after

and private argument (tokens: string list) : Term list * string list =
    match tokens with
    | []
    | "}" :: _ -> [], tokens
    | " " :: rest -> argument rest
    | first :: rest ->
        match term first rest with
        | Term.Group terms, after -> terms, after
        | only, after -> [ only ], after

and private term (first: string) (rest: string list) : Term * string list =
    let applied (make: Term list -> Term) =
        let terms, after = argument rest
        make terms, after

    let name = first.Substring 1
    let accent = Symbols.accents |> List.tryFind (snd >> (=) name)

    match first with
    | "{" ->
        match sequence [] rest with
        | terms, Some after -> Term.Group terms, after
        | terms, None -> Term.Group(Term.Unknown "{" :: terms), []
    | "_" -> applied (fun terms -> Term.Scripted(Script.Sub, terms))
    | "^" -> applied (fun terms -> Term.Scripted(Script.Super, terms))
    | "-" -> Term.Letter '−', rest
    | "'" -> Term.Letter '′', rest
    | "~" -> Term.Letter '\u00a0', rest
    | _ when first[0] <> '\\' -> Term.Letter first[0], rest
    | @"\sqrt" when List.tryHead rest <> Some "[" -> applied Term.Root
    | @"\frac"
    | @"\tfrac"
    | @"\dfrac" ->
        let above, between = argument rest
        let below, after = argument between
        Term.Fraction(above, below), after
    | _ when name.Length > 1 && name.EndsWith '}' -> Term.Words name[name.IndexOf '{' + 1 .. name.Length - 2], rest
    | _ when faces.ContainsKey name -> applied (fun terms -> Term.Faced(faces[name], terms))
    | _ when accent.IsSome -> applied (fun terms -> Term.Accented(fst accent.Value, terms))
    | _ when functions.Contains name -> Term.Function name, rest
    | _ when idle.Contains name -> Term.Group [], (if List.tryHead rest = Some "." then rest.Tail else rest)
    | _ ->
        match Symbols.ofCommand name |> Option.orElse (spellings.TryFind name) with
        | Some letter -> Term.Letter letter, rest
        | None -> Term.Unknown first, rest

let private parse (source: string) : Term list =
    match sequence [] [ for found in token.Matches source -> found.Value ] with
    | terms, None -> terms
    | terms, Some _ -> terms @ [ Term.Unknown "}" ]

let rec private unknownIn (terms: Term list) : string list =
    terms
    |> List.collect (function
        | Term.Unknown command -> [ command ]
        | Term.Letter _
        | Term.Words _
        | Term.Function _ -> []
        | Term.Faced(_, inner)
        | Term.Accented(_, inner)
        | Term.Scripted(_, inner)
        | Term.Root inner
        | Term.Group inner -> unknownIn inner
        | Term.Fraction(above, below) -> unknownIn (above @ below))

/// Several Latin letters alone in a script, such as "max", are a name and not a product.
let asName (terms: Term list) : string option =
    let letters =
        terms
        |> List.choose (function
            | Term.Letter letter when Char.IsAsciiLetter letter -> Some letter
            | _ -> None)

    if letters.Length > 1 && letters.Length = terms.Length then
        Some(String(Array.ofList letters))
    else
        None

[<RequireQualifiedAccess>]
type Piece =
    | Text of string
    | Formula of Term list

/// A dollar sign, a formula, or text. Prices are no formula: there a space follows the first sign or comes before the
/// second, or a digit follows the second. The limit on a formula's length also bounds its nesting.
let private piece =
    Regex(@"\\(?<dollar>\$)|\$(?<formula>[^$\s](?:[^$]{0,500}[^$\s\\])?)\$(?!\d)|(?s:.)(?:[^$\\]|\\(?!\$))*")

/// A label's text and formulas, in order. A formula that we cannot set is text, dollar signs and all.
let pieces (label: string) : Piece list =
    [
        for found in piece.Matches label do
            let source = found.Groups["formula"]

            if found.Groups["dollar"].Success then
                Piece.Text "$"
            elif source.Success && (unknownIn (parse source.Value)).IsEmpty then
                Piece.Formula(parse source.Value)
            else
                Piece.Text found.Value
    ]

/// A sentence that names what these labels' formulas hold and we cannot set, if there is anything.
let complaint (labels: string list) : string option =
    let unknown =
        [
            for label in labels do
                for found in piece.Matches label do
                    for command in unknownIn (parse found.Groups["formula"].Value) ->
                        if command = "{" || command = "}" then
                            "an unmatched brace"
                        else
                            Text.excerpt command
        ]

    match List.distinct unknown with
    | [] -> None
    | all -> Some $"""A formula with {Text.listed "or" all} cannot be typeset, and is printed as it was typed."""

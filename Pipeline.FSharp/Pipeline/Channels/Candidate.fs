namespace MfRisFunctional

open System.IO
open System.Numerics
open System.Text.RegularExpressions

/// A variable in one of a user's files.
type internal FileVariable = { Path: string; Variable: Variable }

/// What may be a link: one variable, or several that would be stacked by users.
[<NoComparison>]
type internal Candidate =
    {
        Parts: FileVariable list
        /// The words of its name, in lower case.
        Words: string list
        /// The link that its name spells out.
        Says: ChannelLink option
        /// Whether it is real, and not named as one half of a complex array.
        MayHoldParts: bool
        /// Reads the array, so it is asked only of those that fit as the direct link.
        IsZero: Lazy<bool>
        /// The variables that this one would be stacked with.
        Siblings: FileVariable list
    }

/// Finds the variables that could be links, and says what their names suggest.
module internal Candidate =
    /// A lone .npy array goes by its file's name.
    let label (found: FileVariable) : string =
        if found.Variable.Name = NpzFormat.loneName then
            Path.GetFileNameWithoutExtension found.Path
        else
            Variable.plainName found.Variable

    let private leaf (found: FileVariable) : string =
        let name = label found
        name.Substring(name.LastIndexOf '.' + 1)

    let longAxes (found: FileVariable) : int64 list =
        List.filter ((<>) 1L) found.Variable.Shape

    let isComplex (candidate: Candidate) : bool =
        candidate.Parts |> List.exists (fun part -> Variable.isComplex part.Variable)

    let isVector (candidate: Candidate) : bool =
        candidate.Parts |> List.forall (fun part -> (longAxes part).Length <= 1)

    let isCascaded (found: FileVariable) : bool =
        Regex.IsMatch(label found, "(?i)casc|(^|_|^h)cas($|_)")

    let isCalled (name: string) (candidate: Candidate) : bool =
        List.map leaf candidate.Parts = [ name ]

    /// Whether the name is the link's own symbol, or one that public code often gives that link.
    let isNamedLike (link: ChannelLink) (candidate: Candidate) : bool =
        match candidate.Says with
        | Some said -> said = link
        | None ->
            leaf candidate.Parts.Head = ChannelLink.symbol link
            || LinkNames.isUsual link candidate.Words

    /// Such as G_re and G_im, or real_h and imag_h.
    let halves (variables: FileVariable list) : FileVariable list =
        let mark = Regex("(?i)real|imag|(?<![a-z])(re|im|r|i)(?![a-z])|(re|im)$")

        variables
        |> List.filter (fun found -> not (Variable.isComplex found.Variable) && not (longAxes found).IsEmpty)
        |> List.groupBy (fun found -> mark.Replace(label found, "*"), found.Variable.Shape)
        |> List.collect (fun ((stem, _), parts) -> if parts.Length = 2 && stem.Contains '*' then parts else [])

    /// How the names of the two sides differ, the reflection side's first.
    let private sideMarks: (string * string) list =
        [
            "r", "t"
            "R", "T"
            "reflect", "refract"
            "reflect", "transmit"
            "reflection", "refraction"
            "reflection", "transmission"
            "refl", "trans"
            "ref", "tra"
        ]

    let private scope (found: FileVariable) : string =
        if found.Variable.Name = NpzFormat.loneName then
            ""
        else
            found.Path

    let private differInOneAxis (first: FileVariable) (second: FileVariable) : bool =
        let length (found: FileVariable) (axis: int) =
            defaultArg (List.tryItem axis found.Variable.Shape) 1L

        let rank = max first.Variable.Shape.Length second.Variable.Shape.Length

        ([ 0 .. rank - 1 ]
         |> List.filter (fun axis -> length first axis <> length second axis))
            .Length
        <= 1

    let private sidePairs (variables: FileVariable list) : FileVariable list list =
        let byName = Map [ for found in variables -> (scope found, label found), found ]

        [
            for first in variables do
                let name = label first

                for reflect, refract in sideMarks do
                    for mark in Regex.Matches(name, reflect) do
                        let other = name.Remove(mark.Index, mark.Length).Insert(mark.Index, refract)

                        match byName.TryFind(scope first, other) with
                        | Some second when differInOneAxis first second -> [ first; second ]
                        | _ -> ()
        ]

    /// h1, h2, h3: a variable for each user.
    let private numberedRuns (variables: FileVariable list) : FileVariable list list =
        let split (found: FileVariable) =
            Regex.Match(label found, "^(.*[^0-9])([0-9]{1,6})$")

        variables
        |> List.filter (fun found -> (split found).Success)
        |> List.groupBy (fun found -> scope found, (split found).Groups[1].Value, found.Variable.Shape)
        |> List.map (snd >> List.sortBy (fun found -> int (split found).Groups[2].Value))
        |> List.filter (fun run -> run.Length > 1 && run.Length <= Limits.users)

    let private mayHoldParts (found: FileVariable) : bool =
        not (Variable.isComplex found.Variable) && List.contains 2L found.Variable.Shape

    let ofParts (parts: FileVariable list) : Candidate =
        let words = LinkNames.words (leaf parts.Head)

        {
            Parts = parts
            Words = words
            Says = LinkNames.says words
            MayHoldParts = List.forall mayHoldParts parts
            IsZero = lazy false
            Siblings = []
        }

    let private couldBeLink (found: FileVariable) : bool =
        found.Variable.IsNumeric
        && List.forall ((<) 0L) found.Variable.Shape
        && (longAxes found).Length <= (if mayHoldParts found then 4 else 3)
        && not (isCascaded found)

    /// The search is cubic in the arrays of one shape, of which a workspace can hold hundreds.
    let private mostOfOneShape = 6
    let private mostCandidates = 120

    let all (numbers: FileVariable -> NumericArray option) (variables: FileVariable list) : Candidate list =
        let usable = List.filter couldBeLink variables
        let groups = List.distinct (sidePairs usable @ numberedRuns usable)

        let namedHalves = halves usable

        let isZero (found: FileVariable) =
            numbers found
            |> Option.exists (fun array -> Array.forall ((=) Complex.Zero) array.Entries)

        let inContext (candidate: Candidate) =
            let together =
                groups |> List.filter (List.contains candidate.Parts.Head) |> List.concat

            { candidate with
                MayHoldParts = candidate.MayHoldParts && not (List.contains candidate.Parts.Head namedHalves)
                IsZero = lazy (List.forall isZero candidate.Parts)
                Siblings = List.except candidate.Parts together
            }

        let promise (candidate: Candidate) =
            let named = ChannelLink.all |> List.exists (fun link -> isNamedLike link candidate)
            (longAxes candidate.Parts.Head).IsEmpty, not (isComplex candidate), not named

        List.map List.singleton usable @ groups
        |> List.map ofParts
        |> List.sortBy promise
        |> List.groupBy (fun candidate -> candidate.Parts |> List.map _.Variable.Shape)
        |> List.collect (snd >> List.truncate mostOfOneShape)
        |> List.sortBy promise
        |> List.truncate mostCandidates
        |> List.map inContext

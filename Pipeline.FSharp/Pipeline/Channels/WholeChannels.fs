/// Finds the arrays that have the direct link's shape, but whose numbers show a path through the surface in them.
module internal MfRisFunctional.WholeChannels

open System.Numerics

/// Enough for a workspace with several designs, and few enough to try every pair.
let private mostTried = 8

let private tryRead (numbers: FileVariable -> NumericArray option) (link: LinkGuess) : LinkDraws option =
    let read (part: FileVariable) =
        Option.map2
            (fun fit array -> fit, array)
            (AxisOrder.tryFit link.Link link.Axes part.Variable.Shape)
            (numbers part)
        |> Option.bind (fun (fit, array) ->
            Input.attempt (fun () -> LinkDraws.ofStored "" link.Link false fit array)
            |> Result.toOption)

    let parts = List.choose read link.Candidate.Parts

    if parts.Length = link.Candidate.Parts.Length then
        Some(LinkDraws.stack "" parts)
    else
        None

/// The first draw's coefficients in each array that could hold a surface: as a vector, a diagonal, or real phases.
let private surfaces (numbers: FileVariable -> NumericArray option) (unused: FileVariable list) (guess: Guess) =
    let elements = guess.Elements

    let tryStride (found: FileVariable) =
        match Candidate.longAxes found with
        | [ length ] when length = elements -> Some 1L
        | rows :: columns :: _ when rows = elements && columns = elements -> Some(elements + 1L)
        | [ rows; draws ] when rows = elements && draws = guess.Draws -> Some 1L
        | [ draws; columns ] when columns = elements && draws = guess.Draws -> Some draws
        | _ -> None

    [
        for found in unused |> List.filter (tryStride >> Option.isSome) |> List.truncate mostTried do
            for array in Option.toList (numbers found) do
                let stored =
                    Array.init (int elements) (fun element -> array.Entries[element * int (tryStride found).Value])

                found, stored

                if not (Variable.isComplex found.Variable) then
                    found, stored |> Array.map (fun phase -> Complex.FromPolarCoordinates(1.0, phase.Real))
    ]

let private name (candidate: Candidate) : string =
    Text.excerpt (Text.listed "and" (List.map Candidate.label candidate.Parts))

/// The other arrays that could be the direct link, with their first draws.
let private rivals (numbers: FileVariable -> NumericArray option) (others: Candidate list) (direct: LinkGuess) =
    others
    |> List.filter (fun other ->
        [ LinkNames.isComponent; LinkNames.isDesign; LinkNames.isBystander ]
        |> List.forall (fun isOtherThing -> not (isOtherThing other.Words)))
    |> List.collect (Guess.asLink ChannelLink.Direct)
    |> List.filter (fun other -> other.Rows = direct.Rows && other.Columns = direct.Columns)
    |> List.truncate mostTried
    |> List.choose (fun other ->
        tryRead numbers other
        |> Option.map (fun read -> other.Candidate, SurfacePath.entries read))

/// How surely a name marks the direct link.
let private standing (candidate: Candidate) : int =
    if candidate.Says = Some ChannelLink.Direct then
        2
    elif Candidate.isNamedLike ChannelLink.Direct candidate then
        1
    elif LinkNames.isWholeChannel candidate.Words then
        -1
    else
        0

let private reasons
    (surfaces: (FileVariable * Complex array) list)
    (rivals: (Candidate * Complex array) list)
    (g: LinkDraws, f: LinkDraws)
    (direct: Candidate, whole: Complex array)
    : string seq =
    let less (other: Complex array) = Array.map2 (-) whole other

    let starts =
        ("", whole)
        :: [ for rival, entries in rivals -> name rival + " plus ", less entries ]

    // Sums and differences work both ways, so they cannot overrule a better name.
    let peers =
        rivals |> List.filter (fun (rival, _) -> standing rival >= standing direct)

    let weaker =
        peers
        |> List.filter (fun (_, entries) -> SurfacePath.norm entries < SurfacePath.norm whole)

    seq {
        for start, path in starts do
            for source, coefficients in surfaces do
                if SurfacePath.isMadeBy coefficients g f path then
                    $"it is {start}the path through the surface under {Text.excerpt (Candidate.label source)}."

        if SurfacePath.isEvident g f whole then
            "it is a path through the surface."

        for (first, one), (second, other) in List.allPairs peers rivals do
            if first <> second && min (SurfacePath.norm one) (SurfacePath.norm other) > 0.0 then
                if SurfacePath.areClose whole (Array.map2 (+) one other) then
                    $"it is the sum of {name first} and {name second}."

        // Strength alone is no proof: a link often differs that much from its estimate, or from another user's.
        for rival, entries in weaker do
            if
                SurfacePath.isEvident g f (less entries)
                || (direct.Says <> Some ChannelLink.Direct
                    && SurfacePath.hasStrength g f (less entries))
            then
                $"it exceeds {name rival} by what a path through the surface would add. "
                + "Check that the weaker one is the direct link."
    }

/// Why a reading's direct link is none, if its numbers say so.
let tryExpose
    (numbers: FileVariable -> NumericArray option)
    (candidates: Candidate list)
    (guess: Guess)
    : string option =
    let others =
        candidates
        |> List.filter (fun other ->
            other.Parts
            |> List.forall (fun part -> not (List.contains part guess.Variables)))

    guess.Direct
    |> Option.bind (fun direct ->
        match List.map (tryRead numbers) guess.Links with
        | [ Some g; Some h; Some f ] when not direct.Candidate.IsZero.Value ->
            reasons
                (surfaces numbers (List.collect _.Parts others) guess)
                (rivals numbers others direct)
                (g, f)
                (direct.Candidate, SurfacePath.entries h)
            |> Seq.tryHead
            |> Option.map (fun reason -> $"{name direct.Candidate} is not taken for the direct link: {reason}")
        | _ -> None)

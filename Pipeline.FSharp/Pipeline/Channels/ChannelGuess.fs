/// Guesses which of a user's variables are G, h and f, and in which order their axes are.
/// Shapes alone never decide, since N, M and K can exchange their roles. So each reading that fits is charged for
/// what is unusual about it, and all that come close to the cheapest are kept.
module internal MfRisFunctional.ChannelGuess

/// A candidate read as one link.
type LinkGuess =
    {
        Link: ChannelLink
        Candidate: Candidate
        Axes: string
        Rows: int64
        Columns: int64
        Draws: int64
    }

type Guess =
    {
        BaseToSurface: LinkGuess
        Direct: LinkGuess option
        SurfaceToUsers: LinkGuess
    }

    member this.Links: LinkGuess list =
        [ this.BaseToSurface; yield! Option.toList this.Direct; this.SurfaceToUsers ]

    member this.Variables: FileVariable list = this.Links |> List.collect _.Candidate.Parts
    member this.Antennas: int64 = this.BaseToSurface.Columns
    member this.Elements: int64 = this.BaseToSurface.Rows
    member this.Users: int64 = this.SurfaceToUsers.Rows
    member this.Draws: int64 = this.Links |> List.map _.Draws |> List.max

// The charges. A matching name takes one off, so it settles a tie but does not outweigh odd sizes.
/// Common in public code, but not the first thing to assume.
let private lessUsual = 1

/// Met now and then.
let private unusual = 2

/// Taken only when nothing plainer fits.
let private lastResort = 3

/// More often a sign of a wrong reading than of a real layout.
let private suspect = 4

/// Readings this close to the cheapest count as tied with it.
let private tieMargin = 1

/// A reading that costs this much has several odd features at once, and fits by accident as often as not.
let private farFetched = 8

let private charge (items: (bool * int) list) : int =
    items |> List.sumBy (fun (applies, cost) -> if applies then cost else 0)

let private agree (draws: int64 list) : bool = (List.except [ 1L ] draws).Length <= 1

let private asLink (link: ChannelLink) (candidate: Candidate) : LinkGuess list =
    let shapes = candidate.Parts |> List.map _.Variable.Shape

    let widest =
        shapes |> List.maxBy (List.fold (fun size length -> size * float length) 1.0)

    let letters = ChannelLink.axes link

    [
        for order in AxisOrder.readings link widest do
            let fits = List.choose (AxisOrder.tryFit link order) shapes

            let lengths (axis: int) =
                List.map (AxisOrder.length letters[axis]) fits

            if
                fits.Length = shapes.Length
                && (shapes.Length = 1 || ChannelLink.hasUsers link)
                && (List.distinct (lengths 1)).Length = 1
                && (List.distinct (lengths 2)).Length = 1
            then
                {
                    Link = link
                    Candidate = candidate
                    Axes = order
                    Rows = List.sum (lengths 0)
                    Columns = List.head (lengths 1)
                    Draws = List.head (lengths 2)
                }
    ]

/// Whether the columns of the model's matrix are stored before its rows, where both are stored.
let isTransposed (link: LinkGuess) : bool option =
    let letters = ChannelLink.axes link.Link

    match link.Axes.IndexOf letters[0], link.Axes.IndexOf letters[1] with
    | -1, _
    | _, -1 -> None
    | rows, columns -> Some(columns < rows)

let private sizeCost (guess: Guess) : int =
    let antennas, elements, users = guess.Antennas, guess.Elements, guess.Users

    charge
        [
            elements < antennas, lastResort
            elements < users, lastResort
            elements = 1L, suspect
            elements = antennas, lessUsual
            antennas < users, unusual
            antennas = 1L, lessUsual
            users = 1L, unusual
            guess.Draws = 1L, lessUsual
        ]

let private layoutCost (guess: Guess) : int =
    let g, h, f = guess.BaseToSurface, guess.Direct, guess.SurfaceToUsers
    let differ (facts: bool list) = (List.distinct facts).Length > 1
    let drawn = guess.Links |> List.filter (fun link -> link.Draws > 1L)
    let drawsFirst (link: LinkGuess) = link.Axes.TrimStart('1').StartsWith 'D'

    let drawsInside (link: LinkGuess) =
        not (drawsFirst link || link.Axes.EndsWith 'D')

    // A cell for each user puts the users last, and so the draws inside.
    let isCellOfUsers (link: LinkGuess) = link.Axes.EndsWith 'K'

    charge
        [
            isTransposed g = Some true, lessUsual
            differ (List.choose isTransposed (f :: Option.toList h)), lessUsual
            differ (List.map drawsFirst drawn), lessUsual
            List.exists drawsInside drawn, lessUsual
            drawn |> List.exists (fun link -> drawsInside link && not (isCellOfUsers link)), unusual
            g.Draws < f.Draws, lessUsual
            g.Draws > f.Draws, unusual
            h |> Option.exists (fun h -> h.Draws <> f.Draws), suspect
            h
            |> Option.exists (fun h -> h.Candidate.Parts.Length <> f.Candidate.Parts.Length),
            unusual
            h.IsNone, lastResort
        ]

let private isMisnamed (link: LinkGuess) : bool =
    Candidate.isCalledDirect link.Candidate
    && not (Candidate.isNamedLike link.Link link.Candidate)

/// What three matching names take off.
let private mostNameCredit = 3 * lessUsual

let private nameCost (guess: Guess) : int =
    let used = guess.Variables

    let anyComplex =
        guess.Links |> List.exists (fun link -> Candidate.isComplex link.Candidate)

    guess.Links
    |> List.sumBy (fun link ->
        charge
            [
                Candidate.isNamedLike link.Link link.Candidate, -lessUsual
                isMisnamed link, lastResort
                Candidate.isNamedLikeDesign link.Candidate, suspect
                anyComplex && not (Candidate.isComplex link.Candidate), lastResort
                not (List.except used link.Candidate.Siblings).IsEmpty, lastResort
            ])

let private cost (guess: Guess) : int =
    sizeCost guess + layoutCost guess + nameCost guess

let private fitting (gs: LinkGuess list) (hs: LinkGuess list) (fs: LinkGuess list) : Guess seq =
    let directs = hs |> List.groupBy (fun h -> h.Rows, h.Columns) |> Map
    let byElements = fs |> List.groupBy _.Columns |> Map

    seq {
        for g in gs do
            for f in defaultArg (byElements.TryFind g.Rows) [] do
                for h in None :: List.map Some (defaultArg (directs.TryFind(f.Rows, g.Columns)) []) do
                    let guess =
                        {
                            BaseToSurface = g
                            Direct = h
                            SurfaceToUsers = f
                        }

                    if agree (guess.Links |> List.map _.Draws) then
                        guess
    }

/// Of readings that cost the same, the one that explains more numbers comes first, and then the plainer one.
let private rank (guess: Guess) : int * float * int =
    let entries =
        guess.Links
        |> List.sumBy (fun link -> float link.Rows * float link.Columns * float link.Draws)

    let reordered =
        guess.Links |> List.filter (fun link -> link.Axes <> ChannelLink.axes link.Link)

    cost guess, -entries, reordered.Length

/// The orders of axes in which variables fit whose links are known, the likeliest first. `direct` is empty without a
/// direct link.
let axesFor
    (baseToSurface: FileVariable list)
    (direct: FileVariable list)
    (surfaceToUsers: FileVariable list)
    : Guess list =
    let read (link: ChannelLink) (parts: FileVariable list) =
        if parts.IsEmpty then
            []
        else
            asLink link (Candidate.ofParts parts)

    fitting
        (read ChannelLink.BaseToSurface baseToSurface)
        (read ChannelLink.Direct direct)
        (read ChannelLink.SurfaceToUsers surfaceToUsers)
    |> Seq.filter (fun guess -> guess.Direct.IsNone = direct.IsEmpty)
    |> Seq.sortBy rank
    |> List.ofSeq

let private isWithinLimits (guess: Guess) : bool =
    guess.Antennas <= Limits.antennas
    && guess.Elements <= Limits.elements
    && guess.Users <= Limits.users

/// Workspaces are full of real vectors, and some three of them always fit. So a real vector needs a link's name, and
/// while a complex array goes unused, a real link must be a matrix with such a name. Two arrays of which one is
/// called the direct link are that and a cascaded channel, though their shapes fit G and f.
let private isCredible (complexArrays: FileVariable list) (guess: Guess) : bool =
    let used = guess.Variables

    let leavesComplex =
        lazy (complexArrays |> List.exists (fun array -> not (List.contains array used)))

    (List.distinct used).Length = used.Length
    && not (guess.Direct.IsNone && List.exists isMisnamed guess.Links)
    && guess.Links
       |> List.forall (fun link ->
           let named = Candidate.isNamedLike link.Link link.Candidate

           if Candidate.isComplex link.Candidate then
               true
           elif Candidate.isVector link.Candidate then
               named && not leavesComplex.Value
           else
               named || not leavesComplex.Value)

let isFarFetched (guess: Guess) : bool = cost guess >= farFetched

/// The best reading and those that tie with it, or none.
let best (variables: FileVariable list) : Guess list =
    let candidates = Candidate.all variables
    let read (link: ChannelLink) = List.collect (asLink link) candidates

    let complexArrays =
        variables
        |> List.filter (fun found -> Variable.isComplex found.Variable && not (Candidate.longAxes found).IsEmpty)

    // A workspace can fit in a million ways. Most are dearer by their shapes than any names could make up for.
    let keep (cheapest: int, kept: Guess list) (guess: Guess) =
        let isHopeless () =
            sizeCost guess + layoutCost guess - mostNameCredit - tieMargin > cheapest

        if
            not (isWithinLimits guess)
            || isHopeless ()
            || not (isCredible complexArrays guess)
        then
            cheapest, kept
        else
            min cheapest (cost guess), guess :: kept

    let cheapest, kept =
        fitting (read ChannelLink.BaseToSurface) (read ChannelLink.Direct) (read ChannelLink.SurfaceToUsers)
        |> Seq.fold keep (System.Int32.MaxValue, [])

    List.rev kept
    |> List.filter (fun guess -> cost guess - tieMargin <= cheapest)
    |> List.sortBy rank

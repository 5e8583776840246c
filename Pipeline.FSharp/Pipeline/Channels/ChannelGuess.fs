/// Guesses which of a user's variables are G, h and f, and in which order their axes are.
/// Shapes alone never decide, since N, M and K can exchange their roles. So each reading that fits is charged for
/// what is unusual about it, and all that come close to the cheapest are kept.
module internal MfRisFunctional.ChannelGuess

/// Of readings that cost the same, the one that explains more numbers comes first, and then the plainer one.
let private rank (cost: Guess -> int) (guess: Guess) : int * float * int =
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
            Guess.asLink link (Candidate.ofParts parts)

    Guess.fitting
        (read ChannelLink.BaseToSurface baseToSurface)
        (read ChannelLink.Direct direct)
        (read ChannelLink.SurfaceToUsers surfaceToUsers)
    |> Seq.filter (fun guess -> guess.Direct.IsNone = direct.IsEmpty)
    |> Seq.sortBy (rank GuessCost.total)
    |> List.ofSeq

let private isWithinLimits (guess: Guess) : bool =
    guess.Antennas <= Limits.antennas
    && guess.Elements <= Limits.elements
    && guess.Users <= Limits.users

let private usesEachOnce (guess: Guess) : bool =
    (List.distinct guess.Variables).Length = guess.Variables.Length

/// Workspaces are full of real vectors, and some three of them always fit. So a real vector needs a link's name, and
/// while a complex array goes unused, a real link must be a matrix with such a name. Two arrays of which one is
/// called the direct link are that and a cascaded channel, though their shapes fit G and f.
let private isCredible (complexArrays: FileVariable list) (guess: Guess) : bool =
    let used = guess.Variables

    let leavesComplex =
        lazy (complexArrays |> List.exists (fun array -> not (List.contains array used)))

    usesEachOnce guess
    && not (guess.Direct.IsNone && List.exists GuessCost.isMisnamed guess.Links)
    && guess.Links
       |> List.forall (fun link ->
           let named = Candidate.isNamedLike link.Link link.Candidate
           let longAxes = [ link.Rows; link.Columns; link.Draws ] |> List.filter ((<) 1L)

           if Candidate.isComplex link.Candidate || GuessCost.isBlocked link then
               true
           elif Candidate.isVector link.Candidate || longAxes.Length <= 1 then
               named && not leavesComplex.Value
           else
               named || not leavesComplex.Value)

/// Charges a reading for each link whose name another array spells out.
let private passingOver (candidates: Candidate list) : Guess -> int =
    let told =
        candidates
        |> List.filter (fun candidate ->
            candidate.Says.IsSome
            && (Candidate.isComplex candidate
                || (candidate.MayHoldParts && not (Candidate.isVector candidate))
                || (candidate.Says = Some ChannelLink.Direct && candidate.IsZero.Value)))

    let isPassedOver (guess: Guess) (candidate: Candidate) =
        match guess.Links |> List.tryFind (fun link -> candidate.Says = Some link.Link) with
        | Some link -> link.Candidate.Says <> candidate.Says
        | None -> not candidate.IsZero.Value

    fun guess ->
        GuessCost.suspect
        * (told |> List.filter (isPassedOver guess) |> List.distinctBy _.Says).Length

let private cheapest (candidates: Candidate list) (complexArrays: FileVariable list) (guesses: Guess seq) : Guess list =
    let passedOver = passingOver candidates

    let cost (guess: Guess) =
        GuessCost.total guess + passedOver guess

    // A workspace can fit in a million ways. Most are dearer by their shapes than any names could make up for.
    let keep (lowest: int, kept: Guess list) (guess: Guess) =
        if
            not (isWithinLimits guess)
            || GuessCost.least guess - GuessCost.tieMargin > lowest
            || not (isCredible complexArrays guess)
        then
            lowest, kept
        else
            min lowest (cost guess), guess :: kept

    let lowest, kept = Seq.fold keep (System.Int32.MaxValue, []) guesses

    List.rev kept
    |> List.filter (fun guess -> cost guess - GuessCost.tieMargin <= lowest)
    |> List.sortBy (rank cost)

let private isOwn (link: LinkGuess) : bool =
    link.Axes = ChannelLink.axes link.Link
    && Candidate.isCalled (ChannelLink.symbol link.Link) link.Candidate

/// The readings with the manual's names and order. A direct link of another name may join G and f.
let private ownReadings (candidates: Candidate list) : Guess list =
    let read (link: ChannelLink) =
        List.collect (Guess.asLink link) candidates

    let own (link: ChannelLink) = List.filter isOwn (read link)

    // A real scalar h is a height, or a zero that stands for no direct link.
    let isDirect (candidate: Candidate) =
        Candidate.isComplex candidate
        || not (Candidate.longAxes candidate.Parts.Head).IsEmpty

    let hasOwnDirect =
        candidates
        |> List.exists (fun candidate -> Candidate.isCalled "h" candidate && isDirect candidate)

    Guess.fitting (own ChannelLink.BaseToSurface) (read ChannelLink.Direct) (own ChannelLink.SurfaceToUsers)
    |> Seq.filter (fun guess -> not hasOwnDirect || Option.exists isOwn guess.Direct)
    |> List.ofSeq

/// Whether the reading has the manual's names and order, and sizes that do not look like an accident of those.
let isPlainlyOwn (guess: Guess) : bool =
    isOwn guess.BaseToSurface
    && isOwn guess.SurfaceToUsers
    && guess.BaseToSurface.Draws <= guess.SurfaceToUsers.Draws
    && guess.Elements >= min guess.Antennas guess.Users

/// The best reading and those that tie with it, or none.
let best (candidates: Candidate list) : Guess list =
    let complexArrays =
        candidates
        |> List.filter Candidate.isComplex
        |> List.collect _.Parts
        |> List.filter (Candidate.longAxes >> List.isEmpty >> not)

    let others () =
        cheapest candidates complexArrays (Guess.among candidates)

    match cheapest candidates [] (ownReadings candidates) with
    | [] -> others ()
    | first :: _ as own when not first.BaseToSurface.IsComplex || not first.SurfaceToUsers.IsComplex ->
        // The manual's arrays are complex. Real ones may hold their parts on an axis, or be no channels at all.
        match others () with
        | other :: _ as found when other.BaseToSurface.IsComplex && other.SurfaceToUsers.IsComplex -> found
        | _ -> own
    | first :: _ as own when isPlainlyOwn first -> own
    | own -> List.distinct (own @ others ())

/// The other readings of a guess's variables that their names allow, the likeliest first.
let alsoFitting (guess: Guess) : Guess list =
    // Hardly any program draws h less often than f, or G more often.
    let isUneven (reading: Guess) =
        reading.BaseToSurface.Draws > reading.SurfaceToUsers.Draws
        || reading.Direct
           |> Option.exists (fun h -> h.Draws <> reading.SurfaceToUsers.Draws)

    let isAllowed (other: Guess) =
        other <> guess
        && other.Links.Length = guess.Links.Length
        && usesEachOnce other
        && (isUneven guess || not (isUneven other))
        && isWithinLimits other
        && (other.Elements > 1L || guess.Elements = 1L)
        && other.BaseToSurface.HasPartsAxis = guess.BaseToSurface.HasPartsAxis
        && GuessCost.ofNames other <= GuessCost.ofNames guess + GuessCost.tieMargin

    if isPlainlyOwn guess then
        []
    else
        Guess.among (guess.Links |> List.map _.Candidate)
        |> Seq.filter isAllowed
        |> Seq.sortBy (rank GuessCost.total)
        |> List.ofSeq

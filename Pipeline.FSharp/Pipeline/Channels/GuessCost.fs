/// Charges a reading for what is unusual about its sizes, its layout and its names.
module internal MfRisFunctional.GuessCost

/// Common in public code, but not the first thing to assume. A fitting name takes as much off.
let private lessUsual = 1

/// Met now and then.
let private unusual = 2

/// Taken only when nothing plainer fits.
let private lastResort = 3

/// More often a sign of a wrong reading than of a real layout.
let suspect = 4

/// Readings this close to the cheapest count as tied with it.
let tieMargin = 1

/// A reading that costs this much has several odd features at once, and fits by accident as often as not.
let private farFetched = 8

let private charge (items: (bool * int) list) : int =
    items |> List.sumBy (fun (applies, cost) -> if applies then cost else 0)

let private isNamed (link: LinkGuess) : bool =
    Candidate.isNamedLike link.Link link.Candidate

/// Whether the names settle which link is which.
let private isTold (guess: Guess) : bool =
    match guess.Links |> List.filter (fun link -> link.Candidate.Says = Some link.Link) with
    | [] -> false
    | [ _ ] -> List.forall isNamed guess.Links
    | _ -> true

/// The preference for M ≥ N ≥ K, and for more than one of each. Names that say their links overrule the first, and
/// the second too where the array has an axis of length one for that size.
let private ofSizes (guess: Guess) : int =
    let antennas, elements, users = guess.Antennas, guess.Elements, guess.Users
    let told = isTold guess

    let isShown (letter: char) (link: LinkGuess) =
        let axis = link.Axes.IndexOf letter
        let isStored = axis >= 0 && axis < link.Candidate.Parts.Head.Variable.Shape.Length

        told
        && guess.BaseToSurface.Draws = guess.SurfaceToUsers.Draws
        && (isStored || link.Axes.Contains '1')

    charge
        [
            not told && elements < antennas, lastResort
            not told && elements < users, lastResort
            not told && elements = antennas, lessUsual
            not told && antennas < users, unusual
            elements = 1L, suspect
            antennas = 1L && not (isShown 'N' guess.BaseToSurface), lessUsual
            users = 1L && not (isShown 'K' guess.SurfaceToUsers), unusual
            guess.Draws = 1L, lessUsual
        ]

let private ofLayout (guess: Guess) : int =
    let g, f = guess.BaseToSurface, guess.SurfaceToUsers
    let h = guess.Direct
    let differ (facts: bool list) = (List.distinct facts).Length > 1
    let drawn = guess.Links |> List.filter (fun link -> link.Draws > 1L)

    let drawsFirst (link: LinkGuess) =
        link.Order.TrimStart('1').StartsWith 'D'

    let drawsInside (link: LinkGuess) =
        not (drawsFirst link || link.Order.EndsWith 'D')

    // A cell for each user puts the users last, and so the draws inside.
    let isCellOfUsers (link: LinkGuess) = link.Order.EndsWith 'K'

    charge
        [
            g.IsTransposed = Some true, lessUsual
            // Users have an axis of length one for their one antenna, but G has no use for one.
            g.Order.Contains '1' && g.Columns > 1L, unusual
            differ (f :: Option.toList h |> List.choose _.IsTransposed), lessUsual
            differ (List.map drawsFirst drawn), lessUsual
            List.exists drawsInside drawn, lessUsual
            drawn |> List.exists (fun link -> drawsInside link && not (isCellOfUsers link)), unusual
            g.Draws < f.Draws, lessUsual
            g.Draws > f.Draws, lastResort
            h |> Option.exists (fun h -> h.Draws <> f.Draws && not h.Candidate.IsZero.Value), suspect
            h
            |> Option.exists (fun h -> h.Candidate.Parts.Length <> f.Candidate.Parts.Length),
            unusual
            h.IsNone, lastResort
            // Channels are hardly ever purely real.
            g.HasPartsAxis, -lastResort
            g.HasPartsAxis && not (g.Axes.EndsWith AxisOrder.parts), lessUsual
        ]

/// A blocked direct link is often saved as real zeros.
let isBlocked (link: LinkGuess) : bool =
    link.Link = ChannelLink.Direct && link.Candidate.IsZero.Value

let isMisnamed (link: LinkGuess) : bool =
    Candidate.isNamedLike ChannelLink.Direct link.Candidate
    && link.Candidate.Words <> [ "h" ]
    && not (isNamed link)

let isContradicted (link: LinkGuess) : bool =
    link.Candidate.Says |> Option.exists ((<>) link.Link)

let ofNames (guess: Guess) : int =
    let used = guess.Variables
    let anyComplex = guess.Links |> List.exists _.IsComplex

    let isWhole (link: LinkGuess) =
        LinkNames.isWholeChannel link.Candidate.Words

    guess.Links
    |> List.sumBy (fun link ->
        let words = link.Candidate.Words
        let isOddlyReal = anyComplex && not link.IsComplex && not (isBlocked link)

        charge
            [
                isNamed link, -lessUsual
                isMisnamed link, lastResort
                isContradicted link, farFetched
                LinkNames.isDesign words, suspect
                LinkNames.isComponent words || LinkNames.isBystander words, unusual
                isWhole link && not (List.forall isWhole guess.Links), suspect
                isOddlyReal, lastResort
                isOddlyReal && Candidate.isVector link.Candidate, unusual
                isBlocked link && not (isNamed link), lessUsual
                not (List.except used link.Candidate.Siblings).IsEmpty, lastResort
            ])

let total (guess: Guess) : int =
    ofSizes guess + ofLayout guess + ofNames guess

/// What the reading costs at least, whatever its names. It is quicker to find than the total.
let least (guess: Guess) : int =
    ofSizes guess + ofLayout guess - 3 * lessUsual

let isFarFetched (guess: Guess) : bool = total guess >= farFetched

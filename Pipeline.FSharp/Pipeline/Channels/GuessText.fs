/// A guess as a [channels] table, and as the formula that the table assumes.
module internal MfRisFunctional.GuessText

/// Papers write users' channels as columns and receive through their conjugate transposes, hᴴ + fᴴ Θ G. Where G is
/// transposed too, the links are more likely an uplink's, and nothing is conjugated.
let private isConjugated (guess: Guess) (link: LinkGuess) : bool =
    let inColumns (other: LinkGuess) =
        other.Order.Contains((ChannelLink.transposedAxes other.Link)[..1])

    ChannelLink.hasUsers link.Link
    && guess.BaseToSurface.IsTransposed <> Some true
    && List.forall inColumns (guess.SurfaceToUsers :: Option.toList guess.Direct)

let sizes (guess: Guess) : string =
    let count (amount: int64) (noun: string) =
        $"{amount} {noun}" + (if amount = 1L then "" else "s")

    $"""N = {count guess.Antennas "antenna"}, M = {count guess.Elements "element"}, """
    + $"""K = {count guess.Users "user"} and {count guess.Draws "draw"}"""
    + (if guess.Direct.IsNone then ", with no direct link" else "")

/// Entry by entry and in the file's own names, so that neither a transpose nor a conjugate is hidden.
let formula (guess: Guess) : string =
    let entry (link: LinkGuess) =
        let widest =
            link.Candidate.Parts |> List.map _.Variable.Shape |> List.maxBy List.length

        let letters =
            AxisOrder.tryFit link.Link link.Axes widest
            |> Option.defaultValue []
            |> List.map fst

        let indices (part: string) =
            [
                for letter in letters ->
                    if letter = 'D' then "i"
                    elif letter = AxisOrder.parts then part
                    else (string letter).ToLowerInvariant()
            ]

        let name =
            match List.map Candidate.label link.Candidate.Parts with
            | [ only ] -> only
            | several -> "[" + String.concat ", " several + "]"

        let at (part: string) =
            Text.excerpt name + "(" + String.concat "," (indices part) + ")"

        match link.HasPartsAxis, isConjugated guess link with
        | true, false -> $"""({at "1"} + j {at "2"})"""
        | true, true -> $"""conj({at "1"} + j {at "2"})"""
        | false, true -> $"""conj({at ""})"""
        | false, false -> at ""

    let direct =
        guess.Direct
        |> Option.map (fun link -> entry link + " + ")
        |> Option.defaultValue ""

    $"{direct}Σ_m {entry guess.SurfaceToUsers} u(m) {entry guess.BaseToSurface}"

let table (guess: Guess) : string list =
    let assign (key: Key) (value: Value) = key.Leaf + " = " + key.Literal value

    let shared =
        guess.Variables |> List.map _.Path |> List.distinct |> List.tryExactlyOne

    let location (found: FileVariable) =
        let name = Variable.plainName found.Variable

        let standsAlone =
            (ArrayLocation.parse name).File.IsNone && not (ArrayLocation.isNone name)

        Word(
            if shared.IsSome && standsAlone then
                name
            else
                found.Path + ":" + name
        )

    let conjugated = List.filter (isConjugated guess) guess.Links

    let asColumns =
        not conjugated.IsEmpty
        && conjugated
           |> List.forall (fun link -> link.Axes = ChannelLink.transposedAxes link.Link)

    [
        "[channels]"
        for path in Option.toList shared do
            assign Key.channelFile (Word path)
        for link in ChannelLink.all do
            let key = (ChannelLayout.keysOf link).Location
            let read = guess.Links |> List.filter (fun found -> found.Link = link)

            match read |> List.collect _.Candidate.Parts |> List.map location with
            | [] -> assign key (Word ArrayLocation.none)
            | [ only ] when only = Word key.Leaf -> ()
            | [ only ] -> assign key only
            | several -> assign key (Word(ListText.ofValues several))
        for link in guess.Links do
            if
                link.Axes <> ChannelLink.axes link.Link
                && not (asColumns && ChannelLink.hasUsers link.Link)
            then
                assign (ChannelLayout.keysOf link.Link).Order (Word link.Axes)
        if asColumns then
            assign Key.vectors (Key.vectors.Encode Vectors.Columns)
        elif not conjugated.IsEmpty then
            assign Key.conjugate (Key.conjugate.Encode [ for link in conjugated -> ChannelLink.symbol link.Link ])
    ]

namespace MfRisFunctional

/// One variable of a link, as its file holds it and as the model reads it.
[<NoEquality; NoComparison>]
type internal StoredPart =
    {
        Source: FileVariable
        Read: LinkDraws
    }

/// A link's variables. None stands for users without a direct link.
[<NoEquality; NoComparison>]
type internal StoredLink =
    {
        Layout: LinkLayout
        Slots: StoredPart option list
    }

    member this.Parts: StoredPart list = List.choose id this.Slots

/// Checks that the stored links fit together, and joins them.
module internal StoredLink =
    let describe (part: StoredPart) : string =
        $"{part.Read.Label} is {NumericArray.shapeText part.Source.Variable.Shape}"

    let private found (links: StoredLink list) : string =
        links
        |> List.collect _.Parts
        |> List.truncate 12
        |> List.map describe
        |> Text.listed "and"

    /// The keys under which these variables would fit together, if there are any.
    let wayOut (links: (LinkLayout * FileVariable list) list) : string option =
        let advice (guess: LinkGuess) =
            let layout, parts = links |> List.find (fun (layout, _) -> layout.Link = guess.Link)
            let symbol = ChannelLink.symbol guess.Link

            let fit (order: string) =
                AxisOrder.tryFit guess.Link order parts.Head.Variable.Shape

            let lengths =
                [
                    for letter in layout.Axes -> AxisOrder.length letter (Option.get (fit guess.Axes))
                ]
                |> List.rev
                |> List.skipWhile ((=) 1L)
                |> List.rev

            if fit layout.Axes = fit guess.Axes then
                None
            elif layout.InColumns || layout.AxesGiven || guess.HasPartsAxis || lengths.Length < 2 then
                Some $"{symbol}_axes = \"{guess.Axes}\""
            else
                Some $"{symbol}_axes = \"{guess.Axes}\" (or save it as {NumericArray.shapeText lengths})"

        ChannelGuess.axesFor (snd links[0]) (snd links[1]) (snd links[2])
        |> List.tryHead
        |> Option.filter (GuessCost.isFarFetched >> not)
        |> Option.map (fun guess ->
            let keys = guess.Links |> List.choose advice |> Text.listed "and"

            let parts =
                if guess.BaseToSurface.HasPartsAxis then
                    ", where C is the axis of real and imaginary parts"
                else
                    ""

            $"They would fit with {keys} in [channels]{parts}. "
            + "Like permute and numpy.moveaxis, those keys conjugate nothing: "
            + "channels.conjugate does. `mfris inspect FILE` lists the readings that fit.")

    let private refuse (links: StoredLink list) (cause: string) (rule: string) : 'T =
        let orders =
            [
                for link in links -> $"{ChannelLink.symbol link.Layout.Link} as {link.Layout.Axes}"
            ]

        let advice =
            wayOut [ for link in links -> link.Layout, link.Parts |> List.map _.Source ]
            |> Option.defaultValue "`mfris inspect FILE` lists the variables and the readings that fit."

        Input.fail $"""{cause}: {found links}. They are read with {Text.listed "and" orders}, so {rule}. {advice}"""

    let private userCounts (link: StoredLink) : int list = link.Parts |> List.map _.Read.Rows

    let private checkShapes (g: StoredLink) (h: StoredLink) (f: StoredLink) : unit =
        let links, surface = [ g; h; f ], g.Parts.Head.Read

        let hasColumns (count: int) (link: StoredLink) =
            link.Parts |> List.forall (fun part -> part.Read.Columns = count)

        let sameUsers =
            if h.Parts.IsEmpty then
                true
            elif h.Slots.Length = f.Slots.Length then
                List.forall2
                    (fun slot users -> slot |> Option.forall (fun part -> part.Read.Rows = users))
                    h.Slots
                    (userCounts f)
            else
                List.sum (userCounts h) = List.sum (userCounts f)

        let draws = links |> List.collect _.Parts |> List.map _.Read.Draws

        if
            not h.Parts.IsEmpty
            && h.Parts.Length < h.Slots.Length
            && h.Slots.Length <> f.Slots.Length
        then
            Input.fail (
                "With \"none\" in the list of channels.h, channels.f must be a list of the same length, "
                + "which says how many users that stands for."
            )
        elif not (hasColumns surface.Columns h && hasColumns surface.Rows f && sameUsers) then
            refuse
                links
                "The channels' shapes disagree"
                $"h must have N = {surface.Columns} and f M = {surface.Rows}, as G does, for the same users"
        elif (List.except [ 1 ] draws).Length > 1 then
            refuse links "The links have different numbers of draws" "each needs the same D, or one draw"

    let private stacked (link: StoredLink) (parts: LinkDraws list) : LinkLayout * LinkDraws =
        link.Layout, LinkDraws.stack (ChannelLink.symbol link.Layout.Link) parts

    let join (g: StoredLink) (h: StoredLink) (f: StoredLink) (doubts: unit -> string list) : ChannelSet =
        checkShapes g h f
        let read (link: StoredLink) = link.Parts |> List.map _.Read

        let blocked (users: int) =
            LinkDraws.zeros "h" users g.Parts.Head.Read.Columns

        let direct =
            if h.Slots.Length = f.Slots.Length then
                (h.Slots, userCounts f)
                ||> List.map2 (fun slot users ->
                    slot |> Option.map _.Read |> Option.defaultWith (fun () -> blocked users))
            elif h.Parts.IsEmpty then
                [ blocked (List.sum (userCounts f)) ]
            else
                read h

        let sides =
            [ userCounts f; userCounts h ]
            |> List.tryPick (function
                | [ reflect; refract ] -> Some(reflect, refract)
                | _ -> None)

        ChannelSet([ stacked g (read g); stacked h direct; stacked f (read f) ], sides, doubts ())

namespace MfRisFunctional

/// An array that a scenario asks for. Without a name, it is the link's own or the file's only one.
type internal ArrayRequest = { Path: string; Wanted: string option }

/// Where a link is stored, and how.
type internal LinkLayout =
    {
        Link: ChannelLink
        /// Stacked by users. None stands for users without a direct link.
        Parts: ArrayRequest option list
        Axes: string
        /// Whether the scenario spells the axes out.
        AxesGiven: bool
        Conjugated: bool
        /// Whether `vectors = "columns"` decides the axes and the conjugation.
        InColumns: bool
    }

/// What the keys of [channels] say about the files, without opening one.
module internal ChannelLayout =
    type LinkKeys =
        {
            Location: Key<string>
            Order: Key<string>
            GainDb: Key<float>
        }

    let keysOf (link: ChannelLink) : LinkKeys =
        let location, order, gain =
            match link with
            | ChannelLink.BaseToSurface -> Key.channelG, Key.channelGAxes, Key.channelGGainDb
            | ChannelLink.Direct -> Key.channelH, Key.channelHAxes, Key.channelHGainDb
            | ChannelLink.SurfaceToUsers -> Key.channelF, Key.channelFAxes, Key.channelFGainDb

        {
            Location = location
            Order = order
            GainDb = gain
        }

    let private inColumns (given: Given) (link: ChannelLink) : bool =
        ChannelLink.hasUsers link && Key.vectors.Read given = Vectors.Columns

    /// The keys that `vectors = "columns"` stands for, and which therefore must not be written beside it.
    let replacedKeys (given: Given) : Key list =
        [
            for link in List.filter (inColumns given) ChannelLink.all -> (keysOf link).Order
        ]

    let private isConjugated (given: Given) (link: ChannelLink) : bool =
        inColumns given link
        || List.contains (ChannelLink.symbol link) (Key.conjugate.Read given)

    /// The TOML lines that read the same files with the conjugation of these links reversed.
    let keysWithConjugated (symbols: string list) (given: Given) : string list =
        let flips (link: ChannelLink) =
            List.contains (ChannelLink.symbol link) symbols

        let columns = List.filter (inColumns given) ChannelLink.all
        let keepsColumns = not (List.exists flips columns)

        let conjugated =
            ChannelLink.all
            |> List.filter (fun link -> isConjugated given link <> flips link)
            |> List.except (if keepsColumns then columns else [])

        [
            if not keepsColumns then
                "vectors = \"rows\""

                for link in columns do
                    $"{(keysOf link).Order.Leaf} = \"{ChannelLink.transposedAxes link}\""
            "conjugate = "
            + ListText.ofValues (List.map (ChannelLink.symbol >> Word) conjugated)
        ]

    let private checkColumns (given: Given) (link: ChannelLink) : unit =
        let symbol, order = ChannelLink.symbol link, (keysOf link).Order

        Input.check
            [
                for key, clashes in
                    [
                        order.Name, given.ContainsKey order.Name
                        Key.conjugate.Name, List.contains symbol (Key.conjugate.Read given)
                    ] do
                    if clashes then
                        $"channels.vectors = \"columns\" and {key} both say how {symbol} is stored. Leave one out: "
                        + "\"columns\" is h_axes = \"NKD\", f_axes = \"MKD\" and conjugate = [\"h\", \"f\"]."
            ]

    let private request (given: Given) (link: ChannelLink) (text: string) : ArrayRequest option =
        let key, location = (keysOf link).Location, ArrayLocation.parse text

        match location.File, Key.channelFile.Read given with
        | _ when link = ChannelLink.Direct && ArrayLocation.isNone text -> None
        | Some path, _ ->
            Some
                {
                    Path = path
                    Wanted = location.Variable
                }
        | None, "" ->
            let blocked =
                if ArrayLocation.isNone (Key.channelH.Read given) then
                    " Drawn channels lose their direct link by propagation.direct_blocked = \"both\"."
                else
                    ""

            Input.fail
                $"No file is named for {key.Leaf}. Set channels.file, or {key.Name} = \"file:variable\".{blocked}"
        | None, path ->
            Some
                {
                    Path = path
                    Wanted = location.Variable
                }

    let private layoutOf (given: Given) (link: ChannelLink) () : LinkLayout =
        let keys, columns = keysOf link, inColumns given link

        if columns then
            checkColumns given link

        {
            Link = link
            Parts = ArrayLocation.items (keys.Location.Read given) |> List.map (request given link)
            Axes =
                (if columns then
                     ChannelLink.transposedAxes link
                 else
                     keys.Order.Read given)
            AxesGiven = given.ContainsKey keys.Order.Name
            Conjugated = isConjugated given link
            InColumns = columns
        }

    let usesFiles (given: Given) : bool =
        Key.channelFile.Read given <> ""
        || ChannelLink.all
           |> List.exists (fun link -> (keysOf link).Location.Read given <> ChannelLink.symbol link)

    /// The layouts of G, h and f, or none where the scenario draws its channels.
    let ofGiven (given: Given) : LinkLayout list =
        if usesFiles given then
            ChannelLink.all |> List.map (layoutOf given) |> Input.all
        else
            []

    let gainsDb (given: Given) : float list =
        [ for link in ChannelLink.all -> (keysOf link).GainDb.Read given ]

namespace MfRisFunctional

/// The marker at a curve's points.
[<RequireQualifiedAccess>]
type MarkerShape =
    /// A filled circle.
    | Circle
    /// An open circle.
    | OpenCircle
    /// A filled square.
    | Square
    /// An open square.
    | OpenSquare
    /// A filled triangle that points up.
    | Triangle
    /// An open triangle that points up.
    | OpenTriangle
    /// A filled triangle that points down.
    | DownTriangle
    /// An open triangle that points down.
    | OpenDownTriangle
    /// A filled diamond.
    | Diamond
    /// An open diamond.
    | OpenDiamond
    /// A filled star.
    | Star
    /// An open star.
    | OpenStar
    /// A filled hourglass.
    | Hourglass
    /// An open hourglass.
    | OpenHourglass
    /// A filled bow tie.
    | BowTie
    /// An open bow tie.
    | OpenBowTie
    /// A plus sign.
    | Plus
    /// A diagonal cross.
    | Cross
    /// An asterisk.
    | Asterisk
    /// No marker.
    | Hidden

/// The pattern of a curve's line.
[<RequireQualifiedAccess>]
type LineDash =
    /// Unbroken.
    | Solid
    /// Long dashes.
    | Dashed
    /// A dash and a dot in turn.
    | DashDot
    /// Short dashes.
    | ShortDashed
    /// Dots.
    | Dotted
    /// A dash and two dots in turn.
    | DashDotDot

/// How a curve is told from the others. Marker and dash differ wherever colour does, so that it reads in grey.
type internal LineStyle =
    {
        /// Six hexadecimal digits after a `#`.
        Colour: string
        Dash: LineDash
        Symbol: MarkerShape
    }

[<RequireQualifiedAccess>]
module internal LineStyle =
    let dashes: LineDash list =
        [
            LineDash.Solid
            LineDash.Dashed
            LineDash.DashDot
            LineDash.ShortDashed
            LineDash.Dotted
            LineDash.DashDotDot
        ]

    let private cyclic (all: 'T list) (index: int) = all[index % all.Length]

    let dash (index: int) : LineDash = cyclic dashes index

    let private create (index: int) (colour: string) (symbol: MarkerShape) =
        {
            Colour = colour
            Dash = dash index
            Symbol = symbol
        }

    /// The same in every figure, from Okabe and Ito's palette for colour-blind readers.
    let ofScheme (scheme: Scheme) : LineStyle =
        match scheme with
        | Scheme.MfRis -> create 0 "#D55E00" MarkerShape.Circle
        | Scheme.ActiveRis -> create 1 "#0072B2" MarkerShape.Triangle
        | Scheme.StarRis -> create 2 "#009E73" MarkerShape.OpenSquare
        | Scheme.SfRis -> create 3 "#CC79A7" MarkerShape.OpenDiamond
        | Scheme.NoRis -> create 4 "#000000" MarkerShape.Cross

    // Paul Tol's colours, also safe for colour-blind readers, so that no other curve passes for a scheme.
    let private colours =
        [ "#332288"; "#BB5566"; "#C99400"; "#117733"; "#555555"; "#44AA99"; "#882255" ]

    let private symbols =
        [
            MarkerShape.Square
            MarkerShape.OpenCircle
            MarkerShape.DownTriangle
            MarkerShape.Diamond
            MarkerShape.OpenTriangle
            MarkerShape.Plus
            MarkerShape.Star
            MarkerShape.OpenDownTriangle
        ]

    /// For curves that have an order, such as the values of a number.
    let nth (index: int) : LineStyle =
        create index (cyclic colours index) (cyclic symbols index)

    let ofMethod (method: Method) : LineStyle =
        nth (List.findIndex ((=) method) Method.all)

    /// No scheme or built-in method has any of these.
    let private ownColours =
        [
            "#EE7733"
            "#33A0DD"
            "#AA4499"
            "#66A61E"
            "#8C510A"
            "#44AA99"
            "#EE3377"
            "#005F73"
            "#7B68EE"
            "#882255"
            "#999933"
        ]

    let private ownSymbols =
        [
            MarkerShape.Circle
            MarkerShape.OpenSquare
            MarkerShape.Triangle
            MarkerShape.Plus
            MarkerShape.OpenDiamond
            MarkerShape.Star
            MarkerShape.OpenDownTriangle
            MarkerShape.Hourglass
            MarkerShape.Cross
            MarkerShape.BowTie
            MarkerShape.Asterisk
            MarkerShape.OpenCircle
            MarkerShape.Square
        ]

    /// A user's name has a style that follows from its letters alone. They are read as a number, whose remainders by
    /// three primes choose the parts, so that names such as "ours-1" and "ours-2" differ in all three.
    let ofOwnName (name: string) : LineStyle =
        let remainder (prime: int) =
            name |> Seq.fold (fun rest letter -> (rest * 257 + int letter) % prime) 0

        create (remainder 5) ownColours[remainder ownColours.Length] ownSymbols[remainder ownSymbols.Length]

    /// The styles of names that stand in one figure, some of which have a built-in style. Of two that could be confused,
    /// the user's name that comes later in the alphabet takes another marker. `dashTells` is false where the dash is
    /// needed for something else.
    let apart (dashTells: bool) (names: (string * LineStyle option) list) : Map<string, LineStyle> =
        let add (given: Map<string, LineStyle>) (name: string) =
            let own = ofOwnName name

            let isFree (style: LineStyle) =
                given.Values
                |> Seq.forall (fun other ->
                    other.Symbol <> style.Symbol
                    || (dashTells && other.Dash <> style.Dash && other.Colour <> style.Colour))

            own :: [ for symbol in ownSymbols -> { own with Symbol = symbol } ]
            |> List.tryFind isFree
            |> Option.defaultValue own
            |> fun style -> given.Add(name, style)

        let builtIn =
            Map
                [
                    for name, style in names do
                        for known in Option.toList style -> name, known
                ]

        List.map fst names
        |> List.filter (builtIn.ContainsKey >> not)
        |> List.distinct
        |> List.sort
        |> List.fold add builtIn

    /// The style of a scheme or a built-in method, by the name that a scenario or a legend gives it.
    let builtIn (name: string) : LineStyle option =
        [
            for scheme in Scheme.all do
                if name = Scheme.name scheme || name = Labels.scheme scheme then
                    ofScheme scheme
            for method in Method.all do
                if name = Method.name method || name = Labels.method method then
                    ofMethod method
        ]
        |> List.tryHead

    let guide: LineStyle = create 4 "#666666" MarkerShape.Circle

    /// For the marked values of a panel, counted from 0.
    let reference (index: int) : LineStyle =
        create (1 + index % (dashes.Length - 1)) "#000000" MarkerShape.Circle

    /// For values from elsewhere, counted from 0. No curve has these markers unasked.
    let outside (index: int) : LineStyle =
        create 0 "#000000" (cyclic [ MarkerShape.OpenStar; MarkerShape.OpenHourglass; MarkerShape.OpenBowTie ] index)

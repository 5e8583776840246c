namespace MfRisFunctional

/// A candidate read as one link.
[<NoComparison>]
type internal LinkGuess =
    {
        Link: ChannelLink
        Candidate: Candidate
        Axes: string
        Rows: int64
        Columns: int64
        Draws: int64
    }

    /// Whether an axis holds the real and imaginary parts.
    member this.HasPartsAxis: bool = this.Axes.Contains AxisOrder.parts

    /// The order of the other axes.
    member this.Order: string = this.Axes.Replace(string AxisOrder.parts, "")

    member this.IsComplex: bool = this.HasPartsAxis || Candidate.isComplex this.Candidate

    /// Whether the columns of the model's matrix are stored before its rows, where both are stored.
    member this.IsTransposed: bool option =
        let letters = ChannelLink.axes this.Link

        match this.Axes.IndexOf letters[0], this.Axes.IndexOf letters[1] with
        | -1, _
        | _, -1 -> None
        | rows, columns -> Some(columns < rows)

/// One way to read a user's variables as G, h and f.
[<NoComparison>]
type internal Guess =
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

    member this.Sizes: int64 list =
        [ this.Antennas; this.Elements; this.Users; this.Draws ]

/// The readings that the shapes allow.
module internal Guess =
    let asLink (link: ChannelLink) (candidate: Candidate) : LinkGuess list =
        let shapes = candidate.Parts |> List.map _.Variable.Shape

        let widest =
            shapes |> List.maxBy (List.fold (fun size length -> size * float length) 1.0)

        let letters = ChannelLink.axes link

        let orders =
            AxisOrder.readings link widest
            @ (if candidate.MayHoldParts then
                   AxisOrder.readingsWithParts link widest
               else
                   [])

        [
            for order in orders do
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

    /// One program saves all its links' parts alike: on the last axis, or equally far from the first.
    let private partsAgree (first: LinkGuess) (second: LinkGuess) : bool =
        first.Axes.IndexOf AxisOrder.parts = second.Axes.IndexOf AxisOrder.parts
        || (first.Axes.EndsWith AxisOrder.parts && second.Axes.EndsWith AxisOrder.parts)

    let fitting (gs: LinkGuess list) (hs: LinkGuess list) (fs: LinkGuess list) : Guess seq =
        let directs = hs |> List.groupBy (fun h -> h.Rows, h.Columns) |> Map
        let byElements = fs |> List.groupBy _.Columns |> Map

        let directsFor (g: LinkGuess) (f: LinkGuess) =
            defaultArg (directs.TryFind(f.Rows, g.Columns)) []
            |> List.filter (fun h -> partsAgree f h || (not h.HasPartsAxis && h.Candidate.IsZero.Value))

        seq {
            for g in gs do
                for f in defaultArg (byElements.TryFind g.Rows) [] |> List.filter (partsAgree g) do
                    for h in None :: List.map Some (directsFor g f) do
                        let guess =
                            {
                                BaseToSurface = g
                                Direct = h
                                SurfaceToUsers = f
                            }

                        if (guess.Links |> List.map _.Draws |> List.except [ 1L ]).Length <= 1 then
                            guess
        }

    /// Every reading of these candidates, in any roles.
    let among (candidates: Candidate list) : Guess seq =
        let read (link: ChannelLink) = List.collect (asLink link) candidates
        fitting (read ChannelLink.BaseToSurface) (read ChannelLink.Direct) (read ChannelLink.SurfaceToUsers)

/// What may be wrong with channels that fit together.
module internal MfRisFunctional.ChannelDoubts

let private labels (parts: StoredPart list) : string =
    parts |> List.truncate 6 |> List.map _.Read.Label |> Text.listed "and"

let private purelyReal (links: StoredLink list) : string list =
    let isReal (part: StoredPart) =
        part.Read.Entries |> Array.forall (fun entry -> entry.Imaginary = 0.0)
        && part.Read.Entries |> Array.exists (fun entry -> entry.Real <> 0.0)

    match links |> List.collect _.Parts |> List.filter isReal with
    | [] -> []
    | real ->
        [
            $"The entries of {labels real} are purely real, which channels rarely are. "
            + (if real |> List.forall (fun part -> List.contains 2L part.Source.Variable.Shape) then
                   "If an axis of length 2 holds the real and imaginary parts, write C for it in G_axes, h_axes and f_axes. "
               else
                   "")
            + Unreadable.partsApart
        ]

let private equalShapes (g: StoredLink) (h: StoredLink) (f: StoredLink) : string list =
    let shapes (link: StoredLink) =
        link.Parts |> List.map _.Source.Variable.Shape

    let isSquare (link: LinkDraws) =
        link.Rows = link.Columns && link.Rows > 1

    [
        for first, second in [ h, f; g, f; g, h ] do
            if shapes first = shapes second then
                $"{labels first.Parts} and {labels second.Parts} have equal shapes, so the shapes cannot tell which "
                + "link is which. Check that they are not exchanged."
        if isSquare g.Parts.Head.Read && not g.Layout.AxesGiven then
            "G is square, so its shape cannot tell elements from antennas. "
            + "It is read as M×N; G_axes = \"NMD\" reads its transpose."
        if
            h.Parts.IsEmpty
            && isSquare f.Parts.Head.Read
            && not f.Layout.AxesGiven
            && not f.Layout.InColumns
        then
            "f is square, so its shape cannot tell users from elements. "
            + "It is read as K×M; f_axes = \"MKD\" reads its transpose."
    ]

let private usersOrDraws (g: StoredLink) (f: StoredLink) : string list =
    let users = f.Parts |> List.sumBy _.Read.Rows
    let own, surface = f.Parts.Head.Read, g.Parts.Head.Read
    let draws = max own.Draws surface.Draws

    [
        if f.Parts.Length = 1 && users > 1 && users = draws then
            if own.Draws = 1 then
                $"There are as many users as draws, {users}, and f has only one such axis. It is read as {users} users "
                + "who keep their channels in every draw. "
                + "If it is one user's draws, write D for K in h_axes and f_axes."
            else
                $"There are as many users as draws, {users}, so the shapes cannot tell those two axes apart. "
                + $"f is read as {f.Layout.Axes}; h_axes and f_axes set the order."
        elif
            users = 1
            && own.Draws > 1
            && (surface.Draws = 1 || f.Parts.Head.Source.Variable.Shape.Length = 2)
        then
            $"f is read as one user in {draws} draws, but its shape also fits as many users as draws. "
            + "If that axis counts users, write K for D in h_axes and f_axes."
    ]

let private subcarriers (hints: FileHints list) (links: StoredLink list) : string list =
    let draws = links |> List.collect _.Parts |> List.map _.Read.Draws |> List.max

    let signs =
        [
            for name, lengths in List.collect _.Subcarriers hints do
                if draws > 1 && List.contains (int64 draws) lengths then
                    $"the file has a variable {name}"
            match links |> List.filter (_.Parts >> List.exists (_.Read >> Subcarriers.showIn)) with
            | [] -> ()
            | dependent ->
                "they are not independent in "
                + Text.listed "and" [ for link in dependent -> ChannelLink.symbol link.Layout.Link ]
        ]

    [
        if not signs.IsEmpty then
            $"""The {draws} draws may be subcarriers: {String.concat ", and " signs}. {Unreadable.narrowband}"""
    ]

let private subcarriersAsUsers (hints: FileHints list) (f: StoredLink) : string list =
    let toUsers = f.Parts.Head.Read

    // An array such as H_freq has the users among its axes, whatever they are.
    let countsUsers (lengths: int64 list) =
        List.filter ((<) 1L) lengths = [ int64 toUsers.Rows ]
        && toUsers.Rows <> toUsers.Draws

    let signs =
        [
            for name, lengths in List.collect _.Subcarriers hints do
                if countsUsers lengths then
                    $"the file has a variable {name}"
            if Subcarriers.showInRows toUsers then
                "they are mixes of a few taps in f"
        ]

    [
        if not signs.IsEmpty then
            $"""The {toUsers.Rows} users may be subcarriers: {String.concat ", and " signs}. The model is narrowband, """
            + $"so they would interfere with each other. {Unreadable.widebandRecipe}"
    ]

let private userAntennas (hints: FileHints list) (g: StoredLink) (f: StoredLink) : string list =
    let users = f.Parts |> List.sumBy _.Read.Rows

    // Nr also names the elements in some programs.
    let couldCount (antennas: int64) =
        antennas > 1L
        && antennas <> g.Parts.Head.Read.Rows
        && int64 users % antennas = 0L

    [
        for name, lengths in List.collect _.UserAntennas hints do
            if lengths.Length = 1 && couldCount lengths.Head then
                $"The file has {name} = {lengths.Head}, so the {users} rows of f may be antennas and not users. "
                + Unreadable.severalAntennas
    ]

let private wholeChannel (g: StoredLink) (h: StoredLink) (f: StoredLink) : string list =
    match h.Slots, f.Parts with
    | [ Some direct ], [ toUsers ] when
        SurfacePath.isEvident g.Parts.Head.Read toUsers.Read (SurfacePath.entries direct.Read)
        ->
        [
            $"By its numbers, {direct.Read.Label} is a path through the surface and not the direct link, so that path "
            + "counts twice. Without a direct link, write h = \"none\"."
        ]
    | _ -> []

/// What the shapes cannot decide, and what the numbers speak against.
let ofLinks (hints: FileHints list) (g: StoredLink) (h: StoredLink) (f: StoredLink) : string list =
    [
        yield! purelyReal [ g; h; f ]
        yield! equalShapes g h f
        yield! usersOrDraws g f
        yield! subcarriers hints [ g; h; f ]
        yield! subcarriersAsUsers hints f
        yield! userAntennas hints g f
        yield! wholeChannel g h f
    ]

let notes (set: ChannelSet) (given: Given) : string list = set.Doubts @ PathLoss.notes set given

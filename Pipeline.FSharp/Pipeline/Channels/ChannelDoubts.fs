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
            $"The entries of {labels real} are purely real, which channels rarely are. {Unreadable.partsApart}"
        ]

let private equalShapes (g: StoredLink) (h: StoredLink) (f: StoredLink) : string list =
    let shapes (link: StoredLink) =
        link.Parts |> List.map _.Source.Variable.Shape

    let surface = g.Parts.Head.Read

    [
        for first, second in [ h, f; g, f; g, h ] do
            if shapes first = shapes second then
                $"{labels first.Parts} and {labels second.Parts} have equal shapes, so the shapes cannot tell which "
                + "link is which. Check that they are not exchanged."
        if surface.Rows = surface.Columns && surface.Rows > 1 && not g.Layout.AxesGiven then
            "G is square, so its shape cannot tell elements from antennas. "
            + "It is read as M×N; G_axes = \"NMD\" reads its transpose."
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

/// What the shapes cannot decide.
let ofLinks (g: StoredLink) (h: StoredLink) (f: StoredLink) : string list =
    [
        yield! purelyReal [ g; h; f ]
        yield! equalShapes g h f
        yield! usersOrDraws g f
    ]

// Real links lose at least 30 dB, while unit-variance fading alone has a mean power near 0 dB.
let private losslessPower = 0.05

let private pathLoss (set: ChannelSet) (given: Given) : string list =
    let decibels (power: float) = Text.format "0.0" (10.0 * log10 power)

    match set.MeanPowers |> List.filter (fun (_, _, power) -> power > losslessPower) with
    | [] -> []
    | loud ->
        let powers = [ for _, label, power in loud -> $"{label} ({decibels power} dB)" ]
        let keys = [ for link, _, _ in loud -> (ChannelLayout.keysOf link).GainDb.Name ]

        let noiseDbw = Text.number (Key.noiseDbm.Read given - 30.0)

        [
            "The channels look as if they lacked path loss, by the mean power of an entry of "
            + $"""{Text.listed "and" powers}. Put it back with {Text.listed "and" keys}: """
            + "a link's loss as a negative gain or, for a link that was divided by the noise's amplitude, "
            + $"the noise power in dBW ({noiseDbw} here)."
        ]

let notes (set: ChannelSet) (given: Given) : string list = set.Doubts @ pathLoss set given

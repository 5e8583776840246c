namespace MfRisFunctional

open System
open System.Security.Cryptography
open MfRisFunctional.Beamforming

/// The channels of every draw in a user's files.
[<Sealed>]
type internal ChannelSet(links: (LinkLayout * LinkDraws) list, sides: (int * int) option, doubts: string list) =
    let draws = List.map snd links
    let baseToSurface, direct, surfaceToUsers = draws[0], draws[1], draws[2]

    let digest =
        lazy
            (use hash = IncrementalHash.CreateHash HashAlgorithmName.SHA256

             for layout, link in links do
                 LinkDraws.addTo hash layout.InColumns link

             Convert.ToHexStringLower(hash.GetHashAndReset()))

    let powers =
        lazy [ for layout, link in links -> layout.Link, LinkDraws.meanPower link ]

    member _.Antennas: int = baseToSurface.Columns
    member _.Elements: int = baseToSurface.Rows
    member _.Users: int = direct.Rows
    member _.Draws: int = draws |> List.map _.Draws |> List.max

    /// The users of each side, where a variable for each side says so.
    member _.Sides: (int * int) option = sides

    /// What the shapes leave undecided.
    member _.Doubts: string list = doubts

    /// Depends on the numbers that are read, not on the files' names, format or other variables.
    member _.Digest: string = digest.Value

    member _.MeanPowers: (ChannelLink * float) list = powers.Value

    /// The stored links under these power gains, one for each.
    member _.WithGains(gainsDb: float list) : ChannelSet =
        let scaled (layout: LinkLayout, link: LinkDraws) (gainDb: float) =
            layout,
            { link with
                Amplitude = 10.0 ** (gainDb / 20.0)
            }

        ChannelSet(List.map2 scaled links gainsDb, sides, doubts)

    member _.Draw(draw: int, reflectUsers: int) : Channels =
        let matrix = LinkDraws.matrix draw
        Channels(matrix baseToSurface, matrix direct, matrix surfaceToUsers, reflectUsers)

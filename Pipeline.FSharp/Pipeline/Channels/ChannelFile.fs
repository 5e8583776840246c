/// Looks into channel files, and writes them. Bad input raises an InputException.
[<RequireQualifiedAccess>]
module MfRisFunctional.ChannelFile

open MfRisFunctional.Beamforming

/// Lists the files' variables and shapes, and suggests the <c>[channels]</c> tables that read them.
let inspect (paths: string list) : string = Inspection.report paths

let internal variables (draws: Channels array) : (string * Stored) list =
    let link (pick: Channels -> ComplexMatrix) =
        ComplexArray(NumericArray.ofPages draws.Length (fun draw -> pick draws[draw]))

    [
        "G", link _.BaseToSurface
        "h", link _.Direct
        "f", link _.SurfaceToUsers
        "reflect_users", Stored.number (float draws[0].ReflectUsers)
    ]

/// Fails if one array cannot hold this many draws of such channels.
let internal checkSize (draws: int) (first: Channels) : unit =
    let largest =
        List.max
            [
                first.Elements * first.Antennas
                first.Users * first.Antennas
                first.Users * first.Elements
            ]

    if int64 largest * int64 draws > Limits.arrayEntries then
        Input.fail (
            $"{draws} draws are above the limit of {Text.count Limits.arrayEntries} entries for one array. "
            + $"At this size a file holds {Limits.arrayEntries / int64 largest} draws."
        )

let internal saveWith (warn: string -> unit) (path: string) (draws: int) (scenario: Scenario) : unit =
    OwnFile.checkEnding path
    Scenario.checkDraws draws scenario
    checkSize draws (Scenario.channels 0 scenario)

    variables (Array.init draws (fun draw -> Scenario.channels draw scenario))
    @ [ "scenario", Characters(ScenarioJson.toText scenario) ]
    |> OwnFile.save warn "mfris-channels/1" path

/// Writes a scenario's first draws as G, h and f to a .mat or .npz file, with draws on the last axis. A file there that
/// this function did not write is kept under another name, and a warning says so.
let save (path: string) (draws: int) (scenario: Scenario) : unit =
    saveWith Keeping.onConsole path draws scenario

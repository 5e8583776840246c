/// Looks into channel files, and writes them. Bad input raises an InputException.
[<RequireQualifiedAccess>]
module MfRisFunctional.ChannelFile

open MfRisFunctional.Beamforming

let private listing (path: string) (source: ArraySource) : string list =
    let rows =
        [
            for variable in source.Variables -> [ variable.Name; NumericArray.shapeText variable.Shape; variable.Class ]
        ]

    $"""{path}: {source.Format}, {Text.plural rows.Length "variable"}"""
    :: List.map ((+) "  ") (Text.columns rows)

/// What reading the guessed links would report: a bad entry, or a lack of path loss.
let private findings (table: string list) : string list =
    let read () =
        Scenario.parse (String.concat "\n" table) |> _.Given |> ChannelFiles.load

    match Input.attempt read with
    | Ok set ->
        set
        |> Option.bind (fun set -> Resolution.pathLossNote set.MeanPowers)
        |> Option.toList
    | Error problems -> problems

let private suggestion (guess: ChannelGuess.Guess) : string list =
    let table = ChannelGuess.table guess

    let draws =
        if guess.Draws = 1L then
            "1 draw"
        else
            $"{guess.Draws} draws"

    [
        $"This table reads N = {guess.Antennas} antennas, M = {guess.Elements} elements, K = {guess.Users} users and {draws}."
        "It is guessed from shapes and names. Check that G runs from the base station to the surface,"
        "h from the base station to the users, and f from the surface to the users."
        ""
        yield! table
        for finding in findings table do
            ""
            "# " + finding
    ]

/// Lists the files' variables and shapes, and suggests the <c>[channels]</c> table that reads them.
let inspect (paths: string list) : string =
    let look (path: string) () =
        ArrayFile.read path (fun source ->
            let candidate (variable: Variable) : ChannelGuess.Candidate = { Path = path; Variable = variable }
            listing path source @ [ "" ], List.map candidate source.Variables)

    let listings, candidates =
        paths |> List.distinct |> List.map look |> Input.all |> List.unzip

    let advice =
        match ChannelGuess.best (List.concat candidates) with
        | Some guess -> suggestion guess
        | None ->
            [
                "No three variables fit together as G (M×N), h (K×N) and f (K×M), with draws on a third axis."
                "If the links are in several files, inspect them together. The table then has this form:"
                ""
                "[channels]"
                for key in ChannelFiles.linkKeys do
                    key.Leaf + " = \"file:variable\""
            ]

    Text.lines (List.concat listings @ advice)

let internal variables (draws: Channels array) : (string * Stored) list =
    let link (pick: Channels -> ComplexMatrix) =
        ComplexArray(NumericArray.ofPages draws.Length (fun draw -> pick draws[draw]))

    [
        "G", link _.BaseToSurface
        "h", link _.Direct
        "f", link _.SurfaceToUsers
        "reflect_users", Stored.number (float draws[0].ReflectUsers)
    ]

/// Writes a scenario's first draws as G, h and f to a .mat or .npz file, with draws on the last axis.
let save (path: string) (draws: int) (scenario: Scenario) : unit =
    let write =
        ArrayFile.writerFor path
        |> Option.defaultWith (fun () -> Input.fail $"{path} must end in .mat or .npz, which decides the format.")

    Scenario.checkDraws draws scenario
    let first = Scenario.channels 0 scenario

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

    let about =
        [
            "format", Characters "mfris-channels/1"
            "scenario", Characters(ScenarioJson.toText scenario)
            "version", Characters Product.version
        ]

    AtomicFile.write
        path
        (write (
            variables (Array.init draws (fun draw -> Scenario.channels draw scenario))
            @ about
        ))

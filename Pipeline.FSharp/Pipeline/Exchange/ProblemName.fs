/// What a point's problem is called in files. Users keep these files, so the same problem must keep its digest.
module internal MfRisFunctional.ProblemName

open System
open System.Security.Cryptography
open System.Text
open System.Text.RegularExpressions

let private digestLength = 12

/// With the digest and an ending, a name stays within the 255 bytes that file systems allow.
let private longestLabel = 180
let private longestValue = 40

/// These say how a built-in method goes about a problem, and are no part of it.
let private methodKeys: Key list =
    [
        Key.method
        Key.start
        Key.alternation
        Key.lmi
        Key.tolerance
        Key.maxIterations
    ]

let withoutMethod (scenario: Scenario) : Scenario =
    List.foldBack Scenario.unset methodKeys scenario

/// `more` has a line for whatever decides the problem beside its scenario.
let digestOf (scenario: Scenario) (more: string list) : string =
    let text = Text.lines (Scenario.fingerprint (withoutMethod scenario) :: more)
    Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes text)).Substring(0, digestLength)

let private numbers (case: Case) : string =
    let channels = case.Channels()

    let parts =
        [|
            for link in [ channels.BaseToSurface; channels.Direct; channels.SurfaceToUsers ] do
                for entry in Seq.cast<Numerics.Complex>(link.ToArray()) do
                    yield! BitConverter.GetBytes entry.Real
                    yield! BitConverter.GetBytes entry.Imaginary
        |]

    $"{channels.Antennas} {channels.Users} {channels.ReflectUsers} {Convert.ToHexString(SHA256.HashData parts)}"

/// A scenario decides all of its draws, so their number plays no part. A user's channel model is known only by what it gave.
let digest (case: Case) : string =
    digestOf
        case.Scenario
        [
            for parameter in case.Parameters do
                $"{parameter.Key} = {Text.number parameter.Value}"
            if case.ChannelModel.IsSome then
                for draw in 0 .. case.Draws - 1 do
                    numbers (case.AtDraw draw)
        ]

let private labels (case: Case) : (string * string) list =
    case.Labels
    |> List.filter (fun (column, _) -> methodKeys |> List.forall (fun key -> key.Name <> column))

/// The point, for a message.
let describe (case: Case) : string =
    match labels case with
    | [] -> "the scenario"
    | some -> String.concat ", " [ for column, value in some -> $"{Text.excerpt column} = {Text.excerpt value}" ]

/// The part of a file's name before the digest, in letters that every file system and shell takes.
let label (case: Case) : string =
    let plain (text: string) =
        Regex.Replace(text, "[^A-Za-z0-9.+-]+", "_").Trim '_'

    let pairs =
        [
            for column, value in labels case ->
                (plain column).TrimStart('.', '-')
                + "="
                + plain (value.Substring(max 0 (value.Length - longestValue)))
        ]

    let whole =
        if pairs.IsEmpty then
            "scenario"
        else
            String.concat "," pairs

    whole.Substring(0, min longestLabel whole.Length)

let stem (label: string) (digest: string) : string = label + "_" + digest

/// The label and the digest of a name that has them.
let tryParse (stem: string) : (string * string) option =
    let parts = Regex.Match(stem, $"^([^.].*)_([0-9a-f]{{{digestLength}}})$")

    if parts.Success then
        Some(parts.Groups[1].Value, parts.Groups[2].Value)
    else
        None

/// Says so if a file is named for an exported problem that is not this scenario's.
let mismatch (path: string) (scenario: Scenario) : string option =
    tryParse (IO.Path.GetFileNameWithoutExtension path)
    |> Option.filter (fun (_, named) -> named <> digestOf scenario [])
    |> Option.map (fun (label, _) ->
        $"{path} is named for an exported problem ({Text.excerpt label}) that is not the scenario scored here. "
        + "Give that sweep's scenario, and the point's values with --set.")

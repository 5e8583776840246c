/// The small case in `Data`, and the command run within this process.
[<AutoOpen>]
module MfRisFunctional.Tests.Fixtures

open System
open System.IO
open System.Text.Json
open System.Threading
open Expecto
open MfRisFunctional
open MfRisFunctional.Beamforming
open MfRisFunctional.Cli

let dataFile (name: string) =
    Path.Join(AppContext.BaseDirectory, "Data", name)

/// A file that a release made.
let fileOfRelease (release: string) (name: string) =
    Path.Join(AppContext.BaseDirectory, "Release-" + release, name)

let releaseFile (name: string) = fileOfRelease "0.1" name

let fromFile (path: string) =
    Scenario.set Key.channelFile path Scenario.paper

let entries (channels: Channels) =
    [
        for link in [ channels.BaseToSurface; channels.Direct; channels.SurfaceToUsers ] do
            yield! Seq.cast<Numerics.Complex>(link.ToArray())
    ]

let writeIn (folder: string) (name: string) (bytes: byte array) =
    let path = Path.Join(folder, name)
    File.WriteAllBytes(path, bytes)
    path

let commandUntil (cancellation: CancellationToken) (arguments: string list) =
    use output = new StringWriter()
    use error = new StringWriter()

    let status =
        CommandLine.run
            {
                Arguments = arguments
                Output = output
                Error = error
                Cancellation = cancellation
            }

    {
        ExitCode = status
        Output = output.ToString()
        Error = error.ToString()
    }

let command (arguments: string list) =
    commandUntil CancellationToken.None arguments

/// What a command prints, where it must end with this status.
let outputOf (status: int) (arguments: string list) =
    let finished = command arguments
    Expect.equal finished.ExitCode status finished.Error
    finished.Output

let jsonOf (status: int) (arguments: string list) =
    JsonElement.Parse(outputOf status (arguments @ [ "--json" ]))

/// What a command says of bad input.
let refusalOf (arguments: string list) =
    let finished = command arguments
    Expect.equal (finished.ExitCode, finished.Output) (2, "") finished.Error
    finished.Error

let at (path: string) (root: JsonElement) =
    path.Split '/'
    |> Array.fold (fun (element: JsonElement) name -> element.GetProperty name) root

let numberAt (path: string) (root: JsonElement) = (at path root).GetDouble()

let numbersAt (path: string) (root: JsonElement) =
    [ for item in (at path root).EnumerateArray() -> item.GetDouble() ]

let textAt (path: string) (root: JsonElement) = (at path root).GetString()

/// Arguments for a system that is designed in milliseconds.
let tinySystem =
    [
        "system.antennas=2"
        "system.elements=3"
        "system.reflect_users=1"
        "system.refract_users=1"
    ]
    |> List.collect (fun assignment -> [ "--set"; assignment ])

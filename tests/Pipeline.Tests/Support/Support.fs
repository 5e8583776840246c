/// What many tests need: outside data, outside programs, scratch folders and the real command.
[<AutoOpen>]
module MfRisFunctional.Tests.Support

open System
open System.Diagnostics
open System.IO
open Expecto
open MfRisFunctional

/// A path under MFRIS_TEST_DATA. The test is skipped where that is unset, and fails where the file is missing.
let sharedFile (relative: string) =
    match Environment.GetEnvironmentVariable "MFRIS_TEST_DATA" with
    | null
    | "" -> skiptest "MFRIS_TEST_DATA is not set"
    | folder ->
        let path = Path.GetFullPath(Path.Join(folder, relative))

        if Path.Exists path then
            path
        else
            failtest $"{path} is missing"

/// A program's path. The test is skipped where it is not installed.
let requireProgram (name: string) =
    Environment.GetEnvironmentVariable("PATH").Split Path.PathSeparator
    |> Seq.map (fun folder -> Path.Combine(folder, name))
    |> Seq.tryFind File.Exists
    |> Option.defaultWith (fun () -> skiptest $"{name} is not installed")

let withFolder (action: string -> 'T) =
    let folder = Directory.CreateTempSubdirectory "mfris-test-"

    try
        action folder.FullName
    finally
        folder.Delete true

/// The message of the InputException that the action must raise.
let problemsOf (action: unit -> 'T) =
    match Input.attempt action with
    | Ok _ -> failtest "bad input was accepted"
    | Error problems -> String.concat "\n" problems

let expectAll (parts: string list) (text: string) =
    for part in parts do
        Expect.stringContains text part "the text names it"

type Finished =
    {
        ExitCode: int
        Output: string
        Error: string
    }

let start (program: string) (arguments: string list) =
    Process.Start(ProcessStartInfo(program, arguments, RedirectStandardOutput = true, RedirectStandardError = true))

let finish (running: Process) =
    use running = running
    let error = running.StandardError.ReadToEndAsync()
    let output = running.StandardOutput.ReadToEnd()
    running.WaitForExit()

    {
        ExitCode = running.ExitCode
        Output = output
        Error = error.Result
    }

let startMfris (arguments: string list) =
    start "dotnet" (Path.Join(AppContext.BaseDirectory, "mfris.dll") :: arguments)

/// Runs the command in a process of its own.
let mfris (arguments: string list) = finish (startMfris arguments)

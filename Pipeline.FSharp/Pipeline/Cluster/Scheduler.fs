/// Talks to Slurm's own commands. No shell stands between, so every argument arrives as it is.
module internal MfRisFunctional.Scheduler

open System.ComponentModel
open System.Diagnostics
open System.Text.RegularExpressions

let private call (program: string) (arguments: string list) : Result<string, string> =
    try
        let start =
            ProcessStartInfo(program, arguments, RedirectStandardOutput = true, RedirectStandardError = true)

        use running = Process.Start start
        let complaint = running.StandardError.ReadToEndAsync()
        let output = running.StandardOutput.ReadToEnd()
        running.WaitForExit()

        if running.ExitCode = 0 then
            Ok output
        else
            Error $"{program} refused: {complaint.Result.Trim()}"
    with :? Win32Exception ->
        Error
            $"{program} was not found on the PATH. Submit from a login node of the cluster, or divide the work with --shard I/N."

/// Slurm's own default for MaxArraySize.
let private usualArraySize = 1001

/// The most tasks in one array, by the output of `scontrol show config`.
let arrayLimitIn (configuration: string) : int =
    let settings =
        Regex.Matches(configuration, @"(?:MaxArraySize\s*=\s*|max_array_tasks=)(\d{1,9})")

    if settings.Count = 0 then
        usualArraySize
    else
        settings |> Seq.map (fun found -> int found.Groups[1].Value) |> Seq.min

let arrayLimit () : int =
    call "scontrol" [ "show"; "config" ] |> Result.defaultValue "" |> arrayLimitIn

/// Gives the job's number.
let submit (arguments: string list) : string =
    match call "sbatch" ("--parsable" :: arguments) with
    | Error cause -> Input.fail cause
    | Ok output ->
        let number = Regex.Match(output, @"^(\d+)(;.*)?$", RegexOptions.Multiline)

        if number.Success then
            number.Groups[1].Value
        else
            Input.fail $"sbatch gave no job number: {Text.excerpt output}"

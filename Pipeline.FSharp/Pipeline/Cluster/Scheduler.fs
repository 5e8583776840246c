/// Talks to Slurm's own commands. No shell stands between, so every argument arrives as it is.
module internal MfRisFunctional.Scheduler

open System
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

/// The clusters that sbatch will choose from: by the last of its options that names any, else by its variables.
let clustersIn (variable: string -> string) (sbatch: string list) : string list =
    let ofOption (option: string) =
        let named = Regex.Match(option, "^(?:-M|--clusters?=)(.+)$")
        if named.Success then named.Groups[1].Value else null

    List.map ofOption (List.rev sbatch)
    @ List.map variable [ "SBATCH_CLUSTERS"; "SLURM_CLUSTERS" ]
    |> List.tryFind (String.IsNullOrWhiteSpace >> not)
    |> Option.toList
    |> List.collect (fun names ->
        List.ofArray (names.Split(',', StringSplitOptions.RemoveEmptyEntries ||| StringSplitOptions.TrimEntries)))

/// The most tasks that an array may have on every cluster to which these sbatch options can send it.
let arrayLimit (sbatch: string list) : int =
    let limitOn (cluster: string list) =
        call "scontrol" (cluster @ [ "show"; "config" ])
        |> Result.defaultValue ""
        |> arrayLimitIn

    // scontrol asks one cluster at a time, and does not know the word "all".
    let spelledOut (name: string) =
        if name = "all" then
            call "sacctmgr" [ "--noheader"; "--parsable2"; "show"; "clusters"; "format=cluster" ]
            |> Result.map (fun names -> List.ofArray (names.Split('\n', StringSplitOptions.RemoveEmptyEntries)))
            |> Result.defaultValue []
        else
            [ name ]

    match clustersIn Environment.GetEnvironmentVariable sbatch |> List.collect spelledOut with
    | [] -> limitOn []
    | names -> names |> List.map (fun name -> limitOn [ "--clusters=" + name ]) |> List.min

/// A job in the queue. sbatch names the cluster only where there is a choice.
type Queued =
    {
        Number: string
        Cluster: string option
    }

/// Whether sbatch's refusal comes from a limit on the jobs in the queue, in which each task of an array counts.
let isSubmitLimit (refusal: string) : bool =
    Regex.IsMatch(
        refusal,
        "MaxSubmit|GrpSubmit|MaxJobCount|job submit limit|temporarily unable",
        RegexOptions.IgnoreCase
    )

/// An sbatch option without --quiet, which would hide the job's number. sbatch also takes the start of a long option,
/// and several short ones in one word.
let unquieted (option: string) : string option =
    if Regex.IsMatch(option, "^(--qu(i|ie|iet)?|-Q+)$") then
        None
    else
        Some(Regex.Replace(option, "(?<=^-[HOQsvW]*)Q", ""))

let submit (arguments: string list) : Result<Queued, string> =
    call "sbatch" ("--parsable" :: arguments)
    |> Result.bind (fun output ->
        let job = Regex.Match(output, @"^(\d+)(?:;(\S+))?\s*$", RegexOptions.Multiline)

        if job.Success then
            Ok
                {
                    Number = job.Groups[1].Value
                    Cluster = Some job.Groups[2].Value |> Option.filter ((<>) "")
                }
        else
            Error
                $"sbatch gave no job number, so look with squeue for a job that it may have queued. It printed: {Text.excerpt output}")

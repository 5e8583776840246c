namespace MfRisFunctional

open System
open System.IO

/// A submission before it is made: a job array over the unfinished shards, then a job that writes the report.
type internal Batch =
    {
        /// Holds the scripts and the logs.
        Folder: string
        /// Runs the study. The scripts add the flag for their share.
        Command: string list
        Shards: int
        Unfinished: int list
        Throttle: int option
        Sbatch: string list
    }

module internal Batch =
    let shardCount (options: SlurmOptions) (arrayLimit: int) (designs: int) : int =
        if arrayLimit < 1 then
            Input.fail "This cluster allows no job arrays (MaxArraySize is 0). Divide the work with --shard I/N."

        List.min
            [
                defaultArg options.Tasks (Math.Clamp(designs / 50, 4, 64))
                arrayLimit
                designs
            ]

    /// Ascending numbers as Slurm lists them, such as 0-3,7.
    let ranges (indices: int list) : string =
        indices
        |> List.indexed
        |> List.groupBy (fun (place, index) -> index - place)
        |> List.map (fun (_, run) ->
            let first, last = snd run.Head, snd (List.last run)

            if first = last then
                string first
            else
                string first + "-" + string last)
        |> String.concat ","

    let private script (batch: Batch) (share: string) : string =
        Text.lines
            [
                "#!/bin/sh"
                "set -eu"
                "cd " + Shell.quote Environment.CurrentDirectory
                "exec " + Shell.command batch.Command + " " + share
            ]

    let private taskPath (batch: Batch) : string = Path.Join(batch.Folder, "task.sh")
    let private reportPath (batch: Batch) : string = Path.Join(batch.Folder, "report.sh")

    let scripts (batch: Batch) : (string * string) list =
        [
            taskPath batch, script batch $"{Share.shardFlag} \"$SLURM_ARRAY_TASK_ID/{batch.Shards}\""
            reportPath batch, script batch Share.collectFlag
        ]

    /// The user's options come after our defaults, and before what the submission depends on: the last one counts.
    let private arguments (batch: Batch) (name: string) (log: string) (fixedOptions: string list) : string list =
        let logPath = Path.Join(batch.Folder.Replace("%", "%%"), log)

        [ "--job-name=" + name; "--output=" + logPath; "--ntasks=1" ]
        @ List.choose Scheduler.unquieted batch.Sbatch
        @ fixedOptions

    let arrayArguments (batch: Batch) : string list =
        let throttle =
            batch.Throttle
            |> Option.map (fun count -> "%" + string count)
            |> Option.defaultValue ""

        arguments batch "mfris" "task-%a.log" [ "--array=" + ranges batch.Unfinished + throttle; taskPath batch ]

    /// After a failed task the report job still runs, and says what is missing, rather than waiting for ever.
    /// A job's number means something only on its own cluster, so the report job goes where the array went.
    let reportArguments (arrayJob: Scheduler.Queued option) (batch: Batch) : string list =
        let after =
            [
                for job in Option.toList arrayJob do
                    for cluster in Option.toList job.Cluster do
                        "--clusters=" + cluster

                    "--dependency=afterany:" + job.Number
            ]

        arguments batch "mfris-report" "report.log" (after @ [ reportPath batch ])

    /// What `--dry-run` shows.
    let describe (batch: Batch) : string =
        let arrayJob: Scheduler.Queued option =
            if batch.Unfinished.IsEmpty then
                None
            else
                Some { Number = "ARRAY_JOB"; Cluster = None }

        Text.lines
            [
                if arrayJob.IsSome then
                    Shell.command ("sbatch" :: arrayArguments batch)
                Shell.command ("sbatch" :: reportArguments arrayJob batch)
                for path, text in scripts batch do
                    ""
                    Path.GetFileName path + ":"
                    text.TrimEnd()
            ]

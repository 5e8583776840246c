namespace MfRisFunctional

open System
open System.Globalization
open System.IO

/// The jobs that were handed to Slurm.
[<Sealed>]
type Submission internal (batch: Batch, arrayJob: Scheduler.Queued option, reportJob: Scheduler.Queued) =
    /// The job array's number. There is none where the store already holds every design.
    member _.ArrayJob: string option = arrayJob |> Option.map _.Number

    /// The number of the job that writes the report.
    member _.ReportJob: string = reportJob.Number

    /// The cluster that holds the jobs, where sbatch had a choice.
    member _.Cluster: string option = reportJob.Cluster

    /// The array's tasks: the shards, counted from 0, in which something was missing.
    member _.Tasks: int list = batch.Unfinished

    /// The folder with the batch scripts and the logs.
    member _.Folder: string = batch.Folder

    /// The jobs, and where their logs go.
    override _.ToString() : string =
        String.concat
            "\n"
            [
                match arrayJob with
                | Some job ->
                    $"Submitted array job {job.Number}: {batch.Unfinished.Length} of {batch.Shards} tasks ({Batch.ranges batch.Unfinished})."
                | None -> "The store holds every design, so no array was submitted."
                $"Submitted report job {reportJob.Number}."
                for cluster in Option.toList reportJob.Cluster do
                    $"The cluster is {cluster}."
                $"Scripts and logs are in {batch.Folder}"
            ]

/// What one run of a script did for a study on Slurm.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type SlurmStep =
    /// The script was run by hand, and submitted the jobs.
    | Submitted of submission: Submission
    /// The script was run by a task of the array, and computed this many designs.
    | Computed of designs: int
    /// The script was run by the last job, and wrote the report.
    | Reported of report: Report

    /// One or a few lines for the terminal or the log.
    override this.ToString() : string =
        match this with
        | Submitted submission -> submission.ToString()
        | Computed designs -> Text.plural designs "design" + " computed."
        | Reported report -> report.ToString()

/// Runs studies on a Slurm cluster, over a store that all nodes share. Bad input raises an InputException.
[<RequireQualifiedAccess>]
module Slurm =
    /// Writes nothing. The command may depend on the submission's folder, in which its inputs can be kept.
    let internal prepare
        (slurm: SlurmOptions)
        (options: RunOptions)
        (command: string -> string list)
        (folder: string)
        (study: Study)
        : Batch =
        let schedule = Study.schedule options study

        let shards =
            Batch.shardCount slurm (Scheduler.arrayLimit slurm.Sbatch) (Survey.designs options schedule)

        let time =
            DateTime.UtcNow.ToString("yyyyMMdd-HHmmss-", CultureInfo.InvariantCulture)

        let own =
            Path.Join(Files.absolute folder, "slurm", time + Guid.NewGuid().ToString("N").Substring(0, 6))

        {
            Folder = own
            Command = command own
            Shards = shards
            Unfinished = Survey.unfinishedShares options (Study.storeOf folder study) shards schedule
            Throttle = slurm.Throttle
            Sbatch = slurm.Sbatch
        }

    let private submitArray (batch: Batch) : Scheduler.Queued =
        match Scheduler.submit (Batch.arrayArguments batch) with
        | Ok job -> job
        | Error cause when Scheduler.isSubmitLimit cause ->
            Input.failAll
                [
                    cause
                    $"""A limit on submitted jobs counts the array's {Text.plural batch.Unfinished.Length "task"}, and the """
                    + "report job too. Ask for fewer with --tasks N (in F#, SlurmOptions.tasks)."
                ]
        | Error cause -> Input.fail cause

    let internal submit (batch: Batch) : Submission =
        for path, text in Batch.scripts batch do
            AtomicFile.writeText path text

        let arrayJob =
            if batch.Unfinished.IsEmpty then
                None
            else
                Some(submitArray batch)

        match Scheduler.submit (Batch.reportArguments arrayJob batch) with
        | Ok reportJob -> Submission(batch, arrayJob, reportJob)
        | Error cause ->
            Input.failAll
                [
                    cause
                    for job in Option.toList arrayJob do
                        $"Array job {job.Number} was submitted. Submit again once it ends, for the report."

                        if Scheduler.isSubmitLimit cause then
                            "With fewer --tasks, the report job fits under the limit on submitted jobs too."
                ]

    /// Call this from an F# script, with that script's own path. Run by hand, it submits a job array and a report job.
    /// Each of them runs the script again with the same arguments, and this call then does that job's share of the
    /// study. So your own channel models, methods and metrics work on the cluster as they do at home.
    let runScript (slurm: SlurmOptions) (script: string) (folder: string) (study: Study) : SlurmStep =
        let arguments =
            Environment.GetCommandLineArgs()
            |> List.ofArray
            |> List.skipWhile (fun argument -> Files.extension argument <> ".fsx")
            |> List.indexed
            |> List.choose (fun (place, argument) -> if place = 0 then None else Some argument)

        let options = RunOptions.standard

        match Share.ofArguments arguments with
        | Some(Share.Shard(index, count)) -> SlurmStep.Computed(Study.runShard options index count folder study)
        | Some Share.Collect -> SlurmStep.Reported(Study.report options folder study)
        | None ->
            let command = "dotnet" :: "fsi" :: Files.existing script :: arguments
            SlurmStep.Submitted(submit (prepare slurm options (fun _ -> command) folder study))

namespace MfRisFunctional.Cli

open System
open System.CommandLine
open System.IO
open MfRisFunctional

/// `--slurm` and the options that go with it.
type internal SlurmFlags() =
    let slurm =
        Flags.switch "--slurm" "Submits a job array for what is missing, and a job that then writes the report."

    let tasks =
        Flags.single
            "--tasks"
            "N"
            "With --slurm: the array's size. Default: one task for each 50 designs, from 4 to 64."

    let partition = Flags.single "--partition" "NAME" "With --slurm: the partition."

    let time =
        Flags.single "--time" "LIMIT" "With --slurm: each task's time limit, such as 02:00:00."

    let cpus =
        Flags.single "--cpus-per-task" "N" "With --slurm: the cores to ask for each task."

    let sbatch =
        Flags.repeated "--sbatch" "OPTION" "With --slurm: any other sbatch option, as in --sbatch=--mem=4G."

    member _.Options: Option list = [ slurm; tasks; partition; time; cpus; sbatch ]

    /// The options, if the study is to be submitted.
    member _.Read(parsed: ParseResult) : SlurmOptions option =
        let changes =
            [
                yield!
                    Flags.count 1 Limits.shards parsed tasks
                    |> Option.map SlurmOptions.tasks
                    |> Option.toList
                yield!
                    Flags.text parsed partition
                    |> Option.map SlurmOptions.partition
                    |> Option.toList
                yield! Flags.text parsed time |> Option.map SlurmOptions.time |> Option.toList
                yield!
                    Flags.count 1 Limits.threads parsed cpus
                    |> Option.map SlurmOptions.cpusPerTask
                    |> Option.toList
                yield! Flags.texts parsed sbatch |> List.map SlurmOptions.sbatch
            ]

        if Flags.isSet parsed slurm then
            Some(List.fold (|>) SlurmOptions.standard changes)
        elif changes.IsEmpty then
            None
        else
            Input.fail "--tasks, --partition, --time, --cpus-per-task and --sbatch need --slurm."

    /// The words that start this very build again, wherever the PATH of a batch job points.
    static member Program: string list =
        if Path.GetFileNameWithoutExtension Environment.ProcessPath = "dotnet" then
            [ Environment.ProcessPath; typeof<SlurmFlags>.Assembly.Location ]
        else
            [ Environment.ProcessPath ]

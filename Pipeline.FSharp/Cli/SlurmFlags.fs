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

    let throttle =
        Flags.single "--throttle" "N" "With --slurm: the most tasks to run at once. Default: no limit."

    let partition = Flags.single "--partition" "NAME" "With --slurm: the partition."

    let time =
        Flags.single "--time" "LIMIT" "With --slurm: each task's time limit, such as 02:00:00."

    let cpus =
        Flags.single "--cpus-per-task" "N" "With --slurm: the cores to ask for each task."

    let sbatch =
        Flags.repeated "--sbatch" "OPTION" "With --slurm: any other sbatch option, as in --sbatch=--mem=4G."

    member _.Options: Option list =
        [ slurm; tasks; throttle; partition; time; cpus; sbatch ]

    /// The options, if the study is to be submitted.
    member _.Read(parsed: ParseResult) : SlurmOptions option =
        let changes =
            List.choose
                id
                [
                    Flags.count 1 Limits.shards parsed tasks |> Option.map SlurmOptions.tasks
                    Flags.count 1 Limits.shards parsed throttle |> Option.map SlurmOptions.throttle
                    Flags.text parsed partition |> Option.map SlurmOptions.partition
                    Flags.text parsed time |> Option.map SlurmOptions.time
                    Flags.count 1 Limits.threads parsed cpus |> Option.map SlurmOptions.cpusPerTask
                ]
            @ List.map SlurmOptions.sbatch (Flags.texts parsed sbatch)

        if Flags.isSet parsed slurm then
            Some(List.fold (|>) SlurmOptions.standard changes)
        elif changes.IsEmpty then
            None
        else
            Input.fail "--tasks, --throttle, --partition, --time, --cpus-per-task and --sbatch need --slurm."

    /// The words that start this very build again, wherever the PATH of a batch job points.
    static member Program: string list =
        if Path.GetFileNameWithoutExtension Environment.ProcessPath = "dotnet" then
            [ Environment.ProcessPath; typeof<SlurmFlags>.Assembly.Location ]
        else
            [ Environment.ProcessPath ]

namespace MfRisFunctional

open System

/// How a study is submitted to Slurm. None of it changes a result.
type SlurmOptions =
    internal
        {
            Tasks: int option
            Throttle: int option
            Sbatch: string list
        }

/// Makes and changes the options of a submission. Bad input raises an InputException.
[<RequireQualifiedAccess>]
module SlurmOptions =
    /// The cluster's defaults, and one task for each 50 designs, from 4 to 64 tasks.
    let standard: SlurmOptions =
        {
            Tasks = None
            Throttle = None
            Sbatch = []
        }

    /// Deals the designs to this many tasks, or to fewer if the cluster's largest array is smaller.
    let tasks (count: int) (options: SlurmOptions) : SlurmOptions =
        if count < 1 || count > Limits.shards then
            Input.fail $"The number of tasks must be from 1 to {Text.count Limits.shards}, but is {count}."

        { options with Tasks = Some count }

    /// Lets at most this many of the array's tasks run at once.
    let throttle (count: int) (options: SlurmOptions) : SlurmOptions =
        if count < 1 || count > Limits.shards then
            Input.fail $"The throttle must be from 1 to {Text.count Limits.shards} tasks, but is {count}."

        { options with Throttle = Some count }

    /// Passes one option to <c>sbatch</c> as it stands, such as <c>--mem=4G</c>. It applies to both jobs.
    let sbatch (option: string) (options: SlurmOptions) : SlurmOptions =
        let starts (prefix: string) =
            option.StartsWith(prefix, StringComparison.Ordinal)

        // A bare word would be taken for the batch script.
        if not (starts "-") || option.Length < 2 || option = "--" then
            Input.fail
                $"An sbatch option is one word that starts with a hyphen, such as --mem=4G, but got \"{Text.excerpt option}\"."
        elif List.exists starts [ "-a"; "--array"; "--wrap" ] then
            Input.fail (
                $"{Text.excerpt option} cannot be passed to sbatch: the array and its script follow from the study. "
                + "--tasks sets the array's size, and --throttle how many of its tasks run at once."
            )

        { options with
            Sbatch = options.Sbatch @ [ option ]
        }

    /// The partition to run in.
    let partition (name: string) (options: SlurmOptions) : SlurmOptions = sbatch ("--partition=" + name) options

    /// Each task's time limit, in one of Slurm's forms, such as <c>02:00:00</c>.
    let time (limit: string) (options: SlurmOptions) : SlurmOptions = sbatch ("--time=" + limit) options

    /// The cores to ask for each task. A task computes one design on each core that it is granted.
    let cpusPerTask (count: int) (options: SlurmOptions) : SlurmOptions =
        sbatch ("--cpus-per-task=" + string count) options

/// How many cores this process may use.
module internal MfRisFunctional.Cores

open System
open System.Text.RegularExpressions

/// Without CPU binding, a job sees every core of its node, and only Slurm's variables say how many are its own.
/// The smallest figure counts, since a job inherits the variables of the one that submitted it.
let grantedBy (variable: string -> string) (visible: int) : int =
    let number (text: string) =
        match Int32.TryParse text with
        | true, count when count > 0 -> Some count
        | _ -> None

    // The tasks that srun starts on one node divide its cores. Their counts are listed as in "4(x2),3".
    let tasksOnNode =
        match variable "SLURM_STEP_TASKS_PER_NODE" with
        | null -> 1
        | counts ->
            Regex.Replace(counts, @"\(x\d+\)", "").Split ','
            |> Array.choose number
            |> Array.fold max 1

    [
        number (variable "SLURM_CPUS_PER_TASK")
        number (variable "SLURM_CPUS_ON_NODE")
        |> Option.map (fun cores -> max 1 (cores / tasksOnNode))
    ]
    |> List.choose id
    |> List.fold min visible

let granted () : int =
    grantedBy Environment.GetEnvironmentVariable Environment.ProcessorCount

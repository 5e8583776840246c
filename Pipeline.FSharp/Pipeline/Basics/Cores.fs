/// How many cores this process may use.
module internal MfRisFunctional.Cores

open System

/// Without CPU binding, a job sees every core of its node, and only Slurm's variables say how many are its own.
let grantedBy (variable: string -> string) (visible: int) : int =
    [ "SLURM_CPUS_PER_TASK"; "SLURM_CPUS_ON_NODE" ]
    |> List.tryPick (fun name ->
        match Int32.TryParse(variable name) with
        | true, count when count > 0 -> Some(min count visible)
        | _ -> None)
    |> Option.defaultValue visible

let granted () : int =
    grantedBy Environment.GetEnvironmentVariable Environment.ProcessorCount

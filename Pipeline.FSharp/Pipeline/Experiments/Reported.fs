/// Reads a formulation's objective and reports from a trial.
module internal MfRisFunctional.Reported

open System.Collections.Concurrent
open System.Runtime.CompilerServices

/// The name under which a formulation's objective is read like a report.
let objective = "objective"

/// The names of a job's reports, in the order given.
let names (job: Job) : string list =
    Job.formulation job |> Option.toList |> List.collect _.Reports |> List.map fst

/// How many entries a job's report has: none, if there is no such report.
let length (name: string) (job: Job) : int =
    match Job.formulation job with
    | None -> 0
    | Some _ when name = objective -> 1
    | Some formulation ->
        formulation.Reports
        |> List.sumBy (fun (reported, expression) -> if reported = name then expression.Length else 0)

/// Whether a trial is of a formulation that has the name, or may have had it if its channels had not failed.
let isIn (name: string) (trial: Trial) : bool =
    Setup.isFormulated trial.Job.Setup
    && (trial.Job.Work.IsFail || length name trial.Job > 0)

let private known =
    ConditionalWeakTable<Trial, ConcurrentDictionary<string, Result<float list, string list>>>()

/// A report's entries or why it has none, where the trial has the report and an answer. Each is evaluated once.
let attempt (name: string) (trial: Trial) : Result<float list, string list> option =
    trial.Searched
    |> Option.filter (fun _ -> length name trial.Job > 0)
    |> Option.map (fun searched ->
        if name = objective then
            Ok [ searched.Answer.Objective ]
        else
            known.GetOrCreateValue(trial).GetOrAdd(name, fun _ -> Searched.report name searched))

let values (name: string) (trial: Trial) : float list option =
    attempt name trial |> Option.bind Result.toOption

let mean (name: string) (trial: Trial) : float option =
    values name trial |> Option.map List.average

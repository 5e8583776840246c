/// Computes the jobs that a store lacks.
module internal MfRisFunctional.Runner

open System.Collections.Concurrent
open System.Collections.Generic
open System.Diagnostics

/// What is known of some jobs, by key.
type Attempts = IReadOnlyDictionary<string, Attempt>

let distinct (jobs: Job seq) : Job array =
    jobs |> Seq.distinctBy _.Key |> Array.ofSeq

/// What the store holds of the jobs, failures included. Each damaged entry is reported.
let read (options: RunOptions) (store: Store) (jobs: Job array) : Attempts =
    let held = Dictionary()

    for job, lookup in Array.zip jobs (Workers.map options (Store.find store) jobs) do
        match lookup with
        | Lookup.Held attempt -> held[job.Key] <- attempt
        | Lookup.Damaged warning -> options.Warn warning
        | Lookup.Absent -> ()

    held

/// A failure may have had a passing cause, such as a lack of memory, so it is tried again.
let missing (held: Attempts) (jobs: Job array) : Job array =
    jobs
    |> Array.filter (fun job -> not (held.ContainsKey job.Key) || Result.isError held[job.Key])

let failures (attempts: Attempts) (jobs: Job array) : (Job * string) list =
    [
        for job in jobs do
            match attempts[job.Key] with
            | Error cause -> job, cause
            | Ok _ -> ()
    ]

let describeFailures (failed: (Job * string) list) : string list =
    [
        for job, cause in List.truncate 1 failed ->
            $"""{Text.plural failed.Length "design"} could not be computed, and each is recorded with the status "error". """
            + $"The first is draw {job.Draw} of {job.Setup.Scenario}: {cause}"
    ]

let private compute (options: RunOptions) (store: Store) (job: Job) : Attempt =
    match Store.find store job with
    | Lookup.Held(Ok byAnotherRun) -> Ok byAnotherRun
    | _ ->
        let attempt = Job.attempt options.Cancellation job
        Store.save store job attempt
        attempt

/// Every job's attempt, and how many of them were missing from the store.
let complete (options: RunOptions) (store: Store) (jobs: Job array) : Attempts * int =
    Store.prepare store
    let held = read options store jobs
    let attempts = ConcurrentDictionary held

    // Draw by draw, cheap and costly points are mixed, which keeps the estimate of the time left honest.
    let pending =
        missing held jobs |> List.ofArray |> List.sortBy _.Draw |> Array.ofList

    let listener, clock, finished = options.NewListener(), Stopwatch.StartNew(), ref 0

    let advance (count: int) =
        lock finished (fun () ->
            finished.Value <- finished.Value + count
            listener (RunProgress(finished.Value, pending.Length, jobs.Length - pending.Length, clock.Elapsed)))

    let finish (job: Job) =
        attempts[job.Key] <- compute options store job
        advance 1

    let leftToAnotherRun (job: Job) =
        match Store.unlessTaken store job (fun () -> finish job) with
        | Some() -> None
        | None -> Some job

    advance 0

    // No run waits for another: what is still missing at the end is computed here too.
    pending
    |> Workers.map options leftToAnotherRun
    |> Array.choose id
    |> Workers.map options finish
    |> ignore

    failures attempts jobs |> describeFailures |> List.iter options.Warn
    attempts, pending.Length

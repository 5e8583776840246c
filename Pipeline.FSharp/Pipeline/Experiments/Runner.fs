/// Computes the designs that a store lacks, each problem once.
module internal MfRisFunctional.Runner

open System.Collections.Concurrent
open System.Collections.Generic
open System.Diagnostics

/// What is known of some jobs, by key.
type Attempts = IReadOnlyDictionary<string, Attempt>

/// Every job's attempt. The counts are of designs, which several jobs may share.
[<NoEquality; NoComparison>]
type Run =
    {
        /// By the keys of the jobs as they are filed.
        Attempts: Attempts
        /// A job under the key of the entry that served it, which differs where an older design was taken.
        Filed: Job -> Job
        Designs: int
        Computed: int
        Failed: int
        /// What a reader of the results must know: failures, and older designs.
        Notices: string list
    }

let distinct (jobs: Job seq) : Job array =
    jobs |> Seq.distinctBy _.Key |> Array.ofSeq

let private byProblem (jobs: Job array) : Job array array =
    jobs |> Array.groupBy _.ProblemKey |> Array.map snd

/// Deals the designs into this many shares, or into one each if there are fewer. Jobs with one problem stay together.
let shards (count: int) (jobs: Job array) : Job array array =
    let problems = byProblem jobs

    Array.init (min count problems.Length) (fun index ->
        Array.concat [ for place in index..count .. problems.Length - 1 -> problems[place] ])

let private failures (attempts: Attempts) (jobs: Job array) : (Job * string) list =
    [
        for job in jobs do
            match attempts[job.Key] with
            | Error cause -> job, cause
            | Ok _ -> ()
    ]
    |> List.distinctBy (fun (job, _) -> job.ProblemKey)

let private describeFailures (failed: (Job * string) list) : string list =
    [
        for job, cause in List.truncate 1 failed ->
            $"""{Text.plural failed.Length "design"} could not be computed, and each is recorded with the status "error". """
            + $"The first is draw {job.Draw} of {job.Setup.Scenario}: {cause}"
    ]

/// Solves the first job of a problem, and gives the others its design. A failure is never shared.
let private compute (options: RunOptions) (store: Store) (sharing: Job array) : Attempt array =
    let save (job: Job) (attempt: Attempt) =
        Store.save store job attempt
        attempt

    let solve (job: Job) =
        // Another run may have been here meanwhile.
        match Holdings.find ignore { store with ReusesOlder = false } job with
        | Holding.Own solution -> Ok solution
        | Holding.Shared solution -> save job (Ok solution)
        | Holding.Older _
        | Holding.Failed _
        | Holding.Nothing ->
            let attempt = save job (Job.attempt options.Cancellation job)

            if Result.isOk attempt then
                Store.offer store job

            attempt

    let next (known: Solution option) (job: Job) =
        match Option.bind (Job.adopt job) known with
        | Some solution -> save job (Ok solution), known
        | None ->
            let attempt = solve job
            attempt, Option.orElse (Result.toOption attempt) known

    fst (Array.mapFold next None sharing)

let private computeAll (options: RunOptions) (store: Store) (designs: int) (missing: Job array) : Attempts =
    let attempts = ConcurrentDictionary()

    // Draw by draw, cheap and costly points are mixed, which keeps the estimate of the time left honest.
    let pending =
        byProblem missing
        |> List.ofArray
        |> List.sortBy (fun sharing -> sharing[0].Draw)
        |> Array.ofList

    let listener, clock, finished = options.NewListener(), Stopwatch.StartNew(), ref 0

    let advance (count: int) =
        lock finished (fun () ->
            finished.Value <- finished.Value + count
            listener (RunProgress(finished.Value, pending.Length, designs - pending.Length, clock.Elapsed)))

    let finish (sharing: Job array) =
        for job, attempt in Array.zip sharing (compute options store sharing) do
            attempts[job.Key] <- attempt

        advance 1

    let leftToAnotherRun (sharing: Job array) =
        match Store.unlessTaken store sharing[0] (fun () -> finish sharing) with
        | Some() -> None
        | None -> Some sharing

    advance 0

    try
        // No run waits for another: what is still missing at the end is computed here too.
        pending
        |> Workers.map options leftToAnotherRun
        |> Array.choose id
        |> Workers.map options finish
        |> ignore
    finally
        if finished.Value < pending.Length then
            options.ClearProgress()

    attempts

/// Gives each job that took a shared design an entry of its own, which then names that job's scenario.
let private fileShared (options: RunOptions) (store: Store) (holdings: Holdings) (jobs: Job array) : unit =
    jobs
    |> Workers.map options (fun job ->
        match holdings.ByKey[job.Key] with
        | Holding.Shared solution -> Store.save store job (Ok solution)
        | _ -> ())
    |> ignore

let private conclude (holdings: Holdings) (computed: Attempts) (jobs: Job array) : Run =
    let filed (job: Job) =
        match holdings.ByKey[job.Key] with
        | Holding.Older(older, _) -> { job with Key = older.Key }
        | _ -> job

    let attempts = Dictionary computed

    for job in jobs do
        match holdings.ByKey[job.Key] with
        | Holding.Own solution
        | Holding.Shared solution
        | Holding.Older(_, solution) -> attempts[(filed job).Key] <- Ok solution
        | Holding.Failed cause -> attempts.TryAdd(job.Key, Error cause) |> ignore
        | Holding.Nothing -> ()

    let failed = failures attempts (Array.map filed jobs)

    {
        Attempts = attempts
        Filed = filed
        Designs = Holdings.designs jobs
        Computed = jobs |> Seq.filter (_.Key >> computed.ContainsKey) |> Holdings.designs
        Failed = failed.Length
        Notices = describeFailures failed @ holdings.Notices
    }

/// Computes what the store lacks.
let run (options: RunOptions) (store: Store) (jobs: Job array) : Run =
    Store.prepare store
    let holdings = Holdings.read options store jobs
    fileShared options store holdings jobs
    let missing = Holdings.missing holdings jobs
    let computed = computeAll options store (Holdings.designs jobs) missing
    failures computed missing |> describeFailures |> List.iter options.Warn
    conclude holdings computed jobs

/// Computes nothing. It fails, and says how many, if designs are missing.
let collect (options: RunOptions) (store: Store) (jobs: Job array) : Run =
    let holdings = Holdings.read options store jobs

    match
        jobs
        |> Seq.filter (fun job -> holdings.ByKey[job.Key].IsNothing)
        |> Holdings.designs
    with
    | 0 ->
        fileShared options store holdings jobs
        conclude holdings (Dictionary()) jobs
    | lacking ->
        Input.fail
            $"The store lacks {lacking} of the {Holdings.designs jobs} designs. Run the study again: it computes only those."

/// Computes the designs that a store lacks, each problem once.
module internal MfRisFunctional.Runner

open System.Collections.Generic
open System.Diagnostics

/// A job's attempt. The job has the key of the entry that served it, which differs where an older design was taken.
type Settled = Job * Attempt

/// What a run did. The counts are of designs, which several jobs may share.
[<NoEquality; NoComparison>]
type Run =
    {
        Designs: int
        Computed: int
        Failed: int
        /// What a reader of the results must know: failures, and older designs.
        Notices: string list
    }

/// How many designs failed, and the first that did.
type private Failures() =
    let mutable count = 0
    let mutable first = None

    member _.Count: int = count

    member _.Note(problem: Settled array) : unit =
        let failure (job: Job, attempt: Attempt) =
            match attempt with
            | Error cause -> Some(job, cause)
            | Ok _ -> None

        for failed in Option.toList (Array.tryPick failure problem) do
            count <- count + 1
            first <- first |> Option.orElse (Some failed)

    member _.Sentences: string list =
        [
            for job, cause in Option.toList first ->
                $"""{Text.plural count "design"} could not be computed, and each is recorded with the status "error". """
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
        | Holding.Own output -> Ok output
        | Holding.Shared output -> save job (Ok output)
        | Holding.Older _
        | Holding.Failed _
        | Holding.Nothing ->
            let attempt = save job (Job.attempt options.Cancellation job)

            if Result.isOk attempt then
                Store.offer store job

            attempt

    let next (known: JobOutput option) (job: Job) =
        match Option.bind (Job.adopt job) known with
        | Some output -> save job (Ok output), known
        | None ->
            let attempt = solve job
            attempt, Option.orElse (Result.toOption attempt) known

    fst (Array.mapFold next None sharing)

/// Each problem's attempts at its missing jobs.
let private computeAll (options: RunOptions) (store: Store) (advance: unit -> unit) (problems: Held array) =
    let missing =
        problems |> Array.map (Array.filter Holdings.isMissing >> Array.map fst)

    let attempts: Attempt array array = Array.create problems.Length [||]

    let finish (index: int) =
        attempts[index] <- compute options store missing[index]
        advance ()

    let leftToAnotherRun (index: int) =
        match Store.unlessTaken store (Array.head missing[index]) (fun () -> finish index) with
        | Some() -> None
        | None -> Some index

    // No run waits for another: what is still missing at the end is computed here too.
    [| 0 .. problems.Length - 1 |]
    |> Array.filter (fun index -> missing[index].Length > 0)
    |> Workers.map options leftToAnotherRun
    |> Array.choose id
    |> Workers.map options finish
    |> ignore

    attempts

/// Gives each job that took a shared design an entry of its own, which then names that job's scenario.
let private fileShared (options: RunOptions) (store: Store) (problems: Held array) : unit =
    let file (job: Job, holding: Holding) =
        match holding with
        | Holding.Shared output -> Store.save store job (Ok output)
        | Holding.Own _
        | Holding.Older _
        | Holding.Failed _
        | Holding.Nothing -> ()

    Workers.map options (Array.iter file) problems |> ignore

/// A problem's attempts, given those that were computed for its missing jobs, if they were.
let private settle (held: Held) (computed: Attempt array) : Settled array =
    let fresh = Queue computed

    held
    |> Array.map (fun (job, holding) ->
        match holding with
        | Holding.Own output
        | Holding.Shared output -> job, Ok output
        | Holding.Older(older, output) -> older, Ok output
        | Holding.Failed _
        | Holding.Nothing when fresh.Count > 0 -> job, fresh.Dequeue()
        | Holding.Failed cause -> job, Error cause
        | Holding.Nothing -> Input.fail "The store lost a design while it was being read. Run the study again.")

/// Some problems, and what to do with their attempts.
type private Batch = Job array array * (Settled array array -> unit)

/// Goes through the batches, and keeps nothing of one itself.
let private inBatches
    (options: RunOptions)
    (store: Store)
    (survey: Survey)
    (supply: Held array -> Attempt array array)
    (batches: Batch seq)
    : Run * Failures =
    let failures = Failures()
    let mutable computed = 0

    for jobs, finish in batches do
        let read () =
            Workers.map options (Array.map (fun job -> job, Holdings.find ignore store job)) jobs

        let problems = Option.defaultWith read survey.Only
        fileShared options store problems
        let attempts = supply problems
        let settled = Array.map2 settle problems attempts
        computed <- computed + (attempts |> Array.filter (Array.isEmpty >> not)).Length
        Array.iter failures.Note settled
        finish settled

    {
        Designs = survey.Designs
        Computed = computed
        Failed = failures.Count
        Notices = failures.Sentences @ survey.Notices
    },
    failures

let private computeShare
    (options: RunOptions)
    (store: Store)
    (share: int * int)
    (schedule: Schedule)
    (batches: Batch seq)
    : Run =
    Store.prepare store
    let survey = Survey.take options store share schedule
    let listener = options.NewListener()
    let clock = Stopwatch.StartNew()
    let finished = ref 0

    let report (count: int) =
        finished.Value <- count
        listener (RunProgress(count, survey.Missing, survey.Designs - survey.Missing, clock.Elapsed))

    let advance () =
        lock finished (fun () -> report (min survey.Missing (finished.Value + 1)))

    report 0

    try
        let ran, failures =
            inBatches options store survey (computeAll options store advance) batches

        // Another run has computed some of a later round meanwhile.
        if finished.Value < survey.Missing then
            report survey.Missing

        List.iter options.Warn failures.Sentences
        ran
    finally
        if finished.Value < survey.Missing then
            options.ClearProgress()

/// Gives each point's attempts, draw by draw.
let private gathering (schedule: Schedule) (go: Batch seq -> Run) =
    let gathered = Array.create schedule.Sites.Length []

    let gather (round: Round) (settled: Settled array array) =
        let byKey = Dictionary()

        for sharing, attempts in Array.zip round.Problems settled do
            Array.iter2 (fun (job: Job) attempt -> byKey[job.Key] <- attempt) sharing attempts

        for site, job in round.Jobs do
            let filed, shared = byKey[job.Key]

            // Formulations with one key can differ in what they report.
            let attempt =
                match shared, Job.formulation job with
                | Ok(JobOutput.Searched searched), Some posed when not (obj.ReferenceEquals(job.Work, filed.Work)) ->
                    Ok(JobOutput.Searched(Searched.on posed searched))
                | _ -> shared

            gathered[site] <- ({ job with Key = filed.Key }, attempt) :: gathered[site]

    let ran =
        go (Schedule.rounds schedule |> Seq.map (fun round -> round.Problems, gather round))

    ran, Array.map List.rev gathered

/// Computes what the store lacks of one share, and keeps no design in memory.
let runShare (options: RunOptions) (store: Store) (share: int * int) (schedule: Schedule) : Run =
    Schedule.problems options share schedule
    |> Seq.map (fun problems -> problems, ignore)
    |> computeShare options store share schedule

/// Computes what the store lacks, and gives each point's attempts.
let run (options: RunOptions) (store: Store) (schedule: Schedule) : Run * Settled list array =
    gathering schedule (computeShare options store Survey.everything schedule)

/// Computes nothing. It fails, and says how many, if designs are missing.
let collect (options: RunOptions) (store: Store) (schedule: Schedule) : Run * Settled list array =
    let survey = Survey.take options store Survey.everything schedule

    if survey.Lacking > 0 then
        Input.fail
            $"The store lacks {survey.Lacking} of the {survey.Designs} designs. Run the study again: it computes only those."

    let nothing = Array.map (fun (_: Held) -> [||])
    gathering schedule (inBatches options store survey nothing >> fst)

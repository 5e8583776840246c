namespace MfRisFunctional

open System.Collections.Generic

/// What a store can give for one job.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type internal Holding =
    /// From the job's own entry.
    | Own of Solution
    /// From the entry of another scenario with the same problem. The job's own entry is yet to be written.
    | Shared of Solution
    /// From an earlier version of the algorithms, with the job as that version filed it.
    | Older of filed: Job * Solution
    /// The cause that an earlier run recorded. It may have passed, like a lack of memory, so a run tries again.
    | Failed of cause: string
    | Nothing

/// What a store can give for some jobs.
[<NoEquality; NoComparison>]
type internal Holdings =
    {
        ByKey: IReadOnlyDictionary<string, Holding>
        /// Says how many designs were taken from earlier versions of the algorithms, if any were.
        Notices: string list
    }

[<RequireQualifiedAccess>]
module internal Holdings =
    /// How many designs the jobs need: one for each problem.
    let designs (jobs: Job seq) : int =
        jobs |> Seq.distinctBy _.ProblemKey |> Seq.length

    let private findOlder (warn: string -> unit) (store: Store) (job: Job) : Holding option =
        Store.olderJobs store job
        |> List.tryPick (fun older ->
            match Store.find store older with
            | Lookup.Held(Ok solution) -> Some(Holding.Older(older, solution))
            | Lookup.Damaged warning ->
                warn warning
                None
            | Lookup.Held(Error _)
            | Lookup.Absent -> None)

    let find (warn: string -> unit) (store: Store) (job: Job) : Holding =
        let elsewhere (otherwise: Holding) =
            (if store.ReusesOlder then findOlder warn store job else None)
            |> Option.orElseWith (fun () -> Store.findShared store job |> Option.map Holding.Shared)
            |> Option.defaultValue otherwise

        match Store.find store job with
        | Lookup.Held(Ok solution) -> Holding.Own solution
        | Lookup.Held(Error cause) -> elsewhere (Holding.Failed cause)
        | Lookup.Absent -> elsewhere Holding.Nothing
        | Lookup.Damaged warning ->
            warn warning
            elsewhere Holding.Nothing

    /// The jobs without a solution.
    let missing (holdings: Holdings) (jobs: Job array) : Job array =
        jobs
        |> Array.filter (fun job -> holdings.ByKey[job.Key].IsFailed || holdings.ByKey[job.Key].IsNothing)

    let private describeTaken (count: int) : string list =
        [
            if count > 0 then
                $"""Took {Text.plural count "older design"} from the store, made by an earlier version of the algorithms."""
        ]

    let private describePassedOver (count: int) : string list =
        [
            if count > 0 then
                $"""The store holds {Text.plural count "older design"} for this study, made by an earlier version of the """
                + "algorithms. To take older designs in place of computing them again, add --reuse-older "
                + "(in F#, Store.reuseOlder)."
        ]

    /// Writes nothing. It warns of each damaged entry, and of the older designs that it takes or passes over.
    let read (options: RunOptions) (store: Store) (jobs: Job array) : Holdings =
        let look (job: Job) =
            let warnings = ResizeArray()
            find warnings.Add store job, warnings

        let byKey = Dictionary()

        for job, (holding, warnings) in Array.zip jobs (Workers.map options look jobs) do
            byKey[job.Key] <- holding
            Seq.iter options.Warn warnings

        let holdings =
            {
                ByKey = byKey
                Notices = describeTaken (jobs |> Seq.filter (fun job -> byKey[job.Key].IsOlder) |> designs)
            }

        let passedOver =
            missing holdings jobs
            |> Seq.filter (fun job -> not store.ReusesOlder && (findOlder ignore store job).IsSome)

        List.iter options.Warn (holdings.Notices @ describePassedOver (designs passedOver))
        holdings

namespace MfRisFunctional

/// What a store can give for one job.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type internal Holding =
    /// From the job's own entry.
    | Own of JobOutput
    /// From the entry of another scenario with the same problem. The job's own entry is yet to be written.
    | Shared of JobOutput
    /// From an earlier version of the algorithms, with the job as that version filed it.
    | Older of filed: Job * JobOutput
    /// The cause that an earlier run recorded. It may have passed, like a lack of memory, so a run tries again.
    | Failed of cause: string
    | Nothing

/// What a store can give for each job of one problem.
type internal Held = (Job * Holding) array

[<RequireQualifiedAccess>]
module internal Holdings =
    let private findOlder (warn: string -> unit) (store: Store) (job: Job) : Holding option =
        Store.olderJobs store job
        |> List.tryPick (fun older ->
            match Store.find store older with
            | Lookup.Held(Ok output) -> Some(Holding.Older(older, output))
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
        | Lookup.Held(Ok output) -> Holding.Own output
        | Lookup.Held(Error cause) -> elsewhere (Holding.Failed cause)
        | Lookup.Absent -> elsewhere Holding.Nothing
        | Lookup.Damaged warning ->
            warn warning
            elsewhere Holding.Nothing

    let isMissing (_: Job, holding: Holding) : bool = holding.IsFailed || holding.IsNothing

    /// Whether the store has an older design for a missing job, and was not asked to take it.
    let passesOver (store: Store) (held: Held) : bool =
        not store.ReusesOlder
        && held
           |> Array.exists (fun entry -> isMissing entry && (findOlder ignore store (fst entry)).IsSome)

namespace MfRisFunctional

open System.Collections.Generic

/// What a store holds of a schedule. The counts are of designs, which several jobs may share.
[<NoEquality; NoComparison>]
type internal Survey =
    {
        Designs: int
        /// Absent, damaged or held as failures.
        Missing: int
        /// Absent or damaged.
        Lacking: int
        /// Says how many designs were taken from earlier versions of the algorithms, if any were.
        Notices: string list
        /// What is held of each problem, where the schedule has only one round.
        Only: Held array option
    }

/// Goes through a schedule a round at a time, and keeps only counts. It writes nothing.
[<RequireQualifiedAccess>]
module internal Survey =
    /// The one share of one.
    let everything: int * int = 0, 1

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

    let private forPlanning (options: RunOptions) (schedule: Schedule) (store: Store) =
        if Schedule.isOneRound schedule then
            store
        else
            Store.listed options.Cancellation store

    /// Shows the visitor each chosen problem's turn, what is held of it, and whether an older design is passed over.
    let private walk
        (options: RunOptions)
        (store: Store)
        (schedule: Schedule)
        (choose: Round -> Round)
        (visit: int -> Held -> bool -> unit)
        =
        use stage = options.NewStage "cases looked up in the store" schedule.Size

        let look (sharing: Job array) =
            let warnings = ResizeArray()
            let held = sharing |> Array.map (fun job -> job, Holdings.find warnings.Add store job)
            stage.Advance sharing.Length
            held, Holdings.passesOver store held, warnings

        for whole in Schedule.rounds schedule do
            let round = choose whole

            for turn, (held, passedOver, warnings) in Array.zip round.Turns (Workers.map options look round.Problems) do
                Seq.iter options.Warn warnings
                visit turn held passedOver

            stage.Advance(round.Jobs.Length - Array.sumBy Array.length round.Problems)

    /// The number of designs, without a look at the rounds, where the store is known to have none of them.
    let private tryAllMissing (store: Store) (schedule: Schedule) =
        if Store.isBare store && not (Schedule.isOneRound schedule) then
            Schedule.tryDesigns schedule
        else
            None

    let private count (options: RunOptions) (store: Store) (share: int * int) (onMissing: int -> unit) (schedule: Schedule) =
        let designs = ref 0
        let missing = ref 0
        let lacking = ref 0
        let taken = ref 0
        let passed = ref 0
        let kept = ResizeArray()

        let add (counter: int ref) (counts: bool) =
            if counts then
                counter.Value <- counter.Value + 1

        walk options store schedule (Schedule.share share) (fun turn held passedOver ->
            if Array.exists Holdings.isMissing held then
                add missing true
                onMissing turn

            add designs true
            add lacking (held |> Array.exists (fun (_, holding) -> holding.IsNothing))
            add taken (held |> Array.exists (fun (_, holding) -> holding.IsOlder))
            add passed passedOver

            if Schedule.isOneRound schedule then
                kept.Add held)

        List.iter options.Warn (describeTaken taken.Value @ describePassedOver passed.Value)

        {
            Designs = designs.Value
            Missing = missing.Value
            Lacking = lacking.Value
            Notices = describeTaken taken.Value
            Only = if Schedule.isOneRound schedule then Some(kept.ToArray()) else None
        }

    /// Counts one share. It warns of each damaged entry, and of the older designs that it takes or passes over.
    let take (options: RunOptions) (store: Store) (index: int, shares: int) (schedule: Schedule) : Survey =
        let listed = forPlanning options schedule store

        match tryAllMissing listed schedule with
        | None -> count options listed (index, shares) ignore schedule
        | Some all ->
            let designs = (all - index + shares - 1) / shares

            {
                Designs = designs
                Missing = designs
                Lacking = designs
                Notices = []
                Only = None
            }

    /// The shares, counted from 0, in which something is missing when the designs are dealt into this many.
    let unfinishedShares (options: RunOptions) (store: Store) (shares: int) (schedule: Schedule) : int list =
        let listed = forPlanning options schedule store

        match tryAllMissing listed schedule with
        | Some designs -> [ 0 .. min shares designs - 1 ]
        | None ->
            let unfinished = SortedSet()

            let note (turn: int) = unfinished.Add(turn % shares) |> ignore
            count options listed everything note schedule |> ignore
            List.ofSeq unfinished

    /// The number of distinct designs.
    let designs (options: RunOptions) (schedule: Schedule) : int =
        (take options Store.none everything schedule).Designs

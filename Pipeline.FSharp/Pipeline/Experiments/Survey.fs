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

    /// How many of the designs fall to a share.
    let private dealt (index: int, shares: int) (designs: int) =
        if index < designs then
            (designs - index - 1) / shares + 1
        else
            0

    /// Shows the visitor each problem of a share for which the store may hold something, with its turn. Gives how many
    /// problems the share has.
    let private walk
        (options: RunOptions)
        (store: Store)
        (index: int, shares: int)
        (schedule: Schedule)
        (visit: int array -> Job array array -> unit)
        : int =
        match schedule.Lattice with
        | Some lattice ->
            let all = Lattice.designs lattice
            let designs = dealt (index, shares) all

            for listing in store.Listing |> Option.filter (_.IsEmpty >> not) |> Option.toList do
                use stage = options.NewStage "designs looked up in the store" (int64 designs)

                for turns in Schedule.turns Schedule.roundSize (index, shares) all do
                    let listed =
                        Array.chunkBySize 1000 turns
                        |> Workers.map options (Lattice.listed listing lattice)
                        |> Array.concat

                    visit listed (Workers.map options (Lattice.problem lattice) listed)
                    stage.Advance turns.Length

            designs
        | None ->
            use stage = options.NewStage "cases looked up in the store" schedule.Size

            Schedule.rounds schedule
            |> Seq.sumBy (fun whole ->
                let round = Schedule.share (index, shares) whole
                visit round.Turns round.Problems
                stage.Advance whole.Jobs.Length
                round.Problems.Length)

    /// `take`, which also tells the turn of each problem that needs no work.
    let private takeTelling
        (onHeld: int -> unit)
        (options: RunOptions)
        (given: Store)
        (share: int * int)
        (schedule: Schedule)
        =
        let store =
            if Schedule.isOneRound schedule then
                given
            else
                Store.listed options.Cancellation given

        let complete = ref 0
        let recorded = ref 0
        let taken = ref 0
        let passed = ref 0
        let only = ref None

        let add (counter: int ref) (counts: bool) =
            if counts then
                counter.Value <- counter.Value + 1

        let look (sharing: Job array) =
            let warnings = ResizeArray()

            let held =
                sharing |> Array.map (fun job -> job, Holdings.find warnings.Add store job)

            held, Holdings.passesOver store held, warnings

        let visit (turns: int array) (problems: Job array array) =
            let found =
                if Schedule.isOneRound schedule then
                    Workers.stage options "designs looked up in the store" look problems
                else
                    Workers.map options look problems

            for turn, (held, passedOver, warnings) in Array.zip turns found do
                Seq.iter options.Warn warnings
                add recorded (held |> Array.forall (fun (_, holding) -> not holding.IsNothing))
                add taken (held |> Array.exists (fun (_, holding) -> holding.IsOlder))
                add passed passedOver

                if not (Array.exists Holdings.isMissing held) then
                    add complete true
                    onHeld turn

            if Schedule.isOneRound schedule then
                only.Value <- Some [| for held, _, _ in found -> held |]

        let designs = walk options store share schedule visit
        List.iter options.Warn (describeTaken taken.Value @ describePassedOver passed.Value)

        {
            Designs = designs
            Missing = designs - complete.Value
            Lacking = designs - recorded.Value
            Notices = describeTaken taken.Value
            Only = only.Value
        }

    /// Counts one share. It warns of each damaged entry, and of the older designs that it takes or passes over.
    let take (options: RunOptions) (store: Store) (share: int * int) (schedule: Schedule) : Survey =
        takeTelling ignore options store share schedule

    /// The shares, counted from 0, in which something is missing when the designs are dealt into this many.
    let unfinishedShares (options: RunOptions) (store: Store) (shares: int) (schedule: Schedule) : int list =
        let held = Dictionary<int, int>()

        let note (turn: int) =
            held[turn % shares] <- held.GetValueOrDefault(turn % shares) + 1

        let designs = (takeTelling note options store everything schedule).Designs

        [ 0 .. min shares designs - 1 ]
        |> List.filter (fun index -> held.GetValueOrDefault index < dealt (index, shares) designs)

    /// The number of distinct designs.
    let designs (options: RunOptions) (schedule: Schedule) : int =
        (take options Store.none everything schedule).Designs

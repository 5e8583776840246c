namespace MfRisFunctional

/// The jobs of some consecutive draws at every point. Jobs of different draws never share a design, so each round can be
/// dealt with alone.
[<NoEquality; NoComparison>]
type internal Round =
    {
        /// Each job with the index of its point, draw by draw.
        Jobs: (int * Job) array
        /// The distinct jobs of each problem. Draw by draw, cheap and costly points are mixed, which keeps the estimate
        /// of the time left honest.
        Problems: Job array array
        /// Each problem's turn when all rounds' problems are dealt into shares.
        Turns: int array
    }

/// All jobs of some points. Only the first round is kept, and for most studies it is the only one.
[<NoEquality; NoComparison>]
type internal Schedule =
    {
        Sites: Site array
        First: Round
        /// Made afresh each time that they are gone through.
        Later: Round seq
        /// The jobs in all rounds.
        Size: int64
        /// A short cut through the later rounds, where there are any and they allow it.
        Lattice: Lattice option
    }

[<RequireQualifiedAccess>]
module internal Schedule =
    /// A round has about this many jobs, or those of one draw if they are more.
    let roundSize = 50_000

    let private turnsOf (first: int) (problems: Job array array) : int array =
        let deal (start: int) (draw: int, count: int) =
            Array.init count (fun place -> start + (place + Lattice.shift draw) % count), start + count

        problems
        |> Array.countBy (fun sharing -> sharing[0].Draw)
        |> Array.mapFold deal first
        |> fst
        |> Array.concat

    let private roundOf (firstTurn: int) (jobs: (int * Job) array) : Round =
        let distinct (_, sharing: Job array) =
            if sharing.Length = 1 then
                sharing
            else
                Array.distinctBy _.Key sharing

        let problems =
            jobs |> Array.map snd |> Array.groupBy _.ProblemKey |> Array.map distinct

        {
            Jobs = jobs
            Problems = problems
            Turns = turnsOf firstTurn problems
        }

    /// The points and draws of the round that starts at a draw.
    let private slots (size: int) (sites: Site array) (first: int) : (int * int) array =
        let unfinished =
            [| 0 .. sites.Length - 1 |]
            |> Array.filter (fun index -> sites[index].Draws > first)

        [|
            for draw in first .. first + max 1 (size / max 1 unfinished.Length) - 1 do
                for index in unfinished do
                    if draw < sites[index].Draws then
                        index, draw
        |]

    /// Whether a method refuses a problem does not depend on the seed.
    let private checkMethods (options: RunOptions) (jobs: Job seq) : unit =
        let isSeedless (job: Job) = job.Setup.Channels.Generate.IsNone
        let drawn, own = jobs |> Array.ofSeq |> Array.partition isSeedless

        drawn
        |> Array.filter _.Work.IsBuiltIn
        |> Array.distinctBy (fun job -> Scenario.unset Key.seed job.Setup.Scenario)
        |> fun distinct -> Array.append distinct own
        |> Workers.check options "points put to their methods" Job.check
        |> ignore

    /// Makes the first round, and fails if a method refuses a point.
    let inRoundsOf (size: int) (options: RunOptions) (sites: Site array) : Schedule =
        let job (index: int, draw: int) = index, Job.create draw sites[index]

        let first =
            slots size sites 0 |> Workers.check options "cases prepared" job |> roundOf 0

        checkMethods options (first.Jobs |> Seq.map snd |> Seq.filter (fun job -> job.Draw = 0))

        let after (round: Round) (turns: int) =
            Array.tryLast round.Jobs
            |> Option.map (fun (_, last) -> last.Draw + 1, turns + round.Problems.Length)

        let next (state: (int * int) option) =
            state
            |> Option.map (fun (draw, turns) -> slots size sites draw, turns)
            |> Option.filter (fst >> Array.isEmpty >> not)
            |> Option.map (fun (wanted, turns) ->
                let round = roundOf turns (Workers.map options job wanted)
                round, after round turns)

        let jobs = sites |> Array.sumBy (fun site -> int64 site.Draws)

        {
            Sites = sites
            First = first
            Later = Seq.unfold next (after first 0)
            Size = jobs
            Lattice =
                if first.Jobs.LongLength < jobs then
                    Lattice.tryCreate (sites |> Array.mapi (fun index site -> site, snd first.Jobs[index]))
                else
                    None
        }

    /// Jobs that hold a user's channels, designs or formulations are far larger, so their rounds are smaller.
    let create (options: RunOptions) (sites: Site array) : Schedule =
        let plain = sites |> Array.forall (fun site -> Setup.isPlain site.Setup)
        inRoundsOf (if plain then roundSize else roundSize / 5) options sites

    let rounds (schedule: Schedule) : Round seq =
        Seq.append [ schedule.First ] schedule.Later

    let isOneRound (schedule: Schedule) : bool =
        schedule.First.Jobs.LongLength = schedule.Size

    /// The round with only the problems of one of several shares, counted from 0.
    let share (index: int, count: int) (round: Round) : Round =
        let turns, problems =
            Array.zip round.Turns round.Problems
            |> Array.filter (fun (turn, _) -> turn % count = index)
            |> Array.unzip

        { round with
            Problems = problems
            Turns = turns
        }

    /// The turns of one share of this many designs, a few at a time.
    let turns (size: int) (index: int, count: int) (designs: int) : int array seq =
        seq { index..count .. designs - 1 } |> Seq.chunkBySize size

    /// The problems of one share, a round at a time.
    let problems (options: RunOptions) (chosen: int * int) (schedule: Schedule) : Job array array seq =
        match schedule.Lattice with
        | Some lattice ->
            turns roundSize chosen (Lattice.designs lattice)
            |> Seq.map (Workers.map options (Lattice.problem lattice))
        | None -> rounds schedule |> Seq.map (share chosen >> _.Problems)

/// Studies that are too large to hold at once.
module MfRisFunctional.Tests.PlanningTests

open System
open System.IO
open System.Threading
open Expecto
open MfRisFunctional
open MfRisFunctional.Tests.SmallExperiments

/// Both grids have 14 designs, which points share. Only the one with equal draws allows a short cut.
let private grids =
    let sharing = Experiment.vary Key.maxIterations [ 5; 6 ] six

    [
        "unequal draws", [| sharing; Experiment.draws 7 six |]
        "equal draws", [| Experiment.draws 7 sharing |]
    ]

let private inRoundsOf (size: int) (experiments: Experiment array) =
    Schedule.inRoundsOf size quiet (Array.collect (by matchedBeam >> Grid.sites quiet) experiments)

let private sizes = [ 1; 13; 1000 ]

let private contents (settled: Runner.Settled list array) =
    [
        for job, attempt in Seq.concat settled -> job.Key, job.Draw, Trial([], job, attempt).Found.Value.Rates
    ]

[<Tests>]
let tests =
    testList
        "planning"
        [
            test "the size of a round changes neither the results nor the counts" {
                let outcomes =
                    [
                        for size in sizes ->
                            let ran, settled = Runner.run quiet Store.none (inRoundsOf size (snd grids.Head))
                            Expect.equal (ran.Designs, ran.Computed) (14, 14) "the designs"
                            contents settled
                    ]

                Expect.hasLength outcomes.Head 26 "the cases"
                Expect.allEqual outcomes outcomes.Head "the results"
            }

            for size, (name, grid) in List.allPairs sizes grids do
                test $"with {name} in rounds of {size}, the shares add up and the counts follow the store" {
                    withFolder (fun folder ->
                        let store = Store.inFolder folder
                        let schedule = inRoundsOf size grid

                        let left () =
                            (Survey.take quiet store Survey.everything schedule).Missing,
                            Survey.unfinishedShares quiet store 4 schedule

                        let share (index: int) (among: Schedule) =
                            let seen = ResizeArray<RunProgress>()

                            let ran =
                                Runner.runShare (RunOptions.onProgress seen.Add quiet) store (index, 4) among

                            Expect.sequenceEqual
                                [ for progress in seen -> progress.Finished, progress.Total ]
                                [ for count in 0 .. ran.Computed -> count, ran.Computed ]
                                "the progress"

                            ran.Computed

                        Expect.equal (left ()) (14, [ 0; 1; 2; 3 ]) "at first"
                        Expect.equal (share 2 schedule, share 1 (inRoundsOf 1000 grid)) (3, 4) "two shares"
                        Expect.equal (left ()) (7, [ 0; 3 ]) "midway"
                        Expect.equal [ for index in 0..3 -> share index schedule ] [ 4; 0; 0; 3 ] "the rest"

                        Expect.equal
                            (contents (snd (Runner.collect quiet store schedule)))
                            (contents (snd (Runner.run quiet Store.none schedule)))
                            "the results")
                }

            test "the short cut finds older designs, shared ones, failures and damage" {
                withFolder (fun folder ->
                    let store = Store.inFolder folder

                    let vary (count: int) =
                        Experiment.set Key.maxIterations count six

                    let jobs = (inRoundsOf 1000 [| vary 5 |]).First.Jobs |> Array.map snd
                    let solved (job: Job) = Job.attempt CancellationToken.None job
                    Store.save store jobs[0] (solved jobs[0])
                    Store.offer store jobs[0]
                    let others = (inRoundsOf 1000 [| vary 6 |]).First.Jobs |> Array.map snd

                    Store.save
                        store
                        { others[2] with
                            Key = others[2].KeyUnder 1
                        }
                        (solved others[2])

                    Store.save store others[3] (Error "no memory")
                    Store.save store others[5] (solved others[5])
                    File.WriteAllText(Path.Join(folder, Store.entryName others[5]), "{}")

                    for size in [ 1; 1000 ] do
                        let warnings = ResizeArray()
                        let schedule = inRoundsOf size [| vary 6 |]
                        Expect.equal schedule.Lattice.IsSome (size = 1) "the short cut"

                        let survey =
                            Survey.take (RunOptions.onWarning warnings.Add quiet) store Survey.everything schedule

                        Expect.equal (survey.Designs, survey.Missing, survey.Lacking) (6, 5, 4) "the counts"
                        String.concat "\n" warnings |> expectAll [ "damaged"; "holds 1 older design" ])
            }

            test "a share gets designs of every point" {
                let schedule =
                    six |> Experiment.draws 40 |> Grid.sites quiet |> Schedule.create quiet

                for shares in [ 2; 4; 8 ] do
                    let powers =
                        (Schedule.share (0, shares) schedule.First).Problems
                        |> Array.distinctBy (fun sharing -> Scenario.get Key.totalPowerDbm sharing[0].Setup.Scenario)

                    Expect.hasLength powers 2 $"one of {shares}"
            }

            test "ten million designs are planned from one round" {
                withFolder (fun folder ->
                    let grid =
                        Experiment.ofScenario tiny
                        |> Experiment.vary Key.seed [ 1L .. 10L ]
                        |> Experiment.draws Limits.draws

                    let stages = ResizeArray()

                    let counting =
                        { quiet with
                            NewStage =
                                fun what total ->
                                    stages.Add total
                                    quiet.NewStage what total
                        }

                    let plan = Study.plan counting folder (Study.sweep grid)
                    Expect.equal (plan.Designs, plan.Missing) (10_000_000, 10_000_000) "the counts"
                    Expect.isLessThanOrEqual (Seq.max stages) (int64 Schedule.roundSize) "the most cases gone through"
                    Expect.isEmpty (Directory.GetFileSystemEntries folder) "nothing was written")
            }

            test "planning tells how far it is, and stops when it is cancelled" {
                use source = new CancellationTokenSource()
                let seen = ResizeArray()

                let show (count: int64) =
                    seen.Add count

                    if count = 3L then
                        source.Cancel()

                let options =
                    { RunOptions.threads 1 quiet with
                        NewStage = fun _ _ -> new Stage(show, ignore)
                        Cancellation = source.Token
                    }

                let study = six |> Experiment.vary Key.seed [ 1L .. 1000L ] |> Study.sweep

                Expect.throwsT<OperationCanceledException>
                    (fun () -> Study.plan options "unused" study |> ignore)
                    "it stops"

                Expect.sequenceEqual seen [ 1L; 2L; 3L ] "the points checked"
            }
        ]

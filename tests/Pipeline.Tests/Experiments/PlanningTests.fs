/// Studies that are too large to hold at once.
module MfRisFunctional.Tests.PlanningTests

open System
open System.IO
open System.Threading
open Expecto
open MfRisFunctional
open MfRisFunctional.Tests.SmallExperiments

/// Points that share designs, and experiments with unequal draws that overlap: 5 × 2 + 2 × 2 designs for 26 cases.
let private sites =
    lazy
        (Array.collect
            (by matchedBeam >> Grid.sites quiet)
            [|
                six |> Experiment.vary Key.maxIterations [ 5; 6 ] |> Experiment.draws 3
                six |> Experiment.draws 7
            |])

let private inRoundsOf (size: int) = Schedule.inRoundsOf size quiet sites.Value

let private sizes = [ 1; 13; 1000 ]

let private contents (settled: Runner.Settled list array) =
    [
        for job, attempt in Seq.concat settled -> job.Key, job.Draw, attempt |> Result.map _.Found.Value.Rates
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
                            let ran, settled = Runner.run quiet Store.none (inRoundsOf size)
                            Expect.equal (ran.Designs, ran.Computed) (14, 14) "the designs"
                            contents settled
                    ]

                Expect.hasLength outcomes.Head 26 "the cases"
                Expect.allEqual outcomes outcomes.Head "the results"
            }

            for size in sizes do
                test $"in rounds of {size}, the shares add up and the counts follow the store" {
                    withFolder (fun folder ->
                        let store = Store.inFolder folder
                        let schedule = inRoundsOf size

                        let left () =
                            (Survey.take quiet store Survey.everything schedule).Missing,
                            Survey.unfinishedShares quiet store 4 schedule

                        let share (index: int) (among: Schedule) =
                            let seen = ResizeArray<RunProgress>()
                            let ran = Runner.runShare (RunOptions.onProgress seen.Add quiet) store (index, 4) among

                            Expect.sequenceEqual
                                [ for progress in seen -> progress.Finished, progress.Total ]
                                [ for count in 0 .. ran.Computed -> count, ran.Computed ]
                                "the progress"

                            ran.Computed

                        Expect.equal (left ()) (14, [ 0; 1; 2; 3 ]) "at first"
                        Expect.equal (share 2 schedule, share 1 (inRoundsOf 5)) (3, 4) "two shares"
                        Expect.equal (left ()) (7, [ 0; 3 ]) "midway"
                        Expect.equal [ for index in 0..3 -> share index schedule ] [ 4; 0; 0; 3 ] "the rest"

                        Expect.equal
                            (contents (snd (Runner.collect quiet store schedule)))
                            (contents (snd (Runner.run quiet Store.none schedule)))
                            "the results")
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
                Expect.throwsT<OperationCanceledException> (fun () -> Study.plan options "unused" study |> ignore) "it stops"
                Expect.sequenceEqual seen [ 1L; 2L; 3L ] "the points checked"
            }
        ]

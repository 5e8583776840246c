module MfRisFunctional.Tests.ExperimentTests

open System
open System.Globalization
open System.Threading
open Expecto
open MfRisFunctional
open MfRisFunctional.Beamforming
open MfRisFunctional.Tests.SmallExperiments

let private labels (experiment: Experiment) =
    [
        for trial in (experiment |> by matchedBeam |> run).Trials ->
            String.concat " " (List.map snd trial.Labels) + $" {trial.Draw}"
    ]

let private faded =
    ChannelModel.create "faded" (fun scenario draw random ->
        let clear, loss = Scenario.channels draw scenario, random.NextDouble()

        let direct =
            ComplexMatrix.Create(1, 2, fun user antenna -> loss * clear.Direct[user, antenna])

        Channels(clear.BaseToSurface, direct, clear.SurfaceToUsers, 1))

let private failingOn (draw: int) (outcome: unit -> Design option) (problem: Problem) =
    if directGain problem.Channels = directGain (Scenario.channels draw tiny) then
        outcome ()
    else
        matchedBeam problem

let private grids =
    testList
        "grids"
        [
            test "the last key changes fastest, and draws faster still" {
                let grid =
                    six
                    |> Experiment.draws 2
                    |> Experiment.varyText "system.elements" [ "3"; "1.0" ]

                let expected =
                    [
                        for power in [ 20; 30 ] do
                            for size in [ 3; 1 ] do
                                for draw in 0..1 -> $"{power} {size} own {draw}"
                    ]

                Expect.equal (labels grid) expected "the order"
            }

            test "keys in step share an axis" {
                let grid = six |> Experiment.draws 1 |> Experiment.inStep Key.elements [ 3; 5 ]
                Expect.equal (labels grid) [ "20 3 own 0"; "30 5 own 0" ] "the points"
            }

            test "a key that follows another follows it along the grid" {
                let results =
                    Experiment.ofScenario tiny
                    |> Experiment.vary Key.noiseDbm [ -70.0; -90.0 ]
                    |> by matchedBeam
                    |> run

                Expect.equal
                    [
                        for trial in results.Trials -> Scenario.get Key.surfaceNoiseDbm trial.Scenario
                    ]
                    [ -70.0; -90.0 ]
                    "σ₁²"
            }

            test "an experiment prints, and hashes by the designs that it asks for" {
                string six |> expectAll [ "power.total_dbm = 20, 30"; "3 draws" ]

                let typed =
                    Experiment.ofScenario tiny
                    |> Experiment.draws 3
                    |> Experiment.varyText "POWER.total_dbm" [ "20.0"; "3e1" ]

                Expect.equal (Experiment.fingerprint typed) (Experiment.fingerprint six) "the same designs"

                Expect.notEqual
                    (Experiment.fingerprint (Experiment.set Key.seed 2L six))
                    (Experiment.fingerprint six)
                    "another seed"
            }

            for name, change, message in
                [
                    "a key varied twice", Experiment.vary Key.totalPowerDbm [ 1.0 ], "varied twice"
                    "no values", Experiment.vary Key.elements [], "at least one value"
                    "a value out of range",
                    Experiment.varyText "system.elements" [ "4"; "0" ],
                    "system.elements must be"
                    "unequal steps", Experiment.inStep Key.elements [ 1; 2; 3 ], "3 values"
                    "no draws", Experiment.draws 0, "draws"
                    "endless values", Experiment.vary Key.seed (Seq.initInfinite int64), "limit"
                    "too many points",
                    Experiment.vary Key.elements [ 1..400 ]
                    >> Experiment.vary Key.antennas [ 1..200 ],
                    "160,000 points"
                    "too many designs", Experiment.vary Key.elements [ 1..400 ] >> Experiment.draws 100_000, "limit"
                    "a point without users", Experiment.vary Key.reflectUsers [ 1; 0 ], "add up to 0"
                    "a metric with a column's name",
                    Experiment.measure (Metric.create "status" (fun _ _ -> 0.0)),
                    "already"
                    "an unknown metric", Experiment.measureText "outage", "min_rate_outage"
                    "a combination that a method cannot serve",
                    Experiment.methods [ DesignMethod.joint; DesignMethod.paper ]
                    >> Experiment.vary Key.phaseBits [ 0; 2 ],
                    "design.method = paper: "
                    "two methods of one name",
                    Experiment.methods [ DesignMethod.joint; DesignMethod.create "joint" 1 matchedBeam ],
                    "own name"
                ] do
                test $"it refuses {name}" { problemsOf (fun () -> run (change six)) |> expectAll [ message ] }
        ]

let private plugins =
    testList
        "plug-ins"
        [
            test "an own method gets the closed-form rate" {
                for trial in (six |> by matchedBeam |> run).Trials do
                    let problem = trial.Problem()

                    let snr =
                        problem.Power.TotalWatts / 2.0 * directGain problem.Channels
                        / problem.Power.UserNoiseWatts

                    Expect.floatClose Accuracy.high trial.Found.Value.Rates.Head (Math.Log2(1.0 + snr)) "the rate"
            }

            test "an own design that breaks a limit does not count" {
                let results = six |> Experiment.set Key.minRate [ 100.0 ] |> by matchedBeam |> run
                Expect.allEqual (texts "status" (Results.table results)) "not-found" "the status"
            }

            test "own channels are paired across points, and differ between draws" {
                let results = six |> Experiment.channelModels [ faded ] |> by matchedBeam |> run

                let losses =
                    [
                        for trial in results.Trials ->
                            directGain (trial.Problem().Channels)
                            / directGain (Scenario.channels trial.Draw tiny)
                    ]

                Expect.equal losses[..2] losses[3..] "both powers"
                Expect.hasLength (List.distinct losses) 3 "three draws"
            }

            test "an own metric gets a column and a mean" {
                let results =
                    six
                    |> by matchedBeam
                    |> Experiment.measure (Metric.create "watts" (fun problem _ -> problem.Power.TotalWatts))
                    |> run

                Expect.equal (texts "watts" (Results.table results)) [ "0.1"; "0.1"; "0.1"; "1"; "1"; "1" ] "the column"
                Expect.equal (estimates "watts" (Results.summary results)).[1].Value 1.0 "the mean"
            }

            test "a failing metric is named" {
                let broken = Metric.create "broken" (fun _ _ -> failwith "no number")

                problemsOf (fun () -> six |> by matchedBeam |> Experiment.measure broken |> run)
                |> expectAll [ "broken"; "draw"; "no number" ]
            }

            test "a failing channel model costs only its draw" {
                let patchy =
                    ChannelModel.create "patchy" (fun scenario draw _ ->
                        if draw = 2 then
                            failwith "gap"
                        else
                            Scenario.channels draw scenario)

                let table =
                    six
                    |> Experiment.channelModels [ patchy ]
                    |> by matchedBeam
                    |> run
                    |> Results.table

                Expect.equal (List.take 3 (texts "status" table)) [ "feasible"; "feasible"; "error" ] "the statuses"
            }
        ]

let private runs =
    testList
        "runs"
        [
            test "results depend on neither the threads nor the locale" {
                let grid =
                    six
                    |> Experiment.vary Key.errorModel ErrorModel.all
                    |> Experiment.set Key.deltaH 0.025

                let alone = Experiment.runWith (RunOptions.threads 1 quiet) Store.none grid |> csv
                let culture = CultureInfo.CurrentCulture
                CultureInfo.CurrentCulture <- CultureInfo "de-DE"

                try
                    Expect.equal (csv (run grid)) alone "all cores"
                    Expect.isFalse (alone.Contains "error,") "every draw was computed"
                finally
                    CultureInfo.CurrentCulture <- culture
            }

            test "a failing draw is recorded, warned of, and counted as zero" {
                let warnings = ResizeArray()

                let results =
                    six
                    |> by (failingOn 1 (fun () -> failwith "no luck"))
                    |> Experiment.runWith (RunOptions.onWarning warnings.Add quiet) Store.none

                let summary = Results.summary results

                let found =
                    results.Trials
                    |> List.take 3
                    |> List.choose _.Found
                    |> List.sumBy _.EnergyEfficiency

                Expect.equal (texts "error" summary) [ "1"; "1" ] "the count"

                Expect.floatClose
                    Accuracy.high
                    (estimates "energy_efficiency" summary).Head.Value
                    (found / 3.0)
                    "as zero"

                Expect.floatClose
                    Accuracy.high
                    (estimates "energy_efficiency_of_feasible" summary).Head.Value
                    (found / 2.0)
                    "left out"

                csv results |> expectAll [ ",1,error,,"; "no luck" ]
                Seq.exactlyOne warnings |> expectAll [ "2 designs"; "no luck" ]

                (Figure.energyEfficiency results).Caption
                |> expectAll [ "2 of 6"; "2 through an error"; "counts as 0" ]
            }

            test "ratios pair each point with its baseline" {
                let results = six |> by (failingOn 0 (fun () -> None)) |> run
                let watts = Results.ratios Metric.transmitPower "power.total_dbm" "20" results
                Expect.equal (texts "pairs" watts) [ "2" ] "the draws with both designs"
                Expect.floatClose Accuracy.high (estimates "ratio" watts).Head.Lower 10.0 "10 dB"

                problemsOf (fun () -> Results.ratios Metric.sumRate "power.total_dbm" "25" results)
                |> expectAll [ "20 or 30" ]
            }

            test "progress counts up, and estimates the time left" {
                let seen = ResizeArray<RunProgress>()

                six
                |> by matchedBeam
                |> Experiment.runWith (RunOptions.onProgress seen.Add quiet) Store.none
                |> ignore

                Expect.sequenceEqual (seen |> Seq.map _.Finished) [ 0..6 ] "the counts"

                Expect.equal
                    (RunProgress(2, 6, 0, TimeSpan.FromSeconds 10.0)).Remaining
                    (Some(TimeSpan.FromSeconds 20.0))
                    "the estimate"
            }

            test "a cancelled run keeps what it finished" {
                withFolder (fun folder ->
                    use source = new CancellationTokenSource()

                    let stop (progress: RunProgress) =
                        if progress.Finished = 2 then
                            source.Cancel()

                    let options =
                        quiet
                        |> RunOptions.threads 1
                        |> RunOptions.cancellation source.Token
                        |> RunOptions.onProgress stop

                    let start () =
                        six
                        |> by matchedBeam
                        |> Experiment.runWith options (Store.inFolder folder)
                        |> ignore

                    Expect.throwsT<OperationCanceledException> start "it stops"
                    Expect.hasLength (entries folder) 2 "the entries")
            }
        ]

[<Tests>]
let tests = testList "experiments" [ grids; plugins; runs ]

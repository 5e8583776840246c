/// Experiments on a problem of the user's own.
module MfRisFunctional.Tests.FormulationSweepTests

open System
open System.IO
open System.Threading
open Expecto
open MfRisFunctional
open MfRisFunctional.Formulations
open MfRisFunctional.Tests.SmallExperiments

let private budget = Parameter.create "budget" "Power budget" "W"
let private noise = 1e-11

/// One user's rate on the direct link, whose best is log₂(1 + P‖h‖²/σ²).
let private posed (watts: float) (noiseWatts: float) (case: Case) =
    let beam = Variable.withPower "w" (2, 1) watts
    let rate = sum (Link.rates noiseWatts (constant (case.Channels().Direct)) beam)
    beam, rate, Formulation.maximise rate

let private direct (case: Case) : Formulation =
    let beam, _, formulation = posed (case.Value budget) noise case

    formulation
    |> Formulation.report "sent_w" (sumSquares beam)
    |> Formulation.report "antenna" (abs2 beam)

let private grid (pose: Case -> Formulation) =
    Experiment.ofFormulation pose tiny
    |> Experiment.varyParameter budget [ 0.1; 1.0 ]
    |> Experiment.draws 3

let private numbers (name: string) (results: Results) =
    texts name (Results.table results) |> List.map float

let private close (actual: float) (expected: float) (what: string) =
    Expect.floatClose { absolute = 0.0; relative = 1e-5 } actual expected what

let private notesOf (experiment: Experiment) =
    String.concat "\n" (Remarks.on (run experiment))

let private computed (folder: string) (experiment: Experiment) =
    Study.runShard quiet 0 1 folder (Study.sweep experiment)

let private results =
    [
        test "each draw meets its closed form, and the reports are columns" {
            let results = run (grid direct)

            for index, trial in List.indexed results.Trials do
                let watts = trial.Case.Value budget
                let channels = Scenario.channels trial.Draw tiny
                let gain = directGain channels
                close (numbers "objective" results).[index] (Math.Log2(1.0 + watts * gain / noise)) "the rate"
                close (numbers "sent_w" results).[index] watts "a number"

                Expect.floatClose
                    {
                        absolute = 1e-3 * watts
                        relative = 0.0
                    }
                    (numbers "antenna_2" results).[index]
                    (watts * channels.Direct[0, 1].Magnitude ** 2.0 / gain)
                    "a vector's entry"

            Expect.equal
                (String.concat "," (Results.table results).Columns)
                "budget,draw,status,sent_w,antenna,antenna_1,antenna_2,objective,note,entry"
                "nothing of the built-in system"
        }

        test "a sweep has its summary, its ratios and its figures" {
            withFolder (fun folder ->
                let report =
                    grid direct
                    |> Experiment.measure (Metric.expression "sent_w" |> Metric.inDbm)
                    |> Experiment.measure (Metric.expression "antenna")
                    |> Study.sweep
                    |> Study.run quiet folder

                Expect.equal
                    (List.map fst report.Figures)
                    [ "objective"; "feasibility"; "metric-1"; "metric-2"; "metric-2-distribution" ]
                    "the figures"

                let means = estimates "sent_dbm" ((dict report.Figures)["metric-1"]).Data
                List.iter2 (fun (mean: Estimate) dbm -> close mean.Value dbm "in dBm") means [ 20.0; 30.0 ]
                Expect.equal (texts "feasible" report.Summary) [ "3/3"; "3/3" ] "the console"

                File.ReadAllText(Path.Join(folder, "ratios.csv"))
                |> expectAll [ ",objective\n" ]

                File.ReadAllText report.Page |> expectAll [ "Power budget (W)" ])
        }

        test "a report of a built-in metric's name stands beside the built-in methods" {
            let mine (case: Case) =
                let _, rate, formulation = posed 1.0 noise case
                Formulation.report "sum_rate" rate formulation

            let results =
                Experiment.ofScenario tiny
                |> Experiment.set Key.scheme Scheme.NoRis
                |> Experiment.set Key.objective Objective.SumRate
                |> Experiment.set Key.totalPowerDbm 30.0
                |> Experiment.methods [ DesignMethod.joint; DesignMethod.formulation "mine" mine ]
                |> Experiment.draws 2
                |> run

            let summary = Results.summary results
            close (estimates "sum_rate" summary).[1].Value (estimates "sum_rate" summary).[0].Value "one problem"
            Expect.isNaN (estimates "energy_efficiency" summary).[1].Value "what it does not report is not zero"
        }

        test "a minimised objective is a cost, and an answer that misses a limit is rejected" {
            let leastPower (case: Case) =
                let beam, rate, _ = posed 1.0 noise case

                Formulation.minimise (sumSquares beam)
                |> Formulation.subjectTo "rate" (rate .>= (if case.Draw = 1 then 60.0 else 1.0))

            let experiment = Experiment.ofFormulation leastPower tiny |> Experiment.draws 2
            let results = run experiment
            Expect.equal (results.Trials |> List.map _.Status) [ "feasible"; "not-found" ] "the statuses"
            Expect.isTrue (Results.lead results).LowerIsBetter "after the run"
            Expect.isTrue (MetricChoice.named experiment "objective").Value.LowerIsBetter "before it"

            close
                (estimates "objective" (Results.summary results)).Head.Value
                (noise / directGain (Scenario.channels 0 tiny))
                "the rejected one is left out"

            String.concat "" (Remarks.on results) |> expectAll [ "Rejected 1 of 2"; "rate" ]
        }

        test "a sweep says what no formulation depends on, and which report has no value" {
            Expect.equal (notesOf (grid direct)) "" "nothing to say"

            let fixedData (case: Case) =
                let beam, _, formulation = posed 1.0 noise (case.AtDraw 0)
                Formulation.report "stray" (sumSquares beam + Variable.real "t" 1) formulation

            notesOf (grid fixedData)
            |> expectAll [ "changes with budget"; "changes with the draw"; "stray has no value in 6" ]
        }

        test "a failing channel model costs only its draw" {
            let patchy =
                ChannelModel.ofCase "patchy" (fun case _ -> if case.Draw = 0 then failwith "gap" else case.Channels())

            let results = grid direct |> Experiment.channelModels [ patchy ] |> run
            Expect.equal (texts "error" (Results.summary results)) [ "1"; "1" ] "the errors"
            csv results |> expectAll [ "gap"; "antenna_2" ]
        }

        for name, experiment, message in
            [
                "a wrong shape",
                grid (fun _ -> Formulation.maximise (ones 1 2 * Variable.real "x" 3)),
                [ "failed at budget = 0.1, draw 0" ]
                "a metric that nothing reports",
                grid direct |> Experiment.measure (Metric.expression "sent"),
                [ "sent has no value"; "sent_w and antenna" ]
                "a report with a column's name",
                grid (direct >> Formulation.report "budget" (constant 1.0)),
                [ "already have a column budget" ]
            ] do
            test $"it refuses {name} before any work" {
                withFolder (fun folder ->
                    problemsOf (fun () -> Study.run quiet folder (Study.sweep experiment))
                    |> expectAll message

                    Expect.isEmpty (Directory.GetFileSystemEntries folder) "the folder")
            }
    ]

let private stored =
    [
        test "any change to the formulation is searched again, and a new report is not" {
            withFolder (fun folder ->
                let changed (change: Case -> Formulation) =
                    computed folder (Experiment.ofFormulation change tiny)

                let plain (watts: float) (noiseWatts: float) (case: Case) =
                    let _, _, formulation = posed watts noiseWatts case
                    formulation

                let edited (edit: Expr -> Expr -> Formulation -> Formulation) (case: Case) =
                    posed 1.0 noise case |||> edit

                for what, expected, pose in
                    [
                        "the first run", 1, plain 1.0 noise
                        "the same again", 0, plain 1.0 noise
                        "a report", 0, edited (fun _ rate -> Formulation.report "rate" rate)
                        "a set", 1, plain 1.0000001 noise
                        "a constant", 1, plain 1.0 (Math.BitIncrement noise)
                        "the data", 1, (fun case -> plain 1.0 noise (case.AtDraw 1))
                        "the sense", 1, edited (fun _ rate -> Formulation.minimiseInstead rate)
                        "a limit", 1, edited (fun _ rate -> Formulation.subjectTo "cap" (rate .<= 1.0))
                        "its side", 1, edited (fun _ rate -> Formulation.subjectTo "cap" (rate .>= 1.0))
                        "a fixed value", 1, edited (fun beam _ -> Formulation.fix beam 0.5)
                    ] do
                    Expect.equal (changed pose) expected what

                let harder =
                    DesignMethod.formulationWith
                        (SearchOptions.effort 2.0 SearchOptions.standard)
                        "f"
                        (plain 1.0 noise)

                Expect.equal
                    (computed folder (Experiment.methods [ harder ] (Experiment.ofScenario tiny)))
                    1
                    "the effort")
        }

        test "points that pose one formulation share its search, and keep their own reports" {
            withFolder (fun folder ->
                let experiment =
                    grid (fun case ->
                        let beam, _, formulation = posed 1.0 noise case
                        Formulation.report "scaled" (case.Value budget * sumSquares beam) formulation)
                    |> Experiment.vary Key.maxGainDb [ 10.0; 20.0 ]

                Expect.equal (computed folder experiment) 3 "one for each draw"

                for store in [ Store.none; Store.inFolder (Path.Join(folder, "store")) ] do
                    let results = Experiment.runWith quiet store experiment

                    for trial, scaled in List.zip results.Trials (numbers "scaled" results) do
                        close scaled (trial.Case.Value budget) "its own parameter")
        }

        test "an interrupted, damaged and sharded sweep ends as an unbroken one" {
            withFolder (fun folder ->
                use source = new CancellationTokenSource()
                let study = Study.sweep (grid direct)

                let stopping =
                    RunOptions.threads 1 quiet
                    |> RunOptions.cancellation source.Token
                    |> RunOptions.onProgress (fun progress ->
                        if progress.Finished = 3 then
                            source.Cancel())

                Expect.throwsT<OperationCanceledException>
                    (fun () -> Study.run stopping folder study |> ignore)
                    "it stops"

                File.WriteAllText((entries folder).Head, "{}")
                let counts = [ for index in [ 1; 0 ] -> Study.runShard quiet index 2 folder study ]
                Expect.equal (List.sum counts) 4 "only what was missing"
                Study.report quiet folder study |> ignore

                Expect.equal
                    (File.ReadAllText(Path.Join(folder, "results.csv")))
                    (csv (run (grid direct)))
                    "the results"

                refusalOf [ "score"; "--design"; (entries folder).Head ]
                |> expectAll [ Searched.format ])
        }
    ]

[<Tests>]
let tests = testList "formulation sweeps" (results @ stored)

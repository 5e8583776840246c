/// Objectives as metrics, and how designs that miss a limit are kept and counted.
module MfRisFunctional.Tests.MetricTests

open System
open Expecto
open MfRisFunctional
open MfRisFunctional.Beamforming
open MfRisFunctional.Tests.SmallExperiments

let private close (actual: float) (expected: float) (what: string) =
    Expect.floatClose Accuracy.high actual expected what

let private meanOf (name: string) (results: Results) =
    estimates name (Results.summary results) |> List.map _.Value

let private twoUsers = Scenario.set Key.refractUsers 1 tiny

/// The matched beam on three draws, with a minimum rate that only the two best reach.
let private oneShort () =
    let three = Experiment.ofScenario tiny |> Experiment.draws 3 |> by matchedBeam

    let rates =
        [ for trial in (run three).Trials -> trial.Found.Value.Rates.Head ] |> List.sort

    rates, Experiment.set Key.minRate [ (rates[0] + rates[1]) / 2.0 ] three

let private objectives =
    [
        for objective in Objective.all do
            for weights in [ [ 1.0 ]; [ 3.0; 0.5 ]; [ 0.0; 2.0 ] ] do
                test $"the metric of {objective} with weights %A{weights} is what the score optimised" {
                    let scenario =
                        twoUsers
                        |> Scenario.set Key.objective objective
                        |> Scenario.set Key.weights weights

                    let results, metric =
                        run (Experiment.ofScenario scenario), Metric.objective scenario

                    close (meanOf metric.Name results).Head results.Trials.Head.Found.Value.Objective "the summary"
                    Expect.equal (Results.objectives results |> List.map _.Name) [ metric.Name ] "the results' own"

                    Expect.equal
                        (metric.LowerIsBetter, metric.Label.Contains "eighted")
                        (objective = Objective.LeastPower, objective <> Objective.LeastPower && weights <> [ 1.0 ])
                        "the direction and the label"
                }

        test "least power leaves a failed draw out, and averages watts before it gives dBm" {
            let results =
                Experiment.ofScenario (Scenario.set Key.objective Objective.LeastPower tiny)
                |> Experiment.draws 3
                |> by (fun problem ->
                    if directGain problem.Channels = directGain (Scenario.channels 0 tiny) then
                        None
                    else
                        Problem.design Method.Joint problem)
                |> run

            let found = List.choose (fun (trial: Trial) -> trial.Found) results.Trials
            Expect.hasLength found 2 "the designs"

            close
                (meanOf "total_power_w" results).Head
                (List.averageBy (fun (one: Found) -> one.TotalPowerWatts) found)
                "watts"

            let milliwatts =
                found |> List.averageBy (fun one -> 1000.0 * one.TransmitPowerWatts)

            close (meanOf "transmit_power_dbm" results).Head (10.0 * log10 milliwatts) "dBm"
        }

        test "a user's column keeps its name where a new one would take it" {
            let table =
                six
                |> by matchedBeam
                |> Experiment.varyCases "objective" [ "mine", id ]
                |> Experiment.measure (Metric.create "transmit_power_dbm" (fun _ _ -> 7.0))
                |> run
                |> Results.table

            Expect.equal (List.distinct table.Columns) table.Columns "each once"

            Expect.equal
                ((texts "objective" table).Head, (texts "transmit_power_dbm" table).Head)
                ("mine", "7")
                "theirs"
        }

        test "an interval stays within the values that are possible" {
            let _, experiment = oneShort ()
            let trials = (run experiment).Trials
            let plain = Estimate.mean (List.choose (Metric.counted Metric.sumRate) trials)
            Expect.isLessThan plain.Lower 0.0 "Student's interval"
            Expect.equal (Metric.mean Metric.sumRate trials) { plain with Lower = 0.0 } "cut at zero"
        }
    ]

let private rejected =
    [
        test "a rejected design has its row, counts as zero, and counts as itself on request" {
            let rates, experiment = oneShort ()
            let own = Metric.create "rate" (fun _ found -> found.Rates.Head)

            let results =
                experiment
                |> Experiment.measureText "sum_rate_with_rejected"
                |> Experiment.measure own
                |> Experiment.measure (Metric.withRejected own)
                |> run

            let table = Results.table results
            Expect.equal (List.sort (texts "status" table)) [ "feasible"; "feasible"; "not-found" ] "the statuses"

            for column in [ "sum_rate"; "rate" ] do
                Expect.equal (texts column table |> List.map float |> List.sort) rates column

            close (meanOf "sum_rate" results).Head ((rates[1] + rates[2]) / 3.0) "as zero"
            close (meanOf "rate" results).Head ((rates[1] + rates[2]) / 2.0) "left out"

            for column in [ "sum_rate_with_rejected"; "rate_with_rejected" ] do
                close (meanOf column results).Head (List.average rates) column

            expectAll [ "1 of 3"; "misses a limit"; "counts as 0" ] (Metric.accounting Metric.sumRate results.Trials)
        }

        test "a metric written for feasible designs does not fail on a rejected one" {
            let last = Metric.create "last" (fun _ found -> List.last found.History)
            let table = snd (oneShort ()) |> Experiment.measure last |> run |> Results.table

            Expect.equal
                (texts "last" table |> List.map ((=) ""))
                (texts "status" table |> List.map ((=) "not-found"))
                "blank"
        }

        test "the store keeps rejected designs and the paper method's report" {
            withFolder (fun folder ->
                for experiment in
                    [
                        snd (oneShort ())
                        Experiment.ofScenario tiny |> Experiment.set Key.method Method.Paper
                    ] do
                    let stored () =
                        Experiment.runWith quiet (Store.inFolder folder) experiment

                    let first, again = stored (), stored ()
                    Expect.equal (csv again) (csv first) "the table"

                    Expect.exists
                        again.Trials
                        (fun trial -> trial.Rejected.IsSome || trial.Diagnostics.IsSome)
                        "what is kept")
        }

        test "a rejected design whose scores overflow reads back" {
            let off = Array.create 2 Numerics.Complex.Zero

            let absurd =
                Design(ComplexMatrix.Create(2, 1, fun _ _ -> Numerics.Complex(1e200, 0.0)), off, off)

            let trial =
                (Experiment.ofScenario tiny |> by (fun _ -> Some absurd) |> run).Trials.Head

            let json =
                trial.Solution |> Result.map Solution.toJson |> Result.defaultWith failtest

            Expect.equal (Solution.toJson (Solution.ofJson json)) json "the file"
        }

        test "a run that hit the iteration limit is told from one that converged" {
            let results =
                Experiment.ofScenario twoUsers
                |> Experiment.set Key.method Method.Paper
                |> Experiment.set Key.start Start.Random
                |> Experiment.set Key.minRate [ 0.0 ]
                |> Experiment.set Key.tolerance 0.01
                |> Experiment.vary Key.maxIterations [ 1; 100 ]
                |> Experiment.measure Metric.hitIterationLimit
                |> run

            Expect.equal (texts "stop_reason" (Results.table results)) [ "iteration-limit"; "converged" ] "the table"

            Expect.equal
                (meanOf "converged" results, meanOf "hit_iteration_limit" results)
                ([ 0.0; 1.0 ], [ 1.0; 0.0 ])
                "the means"
        }

        test "each named baseline gives the designs of its word in design.method" {
            let efficiencies (choose: Experiment -> Experiment) =
                Experiment.ofScenario twoUsers
                |> choose
                |> Experiment.draws 1
                |> run
                |> meanOf "energy_efficiency"

            let named =
                efficiencies (Experiment.methods [ DesignMethod.randomSurface; DesignMethod.zeroForcing ])

            Expect.equal
                named
                (efficiencies (Experiment.vary Key.method [ Method.RandomSurface; Method.ZeroForcing ]))
                "the means"

            Expect.notEqual named[0] named[1] "the two differ"
        }

        test "the non-robust design shows its true outage beside the robust one" {
            let results =
                Experiment.ofScenario twoUsers
                |> Experiment.set Key.errorModel ErrorModel.Statistical
                |> Experiment.set Key.objective Objective.LeastPower
                |> Experiment.methods [ DesignMethod.joint; DesignMethod.nonRobust ]
                |> Experiment.draws 2
                |> run

            // Least power ends at the minimum rate. There the robust design misses it with the promised 5%, and the
            // other about every second time, since small errors help as often as they harm.
            for column in [ "min_rate_outage"; "promised_rate_outage" ] do
                let outages = meanOf column results
                Expect.floatClose { absolute = 1e-3; relative = 0.0 } outages[0] 0.05 column
                Expect.floatClose { absolute = 0.03; relative = 0.0 } outages[1] 0.5 column

            Expect.isNaN (meanOf "transmit_power_dbm" results).[1] "no non-robust design is feasible"
            let all = meanOf "transmit_power_dbm_with_rejected" results
            Expect.isLessThan all[1] all[0] "robustness costs power"
        }

        test "a draw without any design is an outage, and promises nothing" {
            let results =
                Experiment.ofScenario tiny
                |> by (fun _ -> None)
                |> Experiment.measure Metric.minRateOutage
                |> Experiment.measure Metric.promisedRateOutage
                |> run

            Expect.equal (meanOf "min_rate_outage" results) [ 1.0 ] "the minimum rate"
            Expect.isNaN (meanOf "promised_rate_outage" results).Head "the promise"
        }
    ]

[<Tests>]
let tests = testList "metrics" (objectives @ rejected)

/// What a sweep says unasked.
module MfRisFunctional.Tests.SweepTableTests

open Expecto
open MfRisFunctional
open MfRisFunctional.Tests.SmallExperiments

let private baselines =
    Experiment.ofScenario tiny
    |> Experiment.methods [ DesignMethod.joint; DesignMethod.zeroForcing ]

[<Tests>]
let tests =
    testList
        "sweep tables"
        [
            test "least power gives the ratio of the transmit powers too, and the console leads with it" {
                // Without a surface, one user's least power is proportional to the SINR, here 1 and 3.
                let results =
                    Experiment.ofScenario tiny
                    |> Experiment.set Key.scheme Scheme.NoRis
                    |> Experiment.set Key.objective Objective.LeastPower
                    |> Experiment.vary Key.minRate [ [ 1.0 ]; [ 2.0 ] ]
                    |> Experiment.draws 2
                    |> run

                let isThree (ratio: Estimate) =
                    Expect.floatClose Accuracy.low ratio.Value 3.0 "the transmit powers"

                let table = SweepTables.ratiosFile results
                Expect.equal (texts "metric" table) [ "total_power_w" ] "the objective"
                Expect.isLessThan (estimates "ratio" table).[0].Value 1.1 "the total powers"
                isThree (List.exactlyOne (estimates "transmit_power_w_ratio" table))

                let console = SweepTables.brief results
                Expect.stringStarts console.Columns[2] "transmit_power_dbm" "the first mean"
                Expect.equal console.Columns[3] "transmit_power_w over that at design.min_rate = 1" "then its ratio"
                isThree (List.exactlyOne (estimates console.Columns[3] console))
            }

            test "any other ratio names its metric, also beside a user's column of that name" {
                let table =
                    six
                    |> Experiment.varyCases "metric" [ "mine", id ]
                    |> by matchedBeam
                    |> run
                    |> SweepTables.ratiosFile

                Expect.equal (texts "metric" table, texts "metric_" table) ([ "mine" ], [ "energy_efficiency" ]) "both"
            }

            test "designs whose search stopped at its limit are counted" {
                Experiment.ofScenario tiny
                |> Experiment.set Key.refractUsers 1
                |> Experiment.set Key.method Method.Paper
                |> Experiment.set Key.start Start.Random
                |> Experiment.set Key.minRate [ 0.0 ]
                |> Experiment.set Key.tolerance 0.01
                |> Experiment.vary Key.maxIterations [ 100; 1 ]
                |> run
                |> Remarks.on
                |> List.exactlyOne
                |> expectAll [ "1 of 2 cases"; "design.max_iterations = 1, draw 0" ]
            }

            test "under perfect knowledge an outage appears only if it is asked for" {
                let outages (experiment: Experiment) =
                    let contents = SweepReport.contents (run experiment)

                    contents.Summary.Columns
                    @ List.collect (fun (_, table: Table) -> table.Columns) contents.Tables
                    @ List.collect (snd >> List.map fst) contents.Galleries
                    |> List.filter (fun name -> name.Contains "outage")
                    |> List.distinct

                Expect.isEmpty (outages baselines) "unasked"
                Expect.equal (outages (Experiment.measure Metric.minRateOutage baselines)) [ "min_rate_outage" ] "asked"
            }

            test "beside other error models, the points with perfect knowledge have no outage" {
                let results =
                    baselines
                    |> Experiment.vary Key.errorModel [ ErrorModel.Perfect; ErrorModel.Statistical ]
                    |> run

                let blank = [ true; false; true; false ]
                Expect.equal (texts "min_rate_outage" (Results.table results) |> List.map ((=) "")) blank "the draws"

                Expect.equal
                    (estimates "min_rate_outage" (Results.summary results)
                     |> List.map (_.Value >> System.Double.IsNaN))
                    blank
                    "the means"
            }
        ]

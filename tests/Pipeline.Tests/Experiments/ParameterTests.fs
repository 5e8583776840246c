/// Parameters of the user's own, and each user's rate.
module MfRisFunctional.Tests.ParameterTests

open System
open System.Threading
open Expecto
open MfRisFunctional
open MfRisFunctional.Beamforming
open MfRisFunctional.Tests.SmallExperiments

let private loss = Parameter.create "wall_loss" "Loss of the wall" "dB"
let private pilots = Parameter.create "pilots" "Pilot length" "symbols"

let private behindWall =
    ChannelModel.ofCase "wall" (fun case _ ->
        let clear = case.Channels()
        let amplitude = 10.0 ** (-case.Value loss / 20.0)

        let direct =
            ComplexMatrix.Create(1, 2, fun user antenna -> amplitude * clear.Direct[user, antenna])

        Channels(clear.BaseToSurface, direct, clear.SurfaceToUsers, 1))

let private two = Experiment.ofScenario tiny |> Experiment.draws 2

let private parameters =
    [
        test "a channel model and a metric read a parameter, and its column holds numbers" {
            let shortfall =
                Metric.ofCase "shortfall" (fun case found ->
                    let problem = Scenario.problem case.Draw case.Scenario

                    let clear =
                        problem.Power.TotalWatts / 2.0 * directGain problem.Channels
                        / problem.Power.UserNoiseWatts

                    10.0 * log10 (clear / (2.0 ** found.Rates.Head - 1.0)) - case.Value loss)

            let results =
                two
                |> Experiment.set Key.minRate [ 0.0 ]
                |> Experiment.varyParameter loss [ 0.0; 1.5; 12.0 ]
                |> Experiment.channelModels [ behindWall ]
                |> by matchedBeam
                |> Experiment.measure shortfall
                |> run

            let summary = Results.summary results
            Expect.equal (List.map List.head summary.Rows) (List.map Cell.Number [ 0.0; 1.5; 12.0 ]) "the axis"
            Expect.equal (Grid.parameters results.Experiment) [ loss ] "its label and unit"

            for mean in estimates "shortfall" summary do
                Expect.isLessThan (abs mean.Value) 1e-9 "the SNR falls by the wall's loss"
        }

        test "a store knows the parameters of a method that can read them, and of no other" {
            withFolder (fun folder ->
                let calls = ref 0

                let counted (problem: Problem) =
                    Interlocked.Increment &calls.contents |> ignore
                    matchedBeam problem

                let computed (method: DesignMethod) (values: float list) =
                    calls.Value <- 0

                    two
                    |> Experiment.varyParameter pilots values
                    |> Experiment.methods [ method ]
                    |> Experiment.runWith quiet (Store.inFolder folder)
                    |> ignore

                    calls.Value

                let reading = DesignMethod.ofCase "own" 1 (fun case -> counted (case.Problem()))
                let blind = DesignMethod.create "own" 1 counted
                let grids = [ [ 4.0; 8.0 ]; [ 8.0; 4.0 ]; [ 8.0; 16.0 ] ]
                Expect.equal (List.map (computed reading) grids) [ 4; 0; 2 ] "one that reads them"
                Expect.equal (List.map (computed blind) grids) [ 2; 0; 0 ] "one that cannot")
        }

        test "points that share a design keep their own parameters" {
            let results =
                two
                |> Experiment.varyParameter pilots [ 4.0; 8.0 ]
                |> Experiment.inStepParameter loss [ 1.0; 2.0 ]
                |> by matchedBeam
                |> Experiment.measure (Metric.ofCase "seen" (fun case _ -> case.Value pilots + case.Value loss))
                |> run

            Expect.equal (texts "seen" (Results.table results)) [ "5"; "5"; "10"; "10" ] "the values"
        }

        test "a key follows the parameters, wherever the rule stands" {
            let results =
                two
                |> Experiment.derive Key.deltaH (fun value -> value loss / sqrt (value pilots))
                |> Experiment.setParameter loss 0.5
                |> Experiment.varyParameter pilots [ 4.0; 16.0 ]
                |> by matchedBeam
                |> run

            Expect.equal
                [ for trial in results.Trials -> Scenario.get Key.deltaH trial.Scenario ]
                [ 0.25; 0.25; 0.125; 0.125 ]
                "the error levels"
        }

        test "a case's generators are paired across points, and differ by draw and by name" {
            let numbers (name: string) =
                [
                    for trial in (six |> by matchedBeam |> run).Trials -> trial.Case.Random(name).Next()
                ]

            let first = numbers "eve"
            Expect.equal first[..2] first[3..] "both powers"
            Expect.hasLength (List.distinct (first @ numbers "radar")) 6 "three draws of two names"
        }

        for name, change, message in
            [
                "a value that is no number", Experiment.varyParameter loss [ 1.0; nan ], "finite"
                "no values", Experiment.varyParameter loss [], "at least one"
                "a parameter varied twice",
                Experiment.varyParameter loss [ 1.0 ] >> Experiment.varyParameter loss [ 2.0 ],
                "twice"
                "a key's name",
                (fun grid -> Experiment.setParameter (Parameter.create "seed" "" "") 1.0 grid),
                "is a key"
                "a parameter without a value", Experiment.derive Key.deltaH (fun value -> value loss), "setParameter"
                "a derived value out of range",
                Experiment.varyParameter loss [ -3.0 ]
                >> Experiment.derive Key.deltaH (fun value -> value loss),
                "wall_loss = -3: errors.delta_h"
                "a key both varied and derived", Experiment.derive Key.totalPowerDbm (fun _ -> 1.0), "both varied"
            ] do
            test $"it refuses {name}" { problemsOf (fun () -> run (change six)) |> expectAll [ message ] }
    ]

let private userRates =
    [
        test "each user's rate has a column, a mean and a place in the distribution" {
            let results =
                two
                |> Experiment.vary Key.refractUsers [ 0; 1 ]
                |> Experiment.measureText "user_rate"
                |> run

            let rates = [ for trial in results.Trials -> trial.Found.Value.Rates ]

            for user in 1..2 do
                Expect.equal
                    (texts $"user_rate_{user}" (Results.table results))
                    [
                        for each in rates -> Cell.exact (Cell.ofOption (List.tryItem (user - 1) each))
                    ]
                    "the column"

            let means = estimates "user_rate_2" (Results.summary results)
            Expect.isTrue (Double.IsNaN means[0].Value) "a user who is not there has no rate, not even zero"
            Expect.floatClose Accuracy.high means[1].Value ((rates[2][1] + rates[3][1]) / 2.0) "the mean"
            Expect.equal (List.map (Metric.samples Metric.userRates) results.Trials) rates "the distribution"
        }

        test "a draw without a design gives every user a rate of zero" {
            let trial =
                (two |> Experiment.set Key.refractUsers 2 |> by (fun _ -> None) |> run).Trials.Head

            Expect.equal (Metric.samples Metric.userRates trial) [ 0.0; 0.0; 0.0 ] "all users"
            Expect.equal (Metric.samples (Metric.find "user_rate_3") trial) [ 0.0 ] "one user"
        }
    ]

[<Tests>]
let tests = testList "parameters" (parameters @ userRates)

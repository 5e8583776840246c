/// Designs that were made elsewhere, and what is said of those that are rejected.
module MfRisFunctional.Tests.GivenDesignTests

open System.IO
open Expecto
open MfRisFunctional
open MfRisFunctional.Beamforming
open MfRisFunctional.Tests.SmallExperiments

/// The matched beam, with this share of the budget.
let private sending (share: Case -> float) (case: Case) : Design option =
    let problem = case.Problem()
    matchedBeam (problem.With(power = problem.Power.With(totalWatts = share case * problem.Power.TotalWatts)))

let private given (supply: Case -> Design option) =
    Experiment.methods [ DesignMethod.given "theirs" supply ] six

[<Tests>]
let tests =
    testList
        "given designs"
        [
            test "a store knows them by their numbers" {
                withFolder (fun folder ->
                    let study (last: float) =
                        Study.sweep (given (sending (fun case -> if case.Draw = 2 then last else 1.0)))

                    Expect.equal
                        [
                            for last in [ 1.0; 1.0; 0.5 ] -> Study.runShard quiet 0 1 folder (study last)
                        ]
                        [ 6; 0; 2 ]
                        "the designs scored"

                    let store = Store.inFolder (Path.Join(folder, "store"))
                    let stored = Experiment.runWith quiet store (study 0.5).Origin.Experiments.Head

                    for trial, watts in List.zip stored.Trials [ 0.05; 0.05; 0.025; 0.5; 0.5; 0.25 ] do
                        Expect.floatClose Accuracy.high trial.Found.Value.TransmitPowerWatts watts "the new designs")
            }

            test "a missing one refuses the run before any work, and every point is named" {
                withFolder (fun folder ->
                    let lacking (case: Case) =
                        if case.Draw = 2 then
                            Input.fail $"Nothing for {case}."
                        else
                            matchedBeam (case.Problem())

                    problemsOf (fun () -> Study.run quiet folder (Study.sweep (given lacking)))
                    |> expectAll [ "total_dbm = 20, design.method = theirs, draw 2"; "total_dbm = 30" ]

                    Expect.isEmpty (Directory.GetFileSystemEntries folder) "nothing was written")
            }

            test "they join the methods that the grid has" {
                let names (experiment: Experiment) =
                    let added =
                        Experiment.addMethods [ DesignMethod.given "theirs" (fun _ -> None) ] experiment

                    texts "design.method" (Results.summary (run added))

                let one = Experiment.ofScenario tiny
                Expect.equal (names one) [ "joint"; "theirs" ] "the scenario's"

                Expect.equal
                    (names (Experiment.vary Key.method [ Method.ZeroForcing; Method.Joint ] one))
                    [ "zero-forcing"; "joint"; "theirs" ]
                    "the varied ones"
            }

            test "designs a hair over the budget are counted and explained" {
                let over (case: Case) =
                    if case.Draw > 0 && Scenario.get Key.totalPowerDbm case.Scenario = 30.0 then
                        1.0 + 1e-4 * float case.Draw
                    else
                        1.0

                let results = run (given (sending over))
                let table = Results.rejections results

                Expect.equal
                    [
                        for column in [ "power.total_dbm"; "rejected"; "with_cause"; "first_draw" ] ->
                            texts column table
                    ]
                    [ [ "30" ]; [ "2" ]; [ "2" ]; [ "1" ] ]
                    "one point, and one cause"

                let why = [ "0.50005 W, above its power budget"; "1 more like it" ]
                (Figure.energyEfficiency results).Caption |> expectAll ("2 of 6" :: why)

                withFolder (fun folder ->
                    let warnings = ResizeArray()

                    let report =
                        Study.run (RunOptions.onWarning warnings.Add quiet) folder (Study.sweep results.Experiment)

                    for text in [ String.concat "\n" warnings; File.ReadAllText report.Page ] do
                        text |> expectAll ("Rejected 2 of 3 designs at power.total_dbm = 30" :: why))
            }
        ]

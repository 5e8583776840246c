/// Scenarios that differ only in idle keys share a design, and nobody can tell from the results.
module MfRisFunctional.Tests.SharingTests

open System.IO
open System.Text.Json.Nodes
open Expecto
open MfRisFunctional
open MfRisFunctional.Tests.SmallExperiments

let private small =
    Scenario.parse "[system]\nantennas = 3\nelements = 3\nreflect_users = 1\nrefract_users = 1"

/// Another value for every key that can be idle.
let private otherValues: Map<string, string> =
    [
        "system.", "elements=6"
        "surface.", "max_gain_db=7 protocol=coupled phase_bits=2 amplitude=full"
        "power.", "surface_noise_dbm=-60 amplifier_dbm=5 phase_shifter_dbm=3 base_station_share=0.8"
        "power.", "surface_inefficiency=3"
        "errors.", "reading=printed scaling=total delta_h=0.05 delta_f=0.07 delta_g=0.09 outage=0.2 radius_tail=0.3"
        "errors.", "cascade=physical delta_h_per_user=[0.1,0.2] delta_f_per_user=[0.2,0.1] delta_cascade=0.3"
        "errors.", "variance_h=1e-9 variance_f=1e-8 variance_g=1e-8 variance_cascade=1e-14"
        "design.", "start=random alternation=plain lmi=full tolerance=0.1 max_iterations=2"
        "geometry.surface_", "x_m=3 y_m=33 z_m=9 array=xz rows=2 spacing=0.3"
        "propagation.", "exponent_g=2 exponent_f=2.1 rician_factor_g_db=9 rician_factor_f_db=-4"
        "propagation.", "surface_correlation=isotropic reference_loss_g_db=25 reference_loss_f_db=35"
    ]
    |> Seq.collect (fun (prefix, line) -> line.Split ' ' |> Seq.map ((+) prefix >> Scenario.splitAssignment))
    |> Map.ofSeq

let private idleKeys (scenario: Scenario) : Key list =
    let setup = Setup.ofScenario scenario

    // The reading is idle only through the levels that follow it, and the surface's budget needs the base station's.
    // Other tests cover both.
    Key.all
    |> List.filter (IdleKeys.isIdle setup)
    |> List.filter (fun key -> key.Name <> Key.reading.Name && key.Name <> Key.surfaceBudgetDbm.Name)

/// All that a solution says, to the last bit, but for its time.
let private contents (solution: Solution) : string =
    let json = JsonNode.Parse(Solution.toJson solution).AsObject()
    json.Remove "seconds" |> ignore
    json.ToJsonString()

let private solvesAsShared (scenario: Scenario) (changed: Scenario list) =
    let cases =
        [
            for index, case in List.indexed (scenario :: changed) -> string index, (fun _ -> case)
        ]

    let trials =
        (Experiment.ofScenario scenario |> Experiment.varyCases "case" cases |> run).Trials

    for trial in trials.Tail do
        Expect.equal trial.Job.ProblemKey trials.Head.Job.ProblemKey "they pose one problem"

        Expect.equal
            (trial.Solution |> Result.map contents)
            (Ok(contents (Design.solve 0 trial.Scenario)))
            "the shared design is the one that solve gives"

/// The scenario with all its idle keys changed. A physical cascade has no error of its own, so it is a case apart.
let private withIdleChanged (scenario: Scenario) : Scenario list =
    idleKeys scenario
    |> List.groupBy (fun key -> key.Name = Key.cascade.Name)
    |> List.map (
        snd
        >> List.fold (fun changed key -> Scenario.setText key.Name otherValues[key.Name] changed) scenario
    )

let private settings: string list list =
    [
        [ "surface.scheme=no-ris" ]
        [ "surface.scheme=no-ris"; "errors.model=bounded" ]
        [ "surface.scheme=no-ris"; "errors.model=perfect"; "design.objective=sum-rate" ]
        [ "surface.scheme=no-ris"; "design.min_rate=11" ]
        [ "surface.scheme=no-ris"; "design.min_rate=50" ]
        [ "surface.scheme=star-ris" ]
        [ "surface.scheme=sf-ris"; "errors.model=bounded" ]
        [ "errors.model=perfect" ]
    ]

/// Twelve trials a draw, of four problems.
let private overlapping: Experiment =
    Experiment.ofScenario (Scenario.set Key.errorModel ErrorModel.Perfect small)
    |> Experiment.vary Key.scheme [ Scheme.StarRis; Scheme.NoRis ]
    |> Experiment.vary Key.elements [ 2; 3; 4 ]
    |> Experiment.vary Key.maxGainDb [ 10.0; 20.0 ]

let private computedBy (folder: string) (experiment: Experiment) : int =
    Study.runShard quiet 0 1 folder (Study.sweep experiment)

[<Tests>]
let tests =
    testList
        "sharing"
        [
            for method in
                [ for method in Method.all -> [ $"design.method={method}" ] ]
                @ [ [ "design.method=paper"; "design.start=random" ] ] do
                for setting in settings do
                    test $"""idle keys change nothing with {String.concat ", " (method @ setting)}""" {
                        let scenario = Scenario.withOverrides (method @ setting) small
                        solvesAsShared scenario (withIdleChanged scenario)
                    }

            test "a reading is only the levels that it resolves to" {
                let levels =
                    [ "errors.scaling=total"; "errors.delta_h=0.02"; "errors.delta_f=0.01" ]

                [
                    Scenario.withOverrides ("errors.reading=printed-nmse" :: "errors.delta_g=0.01" :: levels) small
                ]
                |> solvesAsShared (Scenario.set Key.reading Reading.Cited small)
            }

            test "keys that count are not shared across" {
                let designs (experiment: Experiment) =
                    withFolder (fun folder -> (Study.plan quiet folder (Study.sweep experiment)).Designs)

                let across (overrides: string list) (name: string) =
                    Experiment.ofScenario (Scenario.withOverrides overrides small)
                    |> Experiment.varyText name [ Scenario.getText name small; otherValues[name] ]

                for experiment in
                    [
                        across [] "errors.reading"
                        across [ "surface.scheme=active-ris" ] "surface.max_gain_db"
                        across [ "surface.scheme=star-ris" ] "system.elements"
                        across [ "surface.scheme=no-ris" ] "errors.delta_h"
                        across [ "design.method=paper" ] "design.start"
                        across [ "errors.model=perfect" ] "errors.delta_h" |> by matchedBeam
                    ] do
                    Expect.equal (designs experiment) 2 experiment.Summary
            }

            test "neither shards nor what the store holds change the results or add work" {
                withFolder (fun folder ->
                    let study = Study.sweep overlapping
                    let plan = Study.plan quiet folder study
                    Expect.equal (plan.Points, plan.Designs, plan.Missing) (12, 4, 4) "the plan"

                    let other =
                        Experiment.ofScenario small
                        |> Experiment.set Key.errorModel ErrorModel.Perfect
                        |> Experiment.set Key.scheme Scheme.NoRis
                        |> Experiment.set Key.elements 9

                    Expect.equal (computedBy folder other) 1 "another study"

                    let shards =
                        [ for index in [ 2; 1; 0 ] -> Study.runShard quiet index 3 folder study ]

                    Expect.equal (List.sum shards) 3 "the shards"
                    let store = Store.inFolder (Path.Join(folder, "store"))

                    Expect.equal
                        (csv (Experiment.runWith quiet store overlapping))
                        (csv (run overlapping))
                        "the results")
            }

            test "each trial has an entry of its own, which scores as its own scenario" {
                withFolder (fun folder ->
                    let results =
                        overlapping
                        |> Experiment.vary Key.deltaH [ 0.01; 0.2 ]
                        |> Experiment.runWith quiet (Store.inFolder folder)

                    for trial, entry in List.zip results.Trials (texts "entry" (Results.table results)) do
                        let card = ScoreCard.ofFile (Path.Join(folder, entry))
                        let own = Design.score 0 trial.Scenario trial.Found.Value.Design
                        Expect.equal (Scenario.toToml card.Scenario) (Scenario.toToml trial.Scenario) "the scenario"

                        Expect.equal
                            [ for score in card.Scores -> score.EnergyEfficiency ]
                            [ for score in own -> score.EnergyEfficiency ]
                            "the scores")
            }

            test "a damaged or dangling pointer only costs the design again" {
                withFolder (fun folder ->
                    let at (gain: float) =
                        Experiment.ofScenario tiny
                        |> Experiment.set Key.scheme Scheme.StarRis
                        |> Experiment.set Key.maxGainDb gain
                        |> computedBy folder

                    Expect.equal [ at 1.0; at 2.0 ] [ 1; 0 ] "with the pointer whole"

                    let pointer =
                        Array.exactlyOne (Directory.GetFiles(folder, "*.ref", SearchOption.AllDirectories))

                    for gain, text in [ 3.0, ""; 4.0, "../../x"; 5.0, String.replicate 64 "a" ] do
                        File.WriteAllText(pointer, text)
                        Expect.equal (at gain) 1 text)
            }
        ]

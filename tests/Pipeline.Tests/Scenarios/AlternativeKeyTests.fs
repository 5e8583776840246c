/// The keys in which other papers state their systems, and the messages on slips in a scenario.
module MfRisFunctional.Tests.AlternativeKeyTests

open System.Numerics
open Expecto
open MfRisFunctional

let private scenarioWith (overrides: string list) =
    Scenario.withOverrides overrides Scenario.paper

let private expectNear (actual: float) (expected: float) (what: string) =
    Expect.floatClose { absolute = 0.0; relative = 1e-9 } actual expected what

let private budgets =
    [ "power.base_station_budget_dbm=30"; "power.surface_budget_dbm=10" ]

let private keys =
    [
        test "a link's own reference loss scales that link alone" {
            let powers (scenario: Scenario) =
                let channels = Scenario.channels 0 scenario

                [
                    for link in [ channels.BaseToSurface; channels.Direct; channels.SurfaceToUsers ] ->
                        Complex.Abs link[0, 0] ** 2.0
                ]

            for index, key in List.indexed [ Key.referenceLossGDb; Key.referenceLossHDb; Key.referenceLossFDb ] do
                let changed =
                    scenarioWith [ "propagation.reference_loss_db=20" ] |> Scenario.set key 40.0

                List.zip (powers changed) (powers Scenario.paper)
                |> List.iteri (fun link (power, before) ->
                    expectNear (power / before) (if link = index then 0.1 else 10.0) key.Name)
        }

        test "a minimum SINR is a minimum rate" {
            let problem =
                Scenario.problem 0 (scenarioWith [ "design.min_sinr_db=[0,10,20,0,0,-10]" ])

            for rate, sinr in Seq.zip problem.MinRates [ 1.0; 10.0; 100.0; 1.0; 1.0; 0.1 ] do
                expectNear (2.0 ** rate - 1.0) sinr "the SINR"
        }

        test "two budgets bind the base station and the surface apart" {
            let power (overrides: string list) =
                (Scenario.problem 0 (scenarioWith overrides)).Power

            let both = power budgets
            expectNear (both.TotalWatts * both.BaseStationShare) 1.0 "the base station's"
            expectNear (both.TotalWatts * (1.0 - both.BaseStationShare)) 0.01 "the surface's"
            expectNear (power ("surface.scheme=star-ris" :: budgets)).TotalWatts 1.0 "beside a passive surface"
            expectNear (power [ "surface.scheme=no-ris"; budgets.Head ]).TotalWatts 1.0 "alone"
        }

        test "a passive surface's budget is idle" {
            let reset (surfaceDbm: int) =
                scenarioWith
                    [
                        "surface.scheme=sf-ris"
                        budgets.Head
                        $"power.surface_budget_dbm={surfaceDbm}"
                    ]
                |> Setup.ofScenario
                |> IdleKeys.reset
                |> Option.map Scenario.fingerprint

            Expect.isSome (reset 0) "an idle key is given"
            Expect.equal (reset 0) (reset 20) "one problem"
        }

        test "the keys survive being written out, and at their defaults change no fingerprint" {
            let scenario =
                scenarioWith ("design.min_sinr_db=5" :: "propagation.reference_loss_f_db=33" :: budgets)

            for again in
                [
                    Scenario.parse (Scenario.toToml scenario)
                    ScenarioJson.read (System.Text.Json.JsonElement.Parse(ScenarioJson.toText scenario))
                ] do
                Scenario.validate again
                Expect.equal (Scenario.fingerprint again) (Scenario.fingerprint scenario) "written out"

            let prints =
                [
                    for change in
                        [
                            "design.min_sinr_db=6"
                            "power.surface_budget_dbm=11"
                            "power.base_station_budget_dbm=31"
                            "seed=1"
                        ] -> Scenario.fingerprint (Scenario.withOverrides [ change ] scenario)
                ]

            Expect.equal (List.distinct prints) prints "each key counts"

            Expect.equal
                (Scenario.fingerprint (scenarioWith [ "design.min_sinr_db=none"; "propagation.reference_loss_g_db=30" ]))
                (Scenario.fingerprint Scenario.paper)
                "at the defaults"
        }

        for overrides, parts in
            [
                [ "design.min_sinr_db=3"; "design.min_rate=1" ], [ "design.min_rate and design.min_sinr_db" ]
                [ "design.min_sinr_db=[3,4]" ], [ "design.min_sinr_db has 2" ]
                "power.total_dbm=30" :: budgets, [ "power.total_dbm and power.base_station_budget_dbm" ]
                "power.base_station_share=0.5" :: budgets, [ "power.base_station_share and" ]
                [ budgets[0] ], [ "mf-ris amplifies"; "needs power.surface_budget_dbm" ]
                [ budgets[1] ], [ "needs power.base_station_budget_dbm" ]
                budgets @ [ "power.surface_budget_dbm=-70" ], [ "at most 90 dB" ]
            ] do
            test $"""{String.concat " " overrides} is refused""" {
                let problems = problemsOf (fun () -> Scenario.validate (scenarioWith overrides))
                expectAll parts problems
                Expect.isFalse (problems.Contains '\n') problems
            }
    ]

let private messages =
    [
        test "a Windows path in double quotes gets a word on backslashes" {
            for value in
                [
                    @"""C:\Users\me\h.mat"""
                    @"""C:\new\table.mat"""
                    @"""data\h.mat"""
                    @"[""a\b.mat"", ""c""]"
                    @"""D:\runs\"""
                ] do
                expectAll
                    [ "line 2"; "backslash"; "single quotes" ]
                    (problemsOf (fun () -> Scenario.parse $"[channels]\nh = {value}\n"))

            for value in [ @"'C:\new\table.mat'"; @"""C:\\new\\table.mat""" ] do
                Expect.stringEnds
                    (Scenario.get Key.channelFile (Scenario.parse $"channels.file = {value}"))
                    @"\new\table.mat"
                    value
        }

        test "one malformed line causes no false errors" {
            for toml in
                [
                    "geometry.reflect_positions_m = [[1, 30, 0], [2, 30]]\nsystem.refract_users = 0\ndesign.weights = [1, 2]"
                    "power.base_station_budget_dbm = 30\npower.surface_budget_dbm = 'ten'"
                ] do
                let problems = problemsOf (fun () -> Scenario.parse toml)
                Expect.isFalse (problems.Contains '\n') problems
        }

        test "ranges of any scale are expanded, or refused by the grid's limit" {
            for range in [ "0:1e-12:50"; "0:1e-300:1"; "1:1:1e15"; "1e40:-1:0" ] do
                expectAll [ "limit of 100,000 grid points" ] (problemsOf (fun () -> Variation.parse ("k=" + range)))

            for range, values in
                [
                    "0.1:0.1:0.3", [ 0.1; 0.2; 0.3 ]
                    "1e-14:1e-14:3e-14", [ 1e-14; 2e-14; 3e-14 ]
                    "1e-40:1e-40:3e-40", [ 1e-40; 2e-40; 3e-40 ]
                ] do
                Expect.equal (snd (Variation.parse ("k=" + range)) |> List.choose Text.tryNumber) values range
        }

        test "a base station in the surface's plane is noted only where its bearing counts" {
            let isNoted (overrides: string list) =
                Scenario.notes (scenarioWith ("geometry.surface_array=yz" :: overrides))
                |> List.exists _.Contains("own plane")

            let oneUser = [ "system.reflect_users=1"; "system.refract_users=0" ]
            Expect.isTrue (isNoted ("surface.phase_bits=1" :: oneUser)) "discrete phases"

            for overrides in [ [ "propagation.rician_factor_db=-200" ]; [ "system.elements=1" ]; oneUser ] do
                Expect.isFalse (isNoted overrides) (String.concat " " overrides)
        }
    ]

[<Tests>]
let tests = testList "alternative keys and slips" (keys @ messages)

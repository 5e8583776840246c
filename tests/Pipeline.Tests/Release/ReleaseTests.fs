/// What release 0.1 wrote still opens and means the same. `tests/Release/make` says how each file was made.
module MfRisFunctional.Tests.ReleaseTests

open System.IO
open System.Text.Json
open System.Text.RegularExpressions
open Expecto
open MfRisFunctional
open MfRisFunctional.Beamforming

let private read (name: string) = File.ReadAllText(releaseFile name)

let private small () =
    Scenario.load (releaseFile "small.toml")

/// Processors and maths libraries differ in the last digits.
let private expectClose (name: string) (actual: float list) (expected: float list) =
    Expect.equal actual.Length expected.Length name

    for now, before in List.zip actual expected do
        Expect.floatClose { absolute = 1e-15; relative = 1e-7 } now before name

let private parts (channels: Channels) =
    entries channels |> List.collect (fun entry -> [ entry.Real; entry.Imaginary ])

/// Every member that the release wrote is written again with its value. New ones may stand beside them.
let rec private expectKept (path: string) (now: JsonElement) (before: JsonElement) =
    if before.ValueKind = JsonValueKind.Object then
        for item in before.EnumerateObject() do
            if item.Name <> "version" then
                expectKept $"{path}/{item.Name}" (now.GetProperty item.Name) item.Value
    else
        Expect.isTrue (JsonElement.DeepEquals(now, before)) $"{path} was {before}, and is {now}"

/// The template with every key given its default.
let private spelledOut (template: string) =
    Scenario.parse (Regex.Replace(template, "(?m)^# ", ""))

[<Tests>]
let tests =
    testList
        "release 0.1"
        [
            for file in
                [
                    "design.json"
                    "design.mat"
                    "design.npz"
                    "paper-method.json"
                    "on-file.json"
                ] do
                test $"{file} scores as it did" {
                    let now = jsonOf 0 [ "score"; "--design"; releaseFile file ]
                    let before = JsonElement.Parse(read (Path.ChangeExtension(file, ".scores.json")))

                    for guarantee in List.map Guarantee.name Guarantee.all do
                        let numbers (scores: JsonElement) =
                            numbersAt $"{guarantee}/rates" scores
                            @ [
                                for name in [ "energy_efficiency"; "objective"; "surface_power_w"; "total_power_w" ] ->
                                    numberAt $"{guarantee}/{name}" scores
                            ]

                        expectClose guarantee (numbers now) (numbers before)
                        expectKept guarantee (at $"{guarantee}/feasible" now) (at $"{guarantee}/feasible" before)
                }

            for file in [ "design.json"; "paper-method.json"; "infeasible.json"; "not-found.json" ] do
                test $"{file} opens whole" {
                    let again = read file |> Solution.ofJson |> Solution.toJson
                    expectKept file (JsonElement.Parse again) (JsonElement.Parse(read file))
                }

            for file, scenario in
                [
                    "paper.npz", (fun () -> Scenario.paper)
                    "channels.mat", small
                    "channels.npz", small
                ] do
                test $"the seed still draws the channels in {file}" {
                    for draw in 0..1 do
                        let stored = Scenario.channels draw (fromFile (releaseFile file))
                        expectClose file (parts (Scenario.channels draw (scenario ()))) (parts stored)
                }

            test "the template's keys keep their names and defaults" {
                let before = spelledOut (read "template.toml")

                for name in before.Given.Keys do
                    Expect.equal (Scenario.getText name Scenario.paper) (Scenario.getText name before) name

                Expect.equal before.Given.Count 56 "the keys of the release"
                Expect.equal (Scenario.load (releaseFile "template.toml")) Scenario.paper "as it was written"
            }

            test "every option is still offered" {
                for line in File.ReadAllLines(releaseFile "options.txt") do
                    let words = line.Split ' '
                    Expect.isMatch (outputOf 0 [ words[0]; "--help" ]) $@"(?m)^  {words[1]}[ ,]" line
            }

            test "a key at its default leaves the fingerprint alone, and any other value changes it" {
                let paper = "a0bd570929428920b7125c0703b55a4761649c9825c031bd82642fff747b8c13"
                Expect.equal (Scenario.fingerprint Scenario.paper) paper "the release's"
                Expect.equal (Scenario.fingerprint (spelledOut (Scenario.template Scenario.paper))) paper "all keys"

                let under (overrides: string list) =
                    Scenario.fingerprint (Scenario.withOverrides overrides Scenario.paper)

                let leader = "propagation.rician_factor_db=8"
                Expect.equal (under [ leader; "propagation.rician_factor_h_db=8" ]) (under [ leader ]) "a follower"

                Expect.notEqual
                    (under [ leader; "propagation.rician_factor_h_db=3" ])
                    (under [ leader ])
                    "its old value"

                let onFile = fromFile (releaseFile "channels.mat")

                for key in Key.all do
                    let scenario = if key.Section = "channels" then onFile else Scenario.paper

                    let others =
                        [ "1"; "2"; "0.25"; "[[1, 30, 0]]"; "[h]" ]
                        @ List.ofArray (Regex.Split(key.Allowed, ", | or "))
                        |> List.choose (fun text ->
                            Input.attempt (fun () ->
                                let changed = Scenario.setText key.Name text scenario
                                Scenario.value key changed, Scenario.fingerprint changed)
                            |> Result.toOption)

                    for value, fingerprint in others do
                        Expect.equal
                            (fingerprint = Scenario.fingerprint scenario)
                            (value = Scenario.value key scenario)
                            $"{key.Name} = {Value.text value}"
            }
        ]

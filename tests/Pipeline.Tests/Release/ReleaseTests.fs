/// What earlier releases wrote still opens and means the same. The `make` scripts in `tests/Release` say how each
/// file was made.
module MfRisFunctional.Tests.ReleaseTests

open System.IO
open System.Text.Json
open System.Text.RegularExpressions
open Expecto
open MfRisFunctional
open MfRisFunctional.Beamforming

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
            // Notes are worked out afresh from the scenario, so there may be more.
            if item.Name = "notes" then
                let texts (notes: JsonElement) =
                    [ for note in notes.EnumerateArray() -> note.GetString() ]

                Expect.containsAll (texts (now.GetProperty item.Name)) (texts item.Value) $"{path}/notes"
            elif item.Name <> "version" then
                expectKept $"{path}/{item.Name}" (now.GetProperty item.Name) item.Value
    else
        Expect.isTrue (JsonElement.DeepEquals(now, before)) $"{path} was {before}, and is {now}"

/// The template with every key given its default.
let private spelledOut (template: string) =
    Scenario.parse (Regex.Replace(template, "(?m)^# ", ""))

type private Release =
    {
        Name: string
        /// Design files that have their scores beside them.
        Scored: string list
        Solutions: string list
        /// The scenario of channels.mat and channels.npz.
        Drawn: string
        Keys: int
    }

let private inEveryFormat (stem: string) =
    [ for ending in [ ".json"; ".mat"; ".npz" ] -> stem + ending ]

let private releases =
    [
        {
            Name = "0.1"
            Scored = inEveryFormat "design" @ [ "paper-method.json"; "on-file.json" ]
            Solutions = [ "design.json"; "paper-method.json"; "infeasible.json"; "not-found.json" ]
            Drawn = "small.toml"
            Keys = 56
        }
        {
            Name = "0.2"
            Scored =
                inEveryFormat "design"
                @ inEveryFormat "rejected"
                @ [ "paper-method.json"; "placed.json"; "on-file.json"; "given-surface.json" ]
            Solutions =
                [
                    "design.json"
                    "rejected.json"
                    "paper-method.json"
                    "placed.json"
                    "given-surface.json"
                    "infeasible.json"
                ]
            Drawn = "placed.toml"
            Keys = 93
        }
    ]

let private ofRelease (release: Release) =
    let path = fileOfRelease release.Name
    let read (name: string) = File.ReadAllText(path name)

    [
        for file in release.Scored do
            test $"{file} scores as it did" {
                let now = jsonOf 0 [ "score"; "--design"; path file ]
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

        for file in release.Solutions do
            test $"{file} opens whole" {
                let again = read file |> Solution.ofJson |> Solution.toJson
                expectKept file (JsonElement.Parse again) (JsonElement.Parse(read file))
            }

        for file in [ "paper.npz"; "channels.mat"; "channels.npz" ] do
            test $"the seed still draws the channels in {file}" {
                let scenario =
                    if file = "paper.npz" then
                        Scenario.paper
                    else
                        Scenario.load (path release.Drawn)

                for draw in 0..1 do
                    let stored = Scenario.channels draw (fromFile (path file))
                    expectClose file (parts (Scenario.channels draw scenario)) (parts stored)
            }

        test "the template's keys keep their names and defaults" {
            let before = spelledOut (read "template.toml")

            for name in before.Given.Keys do
                Expect.equal (Scenario.getText name Scenario.paper) (Scenario.getText name before) name

            Expect.equal before.Given.Count release.Keys "the keys of the release"
            Expect.equal (Scenario.load (path "template.toml")) Scenario.paper "as it was written"
        }

        test "every option is still offered" {
            for line in File.ReadAllLines(path "options.txt") do
                let words = line.Split ' '
                Expect.isMatch (outputOf 0 [ words[0]; "--help" ]) $@"(?m)^  {words[1]}[ ,]" line
        }
    ]

[<Tests>]
let tests =
    testList
        "releases"
        [
            for release in releases do
                testList release.Name (ofRelease release)

            test "the layout keys of 0.2 read the same channels" {
                let laidOut = Scenario.load (fileOfRelease "0.2" "laid-out.toml")

                let plain =
                    fromFile (fileOfRelease "0.2" "channels.npz")
                    |> Scenario.set Key.channelH "none"

                for draw in 0..1 do
                    expectClose
                        "the links"
                        (parts (Scenario.channels draw laidOut))
                        (parts (Scenario.channels draw plain))
            }

            test "the seed still samples the errors of 0.2" {
                let path = fileOfRelease "0.2"
                let before = JsonElement.Parse(File.ReadAllText(path "sampled.json"))

                let now =
                    jsonOf
                        0
                        [
                            "score"
                            "--design"
                            path "rejected.json"
                            "--samples"
                            "3000"
                            "--promise"
                            "perfect"
                        ]

                for outage in [ "sampled/independent/outage"; "sampled/physical/outage" ] do
                    Expect.equal (numbersAt outage now) (numbersAt outage before) outage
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

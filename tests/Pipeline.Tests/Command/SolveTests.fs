module MfRisFunctional.Tests.SolveTests

open System.IO
open System.Text.Json
open System.Threading
open Expecto
open MfRisFunctional

let private small = [ "solve"; dataFile "small.toml" ]

[<Tests>]
let tests =
    testList
        "mfris solve"
        [
            for model, guarantee in [ "statistical", "outage"; "bounded", "worst_case"; "perfect", "perfect" ] do
                test $"a {model} design is confirmed by score" {
                    withFolder (fun folder ->
                        let path = Path.Join(folder, "new folder", "design.json")

                        let printed =
                            outputOf 0 (small @ [ "--set"; "errors.model=" + model; "--json"; "--out"; path ])

                        let design, scores =
                            JsonElement.Parse printed, jsonOf 0 [ "score"; "--design"; path ]

                        Expect.equal (File.ReadAllText path) printed "the file is what is printed"

                        Expect.equal
                            (textAt "status" design, textAt "guarantee" design)
                            ("feasible", guarantee)
                            "the verdict"

                        Expect.equal
                            (textAt "version" design, numberAt "draw" design)
                            (Product.version, 0.0)
                            "what made it"

                        Expect.equal (numberAt "scenario/system/elements" design) 4.0 "the resolved scenario"

                        Expect.equal
                            (List.last (numbersAt "history" design))
                            (numberAt "energy_efficiency" design)
                            "the history's end"

                        Expect.equal (numbersAt "rates" design) (numbersAt (guarantee + "/rates") scores) "the rates"
                        Expect.isTrue ((at (guarantee + "/feasible") scores).GetBoolean()) "feasible")
                }

            test "the summary gives the result and what was assumed" {
                let summary =
                    outputOf 0 [ "solve"; "--set"; "channels.file=" + dataFile "small.mat" ]

                expectAll [ "N = 3, M = 4"; "feasible"; "bit/s/Hz/W"; "first 1 of the 2 users" ] summary
            }

            test "without a design the status is 1, and the JSON is still printed and saved" {
                withFolder (fun folder ->
                    let path = Path.Join(folder, "none.mat")
                    let design = jsonOf 1 (small @ [ "--set"; "design.min_rate=40"; "--out"; path ])
                    Expect.equal (textAt "status" design) "infeasible" "the status"

                    for name in [ "energy_efficiency"; "rates"; "W"; "u_reflect"; "u_refract" ] do
                        Expect.equal (at name design).ValueKind JsonValueKind.Null name

                    expectAll [ "holds no design"; "infeasible" ] (refusalOf [ "score"; "--design"; path ]))
            }

            test "a design of the user's is one more start" {
                let start = dataFile "small.design.json"

                let theirs =
                    jsonOf 0 [ "score"; dataFile "small.toml"; "--design"; start ]
                    |> numberAt "outage/energy_efficiency"

                Expect.isGreaterThanOrEqual
                    (jsonOf 0 (small @ [ "--start"; start ]) |> numberAt "energy_efficiency")
                    theirs
                    "no worse"

                expectAll [ "W"; "6×6" ] (refusalOf [ "solve"; "--start"; start ])
            }

            test "--out never replaces an input" {
                withFolder (fun folder ->
                    let channels = writeIn folder "c.mat" (File.ReadAllBytes(dataFile "small.mat"))

                    expectAll
                        [ "is an input" ]
                        (refusalOf [ "solve"; "--set"; "channels.file=" + channels; "--out"; channels ])

                    expectAll [ "is a folder" ] (refusalOf (small @ [ "--out"; folder ]))
                    Expect.equal (File.ReadAllBytes channels) (File.ReadAllBytes(dataFile "small.mat")) "the channels")
            }

            test "an interrupted run leaves the earlier design" {
                withFolder (fun folder ->
                    let path = writeIn folder "design.json" "earlier"B
                    let finished = commandUntil (CancellationToken true) (small @ [ "--out"; path ])

                    Expect.equal
                        (finished.ExitCode, File.ReadAllText path, Directory.GetFiles folder)
                        (130, "earlier", [| path |])
                        finished.Error)
            }
        ]

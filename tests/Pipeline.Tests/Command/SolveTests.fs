module MfRisFunctional.Tests.SolveTests

open System.IO
open System.Text.Json
open System.Threading
open Expecto
open MfRisFunctional

let private small = [ "solve"; dataFile "small.toml" ]

let private smallWith (assignments: string list) =
    small @ List.collect (fun assignment -> [ "--set"; assignment ]) assignments

/// It ends exactly at the minimum rates on the estimates, and so misses them under any error.
let private nonRobust =
    smallWith
        [
            "design.method=non-robust"
            "design.objective=least-power"
            "design.min_rate=3"
        ]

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

            for objective, title, weightedTitle in
                [
                    "energy-efficiency", "Energy efficiency", "Weighted efficiency"
                    "sum-rate", "Sum rate", "Weighted sum rate"
                    "least-power", "Total power", "Total power"
                    "max-min-rate", "Smallest rate", "Smallest weighted rate"
                ] do
                for weights, expected in [ "1", title; "[2,1]", weightedTitle ] do
                    test $"the summary leads with {objective} under the weights {weights}" {
                        let arguments =
                            smallWith
                                [
                                    "design.objective=" + objective
                                    "design.weights=" + weights
                                    "errors.model=perfect"
                                ]

                        let summary = outputOf 0 arguments

                        let afterStatus =
                            summary.Split '\n'
                            |> Array.skipWhile (fun line -> not (line.StartsWith "Status"))
                            |> Array.item 1

                        expectAll [ expected; Summary.rate (numberAt "objective" (jsonOf 0 arguments)) ] afterStatus
                        Expect.equal (summary.Contains "eighted") (expected <> title) "only weights make it weighted"
                    }

            test "least power is also given in dBm" {
                let arguments = smallWith [ "design.objective=least-power" ]
                let milliwatts = 1000.0 * numberAt "transmit_power_w" (jsonOf 0 arguments)
                expectAll [ Text.format "0.000" (10.0 * log10 milliwatts) + " dBm" ] (outputOf 0 arguments)
            }

            for name in [ "d.json"; "d.mat"; "d.npz" ] do
                test $"a design that misses a limit keeps its status, coefficients and scores in {name}" {
                    withFolder (fun folder ->
                        let path = Path.Join(folder, name)
                        let design = jsonOf 1 (nonRobust @ [ "--out"; path ])
                        let scores = jsonOf 0 [ "score"; "--design"; path ]

                        Expect.equal
                            (textAt "status" design, textAt "guarantee" design)
                            ("not-found", "outage")
                            "the verdict"

                        Expect.equal (numbersAt "rates" design) (numbersAt "outage/rates" scores) "the rates"
                        expectAll [ "User 1"; "User 2" ] (string (at "violations" design))
                        Expect.isTrue ((at "perfect/feasible" scores).GetBoolean()) "it holds on the estimates")
                }

            test "the summary shows a design that misses a limit" {
                expectAll
                    [ "not-found"; "misses a limit"; "below the minimum rate"; "Total power" ]
                    (outputOf 1 nonRobust)
            }

            test "the paper's method reports its run, and the report reads back" {
                let solution =
                    Scenario.load (dataFile "small.toml")
                    |> Scenario.set Key.method Method.Paper
                    |> Design.solve 0

                let diagnostics = solution.Diagnostics.Value
                Expect.isGreaterThan diagnostics.ProgramsSolved 0 "programs"
                Expect.equal (Solution.ofJson (Solution.toJson solution)).Diagnostics (Some diagnostics) "read back"
                expectAll [ $"{diagnostics.ProgramsSolved} solved"; "Rounds ended" ] (Solution.summary solution)
            }

            test "design.alternation reaches the paper's method" {
                let history (alternation: string) =
                    smallWith
                        [
                            "design.method=paper"
                            "design.start=random"
                            "design.max_iterations=4"
                            "design.alternation=" + alternation
                        ]
                    |> jsonOf 0
                    |> numbersAt "history"

                Expect.notEqual (history "plain") (history "aided") "the rounds"
            }

            test "a random surface follows the seed, also with a channel file" {
                let surface (seed: int) =
                    string (
                        at
                            "u_reflect"
                            (jsonOf
                                0
                                (smallWith [ "design.method=random-surface"; "design.min_rate=0"; $"seed={seed}" ]))
                    )

                Expect.equal (surface 1) (surface 1) "one seed"
                Expect.notEqual (surface 1) (surface 2) "another seed"
            }

            test "--surface keeps the surface, and improves on the file's own beams" {
                let file = dataFile "small.design.json"
                let theirs = SavedDesign.load file
                let scenario = Scenario.load (dataFile "small.toml")

                let solution =
                    Solution.ofJson (outputOf 0 (small @ [ "--surface"; file; "--json" ]))

                let found = solution.Found.Value
                Expect.sequenceEqual found.Design.Reflect theirs.Design.Reflect "u_reflect"
                Expect.sequenceEqual found.Design.Refract theirs.Design.Refract "u_refract"

                Expect.isGreaterThanOrEqual
                    found.EnergyEfficiency
                    (Problem.score (Scenario.problem 0 scenario) theirs.Design).EnergyEfficiency
                    "no worse"

                Expect.equal
                    (Design.solveBeams (SavedDesign.loadSurface scenario file) 0 scenario).Found.Value.Rates
                    found.Rates
                    "the same from F#"

                expectAll [ "given surface" ] (Solution.summary solution)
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

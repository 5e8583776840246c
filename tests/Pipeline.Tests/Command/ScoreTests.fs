module MfRisFunctional.Tests.ScoreTests

open System.IO
open System.Text.Json
open System.Text.Json.Nodes
open Expecto
open MfRisFunctional

let private small =
    [ "score"; dataFile "small.toml"; "--design"; dataFile "small.design.json" ]

/// The expected scores come from an independent implementation of the model.
let private matchesReference (file: string -> string) =
    let scores = jsonOf 0 [ "score"; file ".toml"; "--design"; file ".design.json" ]
    let reference = JsonElement.Parse(File.ReadAllText(file ".scores.json"))

    for guarantee in List.map Guarantee.name Guarantee.all do
        let ours, theirs = at guarantee scores, at guarantee reference
        Expect.equal ((at "feasible" ours).GetBoolean()) ((at "feasible" theirs).GetBoolean()) guarantee

        for rate, expected in List.zip (numbersAt "rates" ours) (numbersAt "rates" theirs) do
            Expect.floatClose { absolute = 1e-4; relative = 0.0 } rate expected guarantee

        for name in [ "energy_efficiency"; "surface_power_w"; "total_power_w" ] do
            Expect.floatClose { absolute = 0.0; relative = 1e-4 } (numberAt name ours) (numberAt name theirs) name

let private withEdited (edit: JsonNode -> unit) (action: string list -> unit) =
    withFolder (fun folder ->
        let design = JsonNode.Parse(File.ReadAllText(dataFile "small.design.json"))
        edit design

        action (
            small[..2]
            @ [
                writeIn folder "d.json" (System.Text.Encoding.UTF8.GetBytes(design.ToJsonString()))
            ]
        ))

[<Tests>]
let tests =
    testList
        "mfris score"
        [
            test "matches the small case" { matchesReference (fun ending -> dataFile ("small" + ending)) }

            for case in [ "default-1"; "default-2"; "large-errors"; "power-limited"; "star" ] do
                test $"matches the reference {case}" {
                    matchesReference (fun ending -> sharedFile ("reference/" + case + ending))
                }

            test "uses the δ values whatever errors.model is" {
                Expect.equal
                    (outputOf 0 (small @ [ "--json"; "--set"; "errors.model=perfect" ]))
                    (outputOf 0 (small @ [ "--json" ]))
                    "scores"
            }

            test "names each broken limit, and still counts as an answer" {
                let tight =
                    [
                        "power.total_dbm=20"
                        "surface.max_gain_db=10"
                        "design.min_rate=11"
                        "surface.scheme=active-ris"
                    ]

                let arguments =
                    small @ List.collect (fun assignment -> [ "--set"; assignment ]) tight

                expectAll [ "Broken limits"; "power budget"; "gain"; "minimum"; "refract" ] (outputOf 0 arguments)
                Expect.isFalse ((at "outage/feasible" (jsonOf 0 arguments)).GetBoolean()) "feasible"
            }

            test "samples the promised outage under both kinds of error" {
                let scores = jsonOf 0 (small @ [ "--samples"; "2e4" ])
                Expect.equal (numbersAt "sampled/promised_rates" scores) (numbersAt "outage/rates" scores) "the promise"

                // Four standard errors of a 5% share in 20,000 samples.
                Expect.all
                    (numbersAt "sampled/independent/outage" scores)
                    (fun outage -> abs (outage - 0.05) < 0.0062)
                    "about 5%"

                for kind in [ "sampled/independent/"; "sampled/physical/" ] do
                    let lower, outage, upper =
                        numbersAt (kind + "lower") scores,
                        numbersAt (kind + "outage") scores,
                        numbersAt (kind + "upper") scores

                    Expect.all
                        (List.zip3 lower outage upper)
                        (fun (low, share, high) -> low < share && share < high && high - low < 0.01)
                        kind

                let bound = jsonOf 0 (small @ [ "--samples"; "5000"; "--promise"; "bernstein" ])

                Expect.all
                    (numbersAt "sampled/independent/upper" bound)
                    (fun upper -> upper < 0.02)
                    "the paper's bound has slack"
            }

            for name in [ "d.json"; "d.mat"; "d.npz" ] do
                test $"takes the scenario and draw from {name}, unless they are given" {
                    withFolder (fun folder ->
                        let path = Path.Join(folder, name)

                        let solved =
                            jsonOf 0 ([ "solve"; "--draw"; "3"; "--set"; "seed=9"; "--out"; path ] @ tinySystem)

                        let efficiency (more: string list) =
                            numberAt "outage/energy_efficiency" (jsonOf 0 ([ "score"; "--design"; path ] @ more))

                        Expect.equal (efficiency []) (numberAt "energy_efficiency" solved) "as stored"
                        Expect.isLessThan (efficiency [ "--draw"; "4" ]) (efficiency []) "another draw"

                        Expect.isLessThan
                            (efficiency [ "--set"; "errors.reading=printed-nmse" ])
                            (efficiency [])
                            "δ follows a new reading"

                        let given =
                            writeIn
                                folder
                                "s.toml"
                                "[system]\nantennas=2\nelements=3\nreflect_users=1\nrefract_users=1"B

                        Expect.equal
                            (efficiency [ given; "--set"; "seed=9" ])
                            (efficiency [])
                            "the stored draw in a given scenario"

                        Expect.isLessThan
                            (efficiency [ given ])
                            (efficiency [])
                            "a given scenario replaces the stored one")
                }

            test "finds a channel file that moved with its design, and notes when its numbers changed" {
                withFolder (fun root ->
                    let before, after = Path.Join(root, "before"), Path.Join(root, "after")

                    let scenario =
                        Scenario.withOverrides [ "system.antennas=6"; "system.elements=2" ] Scenario.paper

                    ChannelFile.save (Path.Join(before, "c.mat")) 1 scenario

                    let solution =
                        Design.solve
                            0
                            (fromFile (Path.Join(before, "c.mat"))
                             |> Scenario.set Key.errorModel ErrorModel.Perfect)

                    Solution.save (Path.Join(before, "d.json")) solution
                    Directory.Move(before, after)

                    let card () =
                        ScoreCard.ofFile (Path.Join(after, "d.json"))

                    let changed () =
                        card().Notes |> List.exists (fun note -> note.Contains "other numbers")

                    Expect.equal
                        (card().Scores.Head.EnergyEfficiency, changed ())
                        (solution.Found.Value.EnergyEfficiency, false)
                        "moved"

                    ChannelFile.save (Path.Join(after, "c.mat")) 2 scenario
                    Expect.isTrue (changed ()) "changed")
            }

            test "refuses a design that does not fit" {
                expectAll [ "W"; "6×6" ] (refusalOf [ "score"; "--design"; dataFile "small.design.json" ])
                expectAll [ "no variable W"; "G (4×3" ] (refusalOf [ "score"; "--design"; dataFile "small.mat" ])

                withEdited
                    (fun design -> design.AsObject().Remove "u_refract" |> ignore)
                    (refusalOf >> expectAll [ "u_refract\" is missing" ])

                withEdited (fun design -> design["W"]["im"] <- JsonArray()) (refusalOf >> expectAll [ "W: im" ])
            }

            test "refuses a later format of ours, and accepts another program's" {
                withEdited
                    (fun design -> design["format"] <- "mfris-design/2")
                    (refusalOf >> expectAll [ "mfris-design/2" ])

                withEdited (fun design -> design["format"] <- 7) (fun arguments ->
                    Expect.equal (outputOf 0 arguments) (outputOf 0 small) "scores")
            }
        ]

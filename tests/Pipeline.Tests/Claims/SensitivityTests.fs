/// The settings, and what a claim's verdicts in all of them come to.
module MfRisFunctional.Tests.SensitivityTests

open Expecto
open MfRisFunctional
open MfRisFunctional.Tests.PlantedWorld
open MfRisFunctional.Tests.SmallExperiments

let private tried (overrides: string list) (choice: OpenChoice) =
    let settings =
        PaperSetting.all (Reproduction.scenario (Scenario.withOverrides overrides Scenario.paper) Reproduction.quick)

    [
        for setting in PaperSetting.along choice settings.Head settings do
            let pick = PaperSetting.pick choice setting
            pick.Label + (if pick.IsDefault then "*" else "")
    ]

/// The paper's world, but MF-RIS is at 1, STAR-RIS at 1/1.24, and so on, only where the factor is 1.
let private scaled (factor: Scenario -> float) (scenario: Scenario) (draw: int) =
    match world 1.0 scenario draw with
    | Outcome.Feasible found -> feasible (factor scenario * found.EnergyEfficiency) (found.History.Length - 1)
    | other -> other

/// No surface is nearly as good as STAR-RIS, and MF-RIS has this gain over STAR-RIS at each gain limit from 10 dB.
let private growing (percents: float list) =
    scaled (fun scenario ->
        match Scenario.get Key.scheme scenario with
        | Scheme.MfRis ->
            (1.0 + percents[int (Scenario.get Key.maxGainDb scenario) / 10 - 1] / 100.0)
            / 1.24
        | Scheme.NoRis -> 1.9 / 1.24 / 1.03
        | _ -> 1.0)
    |> converging

let private crossed = lazy (PaperSetting.all Reproduction.full)

let private apart =
    lazy (assess oneAtATime.Value (growing [ 20.0; 24.0; 45.0; 50.0; 85.0 ]))

[<Tests>]
let tests =
    testList
        "sensitivity"
        [
            test "the default study changes one choice at a time, and the full one also crosses two" {
                let byChanges = List.countBy (PaperSetting.changes >> List.length)
                Expect.equal (byChanges oneAtATime.Value) [ 0, 1; 1, 4 + 3 + 3 + 1 + 1 ] "the default study"
                Expect.equal (byChanges crossed.Value) [ 0, 1; 1, 12; 2, 4 * 3 ] "the full study"

                Expect.equal
                    (crossed.Value |> List.distinctBy (_.Point >> Scenario.fingerprint)).Length
                    crossed.Value.Length
                    "no two are the same"
            }

            test "the default study shares out its draws by a fixed table, and a given number is for all" {
                let counts (study: Reproduction) =
                    [
                        for setting in PaperSetting.all study do
                            for each in Assessment.claims -> Allocation.draws study setting each
                    ]
                    |> List.countBy id
                    |> List.sort

                let table =
                    [ 3, 16 + 2 + 3 + 3 * 7; 4, 2 * 11; 5, 14 + 12; 8, 2 * 12 + 3 * 6; 10, 14 * 11 ]

                Expect.equal (counts Reproduction.quick) table "the default study"
                Expect.equal (counts (Reproduction.draws 2 Reproduction.quick)) [ 2, 22 * 13 ] "a given number"
                Expect.equal (counts Reproduction.full) [ 100, 22 * 25 ] "the full study"
            }

            test "a point that several claims need is run once, with the most draws that any of them has" {
                let setting = oneAtATime.Value.Head

                let planned =
                    [
                        for draws, points in Assessment.points Reproduction.quick setting do
                            for point in points -> point, draws
                    ]

                Expect.hasLength (List.distinctBy fst planned) planned.Length "no point twice"

                for each in Assessment.claims do
                    for point in Condition.points (each.Condition setting) do
                        Expect.isGreaterThanOrEqual
                            (dict planned).[point]
                            (Allocation.draws Reproduction.quick setting each)
                            each.Id
            }

            test "sides with unequal draws are compared on those that they share, and the finding counts them" {
                let find (point: Scenario) =
                    trials (converging (world 1.0)) point
                    |> List.truncate (
                        if Scenario.get Key.scheme point = Scheme.StarRis then
                            4
                        else
                            draws
                    )

                let findingOf (id: string) =
                    snd (claim id (Assessment.all find [ oneAtATime.Value.Head ])).Findings.Head

                let overStar = findingOf "gain-star-35dbm"
                Expect.equal (overStar.Draws, (findingOf "gain-no-ris-35dbm").Draws) (4, draws) "the draws"
                Expect.floatClose { absolute = 0.5; relative = 0.0 } overStar.Estimate.Value 23.6 "the gain"
            }

            for overrides, choice, expected in
                [
                    [], OpenChoice.GainLimit, [ "10 dB"; "20 dB"; "30 dB*"; "40 dB"; "50 dB" ]
                    [ "surface.max_gain_db=20" ], OpenChoice.GainLimit, [ "10 dB"; "20 dB*"; "30 dB"; "40 dB"; "50 dB" ]
                    [ "surface.max_gain_db=25" ],
                    OpenChoice.GainLimit,
                    [ "10 dB"; "20 dB"; "25 dB*"; "30 dB"; "40 dB"; "50 dB" ]
                    [ "design.method=paper" ], OpenChoice.Method, [ "joint"; "paper's*" ]
                    [ "design.start=random" ], OpenChoice.Method, [ "joint*"; "paper's" ]
                    [ "design.method=paper"; "design.start=nominal" ],
                    OpenChoice.Method,
                    [ "joint"; "paper's"; "as given*" ]
                    [
                        "errors.scaling=nmse"
                        "errors.delta_h=0.1"
                        "errors.delta_f=0.1"
                        "errors.delta_g=0.1"
                    ],
                    OpenChoice.Reading,
                    [ "cited-nmse*" ]
                ] do
                test $"""{OpenChoice.name choice} with [{String.concat " " overrides}]""" {
                    Expect.equal (tried overrides choice) expected "the alternatives, with the default starred"
                }

            test "a claim that holds at some gain limits depends on them, and its range is named" {
                let overStar = claim "gain-star-35dbm" apart.Value

                Expect.equal
                    (ClaimText.standing overStar, ClaimText.range overStar)
                    ("depends on the gain limit",
                     "It holds at 10 to 20 dB. Of 13 settings, it holds in 2 and does not hold in 11.")
                    "the finding"

                Expect.equal (Assessment.standing (claim "saturation" apart.Value)) Standing.Always "another claim"
            }

            test "the opening names the draws and the limits of the run, and the findings a claim's range" {
                [
                    ClaimOverview.opening Reproduction.quick None apart.Value
                    ClaimOverview.findings [] apart.Value
                ]
                |> Giraffe.ViewEngine.RenderView.AsString.htmlNodes
                |> expectAll
                    [
                        "gain over STAR-RIS (holds at 10 to 20 dB)"
                        "each on 3 to 10 sets"
                        "only the settings of this run"
                    ]
            }

            for decided, words in
                [
                    1, "not settled"
                    6, "not settled"
                    7, "fails in 7 of the 13 settings run, and is undecided in 6"
                    13, "fails in all 13 settings run"
                ] do
                test $"a claim that {decided} of 13 settings refute, and the others leave undecided, is: {words}" {
                    let finding (index: int) (setting: PaperSetting) =
                        let verdict =
                            if index < decided then
                                Verdict.DoesNotHold
                            else
                                Verdict.Inconclusive

                        setting, Finding.unmeasured Target.positive 3 verdict ""

                    let assessment =
                        {
                            Claim = Assessment.claims.Head
                            Findings = List.mapi finding oneAtATime.Value
                        }

                    Expect.equal (ClaimText.standing assessment) words "its class"
                }

            test "the picture of the verdicts has a cell for each claim and setting" {
                let picture =
                    Giraffe.ViewEngine.RenderView.AsString.htmlNode (VerdictMap.create apart.Value)

                let cells (verdict: string) =
                    picture.Split($"<td class=\"{verdict}\"").Length - 1

                Expect.equal
                    (cells "holds", cells "holds" + cells "does-not-hold" + cells "inconclusive")
                    (apart.Value |> List.sumBy (Assessment.holding >> List.length), 22 * 13)
                    "the cells"
            }

            for hardware, ruledOut, reason in
                [
                    "surface.phase_bits=1", [], "phase bits"
                    "surface.protocol=mode-switching", [], "mode switching"
                    "errors.cascade=physical", [ "statistical-above-bounded" ], "hysical cascade"
                ] do
                test $"with {hardware}, only the claims that a method refuses are not run" {
                    let study =
                        Reproduction.scenario (Scenario.withOverrides [ hardware ] Scenario.paper) Reproduction.quick

                    let notRun =
                        assess [ (PaperSetting.all study).Head ] (converging (world 1.0))
                        |> List.filter (Assessment.standing >> (=) Standing.NotRun)

                    Expect.equal
                        (List.map _.Claim.Id notRun)
                        (ruledOut @ [ "convergence-perfect"; "convergence-bounded"; "convergence-users" ])
                        "the claims"

                    Expect.all notRun (fun each -> (ClaimText.range each).Contains reason) "the reason"
                    Expect.equal (tried [ hardware ] OpenChoice.Method) [ "joint*" ] "the methods"
                }

            test "a scenario that its own method refuses is an error" {
                let scenario =
                    Scenario.withOverrides [ "design.method=paper"; "surface.phase_bits=1" ] Scenario.paper

                problemsOf (fun () -> Study.reproduce (Reproduction.scenario scenario Reproduction.quick))
                |> expectAll [ "cannot design for phase bits" ]
            }

            test "claims that need different gain limits are not said to hold together" {
                let pair = [ "gain-star-35dbm"; "gain-no-ris-35dbm" ]

                let held =
                    [
                        for claims, _ in Assessment.together apart.Value ->
                            List.map _.Id claims |> List.filter (fun id -> List.contains id pair)
                    ]

                Expect.equal (held |> List.concat |> List.distinct |> List.sort) (List.sort pair) "each holds somewhere"
                Expect.all held (fun ids -> ids.Length < 2) "never both"
            }

            for percents, standing, words in
                [
                    [ 5.0; 10.0; 45.0; 50.0; 85.0 ], Standing.Unsettled, "passes the paper's between 20 and 30 dB"
                    [ 1.0; 2.0; 3.0; 9.0; 4.0 ],
                    Standing.Never,
                    "nearest value is 8.7% [8.7,\u00a08.7], with a gain limit of 40 dB"
                ] do
                test $"a value that misses its target at every gain limit can be {standing}" {
                    let alongGain =
                        PaperSetting.along OpenChoice.GainLimit oneAtATime.Value.Head oneAtATime.Value

                    let overStar = assess alongGain (growing percents) |> claim "gain-star-35dbm"
                    Expect.equal (Assessment.standing overStar) standing "the standing"
                    Expect.stringContains (ClaimText.range overStar) words "the words"
                }

            test "a claim that needs two changes names both, and a reading without designs refutes nothing" {
                let planted (scenario: Scenario) (draw: int) =
                    match Scenario.get Key.reading scenario with
                    | Reading.Printed ->
                        endingBy Beamforming.PaperStop.Converged scenario draw (Outcome.Infeasible "proof")
                    | Reading.Cited -> growing [ 5.0; 5.0; 5.0; 24.0; 5.0 ] scenario draw
                    | _ -> growing (List.replicate 5 60.0) scenario draw

                let all = assess crossed.Value planted
                let overStar = claim "gain-star-35dbm" all
                Expect.equal (ClaimText.standing overStar) "depends on the gain limit and the reading" "the choices"
                Expect.stringStarts (ClaimText.range overStar) "It holds at 40 dB with the cited reading." "the range"
                Expect.equal (Assessment.standing (claim "saturation" all)) Standing.HoldsWhereDecided "another claim"
            }

            test "a claim that holds in one setting and is undecided in the others is not settled" {
                let planted (scenario: Scenario) (draw: int) =
                    if Scenario.get Key.maxGainDb scenario = 40.0 then
                        converging (world 1.0) scenario draw
                    else
                        endingBy Beamforming.PaperStop.Converged scenario draw (Outcome.NotFound(0.0, ""))

                let best = assess oneAtATime.Value planted |> claim "mf-ris-best"

                Expect.equal
                    (ClaimText.standing best, ClaimText.range best)
                    ("not settled", "It holds at 40 dB. Of 13 settings, it holds in 1 and is undecided in 12.")
                    "the finding"
            }

            test "sensitivity.csv has a verdict for each claim and setting, under the keys' names" {
                let table = ClaimTable.sensitivity apart.Value

                Expect.stringStarts
                    (Table.toCsv table)
                    ("claim,surface.max_gain_db,errors.reading,geometry.base_station_array,geometry.surface_array,"
                     + "geometry.user_placement,design.method,design.start,ours,ours_lower,ours_upper,verdict,draws,")
                    "the columns"

                Expect.equal (table.Rows |> List.distinctBy (List.take 8)).Length (22 * 13) "the rows"
                Expect.isFalse (List.contains "not run" (texts "verdict" table)) "every one is judged"
            }

            test "claims.csv keeps its columns, and has a row for each reading and method" {
                let table = ClaimTable.claims apart.Value

                Expect.stringStarts
                    (Table.toCsv table)
                    ("claim,statement,reading,method,unit,paper,ours,ours_lower,ours_upper,target_lower,target_upper,"
                     + "verdict,draws,note\n")
                    "the columns"

                Expect.equal
                    (texts "method" table |> List.countBy id)
                    [ "joint", 19 * 4; "paper", 19 + 3 * 4 ]
                    "the rows"
            }
        ]

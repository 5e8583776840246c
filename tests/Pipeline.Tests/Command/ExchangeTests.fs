/// `sweep --export` and `sweep --designs`.
module MfRisFunctional.Tests.ExchangeTests

open System.IO
open System.Numerics
open Expecto
open MfRisFunctional
open MfRisFunctional.Beamforming

let private quiet =
    RunOptions.standard
    |> RunOptions.onProgress ignore
    |> RunOptions.onWarning ignore

let private scenario =
    Scenario.withOverrides (List.filter ((<>) "--set") tinySystem @ [ "design.min_rate=0" ]) Scenario.paper

let private experiment =
    Experiment.ofScenario scenario
    |> Experiment.vary Key.totalPowerDbm [ 20.0; 30.0 ]
    |> Experiment.draws 3

let private sweep (folder: string) (more: string list) =
    [
        "sweep"
        "--vary=power.total_dbm=20,30"
        "--set=design.min_rate=0"
        "--out"
        Path.Join(folder, "out")
    ]
    @ tinySystem
    @ more

let private arrayIn (path: string) (name: string) =
    ArrayFile.read path (fun source -> ArrayFile.numeric source (ArrayFile.tryFind name source).Value)

/// Answers an export with the surface off, and each draw's given share of the budget on one beam.
let private answer (shares: float list) (problem: string) (path: string) =
    let budget = (arrayIn problem "transmit_budget_w").Entries[0].Real
    let off = StackArrays.reals [ 3 ] [ for _ in shares -> [ 0.0; 0.0; 0.0 ] ]

    let beams =
        StackArrays.reals [ 2; 2 ] [ for share in shares -> [ sqrt (share * budget); 0.0; 0.0; 0.0 ] ]

    AtomicFile.write path ((ArrayFile.writerFor path).Value [ "W", beams; "u_reflect", off; "u_refract", off ])

/// The action gets the folder, and each point's export and stack.
let private withStacks (shares: float list) (action: string -> (string * string) list -> unit) =
    withFolder (fun folder ->
        let files =
            [
                for problem in Exchange.export quiet ExportFormat.Mat (Path.Join(folder, "problems")) experiment ->
                    problem, Path.Join(folder, "mine", Path.GetFileNameWithoutExtension problem + ".npz")
            ]

        for problem, stack in files do
            answer shares problem stack

        action folder files)

let private taking (folder: string) (more: string list) =
    sweep folder ([ "--designs"; "mine=" + Path.Join(folder, "mine") ] @ more)

let private threeDraws = [ "--draws"; "3" ]

[<Tests>]
let tests =
    testList
        "exchange"
        [
            for format in [ "mat"; "npz" ] do
                test $"an export as {format} holds each problem once, in linear units, and computes nothing" {
                    withFolder (fun folder ->
                        [
                            "--vary=design.method=joint,paper"
                            "--export"
                            folder
                            "--export-format"
                            format
                        ]
                        |> List.append threeDraws
                        |> sweep folder
                        |> outputOf 0
                        |> expectAll [ "2 problems of 3 draws" ]

                        let files = Array.sort (Directory.GetFileSystemEntries folder)
                        Expect.equal files.Length 2 "no store and no report"

                        Expect.isMatch
                            (Path.GetFileName files[0])
                            $@"^power\.total_dbm=20_[0-9a-f]{{12}}\.{format}$"
                            "the name"

                        for draw in 0..2 do
                            Expect.equal
                                (entries (Scenario.channels draw (fromFile files[1])))
                                (entries (Scenario.channels draw scenario))
                                "the channels"

                        let direct = (Scenario.channels 0 scenario).Direct

                        let meanPower =
                            (direct[0, 0].Magnitude ** 2.0 + direct[0, 1].Magnitude ** 2.0) / 2.0

                        for name, expected in
                            [
                                "noise_w", 1e-11
                                "transmit_budget_w", 0.05
                                "surface_budget_w", 0.05
                                "max_gain", 1000.0
                                "variance_h", 0.02 ** 2.0 * meanPower
                            ] do
                            Expect.floatClose
                                { absolute = 0.0; relative = 1e-12 }
                                (arrayIn files[0] name).Entries[0].Real
                                expected
                                name)
                }

            test "a problem keeps its digest whatever the draws and the method, and no other has it" {
                let digest (change: Experiment -> Experiment) =
                    let _, digest, _ =
                        Exchange.problems quiet ExportFormat.Mat "x" (change (Experiment.ofScenario Scenario.paper))
                        |> Array.exactlyOne

                    digest

                let same =
                    [
                        id
                        Experiment.draws 7
                        Experiment.set Key.method Method.Paper
                        Experiment.set Key.tolerance 0.1
                    ]

                Expect.allEqual (List.map digest same) "d180007df778" "users' files are named by it"

                let scaled (gain: float) =
                    ChannelModel.create "scaled" (fun _ draw _ ->
                        let link =
                            ComplexMatrix.Create(1, 1, fun _ _ -> Complex(1.0 + gain * float draw, 0.0))

                        Channels(link, link, link, 1))

                let others =
                    [
                        id
                        Experiment.set Key.seed 2L
                        Experiment.set Key.noiseDbm -81.0
                        for gain in [ 1.0; 2.0 ] do
                            Experiment.draws 2 >> Experiment.channelModels [ scaled gain ]
                    ]

                Expect.hasLength (List.distinct (List.map digest others)) others.Length "each has its own"
            }

            test "stacks are scored draw by draw, and known by their numbers" {
                withStacks [ 0.2; 0.4; 0.8 ] (fun folder files ->
                    let study =
                        Experiment.methods [ Exchange.designs "mine" (Path.Join(folder, "mine")) ] experiment

                    let expectSent (watts: float list) =
                        let trials =
                            (Experiment.runWith quiet (Store.inFolder (Path.Join(folder, "store"))) study).Trials

                        for trial, expected in List.zip trials watts do
                            Expect.floatClose Accuracy.high trial.Found.Value.TransmitPowerWatts expected "sent"

                    expectSent [ 0.01; 0.02; 0.04; 0.1; 0.2; 0.4 ]
                    let problem, stack = files[1]
                    let time = File.GetLastWriteTimeUtc stack
                    answer [ 0.2; 0.6; 0.8 ] problem stack
                    File.SetLastWriteTimeUtc(stack, time)
                    expectSent [ 0.01; 0.02; 0.04; 0.1; 0.3; 0.4 ])
            }

            test "rejected and absent designs are named on the console" {
                withStacks [ 1.0; 1.0001; nan ] (fun folder _ ->
                    let finished = command (taking folder threeDraws)
                    Expect.equal finished.ExitCode 0 finished.Error
                    Expect.isMatch finished.Output @"mine +1/3" "the feasible"

                    finished.Error
                    |> expectAll [ "Rejected 1 of 3"; "budget"; "NaN or an infinity in draw 2" ])
            }

            test "a part of the exported sweep finds its files" {
                withStacks [ 1.0; 1.0; 1.0 ] (fun folder _ ->
                    [
                        "sweep"
                        "--set=design.min_rate=0"
                        "--draws=2"
                        "--dry-run"
                        "--designs=mine=" + Path.Join(folder, "mine")
                    ]
                    @ tinySystem
                    |> outputOf 0
                    |> expectAll [ "2 points, 4 designs" ])
            }

            test "what is missing, doubled or made for another problem is named before any work" {
                withStacks [ 1.0; 1.0; 1.0 ] (fun folder files ->
                    let refusal (more: string list) = refusalOf (taking folder more)
                    let problem, stack = files[0]
                    refusal [ "--draws"; "5" ] |> expectAll [ stack; "draws 3 and 4" ]

                    refusal (threeDraws @ [ "--set=seed=2" ])
                    |> expectAll [ Path.GetFileName stack; "another problem" ]

                    answer [ 1.0; 1.0; 1.0 ] problem (Path.ChangeExtension(stack, ".mat"))
                    refusal threeDraws |> expectAll [ "Keep one" ]
                    File.Delete(Path.ChangeExtension(stack, ".mat"))

                    File.Copy(problem, stack, true)
                    refusal threeDraws |> expectAll [ stack; "no variable W" ]

                    File.Delete stack
                    refusal threeDraws |> expectAll [ "no designs for power.total_dbm = 20" ]

                    DesignStack.save stack (DesignStack.solve quiet 3 scenario)
                    refusal threeDraws |> expectAll [ stack; "another problem" ]
                    Expect.isFalse (Directory.Exists(Path.Join(folder, "out", "store"))) "nothing was computed"

                    File.Move(stack, snd files[1], true)
                    answer [ 1.0; 1.0; 1.0 ] problem stack
                    outputOf 0 (taking folder threeDraws) |> expectAll [ "mine" ])
            }

            test "score notes a stack that is named for another point" {
                withStacks [ 1.0; 1.0; 1.0 ] (fun _ files ->
                    for (_, stack), isOther in List.zip files [ true; false ] do
                        let finished =
                            command ([ "score"; "--set=design.min_rate=0"; "--design"; stack ] @ tinySystem)

                        Expect.equal
                            (finished.ExitCode, finished.Error.Contains "named for")
                            (0, isOther)
                            finished.Error)
            }

            test "an export keeps a stack that has its name" {
                withStacks [ 1.0; 1.0; 1.0 ] (fun folder files ->
                    let before = File.ReadAllBytes(snd files[0])

                    Exchange.export quiet ExportFormat.Npz (Path.Join(folder, "mine")) experiment
                    |> ignore

                    Expect.equal
                        (File.ReadAllBytes(Path.ChangeExtension(snd files[0], ".old-1.npz")))
                        before
                        "the stack")
            }

            test "the jobs on a cluster take the designs too" {
                withStacks [ 1.0; 1.0; 1.0 ] (fun folder _ ->
                    let shown = outputOf 0 (taking folder (threeDraws @ [ "--slurm"; "--dry-run" ]))
                    Expect.isMatch shown @"--designs \S*mine=.* --shard" "the task's script")
            }

            test "a published curve can be set against designs from files" {
                withStacks [ 0.5; 0.5; 0.5 ] (fun folder _ ->
                    let csv = "power.total_dbm,design.method,transmit_power_w\n30,mine,0.25\n"B

                    let against (path: string) =
                        taking folder (threeDraws @ [ "--against"; path ])

                    outputOf 0 (against (writeIn folder "published.csv" csv))
                    |> expectAll [ "verdict" ]

                    File.ReadAllText(Path.Join(folder, "out", "comparison.csv"))
                    |> expectAll [ "30,mine,transmit_power_w,0.25" ]

                    refusalOf (against (writeIn folder "out/summary.csv" csv))
                    |> expectAll [ "is an input" ])
            }

            test "bad options are refused" {
                for more, cause in
                    [
                        [ "--designs"; "folder" ], "NAME=DIR"
                        [ "--designs"; "joint=." ], "built-in"
                        [ "--designs"; "a=."; "--designs"; "a=.." ], "named a"
                        [ "--designs"; "a=no-such-folder" ], "not a folder"
                        [ "--export-format"; "npz" ], "needs --export"
                        [ "--export"; "x"; "--export-format"; "csv" ], "mat or npz"
                        [ "--export"; "x"; "--collect" ], "cannot be combined"
                    ] do
                    refusalOf ([ "sweep"; "--dry-run" ] @ more) |> expectAll [ cause ]
            }
        ]

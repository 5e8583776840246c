/// No command loses a user's file, and each replaces its own earlier output quietly.
module MfRisFunctional.Tests.KeepingTests

open System
open System.IO
open Expecto
open MfRisFunctional

let private run (arguments: string list) =
    let finished = command (arguments @ tinySystem)
    Expect.equal finished.ExitCode 0 finished.Error
    finished.Error

let private keptIn (folder: string) =
    Directory.GetFiles(folder, "*.old-*", SearchOption.AllDirectories)
    |> Array.sort
    |> List.ofArray

let private expectKept (contents: byte array list) (folder: string) =
    Expect.equal (List.map File.ReadAllBytes (keptIn folder)) contents "the kept files"

let private sweepInto (folder: string) (power: int) =
    run
        [
            "sweep"
            "--draws"
            "1"
            "--set"
            $"power.total_dbm={power}"
            "--out"
            folder
        ]

let private writers = [ [ "solve" ]; [ "solve"; "--draws"; "2" ]; [ "channels" ] ]

[<Tests>]
let tests =
    testList
        "keeping files"
        [
            for writer in writers do
                for name, theirs in [ "m.npz", "numpy.npz"; "m.mat", "v73.mat"; "m.mat", "bad-truncated.mat" ] do
                    test $"""{String.concat " " writer} keeps {theirs}, and then replaces its own file""" {
                        withFolder (fun folder ->
                            let bytes = File.ReadAllBytes(dataFile theirs)
                            let out = [ "--out"; writeIn folder name bytes ]
                            run (writer @ out) |> expectAll [ name; "kept as"; "m.old-1." ]
                            Expect.equal (run (writer @ out @ [ "--set"; "seed=2" ])) "" "nothing is said"
                            expectKept [ bytes ] folder)
                    }

            test "our files of another kind are kept, each under a name of its own" {
                withFolder (fun folder ->
                    let path = Path.Join(folder, "m.npz")

                    let written =
                        [
                            for writer in writers do
                                run (writer @ [ "--out"; path ]) |> ignore
                                File.ReadAllBytes path
                        ]

                    expectKept written[..1] folder)
            }

            test "a JSON design is replaced only as we wrote it" {
                withFolder (fun folder ->
                    let path = Path.Join(folder, "d.json")

                    for seed in 1..2 do
                        Expect.equal (run [ "solve"; "--set"; $"seed={seed}"; "--out"; path ]) "" "nothing is said"

                    File.WriteAllText(path, Text.Json.Nodes.JsonNode.Parse(File.ReadAllText path).ToJsonString())
                    let resaved = File.ReadAllBytes path
                    run [ "solve"; "--out"; path ] |> expectAll [ "d.old-1.json" ]
                    expectKept [ resaved ] folder)
            }

            test "a file comes back if the write fails, and an empty one is not kept" {
                withFolder (fun folder ->
                    let path, empty = writeIn folder "m.mat" [| 1uy |], writeIn folder "empty.mat" [||]

                    problemsOf (fun () ->
                        Keeping.around failtest (fun _ -> false) [ path; empty ] (fun () ->
                            File.WriteAllText(empty, "new")
                            Input.fail "full"))
                    |> expectAll [ "full" ]

                    Expect.equal (File.ReadAllBytes path) [| 1uy |] "the file"
                    expectKept [] folder)
            }

            test "a sweep keeps the tables, figures and page that the user wrote or changed" {
                withFolder (fun folder ->
                    let mine = "mine\n"B
                    let results = writeIn folder "results.csv" mine
                    sweepInto folder 20 |> expectAll [ "results.old-1.csv" ]
                    Expect.equal (sweepInto folder 25) "" "its own files are replaced quietly"

                    // A file's time does not vouch for it.
                    for name in [ "figures/feasibility.csv"; "report.html"; "results.csv" ] do
                        File.SetLastWriteTimeUtc(writeIn folder name mine, DateTime(2000, 1, 1))

                    sweepInto folder 30
                    |> expectAll [ "feasibility.old-1.csv"; "report.old-1.html"; "results.old-2.csv" ]

                    expectKept (List.replicate 4 mine) folder
                    File.ReadAllText results |> expectAll [ "status" ])
            }

            test "in a folder of an earlier release, the report says which files are ours" {
                withFolder (fun folder ->
                    sweepInto folder 20 |> ignore
                    File.Delete(Path.Join(folder, ".mfris-written"))
                    File.SetLastWriteTimeUtc(writeIn folder "summary.csv" "mine"B, DateTime.UtcNow.AddHours 1.0)
                    sweepInto folder 25 |> ignore
                    expectKept [ "mine"B ] folder)
            }
        ]

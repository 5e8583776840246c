module MfRisFunctional.Tests.UsageTests

open System.IO
open Expecto
open MfRisFunctional

let private mistakes =
    [
        "sovle", [ "Did you mean solve?" ]
        "solve --jsno", [ "--jsno is not an option" ]
        "solve a.toml b.toml", [ "b.toml" ]
        "solve absent.toml", [ "absent.toml does not exist" ]
        "solve --draw", [ "--draw" ]
        "solve --draw -1", [ "--draw must be a whole number from 0 to 999999" ]
        "solve --threads 0", [ "--threads must be" ]
        "solve --set power.total_dbm", [ "KEY=VALUE" ]
        "solve --set power.total_dbm=27,5 --set errors.modle=x", [ "decimals with a point"; "errors.model?" ]
        "solve --figure design.mat", [ "design.mat"; ".html" ]
        "solve --figure figures/", [ "is a folder" ]
        "score", [ "--design" ]
        "score --design x --samples 1e9", [ "--samples must be" ]
        "score --design x --promise outage", [ "Add --samples" ]
        "sweep --vary seed=1,2", [ "--out DIR is required" ]
        "sweep --vary seed --dry-run", [ "KEY=A,B,C" ]
        "sweep --vary power.total_dbm=30,999 --dry-run", [ "but is 999" ]
        "sweep --vary seed=1:1:1000 --vary power.total_dbm=0:0.01:10 --dry-run", [ "limit" ]
        "sweep --vary design.method=joint,zero-forcing --set system.antennas=4 --dry-run", [ "zero-forcing"; "N = 4" ]
        "sweep --measure outage --dry-run", [ "not a metric"; "min_rate_outage" ]
        "sweep --out results.csv", [ "folder" ]
        "init scenario.json", [ ".toml" ]
        "sweep --draws 2000000 --dry-run", [ "--draws must be" ]
        "sweep --shard 3/2 --dry-run", [ "I/N" ]
        "sweep --shard 1/2 --slurm --dry-run", [ "cannot be combined" ]
        "sweep --partition short --dry-run", [ "need --slurm" ]
        "sweep --slurm --sbatch=--array=1 --dry-run", [ "--array=1 cannot be passed" ]
        "channels --out draws.csv", [ ".mat or .npz" ]
        "channels --out draws.mat --draws 1000000", [ "above the limit" ]
    ]

[<Tests>]
let tests =
    testList
        "mfris usage"
        [
            for line, parts in mistakes do
                test $"a mistake is explained: {line}" { expectAll parts (refusalOf (List.ofArray (line.Split ' '))) }

            test "every verb is listed, and its help has examples" {
                for verb in
                    [
                        "solve"
                        "score"
                        "sweep"
                        "reproduce"
                        "conic"
                        "init"
                        "inspect"
                        "channels"
                    ] do
                    expectAll [ "  mfris " + verb ] (outputOf 0 [ "help" ])
                    expectAll [ "Examples:\n  mfris " + verb ] ((outputOf 0 [ verb; "--help" ]).ReplaceLineEndings "\n")
            }

            test "the real process prints its version" {
                Expect.equal
                    (mfris [ "--version" ])
                    {
                        ExitCode = 0
                        Output = Product.version + "\n"
                        Error = ""
                    }
                    "the run"
            }

            test "init writes every key, and keeps a file that exists" {
                withFolder (fun folder ->
                    let path = Path.Join(folder, "s.toml")

                    outputOf 0 [ "init"; path; "--set"; "errors.model=bounded" ]
                    |> expectAll [ path ]

                    expectAll [ "--force" ] (refusalOf [ "init"; path ])

                    Expect.equal
                        (Scenario.load path)
                        (Scenario.set Key.errorModel ErrorModel.Bounded Scenario.paper)
                        "as written"

                    let uncommented =
                        Scenario.parse ((outputOf 0 [ "init"; "-" ]).Replace("\n# ", "\n"))

                    Expect.all Key.all (fun key -> Scenario.isGiven key uncommented) "every key"

                    Expect.equal
                        (Scenario.fingerprint uncommented)
                        (Scenario.fingerprint Scenario.paper)
                        "at its default")
            }

            test "a dry run counts the designs, and writes nothing" {
                withFolder (fun folder ->
                    let grid =
                        [
                            "--vary"
                            "seed=1:1:3"
                            "--with"
                            "system.elements=2,4,8"
                            "--vary"
                            "design.min_rate=[1,1,1,1,1,2],0"
                        ]

                    outputOf 0 ([ "sweep"; "--draws"; "5"; "--dry-run"; "--out"; folder ] @ grid)
                    |> expectAll [ "6 points, 30 designs" ]

                    outputOf 0 [ "reproduce"; "--dry-run"; "--slurm"; "--out"; folder ]
                    |> expectAll [ "to compute"; "sbatch" ]

                    Expect.isEmpty (Directory.GetFileSystemEntries folder) "the folder")
            }
        ]

/// What needs no scheduler. `.ci/slurm` tests the rest against a real one.
module MfRisFunctional.Tests.ClusterTests

open System.IO
open Expecto
open MfRisFunctional

let private sweep (folder: string) (more: string list) =
    [
        "sweep"
        "--vary"
        "power.total_dbm=20,30"
        "--draws"
        "3"
        "--set"
        "errors.model=perfect"
        "--out"
        folder
    ]
    @ tinySystem
    @ more

let private results (folder: string) =
    File.ReadAllText(Path.Join(folder, "results.csv"))

[<Tests>]
let tests =
    testList
        "cluster"
        [
            test "shards, counted from 0 or from 1, add up to an unbroken run" {
                withFolder (fun root ->
                    let whole = Path.Join(root, "whole")
                    outputOf 0 (sweep whole []) |> expectAll [ "6 computed" ]

                    for first in 0..1 do
                        let folder = Path.Join(root, string first)

                        for index in first .. first + 2 do
                            expectAll
                                [ $"lacks {6 - 2 * (index - first)} of the 6" ]
                                (refusalOf (sweep folder [ "--collect" ]))

                            outputOf 0 (sweep folder [ "--shard"; $"{index}/3" ])
                            |> expectAll [ "2 designs computed" ]

                        outputOf 0 (sweep folder [ "--collect" ]) |> expectAll [ "0 computed" ]
                        Expect.equal (results folder) (results whole) "results.csv")
            }

            test "a second submission holds only the unfinished shards" {
                withFolder (fun folder ->
                    outputOf 0 (sweep folder [ "--shard"; "1/4" ]) |> ignore

                    let options =
                        [
                            "--slurm"
                            "--dry-run"
                            "--partition"
                            "short"
                            "--time"
                            "5"
                            "--cpus-per-task"
                            "2"
                            "--throttle"
                            "2"
                            "--sbatch=--mem=1G"
                        ]

                    outputOf 0 (sweep folder options)
                    |> expectAll
                        [
                            "--partition=short --time=5 --cpus-per-task=2 --mem=1G --array=0,2-3%2 "
                            "--dependency=afterany:"
                        ])
            }

            test "the array respects the cluster's limits and the study's size" {
                Expect.equal
                    (Scheduler.arrayLimitIn "MaxJobCount = 5\nMaxArraySize            = 40\n")
                    40
                    "MaxArraySize"

                Expect.equal
                    (Scheduler.arrayLimitIn "MaxArraySize = 40\nSchedulerParameters = defer,max_array_tasks=7")
                    7
                    "max_array_tasks"

                let many = SlurmOptions.tasks 500 SlurmOptions.standard

                Expect.equal
                    [
                        Batch.shardCount many 40 1000
                        Batch.shardCount many 1001 9
                        Batch.shardCount SlurmOptions.standard 1001 1000
                    ]
                    [ 40; 9; 20 ]
                    "tasks"

                expectAll [ "--shard" ] (problemsOf (fun () -> Batch.shardCount many 0 9))
            }

            test "the last option that names clusters counts, and else sbatch's variables" {
                let clusters (variables: (string * string) list) =
                    Scheduler.clustersIn (fun name -> (Map variables).TryFind name |> Option.toObj)

                Expect.equal (clusters [] [ "--mem=1G"; "--cluster-constraint=x" ]) [] "none"
                Expect.equal (clusters [ "SBATCH_CLUSTERS", "c" ] [ "-Mx"; "--clusters=a,b" ]) [ "a"; "b" ] "options"
                Expect.equal (clusters [ "SLURM_CLUSTERS", "c" ] []) [ "c" ] "a variable"
            }

            test "a job uses only the cores that it was granted" {
                let granted (variables: (string * string) list) =
                    Cores.grantedBy (fun name -> (Map variables).TryFind name |> Option.toObj) 64

                Expect.equal (granted []) 64 "outside a job"
                Expect.equal (granted [ "SLURM_CPUS_ON_NODE", "2" ]) 2 "by default"
                Expect.equal (granted [ "SLURM_CPUS_PER_TASK", "3"; "SLURM_CPUS_ON_NODE", "4" ]) 3 "as asked for"
                Expect.equal (granted [ "SLURM_CPUS_PER_TASK", "128" ]) 64 "no more than it sees"
                Expect.equal (granted [ "SLURM_CPUS_PER_TASK", "8"; "SLURM_CPUS_ON_NODE", "2" ]) 2 "inherited"

                Expect.equal
                    (granted [ "SLURM_CPUS_ON_NODE", "8"; "SLURM_STEP_TASKS_PER_NODE", "4(x12),3" ])
                    2
                    "among the tasks of srun"
            }

            test "a label stays text in the batch script" {
                let labels =
                    [
                        "<b>"
                        "=1+1"
                        "a; b"
                        "it's"
                        "$HOME `id`"
                        "*"
                        "~"
                        ""
                        "two\nlines"
                        "été"
                    ]

                let batch =
                    {
                        Folder = "."
                        Command = "printf" :: "%s|" :: labels
                        Shards = 2
                        Unfinished = [ 1 ]
                        Throttle = None
                        Sbatch = []
                    }

                let ran =
                    finish (
                        start (requireProgram "sh") [ "-c"; "SLURM_ARRAY_TASK_ID=1\n" + snd (Batch.scripts batch).Head ]
                    )

                Expect.equal ran.Output (String.concat "|" (labels @ [ "--shard"; "1/2"; "" ])) ran.Error
            }
        ]

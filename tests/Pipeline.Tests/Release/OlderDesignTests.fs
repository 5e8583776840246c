/// Stores that releases 0.1 and 0.2 filled, with versions 1 and 2 of the algorithms.
module MfRisFunctional.Tests.OlderDesignTests

open System.IO
open System.Numerics
open System.Text.RegularExpressions
open Expecto
open MfRisFunctional
open MfRisFunctional.Beamforming
open MfRisFunctional.Tests.SmallExperiments

let private copyInto (folder: string) (store: string) =
    for path in Directory.GetFiles(store, "*", SearchOption.AllDirectories) do
        let copy = Path.Join(folder, "store", Path.GetRelativePath(store, path))
        Directory.CreateDirectory(Path.GetDirectoryName copy) |> ignore
        File.Copy(path, copy)

let private withCopyOf (store: string) (action: string -> unit) =
    withFolder (fun folder ->
        copyInto folder (releaseFile store)
        action folder)

let private grid =
    [
        "--vary"
        "surface.scheme=mf-ris,no-ris"
        "--vary"
        "surface.max_gain_db=10,20"
    ]

let private sweep (folder: string) (arguments: string list) =
    let finished =
        command ([ "sweep"; releaseFile "small.toml"; "--out"; folder ] @ arguments)

    Expect.equal finished.ExitCode 0 finished.Error
    finished.Output + finished.Error

/// The cells of the columns that the release wrote.
let private expectResultsOf (study: string) (folder: string) =
    let columns (path: string) =
        [ for line in File.ReadAllLines path -> List.ofArray (line.Split ',') ]
        |> List.transpose

    Expect.containsAll
        (columns (Path.Join(folder, "results.csv")))
        (columns (releaseFile (study + "/results.csv")))
        "results.csv"

/// The experiment of `tests/Release/script.fsx`, with a method that must not be called.
let private scripted: Experiment =
    let uniform =
        ChannelModel.create "uniform" (fun _ _ random ->
            let entry _ _ =
                Complex(random.NextDouble(), random.NextDouble()) / 1024.0

            Channels(
                ComplexMatrix.Create(3, 2, entry),
                ComplexMatrix.Create(1, 2, entry),
                ComplexMatrix.Create(1, 3, entry),
                1
            ))

    tiny
    |> Scenario.withOverrides
        [
            "system.elements=3"
            "errors.model=bounded"
            "errors.delta_h=0.03"
            "design.min_rate=0.5"
        ]
    |> Experiment.ofScenario
    |> Experiment.vary Key.totalPowerDbm [ 20.0; 30.0 ]
    |> Experiment.channelModels [ uniform ]
    |> Experiment.methods [ DesignMethod.create "first-antenna" 1 (fun _ -> failwith "computed again") ]
    |> Experiment.draws 2

/// A table of release 0.2 may only gain columns, after its own. A recomputed number may differ in its last digits.
let private expectTableOf (release: string) (now: string) =
    let commaOutsideQuotes = Regex ",(?=(?:[^\"]*\"[^\"]*\")*[^\"]*$)"

    let columns (path: string) =
        [
            for line in File.ReadAllLines path -> List.ofArray (commaOutsideQuotes.Split line)
        ]
        |> List.transpose
        |> List.map (fun column -> column.Head, column.Tail)

    let released = columns release
    let written = columns now |> List.truncate released.Length
    Expect.equal (List.map fst written) (List.map fst released) $"the first columns of {now}"

    for (name, cells), (_, again) in List.zip released written do
        Expect.equal again.Length cells.Length $"the rows of {now}"

        for before, cell in List.zip cells again do
            match Text.tryNumber before, Text.tryNumber cell with
            | Some old, Some number when before <> cell ->
                Expect.floatClose { absolute = 1e-9; relative = 1e-7 } number old name
            | _ -> Expect.equal cell before name

let private studiesOfSecondRelease =
    [
        "sweep", "small.toml", grid @ [ "--draws"; "2" ]
        "on-file", "laid-out.toml", []
        "methods",
        "small.toml",
        [
            "--set=design.objective=least-power"
            "--vary=design.method=paper,random-surface,zero-forcing,non-robust"
            "--measure=min_rate_outage"
            "--draws=1"
        ]
    ]

[<Tests>]
let tests =
    testList
        "older designs"
        [
            test "--reuse-older gives the release's results, and says how many it took" {
                withCopyOf "sweep/store" (fun folder ->
                    let before = entries folder

                    for more in [ []; [ "--collect" ] ] do
                        sweep folder (grid @ [ "--draws"; "2"; "--reuse-older" ] @ more)
                        |> expectAll [ "Took 6 older designs"; "0 computed" ]

                        expectResultsOf "sweep" folder

                    File.ReadAllText(Path.Join(folder, "report.html"))
                    |> expectAll [ "Took 6 older designs" ]

                    Expect.equal (entries folder) before "no older design is filed as a current one")
            }

            for study, scenario, arguments in studiesOfSecondRelease do
                test $"--reuse-older gives the tables of release 0.2's {study} study" {
                    withFolder (fun folder ->
                        let path = fileOfRelease "0.2"
                        copyInto folder (path (study + "/store"))

                        // The designs of 0.2 come before those of 0.1.
                        if study = "sweep" then
                            copyInto folder (releaseFile "sweep/store")

                        outputOf 0 ([ "sweep"; path scenario; "--out"; folder; "--reuse-older" ] @ arguments)
                        |> expectAll [ "(0 computed" ]

                        for table in [ "results.csv"; "summary.csv"; "ratios.csv" ] do
                            expectTableOf (path $"{study}/{table}") (Path.Join(folder, table)))
                }

            test "without it they are named and computed again, and the current ones then come first" {
                withCopyOf "sweep/store" (fun folder ->
                    sweep folder (grid @ [ "--draws"; "2"; "--dry-run" ])
                    |> expectAll [ "holds 6 older designs"; "--reuse-older"; "6 to compute" ]

                    sweep folder (grid @ [ "--draws"; "1" ])
                    |> expectAll [ "holds 3 older designs"; "3 computed" ]

                    sweep folder (grid @ [ "--draws"; "3"; "--reuse-older" ])
                    |> expectAll [ "Took 3 older designs"; "3 computed" ])
            }

            test "stores can still be the members of a set" {
                let stores =
                    Set [ Store.none; Store.inFolder "a"; Store.inFolder "b"; Store.inFolder "a" ]

                Expect.equal stores.Count 3 "the distinct stores"
            }

            test "the jobs on a cluster take them too" {
                withCopyOf "sweep/store" (fun folder ->
                    sweep folder (grid @ [ "--draws"; "3"; "--reuse-older"; "--slurm"; "--dry-run" ])
                    |> expectAll [ "3 to compute"; "--reuse-older --shard"; "--reuse-older --collect" ])
            }

            test "they are found for a channel file that has moved" {
                withCopyOf "on-file/store" (fun folder ->
                    [
                        "--set"
                        "channels.file=" + releaseFile "channels.npz"
                        "--set"
                        "errors.reading=cited"
                    ]
                    |> fun settings -> sweep folder ("--reuse-older" :: settings)
                    |> expectAll [ "Took 2 older designs" ]

                    expectResultsOf "on-file" folder)
            }

            test "they are found from F#, for a user's own channels and method" {
                withCopyOf "script-store" (fun folder ->
                    let warnings = ResizeArray()
                    let store = Store.inFolder (Path.Join(folder, "store")) |> Store.reuseOlder

                    let results =
                        Experiment.runWith (RunOptions.onWarning warnings.Add quiet) store scripted

                    Expect.equal (Trials.withDesign results.Trials) 4 "the designs"
                    Seq.exactlyOne warnings |> expectAll [ "Took 4 older designs" ])
            }

            test "a damaged one is named and computed again" {
                withCopyOf "sweep/store" (fun folder ->
                    File.WriteAllText((entries folder).Head, "{}")

                    sweep folder (grid @ [ "--draws"; "2"; "--reuse-older" ])
                    |> expectAll [ "damaged"; "1 computed" ])
            }
        ]

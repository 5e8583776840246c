module MfRisFunctional.Tests.StoreTests

open System.Diagnostics
open System.IO
open System.Threading
open System.Threading.Tasks
open Expecto
open MfRisFunctional
open MfRisFunctional.Beamforming
open MfRisFunctional.Tests.SmallExperiments

/// How many designs a run computes, with its results and its warnings.
let private counting (version: int) (folder: string) (experiment: Experiment) =
    let calls, warnings = ref 0, ResizeArray()

    let find (problem: Problem) =
        Interlocked.Increment &calls.contents |> ignore
        matchedBeam problem

    let results =
        experiment
        |> Experiment.methods [ DesignMethod.create "own" version find ]
        |> Experiment.runWith (RunOptions.onWarning warnings.Add quiet) (Store.inFolder folder)

    calls.Value, csv results, List.ofSeq warnings

let private computed (folder: string) (experiment: Experiment) =
    let calls, _, _ = counting 1 folder experiment
    calls

let private inFolder (name: string) (body: string -> unit) =
    testCase name (fun () -> withFolder body)

let private damages: (string * (string list -> string -> string)) list =
    [
        "empty", (fun _ _ -> "")
        "cut short", (fun _ text -> text.Substring(0, text.Length / 2))
        "a digit longer", (fun _ text -> text.Replace("\"energy_efficiency\": ", "\"energy_efficiency\": 9"))
        "another design's", (fun paths _ -> File.ReadAllText paths[1])
    ]

let private killAndResume (folder: string) =
    let sweep (name: string) =
        [
            "sweep"
            "--vary"
            "power.total_dbm=20,30"
            "--set"
            "system.elements=4"
            "--draws"
            "12"
            "--out"
            Path.Join(folder, name)
        ]

    let stored () = entries (Path.Join(folder, "broken"))
    use killed = startMfris (sweep "broken" @ [ "--threads"; "1" ])

    while (stored ()).Length < 3 && not killed.HasExited do
        Thread.Sleep 5

    killed.Kill true
    killed.WaitForExit()
    let survivors = [ for path in stored () -> path, File.GetLastWriteTimeUtc path ]

    Expect.isTrue
        (survivors.Length >= 3 && survivors.Length < 24)
        $"it was killed midway, after {survivors.Length} designs"

    for name in [ "broken"; "whole" ] do
        let finished = mfris (sweep name)
        Expect.equal (finished.ExitCode, finished.Error.Contains "damaged") (0, false) finished.Error

    for path, written in survivors do
        Expect.equal (File.GetLastWriteTimeUtc path) written "a finished design is not computed again"

    for file in [ "results.csv"; "summary.csv" ] do
        Expect.equal
            (File.ReadAllText(Path.Join(folder, "broken", file)))
            (File.ReadAllText(Path.Join(folder, "whole", file)))
            file

[<Tests>]
let tests =
    testList
        "store"
        [
            inFolder "a rerun computes nothing, and gives the same results" (fun folder ->
                let first, results, _ = counting 1 folder six
                Expect.equal first 6 "the first run"
                Expect.equal (counting 1 folder six) (0, results, []) "the rerun")

            inFolder "more draws or points cost only themselves" (fun folder ->
                computed folder six |> ignore
                Expect.equal (computed folder (Experiment.draws 4 six)) 2 "a draw more"
                Expect.equal (computed folder (Experiment.vary Key.elements [ 2; 3 ] six)) 6 "a size more")

            inFolder "a setting or a method's version changes the key" (fun folder ->
                computed folder six |> ignore
                Expect.equal (computed folder (Experiment.set Key.userDbm 11.0 six)) 6 "a setting"
                let calls, _, _ = counting 2 folder six
                Expect.equal calls 6 "the version")

            inFolder "own channels are keyed by their numbers, not their name" (fun folder ->
                let model (name: string) (seed: int64) =
                    Experiment.channelModels
                        [
                            ChannelModel.create name (fun scenario draw _ ->
                                Scenario.channels draw (Scenario.set Key.seed seed scenario))
                        ]
                        six

                Expect.equal
                    (List.map (computed folder) [ model "a" 5L; model "b" 5L; model "a" 6L ])
                    [ 6; 0; 6 ]
                    "the designs computed")

            inFolder "a channel file is keyed by its contents, not its path" (fun folder ->
                let saved (name: string) (seed: int64) =
                    let path = Path.Join(folder, name)
                    ChannelFile.save path 3 (Scenario.set Key.seed seed tiny)
                    six |> Experiment.set Key.channelFile path |> computed folder

                Expect.equal
                    [ saved "a.mat" 5L; saved "b.mat" 5L; saved "a.mat" 6L ]
                    [ 6; 0; 6 ]
                    "the designs computed")

            inFolder "a channel file that is replaced under the same size and time gives new designs" (fun folder ->
                let path = Path.Join(folder, "draws.mat")
                let experiment = Experiment.set Key.channelFile path six

                let replaced (seed: int64) =
                    let made = Path.Join(folder, "made.mat")
                    ChannelFile.save made 3 (Scenario.set Key.seed seed tiny)
                    File.WriteAllBytes(path, File.ReadAllBytes made)
                    File.SetLastWriteTimeUtc(path, System.DateTime(2020, 1, 1))
                    let calls, results, _ = counting 1 folder experiment
                    calls, results, FileInfo(path).Length

                let _, before, size = replaced 5L
                let calls, after, sameSize = replaced 6L
                Expect.equal (calls, sameSize) (6, size) "all are computed again"
                Expect.notEqual after before "the results")

            inFolder "a channel file that changes during a run gives errors, not misfiled designs" (fun folder ->
                let path = Path.Join(folder, "draws.mat")
                ChannelFile.save path 3 tiny

                let rewriting (problem: Problem) =
                    ChannelFile.save path 4 (Scenario.set Key.seed 2L tiny)
                    matchedBeam problem

                let results =
                    six
                    |> Experiment.set Key.channelFile path
                    |> by rewriting
                    |> Experiment.runWith (RunOptions.threads 1 quiet) Store.none

                Expect.equal (results.Trials |> List.countBy _.Status) [ "feasible", 1; "error", 5 ] "the statuses")

            inFolder "an entry is a design file that says what made it" (fun folder ->
                computed folder six |> ignore
                let text = File.ReadAllText (entries folder).Head

                text
                |> expectAll
                    [
                        "\"own_method\": \"own\""
                        $"\"algorithm_version\": {Designer.AlgorithmVersion}"
                        Product.version
                    ]

                let stored = Solution.ofJson text

                let score =
                    (Design.score stored.Draw stored.Scenario stored.Found.Value.Design).Head

                Expect.equal score.EnergyEfficiency stored.Found.Value.EnergyEfficiency "it scores as it says")

            for name, damage in damages do
                inFolder $"an entry that is {name} is reported and recomputed" (fun folder ->
                    let _, results, _ = counting 1 folder six
                    let paths = entries folder
                    File.WriteAllText(paths.Head, damage paths (File.ReadAllText paths.Head))
                    let calls, again, warnings = counting 1 folder six
                    Expect.equal (calls, again) (1, results) "one design is computed"
                    List.exactlyOne warnings |> expectAll [ "damaged"; Path.GetFileName paths.Head ])

            inFolder "a failure is kept, and tried again" (fun folder ->
                six
                |> by (fun _ -> failwith "no memory")
                |> Experiment.runWith quiet (Store.inFolder folder)
                |> ignore

                File.ReadAllText (entries folder).Head |> expectAll [ "no memory" ]
                Expect.equal (computed folder six) 6 "the second run")

            inFolder "a design that misses a limit survives the store" (fun folder ->
                let demanding = six |> Experiment.set Key.minRate [ 50.0 ] |> by matchedBeam

                let rejected () =
                    [
                        for trial in (Experiment.runWith quiet (Store.inFolder folder) demanding).Trials ->
                            trial.Status, trial.Rejected.Value.Rates, trial.Rejected.Value.Design.Beams[0, 0]
                    ]

                let computed = rejected ()
                Expect.equal (rejected ()) computed "read back")

            test "own channels may have sizes of their own, but not where the grid varies them" {
                let fixedSizes =
                    ChannelModel.create "fixed" (fun _ draw _ -> Scenario.channels draw tiny)

                let on (experiment: Experiment) =
                    experiment |> Experiment.channelModels [ fixedSizes ] |> by matchedBeam

                let cases = [ "as made", id; "more", Scenario.set Key.antennas 4 ]

                for varied, named in
                    [
                        Experiment.vary Key.elements [ 2; 5 ] six, "system.elements, but where it is 5"
                        Experiment.vary Key.refractUsers [ 1 ] six, "system.refract_users, but where it is 1"
                        Experiment.varyCases "case" cases six, "system.antennas, but where it is 4"
                    ] do
                    problemsOf (fun () -> run (on varied)) |> expectAll [ named; "\"fixed\"" ]

                Expect.equal (Trials.withDesign (run (on (Experiment.set Key.elements 5 six))).Trials) 6 "not varied"
            }

            inFolder "two runs share a folder" (fun folder ->
                let many = Experiment.draws 20 six
                let both = [| for _ in 1..2 -> Task.Run(fun () -> counting 1 folder many) |]

                for _, results, warnings in Task.WhenAll(both).Result do
                    Expect.equal (results, warnings) (csv (run (by matchedBeam many)), []) "each has all results"

                Expect.hasLength
                    (Directory.GetFiles(folder, "*", SearchOption.AllDirectories))
                    40
                    "only entries remain")

            inFolder "a design that another run holds is left to the end" (fun folder ->
                let options, store, order =
                    RunOptions.threads 1 quiet, Store.inFolder folder, ResizeArray()

                let experiment =
                    six
                    |> by (fun problem ->
                        order.Add((problem.Power.TotalWatts, directGain problem.Channels))
                        matchedBeam problem)

                Store.unlessTaken store (Grid.points experiment).Head.Jobs.Head (fun () ->
                    Experiment.runWith options store experiment)
                |> ignore

                Expect.equal
                    (order.Count, Seq.last order)
                    (6, (0.1, directGain (Scenario.channels 0 tiny)))
                    "the first design comes last")

            inFolder "a killed sweep resumes to the results of an unbroken one" killAndResume
        ]

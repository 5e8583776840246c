/// Design files that are not what their names say, and designs whose channels are not the scenario's.
module MfRisFunctional.Tests.DesignDoubtTests

open System
open System.IO
open System.Numerics
open System.Text.Json
open Expecto
open MfRisFunctional
open MfRisFunctional.Beamforming

let private doubt (name: string) = dataFile ("doubts/" + name)

let private scoring (path: string) =
    [
        "score"
        doubt "passive.toml"
        "--set=channels.file=" + doubt "two-users.npz"
        "--set=system.refract_users=0"
        "--design"
        path
    ]

let private right = lazy (SavedDesign.load (doubt "two-users.design.npz")).Design

let private withSurface (sides: (string * float seq) list) (action: string list -> 'T) =
    withFolder (fun folder ->
        let path = Path.Join(folder, "d.mat")

        [
            "W", ComplexArray(NumericArray.ofPages 1 (fun _ -> right.Value.Beams))
            for name, values in sides do
                name, Stored.numbers (List.ofSeq values)
        ]
        |> MatWriter.write
        |> AtomicFile.write path

        action (scoring path))

let private ratesOf (arguments: string list) =
    numbersAt "perfect/rates" (jsonOf 0 arguments)

/// Each kind of surface that is stored as reals: its values from a generator, and the phases that they stand for.
let private disguises: (string * (Random -> float) * (float -> float)) list =
    [
        "radians", (fun random -> 2.0 * Math.PI * random.NextDouble()), id
        "radians", (fun random -> Math.PI * (2.0 * random.NextDouble() - 1.0)), id
        "radians", (fun random -> Math.PI * float (random.Next 2)), id
        "degrees", (fun random -> 360.0 * random.NextDouble()), Double.DegreesToRadians
        "degrees", (fun random -> 90.0 * float (random.Next 4)), Double.DegreesToRadians
        "one-bit", (fun random -> float (random.Next 2)), (*) Math.PI
        "4 phases", (fun random -> float (random.Next 4)), (*) (Math.PI / 2.0)
    ]

let private ownChannels =
    let uniform =
        ChannelModel.create "uniform" (fun _ _ random ->
            let link (rows: int) (columns: int) =
                ComplexMatrix.Create(
                    rows,
                    columns,
                    fun _ _ -> Complex(random.NextDouble(), random.NextDouble()) / 1024.0
                )

            Channels(link 3 2, link 1 2, link 1 3, 1))

    Experiment.ofScenario Scenario.paper
    |> Experiment.channelModels [ uniform ]
    |> Experiment.draws 2

[<Tests>]
let tests =
    testList
        "design doubts"
        [
            test "phases stand for coefficients of unit modulus" {
                let phases = right.Value.Reflect |> Seq.map _.Phase
                let expected = ratesOf (scoring (doubt "two-users.design.npz"))

                for rate, known in List.zip (withSurface [ "phase_reflect", phases ] ratesOf) expected do
                    Expect.floatClose Accuracy.high rate known "the rate"
                    Expect.equal (Math.Round(rate, 3)) 3.511 "the known rate"

                withSurface [ "phase_reflect", phases; "u_reflect", phases ] refusalOf
                |> expectAll [ "both" ]
            }

            test "phases may be a plain list in JSON" {
                withFolder (fun folder ->
                    let json = """{"W": {"re": [1], "im": [0]}, "phase_refract": [0, 2]}"""B
                    let design = (SavedDesign.load (writeIn folder "d.json" json)).Design
                    Expect.sequenceEqual design.Refract [ Complex.One; Complex(cos 2.0, sin 2.0) ] "the surface")
            }

            test "angles under u_reflect get a note with the right rates" {
                outputOf 0 (scoring (doubt "angles.design.npz") @ [ "--set"; "surface.scheme=active-ris" ])
                |> expectAll [ "looks like angles"; "phase_reflect"; "3.51" ]
            }

            test "following a note on a real surface gives the rates that it names, and ends the notes" {
                let random = Random 5

                for likeness, draw, toPhase in disguises do
                    let values = List.init 16 (fun _ -> draw random)
                    let followed = [ "phase_reflect", Seq.map toPhase values ]

                    withSurface [ "u_reflect", values ] (outputOf 0)
                    |> expectAll [ likeness; "phase_reflect"; Summary.rates (withSurface followed ratesOf) ]

                    Expect.isFalse ((withSurface followed (outputOf 0)).Contains "is read as") likeness
            }

            test "real coefficients of one size get no such note" {
                for values in [ [ 1.0; 1.0 ]; [ 1.0; -1.0 ]; [ 0.0; 0.0 ]; [ 0.5; 0.0 ] ] do
                    let shown =
                        withSurface [ "u_reflect", Seq.collect id (List.replicate 8 values) ] (outputOf 0)

                    Expect.isFalse (shown.Contains "is read as") shown
            }

            test "a grid is refused with both orders, and extra beams with their rates and a recipe" {
                refusalOf (scoring (doubt "grid.design.npz"))
                |> expectAll [ "grid of 16"; "row by row"; "column by column" ]

                refusalOf (scoring (doubt "extra-beams.design.npz"))
                |> expectAll [ "3.409 and 3.326"; "recipe sensing" ]
            }

            test "a design on a user's channels is saved and scored with them, fresh or from the store" {
                withFolder (fun folder ->
                    let store = Store.inFolder (Path.Join(folder, "store"))
                    let quiet = RunOptions.onProgress ignore RunOptions.standard

                    for _ in 1..2 do
                        let trial = (Experiment.runWith quiet store ownChannels).Trials[1]
                        let solution = Result.defaultWith failtest trial.Solution

                        let saved =
                            [ for name in [ "d.json"; "d.mat"; "d.npz" ] -> Path.Join(folder, name) ]

                        saved |> List.iter (fun path -> Solution.save path solution)

                        let entry =
                            Directory.GetFiles(Path.Join(folder, "store"), "*.json", SearchOption.AllDirectories)
                            |> Array.find (fun path -> (SavedDesign.load path).Draw = 1)

                        for path in entry :: saved do
                            let scores = jsonOf 0 [ "score"; "--design"; path ]

                            Expect.equal
                                (numberAt "outage/energy_efficiency" scores)
                                trial.Found.Value.EnergyEfficiency
                                path

                            refusalOf [ "score"; "--design"; path; "--draw"; "0" ]
                            |> expectAll [ "uniform" ]

                        let truth = entries (trial.Problem().Channels)
                        Expect.equal (entries (Scenario.channels 0 (fromFile saved[1]))) truth "in the .mat file"

                        Expect.equal
                            (entries ((Solution.ofJson (File.ReadAllText saved[0])).Channels()))
                            truth
                            "in JSON")
            }

            test "an earlier release's entry, which lacks its model's channels, is not scored on others" {
                let entry =
                    Directory.GetFiles(releaseFile "script-store", "*.json", SearchOption.AllDirectories)[0]

                refusalOf [ "score"; "--design"; entry ]
                |> expectAll [ "\"uniform\""; "does not hold" ]
            }

            test "a solution carries its promise" {
                let read (name: string) =
                    Solution.ofJson (File.ReadAllText(fileOfRelease "0.2" name))

                let again = Solution.toJson (read "rejected.json")
                Expect.equal (textAt "promise" (JsonElement.Parse again)) "perfect" "a non-robust design's"
                Expect.equal (Solution.ofJson again).Promise Guarantee.Perfect "read back"
                Expect.equal (read "paper-method.json").Promise Guarantee.Bernstein "any other's"
            }
        ]

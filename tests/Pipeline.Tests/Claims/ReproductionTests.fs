/// The paper's study from end to end on a tiny system, and what it adds to the claims.
module MfRisFunctional.Tests.ReproductionTests

open System.IO
open Expecto
open MfRisFunctional
open MfRisFunctional.Tests.SmallExperiments

[<Tests>]
let tests =
    testList
        "reproduction"
        [
            test "24% and 90% imply 53%, which a curve reaches between two of its points" {
                Expect.floatClose Accuracy.high (1.24 * (100.0 + Implication.impliedGain)) 190.0 "the gain"
                let near (offset: float) = Implication.impliedGain + offset

                Expect.floatClose
                    Accuracy.high
                    (Implication.crossing [ 10.0, near -30.0; 20.0, near -1.0; 30.0, near 3.0 ])
                    22.5
                    "dB"

                Expect.isTrue (System.Double.IsNaN(Implication.crossing [ 10.0, near -1.0 ])) "never"
            }

            test "a path that is 20 dB stronger is one with 10 dB less loss on each hop" {
                let stronger = Implication.boosted 20.0 (Scenario.channels 0 tiny)

                let nearer =
                    tiny
                    |> Scenario.withOverrides [ "propagation.reference_loss_db=20" ]
                    |> Scenario.channels 0

                let path (channels: Beamforming.Channels) =
                    channels.SurfaceToUsers[0, 1] * channels.BaseToSurface[1, 0]

                Expect.isLessThan (path stronger / path nearer - System.Numerics.Complex.One).Magnitude 1e-12 "the path"
                Expect.equal (directGain stronger) (directGain (Scenario.channels 0 tiny)) "the direct link"
            }

            for overrides in
                [
                    [ "surface.max_gain_db=10" ]
                    [ "surface.max_gain_db=50" ]
                    [ "errors.reading=cited" ]
                    [ "design.method=paper" ]
                ] do
                test $"the feasibility claims' error levels span the loss of designs with {overrides.Head}" {
                    let study =
                        Reproduction.scenario (Scenario.withOverrides overrides Scenario.paper) Reproduction.quick

                    let setting = (PaperSetting.all study).Head

                    let isFeasible (point: Scenario) =
                        (Design.solve 0 point).Status = "feasible"

                    Expect.equal
                        (FeasibilityClaims.all.Head.Condition setting
                         |> Condition.points
                         |> List.map isFeasible)
                        [ true; false ]
                        "the lowest and the highest level"
                }

            test
                "a surface held at its start loses its designs as M doubles, and only then is that called an explanation" {
                let summary (draws: int) =
                    let exhibit =
                        (HeldSurface.exhibits (Reproduction.draws draws Reproduction.quick) Scenario.paper).Head

                    Experiment.ofScenario exhibit.Experiments.Head.Base.Scenario
                    |> Experiment.draws draws
                    |> Experiment.vary Key.elements [ 32; 64 ]
                    |> Experiment.vary Key.method [ Method.RandomSurface; Method.Joint ]
                    |> run
                    |> HeldSurface.summary

                summary 4
                |> expectAll
                    [
                        "4 of 4 draws have a design at M = 32, and 0 at M = 64"
                        "and 4 at M = 64"
                        "possible explanation"
                    ]

                summary 1 |> expectAll [ "do not establish" ]
            }

            test "the script of the convergence figure draws the report's" {
                let script = Path.Join(__SOURCE_DIRECTORY__, "../../../Notebooks/convergence.fsx")

                if
                    not (
                        File.Exists(
                            Path.Join(
                                __SOURCE_DIRECTORY__,
                                "../../../Pipeline.FSharp/Cli/bin/Release/net10.0/mfris.dll"
                            )
                        )
                    )
                then
                    skiptest "the scripts need a Release build"

                withFolder (fun folder ->
                    let settings = [ "MFRIS_SMALL=1"; "MFRIS_BROWSER=none"; $"MFRIS_OUT={folder}" ]

                    let ran =
                        finish (start (requireProgram "env") (settings @ [ "dotnet"; "fsi"; script ]))

                    Expect.equal ran.ExitCode 0 ran.Error

                    let study =
                        Reproduction.quick
                        |> Reproduction.draws 2
                        |> Reproduction.scenario (
                            Scenario.parse "[system]\nantennas = 3\nelements = 4\nreflect_users = 1\nrefract_users = 1"
                        )

                    let exhibit = PaperExperiments.convergence study (PaperSetting.all study).Head
                    let store = Store.inFolder (Path.Join(folder, "store"))

                    let figure =
                        exhibit.Draw(List.map (Experiment.runWith quiet store) exhibit.Experiments)

                    Expect.equal
                        (File.ReadAllText(Path.Join(folder, "convergence.csv")))
                        (Table.toCsv figure.Data)
                        "the data")
            }

            test "the study on a channel file uses its draws, and says what a file fixes" {
                withFolder (fun folder ->
                    let path = Path.Join(folder, "draws.mat")
                    ChannelFile.save path 2 tiny

                    let report =
                        Reproduction.quick
                        |> Reproduction.scenario (Scenario.set Key.channelFile path Scenario.paper)
                        |> Study.reproduce
                        |> Study.images false
                        |> Study.run quiet folder

                    Expect.equal
                        (List.map fst report.Figures
                         |> List.filter (fun name -> not (name.StartsWith "claim-")),
                         report.Failed)
                        ([
                            "convergence"
                            "power"
                            "paper-power"
                            "implied"
                            "robustness"
                            "methods"
                            "rates"
                         ],
                         0)
                        "the figures"

                    File.ReadAllText(Path.Join(folder, "sensitivity.csv"))
                    |> expectAll [ ",does not hold,2,"; ",not run,0,joint,The channel file fixes" ]

                    File.ReadAllText report.Page
                    |> expectAll [ "in 9 settings"; "by chance"; "Fig. 3"; "53%"; "A non-robust design" ]

                    let page = File.ReadAllText report.Page

                    let order =
                        [
                            for part in [ "id=\"main-figure\""; "class=\"verdicts\""; "class=\"findings\"" ] ->
                                page.IndexOf part
                        ]

                    Expect.isTrue
                        (order.Head > 0 && List.sort order = order)
                        "the main figure, the picture, and then the text"

                    // A robust design misses its promise with probability ρ, and a non-robust one about half the time.
                    let missed (column: string) =
                        (estimates column (Map report.Figures).["robustness"].Data).[1].Value

                    Expect.floatClose { absolute = 0.05; relative = 0.0 } (missed "robust_missed_percent") 5.0 "robust"

                    Expect.floatClose
                        { absolute = 3.0; relative = 0.0 }
                        (missed "non_robust_missed_percent")
                        50.0
                        "non-robust")
            }
        ]

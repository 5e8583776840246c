module MfRisFunctional.Tests.FigureTests

open System.IO
open System.Threading
open Expecto
open MfRisFunctional
open MfRisFunctional.Tests.SmallExperiments

let private curves (figure: Figure) =
    figure.Drawing.Panels |> List.collect _.Curves

let private line (height: float) =
    Figure.ofCurves "A line" "x" "y" [ "line", [ 0.0, 0.0; 1.0, height ] ]

[<Tests>]
let tests =
    testList
        "figures"
        [
            test "numbers go across, error models into panels, and schemes into curves" {
                let results =
                    Experiment.ofScenario tiny
                    |> Experiment.vary Key.scheme [ Scheme.NoRis; Scheme.MfRis ]
                    |> Experiment.vary Key.errorModel [ ErrorModel.Bounded; ErrorModel.Perfect ]
                    |> Experiment.vary Key.totalPowerDbm [ 30.0; 20.0 ]
                    |> by matchedBeam
                    |> run

                let panels = (Figure.energyEfficiency results).Drawing.Panels

                Expect.equal
                    [ for panel in panels -> panel.Heading, panel.X.Label ]
                    [
                        "Bounded", "Total power budget (dBm)"
                        "Perfect CSI", "Total power budget (dBm)"
                    ]
                    "the panels"

                let last = List.last panels[1].Curves
                Expect.equal (last.Name, last.Look) ("MF-RIS", Look.ofScheme Scheme.MfRis) "the scheme keeps its style"

                let efficiency (index: int) =
                    results.Trials[index].Found.Value.EnergyEfficiency

                Expect.equal
                    [ for x, y in last.Samples -> x, y.Value ]
                    [ 20.0, efficiency 7; 30.0, efficiency 6 ]
                    "the points, in order"
            }

            test "schemes differ in marker and in dash, so they read in grey" {
                let looks = List.map Look.ofScheme Scheme.all
                Expect.hasLength (looks |> List.distinctBy _.Symbol) 5 "markers"

                Expect.hasLength
                    (looks
                     |> List.distinctBy (fun look -> Plotly.NET.StyleParam.DrawingStyle.toString look.Dash))
                    5
                    "dashes"
            }

            test "a convergence curve ends at the mean efficiency" {
                let results =
                    Experiment.ofScenario tiny
                    |> Experiment.set Key.errorModel ErrorModel.Statistical
                    |> Experiment.draws 3
                    |> run

                let values =
                    [ for _, y in (curves (Figure.convergence results)).Head.Samples -> y.Value ]

                Expect.isAscending values "it never falls"

                Expect.floatClose
                    Accuracy.medium
                    (List.last values)
                    (Metric.mean Metric.energyEfficiency results.Trials).Value
                    "its end"
            }

            test "sampled rates cross the promise at the allowed outage" {
                let results =
                    six
                    |> Experiment.set Key.errorModel ErrorModel.Statistical
                    |> by matchedBeam
                    |> run

                let curve =
                    (Figure.sampledRates 5000 results).Drawing.Panels.Head.Curves |> List.last

                let _, share = curve.Samples |> List.minBy (fst >> abs)
                Expect.floatClose { absolute = 0.01; relative = 0.0 } share.Value 0.05 "the share below"
            }

            test "a stack keeps every figure's data" {
                let results = six |> by matchedBeam |> run

                let csv =
                    (Figure.stack "Both" [ Figure.energyEfficiency results; Figure.feasibility results ]).Data
                    |> Table.toCsv

                let rows = csv.TrimEnd().Split '\n' |> Array.map _.Split(',')

                Expect.equal
                    [ for row in rows -> row[0], row.Length ]
                    [ "panel", 11; "1", 11; "1", 11; "2", 11; "2", 11 ]
                    "the rows"
            }

            test "a missing browser comes with the way out" {
                match Browser.choose "/no/such/browser" [], Browser.choose null [] with
                | Error named, Error absent ->
                    named |> expectAll [ "MFRIS_BROWSER"; "/no/such/browser" ]
                    absent |> expectAll [ "apt install chromium" ]
                | found -> failtest $"{found}"
            }

            test "images are an IEEE column wide, and never outlive their data" {
                if Result.isError (Browser.find ()) then
                    skiptest "no browser is installed"

                withFolder (fun folder ->
                    let stem = Path.Join(folder, "line")

                    let write (images: bool) (height: float) =
                        FigureFiles.write CancellationToken.None images [ stem, line height ]

                    Expect.equal
                        (write true 1.0)
                        ([ for extension in ".csv" :: Images.extensions -> stem + extension ], None)
                        "the files"

                    File.ReadAllText(stem + ".svg") |> expectAll [ "width=\"3.500in\"" ]
                    File.ReadAllText(stem + ".pdf") |> expectAll [ "/MediaBox [0 0 252 " ]
                    Expect.equal (File.ReadAllBytes(stem + ".png")).[16..19] [| 0uy; 0uy; 8uy; 52uy |] "2,100 pixels"
                    Expect.hasLength (fst (write false 1.0)) 4 "current images stay"
                    write false 2.0 |> ignore
                    Expect.equal (Directory.GetFiles folder) [| stem + ".csv" |] "outdated ones go")
            }
        ]

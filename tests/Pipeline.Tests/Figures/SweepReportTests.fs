module MfRisFunctional.Tests.SweepReportTests

open System
open System.IO
open Expecto
open MfRisFunctional
open MfRisFunctional.Tests.SmallExperiments
open MfRisFunctional.Tests.Charts

[<Tests>]
let tests =
    testList
        "figures of a sweep"
        [
            for objective, name, label in
                [
                    Objective.SumRate, "sum-rate", "Sum rate (bit/s/Hz)"
                    Objective.LeastPower, "transmit-power-dbm", "Transmit power (dBm)"
                    Objective.MaxMinRate, "smallest-rate", "Smallest rate (bit/s/Hz)"
                ] do
                test $"a sweep for {objective} shows that objective first" {
                    let results = six |> Experiment.set Key.objective objective |> by matchedBeam |> run
                    let contents = SweepReport.contents results
                    let file, first = (snd contents.Galleries.Head).Head
                    Expect.equal (file, first.Drawing.Panels.Head.Y.Label) (name, label) "the first figure"
                    let titles = [ for _, figure in snd contents.Galleries.Head -> figure.Title ]
                    Expect.contains titles (Figure.objective results).Title "the default figure"
                    Expect.stringStarts contents.Summary.Columns[3] (name.Replace('-', '_')) "the summary"

                    let mean (skipped: int) =
                        results.Trials[skipped .. skipped + 2] |> List.averageBy _.Found.Value.Objective

                    let ratio = (Table.rows ((dict contents.Tables)["ratios.csv"])).Head.Number "ratio"
                    Expect.floatClose Accuracy.high ratio (mean 3 / mean 0) "the ratio"
                }

            test "a sweep adds gains over a named baseline, and a heat map of two keys with numbers" {
                let names (experiment: Experiment) =
                    (SweepReport.contents (experiment |> by matchedBeam |> run)).Galleries
                    |> List.collect snd
                    |> List.map fst

                let usual = [ "energy-efficiency"; "feasibility" ]

                Expect.equal
                    (names (Experiment.vary Key.scheme [ Scheme.NoRis; Scheme.MfRis ] six))
                    (usual @ [ "gains" ])
                    "schemes"

                Expect.equal (names (Experiment.vary Key.elements [ 1; 2 ] six)) (usual @ [ "heat-map" ]) "sizes"

                let leastPower =
                    six
                    |> Experiment.vary Key.objective [ Objective.LeastPower ]
                    |> Experiment.vary Key.scheme [ Scheme.NoRis; Scheme.MfRis ]

                Expect.containsAll (names leastPower) [ "gains"; "gains-transmit-power" ] "least power"
            }

            test "published points stand in the panel and the colour of their curve, with their bars" {
                let results =
                    six
                    |> Experiment.vary Key.errorModel [ ErrorModel.Perfect; ErrorModel.Bounded ]
                    |> Experiment.vary Key.scheme [ Scheme.NoRis; Scheme.MfRis ]
                    |> by matchedBeam
                    |> run

                let value =
                    {
                        Value = 3.0
                        Lower = 2.5
                        Upper = 4.0
                    }

                let overlay =
                    {
                        Name = "Published"
                        Metric = Metric.energyEfficiency
                        Points = [ [ 1; 1; 1; 0 ], value; [ 0; 0; 0; 0 ], value ]
                    }

                let name, figure =
                    (snd (SweepReport.withOverlay overlay results (SweepReport.contents results)).Galleries.Head).Head

                let marked = List.last figure.Drawing.Panels[1].Curves

                Expect.equal
                    (name, marked.Name, marked.Samples, marked.Style.Colour)
                    ("energy-efficiency", "Published, MF-RIS", [ 30.0, value ], (LineStyle.ofScheme Scheme.MfRis).Colour)
                    "the markers"

                Expect.equal (bars figure) [ [ 0.5, 1.0 ]; [ 0.5, 1.0 ] ] "their bars"
                Expect.equal (List.last (estimates "published" figure.Data)) value "the data"
            }

            test "a second sweep into a folder removes the first one's figures, and no file of the user's" {
                withFolder (fun folder ->
                    let warnings = ResizeArray()
                    let figure (name: string) = Path.Join(folder, "figures", name)

                    let sweep (experiment: Experiment) =
                        Study.sweep (by matchedBeam experiment)
                        |> Study.run (RunOptions.onWarning warnings.Add quiet) folder

                    six
                    |> Experiment.vary Key.elements [ 1; 2 ]
                    |> Experiment.measure Metric.seconds
                    |> sweep
                    |> ignore

                    Expect.isTrue (File.Exists(figure "heat-map.csv")) "the first sweep's"
                    File.WriteAllText(figure "mine.csv", "mine")
                    File.SetLastWriteTimeUtc(figure "metric-1.csv", DateTime.UtcNow.AddMinutes 1.0)
                    let second = sweep six

                    Expect.equal
                        (Directory.GetFiles(figure "")
                         |> List.ofArray
                         |> List.except second.Files
                         |> List.sort)
                        [ figure "metric-1.csv"; figure "mine.csv" ]
                        "what is left beside the second"

                    String.concat "" warnings |> expectAll [ "metric-1.csv"; "earlier run" ])
            }

            test "the users' rates have a distribution in a sweep's report, with a step for each user and draw" {
                let results =
                    Experiment.ofScenario (Scenario.set Key.refractUsers 1 tiny)
                    |> Experiment.draws 2
                    |> Experiment.measure Metric.userRates
                    |> run

                let figure =
                    (Map(snd (SweepReport.contents results).Galleries.Head))["metric-1-distribution"]

                let rates = results.Trials |> List.collect _.Found.Value.Rates |> List.sort
                Expect.equal (points (curves figure).Head).Tail (List.zip rates [ 0.25; 0.5; 0.75; 1.0 ]) "the steps"
            }

            test "the image itself says whose designs were rejected, and why" {
                let over (problem: Beamforming.Problem) =
                    matchedBeam problem
                    |> Option.map (fun design ->
                        let beams =
                            Beamforming.ComplexMatrix.Create(
                                2,
                                1,
                                fun row _ -> design.Beams[row, 0] * Numerics.Complex(1.0001, 0.0)
                            )

                        Beamforming.Design(beams, design.Reflect, design.Refract))

                let results =
                    six
                    |> Experiment.methods
                        [
                            DesignMethod.create "within" 1 matchedBeam
                            DesignMethod.create "over" 1 over
                        ]
                    |> run

                for figure in
                    [
                        Figure.objective results
                        Figure.distribution Metric.sumRate results
                        Figure.heatMap Metric.sumRate results
                        Figure.gains Metric.sumRate Key.method.Name "within" results
                    ] do
                    (textAt "layout.annotations.0.text" figure).Replace("<br>", " ")
                    |> expectAll [ "over: 6 of 6 designs rejected, and counted as 0"; "above its power budget" ]

                    Expect.isGreaterThan
                        (snd (Plot.size figure.Drawing))
                        (snd (Plot.size (Figure.footnotes [] figure).Drawing))
                        "room"

                Expect.isEmpty
                    (Figure.metric (Metric.withRejected Metric.sumRate) results).Drawing.Footnotes
                    "they count"
            }
        ]
